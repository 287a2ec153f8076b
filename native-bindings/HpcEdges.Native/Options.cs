using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

// The structs of hpcedges.h that hold options, field for field. C fills them in.
#pragma warning disable CS0649

internal unsafe struct CFactor
{
    public long Kind;
    public double First, Second;
    public delegate* unmanaged<double, void*, double> Sigma;
    public void* Context;

    public readonly ConcentrationFactor Convert() => Check.InRange(Kind, 0, 6, "factor kind") switch
    {
        0 => ConcentrationFactor.Polynomial(First),
        1 => ConcentrationFactor.Trigonometric(First),
        2 => ConcentrationFactor.Exponential(First),
        3 => ConcentrationFactor.BandPass(First, Second),
        4 => ConcentrationFactor.ConjugateDirichlet,
        5 => Custom(this),
        _ => ConcentrationFactor.Minmod(),
    };

    private static ConcentrationFactor Custom(CFactor factor) =>
        factor.Sigma is null
            ? throw new ArgumentException("factor sigma is null.", "factor")
            : ConcentrationFactor.Custom(xi => Callbacks.Sigma(factor.Sigma, xi, factor.Context));
}

internal unsafe struct COptions
{
    public long Size, Threads;
    public delegate* unmanaged<double, void*, int> Progress;
    public void* Context;
    public long Derivative, LeftLimit;
    public CFactor* Factors;
    public long FactorCount, Enhance;
    public double Power, Threshold, NoiseLevel, MinJump;
    public long MaxEdges, Derivatives;
    public double FilterOrder, FilterStrength, ImageScale, MaxWidth;
    public long Explain, Sharpen, AsSamples;
    public double ColumnScale;
    public double* SmallestJumps;
    public double PartialFourier;
    public long PartialAxis, ZeroFilled;
    public CBand* Band;

    // The sizes of the options in versions 1 and 2 of the interface.
    private const int FirstSize = 144, SecondSize = 184;

    public static COptions Defaults =>
        new()
        {
            Size = sizeof(COptions),
            Threads = 1,
            Power = 2,
            Threshold = 5,
            MaxEdges = -1,
            FilterOrder = 8,
            FilterStrength = 36,
            MaxWidth = -1,
            PartialFourier = 1,
            PartialAxis = -1,
            ZeroFilled = -1,
        };

    public static COptions Read(COptions* options)
    {
        if (options is null)
        {
            return Defaults;
        }

        // An older caller's options are shorter, and the fields that it does not know keep their defaults.
        long size = Required(options, "options").Size;
        CheckSize(size);
        COptions read = Defaults;
        new ReadOnlySpan<byte>(options, (int)size).CopyTo(new Span<byte>(&read, sizeof(COptions)));
        return read;
    }

    public static void Initialise(COptions* options, long size)
    {
        CheckSize(size);
        COptions defaults = Defaults with { Size = size };
        Required(options, nameof(options));
        new ReadOnlySpan<byte>(&defaults, (int)size).CopyTo(new Span<byte>(options, (int)size));
    }

    private static void CheckSize(long size)
    {
        if (size != sizeof(COptions) && size is not (FirstSize or SecondSize))
        {
            Check.Fail(
                "options",
                $"options has the size {size}, but this library's has {sizeof(COptions)}.",
                $"Use hpcedges_options_init, and a library no older than the header.");
        }
    }

    public readonly RunOptions Run() =>
        new()
        {
            Threads = Check.InRange(Threads, 1, Runner.MaxThreads, "threads"),
            Progress = Progress is null ? null : new Callback(Progress, Context),
        };

    public readonly int DerivativeOrder() => Check.InRange(Derivative, 0, Limits.MaxDerivative, "derivative");

    public readonly Enhancement? Enhancement() => Enhance == 0 ? null : new(Power, Threshold);

    public readonly ConcentrationFactor? Factor()
    {
        Span<CFactor> factors = Buffer(Factors, Check.InRange(FactorCount, 0, 16, "the number of factors"), "factors");
        return factors.Length switch
        {
            0 => null,
            1 => factors[0].Convert(),
            _ => ConcentrationFactor.Minmod([.. factors.ToArray().Select(factor => factor.Convert())]),
        };
    }

    public readonly DetectionOptions Detection() => new()
    {
        NoiseLevel = NoiseLevel,
        MinJump = MinJump,
        MaxEdges = MaxEdges == -1 ? null : Narrow(MaxEdges, "max_edges"),
        Derivatives = Narrow(Derivatives, "derivatives"),
        Factor = Factor(),
        Enhancement = Enhancement(),
        MaxWidth = MaxWidth == -1 ? null : MaxWidth,
        Explain = Explain != 0,
    };

    public readonly ReconstructionOptions Reconstruction() => new() { Detection = Detection(), Sharpen = Sharpen != 0 };

    /// <summary>What one row of a series' input holds.</summary>
    public readonly RowLayout LayoutOf(SeriesShape shape) => AsSamples == 0 ? shape.Layout : shape.SampleLayout;

    public readonly ImageOptions Image() =>
        new()
        {
            Scale = ImageScale == 0 ? null : ImageScale,
            ColumnScale = ColumnScale == 0 ? null : ColumnScale,
            MinJump = MinJump,
        };

    public readonly PartialFourier? Partial() =>
        PartialFourier == 1
            ? null
            : new(PartialFourier, CArray.AxisOf(PartialAxis)) { IsZeroFilled = ZeroFilled < 0 ? null : ZeroFilled > 0 };

    private sealed class Callback(delegate* unmanaged<double, void*, int> progress, void* context) : IProgress<double>
    {
        public void Report(double value)
        {
            if (Callbacks.Progress(progress, value, context) != 0)
            {
                throw new OperationCanceledException("The progress callback cancelled the call.");
            }
        }
    }
}
