using System.Numerics;

namespace HpcEdges;

/// <summary>
/// Turns the caller's numbers into a <see cref="Slice"/>: fills the background, removes a turning phase,
/// and finds the scales.
/// </summary>
internal sealed class SliceLoader(int rows, int columns, ImageOptions options)
{
    /// <summary>The largest pixel is scaled to about 1, and this is a hundred times its rounding.</summary>
    public const double Rounding = 1e-13;

    // In radians a pixel. A slower phase passes as a smooth backdrop, and the complex image then gives the better jumps.
    private const double SteepPhase = 0.1;

    // Scales that differ by less are served by the larger.
    private const double UnequalScales = 1.3;

    private const int PhaseSamples = 4096;

    private readonly KernelSet kernels = KernelSet.Current;
    private readonly PixelSource? source = options.Form == ImageForm.Real ? null : new(rows, columns, options);
    private readonly Field field = new(options.Form != ImageForm.Real);
    private readonly Background background = new();
    private readonly Thinning thinning = new();
    private double[] plane = [];
    private bool[] holes = [];
    private bool tookMagnitude;

    public AxisGeometry RowAxis { get; } = new(options.RowAxis, rows);

    public AxisGeometry ColumnAxis { get; } = new(options.ColumnAxis, columns);

    /// <summary>The caller's pixels in one of the last slice's.</summary>
    public (double Rows, double Columns) Steps { get; private set; }

    /// <summary>
    /// <paramref name="filling"/> is how often the whole series is known to be zero-filled along each axis.
    /// </summary>
    public Slice Load(ReadOnlySpan<double> data, (double Down, double Along) filling)
    {
        source?.Load(data);
        bool hasHoles = Check.FirstNotFinite(data) >= 0;
        ReadOnlySpan<double> real = source is null ? data : source.Real, imaginary = source is null ? [] : source.Imaginary;
        if (hasHoles)
        {
            real = Filled(real);
        }

        (double least, double most, _) = kernels.Extent(real);
        double realSize = Math.Max(most, -least);
        double imaginarySize = kernels.MaxAbs(imaginary);
        double largest = Math.Max(realSize, imaginarySize);
        if (!(largest < 1e307))
        {
            Check.Overflow("image values");
        }

        Slice slice = new()
        {
            Rows = rows,
            Columns = columns,
            Real = real,
            Imaginary = imaginarySize > Rounding * realSize ? imaginary : [],
            Background = hasHoles ? holes : [],
            Unit = Math.ScaleB(1, Math.Max(Math.ILogB(largest), -1000)),
            IsMagnitude = least >= 0 && !(imaginarySize > Rounding * realSize),
        };
        return Scaled(slice, realSize >= imaginarySize ? real : imaginary, filling);
    }

    /// <summary>The direction of a jump that was measured in the magnitude: the phase on its bright side.</summary>
    public Complex PhaseAt(double row, double column)
    {
        if (!tookMagnitude)
        {
            return 1;
        }

        int at = Math.Clamp((int)Math.Round(row), 0, rows - 1) * columns
            + Math.Clamp((int)Math.Round(column), 0, columns - 1);
        return Complex.FromPolarCoordinates(1, Math.Atan2(source!.Imaginary[at], source.Real[at]));
    }

    private Slice Scaled(Slice slice, ReadOnlySpan<double> louder, (double Down, double Along) filling)
    {
        double down = RowAxis.Oversampling(louder, columns, 1, columns, 1 / slice.Unit);
        double along = ColumnAxis.Oversampling(louder, 1, columns, rows, 1 / slice.Unit);
        (down, along) = (down > 1 ? down : filling.Down, along > 1 ? along : filling.Along);

        // Only a periodic image can be seen to be zero-padded.
        (bool, bool) wraps =
            (down > 1 || options.IsPeriodic(options.RowAxis), along > 1 || options.IsPeriodic(options.ColumnAxis));
        down = options.Scale ?? Math.Min(Gradient.MaxScale, down);
        along = options.ColumnScale ?? options.Scale ?? Math.Min(Gradient.MaxScale, along);
        slice = slice with { Wraps = wraps, Scale = Math.Max(down, along) };
        tookMagnitude = !slice.Imaginary.IsEmpty && PhaseSlope(slice) > SteepPhase;
        slice = tookMagnitude ? Magnitude(slice) : slice;
        Steps = (1, 1);
        double ratio = slice.Scale / Math.Min(down, along);
        if (ratio < UnequalScales || (down > along ? rows : columns) / ratio < ImagePlan.SmallestSide)
        {
            return slice;
        }

        slice = thinning.Thin(slice, down > along, ratio, out double step);
        Steps = down > along ? (step, 1) : (1, step);
        return slice;
    }

    /// <summary>
    /// The root mean square of the phase's slope, weighted by brightness. Two steps that share no pixel share no noise.
    /// </summary>
    private double PhaseSlope(in Slice slice)
    {
        int lag = Math.Min((int)Math.Round(slice.Scale), (Math.Min(rows, columns) - 1) / 3);
        (double products, double weights) = (0, 0);
        for (int i = 0; i < PhaseSamples; i++)
        {
            int at = (int)(i * 0.7548776662466927 % 1 * (rows - 3 * lag)) * columns
                + (int)(i * 0.5698402909980532 % 1 * (columns - 3 * lag));
            int step = i % 2 == 0 ? lag : lag * columns;
            Complex first = Turn(slice, at, step), second = Turn(slice, at + 2 * step, step);
            products += first.Imaginary * second.Imaginary;
            weights += first.Magnitude * second.Magnitude;
        }

        return products > 0 ? Math.Sqrt(2 * products / weights) : 0;
    }

    private static Complex Turn(in Slice slice, int at, int step) =>
        new Complex(slice.Real[at + step] / slice.Unit, slice.Imaginary[at + step] / slice.Unit)
        * new Complex(slice.Real[at] / slice.Unit, -slice.Imaginary[at] / slice.Unit);

    private Slice Magnitude(Slice slice)
    {
        Span<double> sizes = Plane();
        for (int i = 0; i < sizes.Length; i++)
        {
            (double re, double im) = (slice.Real[i] / slice.Unit, slice.Imaginary[i] / slice.Unit);
            sizes[i] = slice.Unit * Math.Sqrt(re * re + im * im);
        }

        return slice with { Real = sizes, Imaginary = [], IsMagnitude = true };
    }

    private Span<double> Plane() => plane = plane.Length == 0 ? new double[rows * columns] : plane;

    /// <summary>
    /// Replaces the NaN pixels, in the source's planes or in a copy of the caller's, and returns the real plane.
    /// </summary>
    private Span<double> Filled(ReadOnlySpan<double> given)
    {
        Span<double> real = source is null ? Plane() : source.Real, imaginary = source is null ? [] : source.Imaginary;
        given.CopyTo(real);
        holes = holes.Length == 0 ? new bool[real.Length] : holes;
        double unit = double.Epsilon;
        for (int i = 0; i < real.Length; i++)
        {
            double size = Math.Max(Math.Abs(real[i]), imaginary.IsEmpty ? 0 : Math.Abs(imaginary[i]));
            holes[i] = double.IsNaN(size);
            unit = holes[i] ? unit : Math.Max(unit, size);
        }

        field.Reserve(new(new(rows, 1, columns), new(columns, columns, 1), 0));
        for (int part = 0; part < field.Parts; part++)
        {
            Span<double> values = part == 0 ? real : imaginary;
            for (int i = 0; i < values.Length; i++)
            {
                field.Part(part)[i] = holes[i] ? float.NaN : (float)(values[i] / unit);
            }
        }

        background.Fill(field, hasAny: true);
        for (int part = 0; part < field.Parts; part++)
        {
            Span<double> values = part == 0 ? real : imaginary;
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = holes[i] ? unit * field.Part(part)[i] : values[i];
            }
        }

        return real;
    }
}
