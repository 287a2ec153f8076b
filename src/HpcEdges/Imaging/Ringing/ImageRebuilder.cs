using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Takes one image through the stages: load, make periodic, refine, lower the variation, average, damp the
/// last ripples, check, store.
/// </summary>
internal sealed class ImageRebuilder(RingingProblem problem)
{
    // The primal step as a share of the image's range: ringing is a tenth of an edge, and goes in about ten steps.
    private const double StepShare = 0.01;

    private readonly Field pixels = new(problem.IsComplex);
    private readonly Field means = new(problem.IsComplex);
    private readonly Field phaseOfMeans = new(isComplex: true);
    private readonly Background background = new();
    private readonly Resampler resampler = new(problem.IsComplex);
    private readonly VariationSolver solver = new(problem.IsComplex);
    private readonly Dictionary<int, StripPlan> strips = [];
    private readonly RippleDamper damper = new();
    private readonly ChangeCheck check = new(problem.IsComplex);
    private readonly AxisFilter[] refining = new AxisFilter[3], averaging = new AxisFilter[3], blurring = new AxisFilter[3];
    private readonly StripBand[] bands = new StripBand[3];
    private readonly double[] carriers = new double[3];
    private readonly int[] paired = new int[3];
    private double[] gathered = [];

    /// <summary>False if the image fell back to all its modes.</summary>
    public bool Rebuild<T>(ReadOnlySpan<T> source, Box from, Span<T> target, Box to, in Sampling sampling, Runner runner)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Triple size = problem.Size;
        if (from.Strides.Last > 1)
        {
            source = Gathered(source, ref from);
        }

        Triple roomy = new(Roomy(size.First), Roomy(size.Middle), Roomy(size.Last));
        Box loaded = Box.Padded(roomy) with { Size = size };
        pixels.Reserve(Box.Padded(roomy));
        pixels.Box = loaded;
        PixelScale scale = Pixels.Load(source, from, pixels, problem.IsSpectral);
        background.Fill(pixels, scale.HasBackground);
        for (int axis = 0; axis < 3 && problem.IsSpectral; axis++)
        {
            Invert(axis, runner);
        }

        double range = Range();
        bool isNarrowed = false;
        for (int axis = 0; axis < 3; axis++)
        {
            if (size[axis] > 1 && !problem.IsSpectral && !Borders.IsPeriodic(pixels, axis))
            {
                Borders.Extend(pixels, axis);
            }

            PlanAxis(axis, sampling[axis]);
            isNarrowed |= size[axis] > 1 && sampling[axis].Band.Highest - sampling[axis].Band.Lowest < size[axis] - 2;
        }

        Solve(range, runner);
        bool keepsBand = !isNarrowed || check.IsRinging(pixels, means, refining, size, range, resampler, new(runner, 0));
        if (!keepsBand)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                PlanAxis(axis, new(MeasuredBand.Whole(size[axis])));
            }

            Solve(range, runner);
        }

        Pixels.Store(means, scale, source, from, target, to);
        if (!background.IsEmpty)
        {
            Pixels.Restore(background, loaded, source, from, target, to, problem.Parts);
        }

        return keepsBand;
    }

    /// <summary>An image across the rows of an array takes a cache line for each pixel, so it is read only once.</summary>
    private ReadOnlySpan<T> Gathered<T>(ReadOnlySpan<T> source, scoped ref Box box)
        where T : unmanaged
    {
        (int parts, int columns, int step) = (problem.Parts, box.Size.Last, box.Strides.Last * problem.Parts);
        gathered = gathered.Length > 0 ? gathered : new double[box.Rows * columns * parts];
        Span<T> dense = MemoryMarshal.Cast<double, T>(gathered.AsSpan());
        for (int row = 0; row < box.Rows * parts; row++)
        {
            int from = box.RowStart(row / parts) * parts + row % parts, to = row / parts * columns * parts + row % parts;
            for (int j = 0; j < columns; j++)
            {
                dense[to + j * parts] = source[from + j * step];
            }
        }

        box = new(box.Size, new(box.Size.Middle * columns, columns, 1), 0);
        return dense;
    }

    private static int Roomy(int length) => length + Borders.MarginFor(length);

    private void Invert(int axis, Runner runner)
    {
        int length = problem.Size[axis];
        for (int line = 0; length > 1 && line < pixels.Box.LinesAlong(axis); line++)
        {
            runner.Poll();
            resampler.TransformOf(length).Invert(pixels, axis, line, problem.Form);
        }
    }

    /// <summary>From the least to the greatest of a real image, or the largest size in a complex one.</summary>
    private double Range()
    {
        (float least, float most) = (float.MaxValue, float.MinValue);
        ReadOnlySpan<float> re = pixels.Real, im = pixels.Imaginary;
        for (int row = 0; row < pixels.Box.Rows; row++)
        {
            for (int at = pixels.Box.RowStart(row), end = at + pixels.Box.Size.Last; at < end; at++)
            {
                float value = im.IsEmpty ? re[at] : re[at] * re[at] + im[at] * im[at];
                (least, most) = (float.MinNative(least, value), float.MaxNative(most, value));
            }
        }

        return im.IsEmpty ? most - least : Math.Sqrt(most);
    }

    /// <summary>Sets the band and the grids of an axis, which may have been given a margin.</summary>
    private void PlanAxis(int axis, AxisSampling sampling)
    {
        (int given, int length) = (problem.Size[axis], pixels.Box.Size[axis]);
        if (given == 1)
        {
            refining[axis] = averaging[axis] = new(1, default);
            return;
        }

        MeasuredBand band = sampling.Band;
        band = length > given ? new(-Stretched(-band.Lowest, given, length), Stretched(band.Highest, given, length)) : band;
        band = problem.IsComplex ? OnOneSide(band, length) : Symmetric(band, length, sampling.Paired > 0);
        paired[axis] = (int)((long)sampling.Paired * length / given);
        int fine = problem.FineLength(axis, length), output = length * problem.Upsample;
        refining[axis] = new(fine, band) { DoubledAfter = sampling.IsHalved ? paired[axis] : 0 };
        averaging[axis] = new(output, MeasuredBand.Whole(fine))
        {
            Averages = true,
            Shift = (1.0 - problem.Upsample) / (2 * output),
        };
        ref StripPlan? plan = ref CollectionsMarshal.GetValueRefOrAddDefault(strips, fine, out _);
        bands[axis] = new(plan ??= StripFft.Plan(fine, KernelSet.Current), band.Lowest, band.Highest);
        carriers[axis] = problem.IsComplex ? SmoothPhase.Carrier(pixels, axis) : 0;
    }

    private static int Stretched(int mode, int length, int extended) =>
        mode >= (length - 1) / 2 ? extended / 2 : (int)((long)mode * extended / length);

    /// <summary>
    /// A real image's modes come in pairs, and the top mode of an even axis is never whole. Under partial Fourier the
    /// longer side counts, since one mode of a pair gives the other.
    /// </summary>
    private static MeasuredBand Symmetric(MeasuredBand band, int length, bool isPartial)
    {
        int reach = isPartial ? Math.Max(-band.Lowest - 1, band.Highest) : Math.Min(-band.Lowest, band.Highest);
        int last = Math.Min(reach, (length - 1) / 2);
        return new(-last, last);
    }

    /// <summary>In k-space the top mode of an even axis is the negative one.</summary>
    private static MeasuredBand OnOneSide(MeasuredBand band, int length) =>
        band with { Highest = Math.Min(band.Highest, (length - 1) / 2) };

    private void Solve(double range, Runner runner)
    {
        using Runner.HelperScope scope = runner.KeepHelpers();
        Team team = new(runner, (long)refining[0].Length * refining[1].Length * refining[2].Length);
        resampler.Resample(pixels, refining, solver.Image, team);
        if (problem.IsComplex)
        {
            FindPhase(refining, solver.Phase, team);
        }

        Span<double> refinements = stackalloc double[3];
        double cells = 0;
        for (int axis = 0; axis < 3; axis++)
        {
            bool isUsed = refining[axis].Length > 1;
            refinements[axis] = isUsed ? (double)refining[axis].Length / pixels.Box.Size[axis] : 0;
            cells = Math.Max(cells, isUsed ? refining[axis].Length / (2.0 * refining[axis].Band.Reach + 1) : 0);
        }

        int steps = range > 0 ? problem.Steps(cells) : 0;
        solver.Start(bands, refinements, StepShare * range, team);
        for (int step = 0; step < steps; step++)
        {
            runner.Poll((double)step / steps);
            solver.Step(team);
        }

        Average(team);
    }

    /// <summary>A turning phase would cancel part of a pixel's mean, so it is taken out first and put back after.</summary>
    private void Average(Team team)
    {
        if (problem.IsComplex)
        {
            SmoothPhase.Divide(solver.Image, solver.Phase);
        }

        resampler.Resample(solver.Image, averaging, means, team);
        damper.Damp(means, refining, paired);
        if (problem.IsComplex)
        {
            FindPhase(averaging, phaseOfMeans, team);
            SmoothPhase.Multiply(means, phaseOfMeans);
        }
    }

    private void FindPhase(AxisFilter[] grid, Field phase, Team team)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            MeasuredBand band = refining[axis].Band;
            blurring[axis] = grid[axis] with
            {
                Band = band,
                Averages = false,
                Blur = SmoothPhase.Blur / (2 * band.Reach),
                Carrier = carriers[axis],
            };
        }

        resampler.Resample(pixels, blurring, phase, team);
        SmoothPhase.Normalise(phase);
    }
}
