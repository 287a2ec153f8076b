namespace HpcEdges;

/// <summary>How much time the removal of ringing may take.</summary>
public enum ImageQuality
{
    /// <summary>A grid twice as fine as the image, and 20 steps.</summary>
    Fast,

    /// <summary>A grid three times as fine, and 100 steps: about nine times as long in two dimensions.</summary>
    Best,
}

/// <summary>The modes that were measured along one axis, in cycles across the image. Mode 0 is among them.</summary>
/// <param name="Lowest">The most negative mode: -n / 2 if all of an even n were measured.</param>
/// <param name="Highest">The most positive mode: n / 2 - 1 if all of an even n were measured.</param>
public readonly record struct MeasuredBand(int Lowest, int Highest)
{
    internal int Reach => Math.Max(-Lowest, Highest);

    /// <summary>The middle <paramref name="count"/> lines of k-space, as they are before zero-filling.</summary>
    public static MeasuredBand Centred(int count) => new(-(count / 2), (count - 1) / 2);

    /// <summary>All the modes of an axis. An even one has its top mode on both sides.</summary>
    internal static MeasuredBand Whole(int length) => new(-(length / 2), length / 2);

    internal MeasuredBand Within(int length)
    {
        if (Lowest >= 0 || Highest <= 0 || Lowest < -(length / 2) || Highest > length / 2)
        {
            Check.Fail(
                "band", $"band is {Lowest} to {Highest};", $"it must surround 0, within {-(length / 2)} to {length / 2}.");
        }

        return this;
    }
}

/// <summary>
/// Says that a magnitude was made from only a part of k-space. Complex and Fourier data show that themselves.
/// </summary>
/// <param name="Fraction">The share of the lines that were measured: above 1/2 and up to 1, such as 6/8.</param>
/// <param name="Axis">The array's axis of phase encoding, which is one of the image's.</param>
public readonly record struct PartialFourier(double Fraction, int Axis)
{
    /// <summary>
    /// Whether the scanner left the other lines at zero, which halves the finest detail. That is then undone.
    /// If this is null, the images' spectrum decides.
    /// </summary>
    public bool? IsZeroFilled { get; init; }
}

/// <summary>Describes an array of images, and holds the choices for removing their ringing.</summary>
public sealed record ImageReconstructionOptions
{
    internal const int MaxUpsampling = 8;

    /// <summary>
    /// What the numbers are; real pixels by default. The result is real for those, and complex for all others.
    /// </summary>
    public ImageForm Form { get; init => field = (ImageForm)Check.InRange((int)value, 0, (int)ImageForm.KSpace, "form"); }

    /// <summary>The two or three axes of one image, negative ones counted from the end. By default the last two.</summary>
    public IReadOnlyList<int>? Axes { get; init; }

    /// <summary>
    /// For each of the <see cref="Axes"/>, its measured band, or null to find it from all the images of a call.
    /// </summary>
    public IReadOnlyList<MeasuredBand?>? Bands { get; init; }

    /// <summary>For magnitudes from partial Fourier.</summary>
    public PartialFourier? PartialFourier { get; init; }

    /// <summary>Fast by default.</summary>
    public ImageQuality Quality
    {
        get; init => field =
        (ImageQuality)Check.InRange((int)value, 0, (int)ImageQuality.Best, "quality");
    }

    /// <summary>Divides each pixel into this many along each of the image's axes, from 1 to 8.</summary>
    public int Upsample { get; init => field = Check.InRange(value, 1, MaxUpsampling, "upsample"); } = 1;
}
