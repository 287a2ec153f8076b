using System.Numerics;

namespace HpcEdges;

/// <summary>
/// Finds the one band that a series of images was measured with. Add the series in as many blocks as suits, and give the
/// plan for each block the options from <see cref="Settled"/>. The band is narrowed only on evidence.
/// </summary>
public sealed class BandSurvey
{
    private readonly ImageLayout layout;
    private readonly ImageReconstructionOptions options;
    private readonly MeasuredBand?[] stated;
    private readonly AxisSurvey?[] surveys = new AxisSurvey?[3];
    private readonly int[] starts = new int[3], slots;
    private readonly double[] evidence;

    /// <summary>Takes what <see cref="ImageReconstructionPlan"/> takes: the shape of one block, and the options.</summary>
    public BandSurvey(ReadOnlySpan<int> shape, ImageReconstructionOptions? options = null)
    {
        this.options = options ??= new();
        layout = ImageLayout.Of(shape, options.Axes);
        slots = layout.SlotsOf(options.Axes);
        if (options.Bands is { } bands && bands.Count != slots.Length)
        {
            Check.Fail("band", $"band has {bands.Count} entries, but the image has {slots.Length} axes.");
        }

        stated = new MeasuredBand?[3];
        int length = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            int size = Check.InRange(layout.Size[slots[i]], 1, RingingProblem.LongestSide, "the length of an image's axis");
            (surveys[slots[i]], starts[slots[i]]) = (new(size, options.Form), length);
            stated[slots[i]] = options.Bands?[i]?.Within(size);
            length += AxisSurvey.SumsFor(size);
        }

        evidence = new double[length];
        SlotOf(options.PartialFourier);
    }

    /// <summary>What was added so far. The evidence of surveys of the same image size may be summed.</summary>
    public Span<double> Evidence => evidence;

    /// <summary>
    /// The options with every band stated, and with whether the lines of partial Fourier were zero-filled.
    /// </summary>
    public ImageReconstructionOptions Settled => Settle(Read(options.PartialFourier), options.PartialFourier);

    /// <summary>Adds one block. Lines that hold a NaN are left out.</summary>
    public void Add(ReadOnlySpan<float> images) => Add<float>(images, null);

    /// <summary>The same for doubles.</summary>
    public void Add(ReadOnlySpan<double> images) => Add<double>(images, null);

    internal void Add<T>(ReadOnlySpan<T> images, Runner? runner)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        layout.RequireLength(images.Length, options.Form == ImageForm.Real ? 1 : 2);
        for (int image = 0; image < layout.Images; image++)
        {
            runner?.Poll();
            foreach (int slot in slots)
            {
                surveys[slot]!.Add(images, layout.Image(image), slot, evidence.AsSpan(starts[slot]));
            }
        }
    }

    internal Sampling Read(PartialFourier? partial)
    {
        Sampling sampling = default;
        int partialSlot = SlotOf(partial);
        foreach (int slot in slots)
        {
            ReadOnlySpan<double> sums = evidence.AsSpan(starts[slot]);
            MeasuredBand band = stated[slot] ?? surveys[slot]!.Band(sums);
            int shorter = Math.Min(-band.Lowest, band.Highest + 1);
            int paired = options.Form != ImageForm.Real ? 0
                : slot == partialSlot && partial?.Fraction < 1 ? (int)((2 * partial.Value.Fraction - 1) * band.Reach + 1e-6)
                : shorter < band.Reach ? shorter
                : 0;
            bool? isKnown = slot == partialSlot ? partial?.IsZeroFilled : null;
            sampling[slot] = new(band, paired, paired > 0 && (isKnown ?? surveys[slot]!.StepsDown(sums, paired)));
        }

        return sampling;
    }

    internal ImageReconstructionOptions Settle(Sampling sampling, PartialFourier? partial)
    {
        MeasuredBand?[] bands = [.. slots.Select(slot => (MeasuredBand?)sampling[slot].Band)];
        int i = Array.FindIndex(slots, slot => sampling[slot].Paired > 0 && (partial is null || slot == SlotOf(partial)));

        // A lopsided band of a real image is partial Fourier by another name.
        if (i >= 0)
        {
            AxisSampling own = sampling[slots[i]];
            partial ??= new(0.5 + 0.5 * own.Paired / own.Band.Reach, options.Axes?[i] ?? i - 2);
            partial = partial.Value with { IsZeroFilled = own.IsHalved };
        }

        return options with { Bands = bands, PartialFourier = partial };
    }

    private int SlotOf(PartialFourier? partial)
    {
        if (partial is not { } given)
        {
            return -1;
        }

        if (!(given.Fraction > 0.5 && given.Fraction <= 1))
        {
            Check.Fail(
                "partialFourier", $"The fraction of partial Fourier is {given.Fraction}; it must be above 1/2, up to 1.");
        }

        int slot = layout.SlotOf(given.Axis);
        if (slot < 0)
        {
            Check.Fail(
                "partialFourier", $"The axis of partial Fourier is {given.Axis}, which is not one of the image's axes.");
        }

        return slot;
    }
}

/// <summary>What was measured along one axis.</summary>
/// <param name="Band">The modes.</param>
/// <param name="Paired">In a real image from partial Fourier, the last mode that was measured on both sides; or 0.</param>
/// <param name="IsHalved">Whether the modes beyond that have half their size, as zero-filling leaves them.</param>
internal readonly record struct AxisSampling(MeasuredBand Band, int Paired = 0, bool IsHalved = false);

/// <summary>For each of the three axes of a <see cref="Triple"/>.</summary>
[InlineArray(3)]
internal struct Sampling
{
    private AxisSampling element;
}
