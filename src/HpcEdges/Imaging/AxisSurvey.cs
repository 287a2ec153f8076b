using System.Numerics;

namespace HpcEdges;

/// <summary>
/// Sums the power of the modes along one axis over a sample of each image's lines, and reads the measured band from it.
/// The sums are the caller's, and those of two sets of images add up to those of both.
/// </summary>
internal sealed class AxisSurvey(int length, ImageForm form)
{
    // Enough that the power of each mode of one image is known to a fifth.
    private const int SampledLines = 32;

    private readonly Fft fft = Fft.Create(length, KernelSet.Current);
    private readonly AlignedBuffer real = new(length), imaginary = new(length);

    private int Modes => length / 2 + 1;

    /// <summary>The number of lines, the sum of their mean squares, and two spectra.</summary>
    public static int SumsFor(int length) => length + 4;

    public void Add<T>(ReadOnlySpan<T> array, Box image, int axis, Span<double> sums)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int parts = form == ImageForm.Real ? 1 : 2, step = image.Strides[axis] * parts, count = image.LinesAlong(axis);

        // Most lines of k-space may be empty, and they need no transform.
        int samples = form >= ImageForm.Fourier ? count : Math.Min(count, SampledLines);
        double largest = 0;
        for (int i = 0; i < samples * parts; i++)
        {
            ReadOnlySpan<T> line = array[(image.LineStart(axis, Sampled(i / parts, samples, count)) * parts + i % parts)..];
            for (int j = 0; j < length; j++)
            {
                double size = Math.Abs(double.CreateTruncating(line[j * step]));
                largest = size > largest ? size : largest;
            }
        }

        // Each image counts alike, so that a faint one with measured modes is not outvoted.
        double gain = 1 / Math.Max(largest, 1e-300);
        for (int i = 0; i < samples && largest > 0; i++)
        {
            ReadOnlySpan<T> line = array[(image.LineStart(axis, Sampled(i, samples, count)) * parts)..];
            Span<double> first = fft.Imaginary[..length], second = fft.Real[..length];
            double squares = 0;
            for (int j = 0; j < length; j++)
            {
                double value = gain * double.CreateTruncating(line[j * step]);
                (first[j], second[j]) =
                    (value, parts == 1 ? value * value : gain * double.CreateTruncating(line[j * step + 1]));
                squares += value * value + (parts - 1) * second[j] * second[j];
            }

            if (double.IsFinite(squares))
            {
                (sums[0], sums[1]) = (sums[0] + 1, sums[1] + squares / length);
                AddPower(sums.Slice(2, Modes), sums.Slice(2 + Modes, Modes));
            }
        }
    }

    /// <summary>All the modes, unless those outside are shown to hold nothing that was measured.</summary>
    public MeasuredBand Band(ReadOnlySpan<double> sums)
    {
        ReadOnlySpan<double> first = sums.Slice(2, Modes), second = sums.Slice(2 + Modes, Modes);
        MeasuredBand whole = MeasuredBand.Centred(length);
        if (form != ImageForm.Real)
        {
            return new(-BandReading.PlainEnd(second) ?? whole.Lowest, BandReading.PlainEnd(first) ?? whole.Highest);
        }

        int? last = BandReading.PlainEnd(first) ?? BandReading.MagnitudeEnd(first, second, sums[1] / sums[0]);
        return last is int end ? MeasuredBand.Centred(2 * end) : whole;
    }

    public bool StepsDown(ReadOnlySpan<double> sums, int mode) => BandReading.StepsDown(sums.Slice(2, Modes), mode);

    /// <summary>Multiples of the golden ratio spread the lines evenly, in step with neither of the other axes.</summary>
    private static int Sampled(int index, int samples, int count) =>
        samples == count ? index : (int)((index + 1) * 0.6180339887498949 % 1 * count);

    /// <summary>The rising and the falling modes of a complex line; or those of a real one and of its square.</summary>
    private void AddPower(Span<double> first, Span<double> second)
    {
        ReadOnlySpan<double> re = fft.Imaginary, im = fft.Real;
        if (form < ImageForm.Fourier)
        {
            fft.Transform(imaginary, real);
            re = real;
            im = imaginary;
        }

        int zero = form > ImageForm.Fourier ? length / 2 : 0;
        for (int k = 1; k < first.Length; k++)
        {
            (int up, int down) = ((zero + k) % length, (zero + length - k) % length);
            (Complex rising, Complex falling) = (new(re[up], im[up]), new(re[down], -im[down]));
            (Complex one, Complex other) = form == ImageForm.Real
                ? (rising + falling, rising - falling)
                : (rising, falling);
            first[k] += one.Real * one.Real + one.Imaginary * one.Imaginary;
            second[k] += other.Real * other.Real + other.Imaginary * other.Imaginary;
        }
    }
}
