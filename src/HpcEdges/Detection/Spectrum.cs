namespace HpcEdges;

/// <summary>
/// Coefficients in the one form that the search knows. With w = k + Shift, an edge at the angle t adds
/// exp(-i (w t - Phase)) sum a_m / (i w)^(m+1) to mode k, or the real part of that if the modes are real.
/// The a_m are real, a_0 is the jump, and white noise in the function is white noise here.
/// </summary>
internal sealed class Spectrum
{
    private readonly AlignedBuffer[] parts;

    public Spectrum(int capacity, int channels, bool mayBeCircular)
    {
        Channels = channels;

        // Spare room lets whole vectors be read past the last mode.
        parts = [.. Enumerable.Range(0, 2 * channels).Select(i => i % 2 == 0 || mayBeCircular ? new AlignedBuffer(capacity + 16) : default)];
    }

    public int Channels { get; }

    /// <summary>Complex modes, with t on a whole circle. Otherwise they are real, and t lies in [0, pi].</summary>
    public bool IsCircular { get; set; }

    /// <summary>The first and last modes that may be fitted.</summary>
    public int First { get; set; }

    public int Last { get; set; }

    /// <summary>The frequency that filters are measured against; a window's modes end before it.</summary>
    public double Top { get; set; }

    /// <summary>These are the lower modes of a spectrum whose top ones are known to be distorted.</summary>
    public bool IsLowerPart { get; set; }

    /// <summary>The modes were computed from samples.</summary>
    public bool MayBeAliased { get; set; }

    public double Shift { get; set; }

    /// <summary>In turns.</summary>
    public double Phase { get; set; }

    /// <summary>The least noise to assume in each number: rounding, or the level that the caller gave.</summary>
    public double NoiseFloor { get; set; }

    /// <summary>Below this level a residual is rounding error, and is not searched.</summary>
    public double Rounding { get; set; }

    /// <summary>The noise variance where it is highest over its mean: above 1 in a window, whose taper is quiet.</summary>
    public double NoiseGain { get; set; } = 1;

    /// <summary>The log of the number of places where noise could pass for an edge.</summary>
    public double LogTrials { get; set; }

    /// <summary>What placing one more point costs: noise saves this much somewhere about once in a thousand searches.</summary>
    public double PointCost => (2 * LogTrials + 6) * NoiseGain;

    /// <summary>Real numbers in one mode of one channel.</summary>
    public int Parts => IsCircular ? 2 : 1;

    public Span<double> Part(int channel, int part) => parts[2 * channel + part];

    /// <summary>The sum of the squares of every number in mode k.</summary>
    public double Power(int k)
    {
        double sum = 0;
        for (int i = 0; i < parts.Length; i += IsCircular ? 1 : 2)
        {
            double value = parts[i].Span[k];
            sum += value * value;
        }

        return sum;
    }

    public void Multiply(int k, double factor)
    {
        for (int i = 0; i < parts.Length; i += IsCircular ? 1 : 2)
        {
            parts[i].Span[k] *= factor;
        }
    }

    /// <summary>Whether the modes have died out by the last, as a resolved function's or a strongly filtered one's have.</summary>
    public bool IsSpent => MeanPower(Last * 15 / 16, Last) < 1e-4 * MeanPower(Math.Max(Last / 8, 1), Last);

    public double MeanPower(int first, int last)
    {
        double sum = 0;
        for (int i = 0; i < parts.Length; i += IsCircular ? 1 : 2)
        {
            Span<double> band = parts[i].Span[first..(last + 1)];
            sum += KernelSet.Current.Dot(band, band);
        }

        return sum / ((last - first + 1) * Parts * Channels);
    }

    /// <summary>The distance between two angles.</summary>
    public double Distance(double a, double b) => Math.Abs(IsCircular ? Math.IEEERemainder(a - b, 2 * Math.PI) : a - b);
}
