using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

// The structs of hpcedges.h that describe data, field for field. C fills them in.
#pragma warning disable CS0649

internal struct CGrid
{
    public const long None = -1;

    public long Kind, Count;
    public double Lower, Upper;

    public static Grid Convert(long kind, long count) =>
        new((GridKind)Narrow(kind, "grid kind"), Narrow(count, "grid count"));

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
        if (latest.Shape is null
            || !MemoryMarshal.AsBytes(new ReadOnlySpan<CShape>(in this))
                .SequenceEqual(MemoryMarshal.AsBytes(new Span<CShape>(ref latest.Fields))))
        {
            Grid? sampledOn = SampleGrid == CGrid.None ? null : CGrid.Convert(SampleGrid, SampleCount);
            latest = (this,
                new(
                    IsOrthonormal != 0 ? ToBasis().Orthonormal() : ToBasis(),
                    Narrow(Degree, "degree"), new(Lower, Upper), IsComplex != 0, sampledOn));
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
        Grid == CGrid.None
            ? HpcEdges.Target.Of(shape, Check.InRange(Count, 0, Limits.MaxPoints, "the number of points"))
            : HpcEdges.Target.Of(shape, ToGrid());

    /// <summary>The points that were given one by one; none for a grid.</summary>
    public readonly ReadOnlySpan<double> Listed() => Grid == CGrid.None ? Buffer(X, Count, "points") : [];

    public readonly ReadOnlySpan<double> All(Domain domain) => Grid == CGrid.None ? Listed() : ToGrid().GetPoints(domain);
}

internal unsafe struct CBatch
{
    public long Outer, Inner;
    public fixed long InputStrides[3], OutputStrides[3];

    public static Batch? Convert(CBatch* batch) =>
        batch is null
            ? null
            : new Batch(
                Narrow(Required(batch, "batch").Outer, "batch outer count"), Narrow(batch->Inner, "batch inner count"))
            {
                Input = Convert(batch->InputStrides),
                Output = Convert(batch->OutputStrides),
            };

    private static Strides? Convert(long* s) =>
        (s[0] | s[1] | s[2]) == 0
            ? null
            : new(
                Narrow(s[0], "batch outer stride"),
                Narrow(s[1], "batch element stride"),
                Narrow(s[2], "batch inner stride"));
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

internal unsafe struct CMesh
{
    public long Kind, Count;
    public double* X;
    public long Degree, IsPeriodic, IsComplex, IsOrthonormal;

    public readonly Mesh Mesh()
    {
        if (Check.InRange(Kind, 0, 1, "mesh kind") == 0)
        {
            return IsPeriodic == 0
                ? HpcEdges.Mesh.OfPoints(Buffer(X, Count, "x"), IsComplex != 0)
                : throw new ArgumentException(
                    "mesh is periodic, but plain points do not say how long the period is. Use elements.", "mesh");
        }

        int count = Check.InRange(Count, 1, Limits.MaxPoints, "the number of elements");
        return HpcEdges.Mesh.OfElements(
            Buffer(X, count + 1, "faces"), Narrow(Degree, "degree"), IsPeriodic != 0, IsComplex != 0, IsOrthonormal != 0);
    }
}

internal unsafe struct CArray
{
    public long Rank;
    public long* Shape;
    public long Form, IsFloat, AxisCount;
    public fixed long Axes[3], Lowest[3], Highest[3];
    public long IsBest, Upsample;

    public static int[] ShapeOf(long* lengths, long rank) =>
    [
        .. Buffer(lengths, Check.InRange(rank, 0, 64, "rank"), "shape")
            .ToArray()
            .Select(length => Narrow(length, "an entry of shape")),
    ];

    public static int AxisOf(long axis) => Check.InRange(axis, -64, 64, "an entry of axes");

    /// <summary>Equal for arrays that one plan serves.</summary>
    public readonly string Key()
    {
        CArray fields = this with { Shape = null };
        return string.Join(',', ShapeOf(Shape, Rank))
            + Convert.ToHexString(new ReadOnlySpan<byte>(&fields, sizeof(CArray)));
    }

    public readonly ImageReconstructionPlan Plan() => new(ShapeOf(Shape, Rank), Options());

    public readonly ImageReconstructionOptions Options()
    {
        int count = AxisCount == 0 ? 2 : Check.InRange(AxisCount, 2, 3, "the number of axes");
        (int[] axes, MeasuredBand?[] bands) = (new int[count], new MeasuredBand?[count]);
        for (int i = 0; i < count; i++)
        {
            axes[i] = AxisCount == 0 ? i - 2 : AxisOf(Axes[i]);
            bands[i] = Lowest[i] == 0 && Highest[i] == 0 ? null : new(Mode(Lowest[i]), Mode(Highest[i]));
        }

        return new()
        {
            Form = (ImageForm)Narrow(Form, "form"),
            Axes = axes,
            Bands = bands,
            Quality = IsBest != 0 ? ImageQuality.Best : ImageQuality.Fast,
            Upsample = Upsample == 0 ? 1 : Narrow(Upsample, "upsample"),
        };
    }

    private static int Mode(long mode) => Check.InRange(mode, -Limits.MaxPoints, Limits.MaxPoints, "an end of band");
}
