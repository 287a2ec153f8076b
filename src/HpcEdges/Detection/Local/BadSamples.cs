namespace HpcEdges;

/// <summary>
/// A run of one or two samples that lay <paramref name="Height"/>, in the caller's units, outside their neighbours.
/// </summary>
internal readonly record struct BadSample(int Index, int Length, double Height);

/// <summary>A sample that may be bad, if it stands out by <paramref name="Least"/>.</summary>
internal readonly record struct Suspect(int Index, double Least);

/// <summary>
/// Finds samples that leave the level of their neighbours and return to it, and puts that level in their place.
/// </summary>
internal sealed class BadSamples(Cells cells, KernelSet kernels)
{
    private const int Tile = 128, Side = 4;

    // A spike pays the price of any feature.
    private readonly double spikeScore = Math.Sqrt(Thresholds.Price(cells.Count));

    // A fourth difference, scaled so that a lone spike gives its height.
    private static ReadOnlySpan<double> Taps => [1 / 6.0, -4 / 6.0, 1, -4 / 6.0, 1 / 6.0];

    private static double NoiseGain => Math.Sqrt(70) / 6;

    /// <summary>
    /// Lists the suspects in a part of the row, and reads nothing outside it. The two samples at each end always are.
    /// </summary>
    public void Screen(ReadOnlySpan<double> row, Range range, List<Suspect> suspects)
    {
        ReadOnlySpan<double> part = row[range];
        int offset = range.Start.Value;
        int inner = part.Length - 4, tiles = part.Length < 2 * Side + 2 ? 0 : Math.Max(inner / Tile, 1);
        Span<double> sizes = stackalloc double[2 * Tile];
        for (int tile = 0; tile < tiles; tile++)
        {
            int first = tile * Tile + 2, count = tile == tiles - 1 ? inner - tile * Tile : Tile;
            Span<double> suspicion = sizes[..count];
            kernels.Concentrate(part[(first - 2)..], 1, Taps, suspicion);
            double noise = NoiseMap.Estimate(suspicion, Thresholds.LeastSpike, kernels).Noise / NoiseGain;
            double least = spikeScore * noise;
            for (int i = 0; tile == 0 && i < 2; i++)
            {
                suspects.Add(new(offset + i, least));
            }

            // A pair of spikes gives half its height.
            double bound = Math.Max(least / 2, 3 * NoiseGain * noise);
            for (int at = kernels.FirstOutside(suspicion, -1, bound); at >= 0 && at < count; at++)
            {
                Suspect suspect = new(offset + first + at, least);
                if (suspicion[at] > bound && !IsCleared(row, range, suspect, suspects[^1]))
                {
                    suspects.Add(suspect);
                }
            }

            for (int i = part.Length - 2; tile == tiles - 1 && i < part.Length; i++)
            {
                suspects.Add(new(offset + i, least));
            }
        }
    }

    /// <summary>True if any of the suspects was bad.</summary>
    public bool Replace(Span<double> values, List<Suspect> suspects, double unit, List<BadSample> replaced)
    {
        int before = replaced.Count;
        foreach (Suspect suspect in suspects)
        {
            if (Examine(values, suspect) is ({ } bad, double level))
            {
                values.Slice(bad.Index, bad.Length).Fill(level);
                replaced.Add(bad with { Height = Math.Clamp(bad.Height * unit, -double.MaxValue, double.MaxValue) });
            }
        }

        return replaced.Count > before;
    }

    /// <summary>Most suspects are part of a front, where the values run one way.</summary>
    private static bool IsOnSlope(ReadOnlySpan<double> values, int index)
    {
        (bool rises, bool falls) = (index >= 3 && index + 4 < values.Length, index >= 3 && index + 4 < values.Length);
        for (int i = index - 2; (rises || falls) && i <= index + 3; i++)
        {
            (rises, falls) = (rises && values[i] >= values[i - 1], falls && values[i] <= values[i - 1]);
        }

        return rises || falls;
    }

    private static double Median(double a, double b, double c) =>
        double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));

    /// <summary>
    /// Nearly every suspect can be cleared while its part is in cache, unless a sample that it is held
    /// against may yet change.
    /// </summary>
    private bool IsCleared(ReadOnlySpan<double> row, Range range, Suspect suspect, Suspect previous)
    {
        bool isInside = suspect.Index - Side >= range.Start.Value && suspect.Index + Side + 2 <= range.End.Value;
        return isInside && suspect.Index - previous.Index > Side + 1 && Examine(row, suspect) is null;
    }

    /// <summary>The bad sample there, in the units of the values, and the level that should replace it; or null.</summary>
    private (BadSample Sample, double Level)? Examine(ReadOnlySpan<double> values, Suspect suspect)
    {
        (int index, double least) = suspect;
        int longest = IsOnSlope(values, index) ? 0 : Math.Min(2, values.Length - index);
        for (int length = 1; length <= longest; length++)
        {
            (double left, double leftStep) =
                Neighbours(values, index - 1, -1) ?? Neighbours(values, index + length, 1)!.Value;
            (double right, double rightStep) = Neighbours(values, index + length, 1) ?? (left, leftStep);
            if (!cells.IsPeriodic && (index == 0 || index + length == values.Length))
            {
                // With one side to go by, the run may be a slope that steepens.
                int inward = index == 0 ? 1 : -1, nearest = index == 0 ? length : index - 1;
                double step = values[nearest] - values[nearest + inward];
                double next = values[nearest + inward] - values[nearest + 2 * inward];
                leftStep = length * Math.Max(leftStep, Math.Abs(step) + Math.Abs(step - next));
            }

            (double low, double high) = (Math.Min(left, right), Math.Max(left, right));
            (double first, double last) = (values[index], values[index + length - 1]);
            double above = Math.Min(first, last) - high;
            double below = low - Math.Max(first, last);
            double height = Math.Max(above, below);

            // An overshoot is lower than its jump, and the crest of a wave is no higher than the steps that lead to it.
            bool standsAlone = height > high - low && height > Thresholds.SpikeOverSteps * Math.Max(leftStep, rightStep);
            if (standsAlone && height > least && !IsPartOfPulse(values, index, index + length - 1, height))
            {
                return (new(index, length, Math.CopySign(height, above)), left / 2 + right / 2);
            }
        }

        return null;
    }

    /// <summary>Whether the run goes on at its own level on either side.</summary>
    private bool IsPartOfPulse(ReadOnlySpan<double> values, int first, int last, double height)
    {
        foreach ((int end, int next) in (ReadOnlySpan<(int, int)>)[(first, first - 1), (last, last + 1)])
        {
            bool exists = cells.IsPeriodic || (uint)next < (uint)values.Length;
            if (exists && Thresholds.SpikeOverSteps * Math.Abs(values[cells.Wrap(next)] - values[end]) < height)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// The level of the samples from <paramref name="nearest"/> outwards, and their usual step; null at an end.
    /// </summary>
    private (double Level, double Step)? Neighbours(ReadOnlySpan<double> values, int nearest, int direction)
    {
        if (!cells.IsPeriodic && (uint)(nearest + (Side - 1) * direction) >= (uint)values.Length)
        {
            return (uint)nearest < (uint)values.Length ? (values[nearest], 0) : null;
        }

        (double a, double b) = (values[cells.Wrap(nearest)], values[cells.Wrap(nearest + direction)]);
        (double c, double d) = (values[cells.Wrap(nearest + 2 * direction)], values[cells.Wrap(nearest + 3 * direction)]);
        return (Median(a, b, c), Median(Math.Abs(a - b), Math.Abs(b - c), Math.Abs(c - d)));
    }
}
