namespace HpcEdges.Cli;

/// <summary>
/// The rows of a file, all of one shape or on one mesh, one after another; and the columns that they
/// came from, by rising x.
/// </summary>
internal abstract class Dataset(List<Column> columns, double[] rows)
{
    public List<Column> Columns => columns;

    /// <summary>Where the columns' values lie; null if they are coefficients.</summary>
    public abstract double[]? X { get; }

    public abstract Domain Domain { get; }

    public abstract bool IsComplex { get; }

    public abstract bool IsPeriodic { get; }

    public TimeKind Time => Axis?.Time ?? TimeKind.None;

    /// <summary>The column that gave x, for its name and its kind alone.</summary>
    public Column? Axis { get; set; }

    /// <summary>Whether the file holds other series than the first, here or in another set.</summary>
    public bool HasSeveral { get => field || columns.Count > 1; set; }

    public Batch Batch => new(columns.Count);

    protected double[] Rows => rows;

    public static double[] Flatten(List<Column> series, bool asPairs) =>
        series is [{ } only] && !asPairs ? only.Real
        : [.. series.SelectMany(c => asPairs ? c.Real.SelectMany((re, i) => new[] { re, c.Imaginary?[i] ?? 0 }) : c.Real)];

    public abstract EdgeSet Detect(DetectionOptions options, RunOptions run);

    public abstract PiecewiseFunction[] Reconstruct(ReconstructionOptions options, RunOptions run);

    /// <summary>The input as a function.</summary>
    public abstract double[] Evaluate(int row, double[] points);

    /// <summary>For what only a series can do; <paramref name="what"/> names it in the error.</summary>
    public SeriesData AsSeries(string what) =>
        this as SeriesData
            ?? throw UserError.Usage(
                $"{what} needs coefficients or samples on a grid, but the file holds a mesh or an uneven x.");
}

/// <summary>Coefficients, or samples on a named grid.</summary>
internal sealed class SeriesData(SeriesShape shape, List<Column> columns, double[] rows) : Dataset(columns, rows)
{
    public SeriesShape Shape => shape;

    public override double[]? X => field ??= shape.SampledOn?.GetPoints(shape.Domain);

    public override Domain Domain => shape.Domain;

    public override bool IsComplex => shape.IsComplex;

    public override bool IsPeriodic => shape.Basis.Kind == BasisKind.Fourier;

    public double[] Coefficients => field ??= shape.SampledOn is { } grid ? Transform(grid) : Rows;

    public Series this[int row] => new(Coefficients.AsSpan(row * shape.Length, shape.Length), shape);

    public override EdgeSet Detect(DetectionOptions options, RunOptions run)
    {
        (EdgeSet found, DetectionPlan plan) = (new(), new(shape, options));
        if (shape.SampledOn is null)
        {
            plan.Execute(Rows, found, Batch, run);
        }
        else
        {
            plan.ExecuteOnSamples(Rows, found, Batch, run);
        }

        return found;
    }

    public override PiecewiseFunction[] Reconstruct(ReconstructionOptions options, RunOptions run)
    {
        ReconstructionPlan plan = new(shape, options);
        return shape.SampledOn is null ? plan.Execute(Rows, Batch, run) : plan.ExecuteOnSamples(Rows, Batch, run);
    }

    public override double[] Evaluate(int row, double[] points) => this[row].Evaluate(points);

    private double[] Transform(Grid grid)
    {
        double[] coefficients = new double[Columns.Count * shape.Length];
        new CoefficientPlan(IsComplex ? InputForm.ComplexSamples : InputForm.Samples, grid, Domain)
            .Execute(Rows, coefficients, Batch);
        return coefficients;
    }
}

/// <summary>The modes of elements, or values at uneven points.</summary>
internal sealed class MeshData(Mesh mesh, double[]? x, List<Column> columns, double[] rows) : Dataset(columns, rows)
{
    public Mesh Mesh => mesh;

    public override double[]? X => x;

    public override Domain Domain => mesh.Domain;

    public override bool IsComplex => mesh.IsComplex;

    public override bool IsPeriodic => mesh.IsPeriodic;

    public override EdgeSet Detect(DetectionOptions options, RunOptions run)
    {
        EdgeSet found = new();
        UserError.AsUsage(() => DetectionPlan.ForMesh(mesh, options)).Execute(Rows, found, Batch, run);
        return found;
    }

    public override PiecewiseFunction[] Reconstruct(ReconstructionOptions options, RunOptions run) =>
        ReconstructionPlan.ForMesh(mesh, options).Execute(Rows, Batch, run);

    public PiecewiseFunction[] ReconstructAt(double[] edges, RunOptions run) =>
        [.. Columns.Select((_, row) => mesh.ReconstructAt(Rows.AsSpan(row * mesh.Length, mesh.Length), edges, run))];

    public override double[] Evaluate(int row, double[] points) =>
        new Elements(Rows.AsSpan(row * mesh.Length, mesh.Length), mesh).Evaluate(points);
}
