using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

// The structs of hpcedges.h that describe data, field for field. C fills them in.
#pragma warning disable CS0649

internal struct CGrid
{
    public const long None = -1;

    public long Kind, Count;
    public double Lower, Upper;

    public static Grid Convert(long kind, long count) => new((GridKind)Narrow(kind, "grid kind"), Narrow(count, "grid count"));

    public readonly Grid Grid() => Convert(Kind, Count);

    public readonly Domain Domain() => new(Lower, Upper);

    public readonly ImageAxis? Axis() => Kind == None ? null : new(Grid().Kind, Domain());
}

internal struct CShape
{
    public long Basis, Degree;
    public double Lower, Upper, Alpha, Beta;
    public long IsOrthonormal, IsComplex, SampleGrid, SampleCount;

    [ThreadStatic]
    private static (CShape Fields, SeriesShape? Shape) latest;

    public static CShape From(SeriesShape shape) => new()
    {
        Basis = (long)shape.Basis.Kind,
        Degree = shape.Degree,
        Lower = shape.Domain.Lower,
        Upper = shape.Domain.Upper,
        IsComplex = shape.IsComplex ? 1 : 0,
        SampleGrid = (long?)shape.SampledOn?.Kind ?? CGrid.None,
        SampleCount = shape.SampledOn?.Count ?? 0,
    };

    public readonly HpcEdges.Basis ToBasis() => (BasisKind)Check.InRange(Basis, 0, (long)BasisKind.Cosine, "basis") switch
    {
        BasisKind.Fourier => HpcEdges.Basis.Fourier,
        BasisKind.Chebyshev => HpcEdges.Basis.Chebyshev,
        BasisKind.Legendre => HpcEdges.Basis.Legendre,
        BasisKind.Jacobi => HpcEdges.Basis.Jacobi(Alpha, Beta),
        _ => HpcEdges.Basis.Cosine,
    };

    public readonly SeriesShape Shape()
    {
        // Calls in a loop pass the same shape, which then makes no garbage.
        if (latest.Shape is null || !MemoryMarshal.AsBytes(new ReadOnlySpan<CShape>(in this)).SequenceEqual(MemoryMarshal.AsBytes(new Span<CShape>(ref latest.Fields))))
        {
            Grid? sampledOn = SampleGrid == CGrid.None ? null : CGrid.Convert(SampleGrid, SampleCount);
            latest = (this, new(IsOrthonormal != 0 ? ToBasis().Orthonormal() : ToBasis(), Narrow(Degree, "degree"), new(Lower, Upper), IsComplex != 0, sampledOn));
        }

        return latest.Shape;
    }
}

internal unsafe struct CPoints
{
    public long Grid, Count;
    public double* X;

    public readonly Grid ToGrid() => CGrid.Convert(Grid, Count);

    public readonly Target Target(SeriesShape shape) =>
        Grid == CGrid.None ? HpcEdges.Target.Of(shape, Check.InRange(Count, 0, Limits.MaxPoints, "the number of points")) : HpcEdges.Target.Of(shape, ToGrid());

    /// <summary>The points that were given one by one; none for a grid.</summary>
    public readonly ReadOnlySpan<double> Listed() => Grid == CGrid.None ? Buffer(X, Count, "points") : [];

    public readonly ReadOnlySpan<double> All(Domain domain) => Grid == CGrid.None ? Listed() : ToGrid().GetPoints(domain);
}

internal unsafe struct CBatch
{
    public long Outer, Inner;
    public fixed long InputStrides[3], OutputStrides[3];

    public static Batch? Convert(CBatch* batch) =>
        batch is null ? null : new Batch(Narrow(Required(batch, "batch").Outer, "batch outer count"), Narrow(batch->Inner, "batch inner count"))
        {
            Input = Convert(batch->InputStrides),
            Output = Convert(batch->OutputStrides),
        };

    private static Strides? Convert(long* s) =>
        (s[0] | s[1] | s[2]) == 0 ? null : new(Narrow(s[0], "batch outer stride"), Narrow(s[1], "batch element stride"), Narrow(s[2], "batch inner stride"));
}

internal struct CImage
{
    public long Form;
    public CGrid Rows, Columns;

    public readonly (int Rows, int Columns, ImageOptions Options) Convert(in COptions options) =>
        (Narrow(Rows.Count, "rows"), Narrow(Columns.Count, "columns"), options.Image() with
        {
            Form = (ImageForm)Narrow(Form, "form"),
            RowAxis = Rows.Axis(),
            ColumnAxis = Columns.Axis(),
        });
}

internal struct CDiagnostics
{
    public double NoiseLevel, Residual;
    public int FirstMode, LastMode;
    public long IsConclusive;
}

internal unsafe struct CEdges
{
    public Edge* Edges;
    public long Capacity, Count;
    public long* Offsets;
    public CDiagnostics* Diagnostics;

    public readonly Span<Edge> Room() => Buffer(Edges, Capacity, "results edges");

    public void Deliver(EdgeSet found)
    {
        Boundary.Deliver(found.Edges, Room(), out Count, "results edges");
        for (int row = 0; Offsets is not null && row < found.Offsets.Length; row++)
        {
            Offsets[row] = found.Offsets[row];
        }

        for (int row = 0; Diagnostics is not null && row < found.Diagnostics.Length; row++)
        {
            (double noise, double residual, int first, int last, bool conclusive) = found.Diagnostics[row];
            Diagnostics[row] = new() { NoiseLevel = noise, Residual = residual, FirstMode = first, LastMode = last, IsConclusive = conclusive ? 1 : 0 };
        }
    }
}
