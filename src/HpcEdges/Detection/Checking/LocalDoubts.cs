namespace HpcEdges;

/// <summary>The verdict on a local fit: the largest change that the contests left open, or else the noise.</summary>
internal static class LocalDoubts
{
    /// <summary>The smallest front of so many cells that the kernel would have proposed, at its best scale.</summary>
    public static double SmallestJump(in LocalFit fit, double width = 0)
    {
        double least = double.PositiveInfinity, score = Math.Sqrt(Thresholds.Price(fit.Signal.Cells.Count));
        for (int level = 0; level < Math.Max(fit.Noise.Levels - 1, 1); level++)
        {
            double block = 1 << level, noise = Math.Max(fit.Noise.Overall(level), fit.Noise.Overall(0));
            least = Math.Min(least, score * noise * Math.Sqrt(5 / block) * (1 + 0.6 * width * width / (block * block)));
        }

        return least;
    }

    /// <summary>The reason, and its place on the cells' axis. Nothing below <paramref name="least"/> matters.</summary>
    public static (Doubt Reason, double? Place) Find(in LocalFit fit, double least)
    {
        Signal signal = fit.Signal;
        if (signal.Range <= Math.Max(least, signal.Rounding))
        {
            return default;
        }

        (Doubt Reason, double? Place) doubt = default;
        double largest = Math.Max(least, Thresholds.LargeShare * signal.Range);
        foreach (ref readonly Front front in fit.Fronts.Found)
        {
            bool isOpen = front.IsBorderline && front.Size > least;
            if (isOpen && front.Size > largest / (doubt.Place is null ? 4 : 1))
            {
                (doubt, largest) = ((front.Doubt, front.Place), Math.Max(front.Size, largest));
            }
        }

        foreach (ref readonly Front front in fit.Fronts.Dropped)
        {
            bool isOpen = front.IsBorderline && front.Size > largest && WidthLimit.IsFewCells(signal.Cells, front.AsFeature);
            if (isOpen && !IsCovered(fit, front.Place, front.Size))
            {
                (doubt, largest) = ((front.Doubt, front.Place), front.Size);
            }
        }

        for (int i = 0; i < fit.BadSamples.Length; i++)
        {
            // Two bad samples in a row may be a pulse, unless heavy-tailed noise could have made both.
            BadSample sample = fit.BadSamples[i], next = i + 1 < fit.BadSamples.Length ? fit.BadSamples[i + 1] : default;
            bool isPair = sample.Length > 1 || (next.Index == sample.Index + 1 && next.Height * sample.Height > 0);
            double height = Math.Abs(sample.Height) / signal.Unit, noise = fit.Noise.At(0, sample.Index);
            bool isPulse = isPair && height > largest && height * height > Thresholds.Decisive / 2 * noise * noise;
            (doubt, largest) = isPulse ? ((Doubt.Ambiguous, signal.Cells.Face(sample.Index + 1)), height) : (doubt, largest);
        }

        bool isShort = signal.Cells.Count < 2 * Thresholds.LeastPlateau + 2;
        bool isBlind = isShort || SmallestJump(fit, 4) > Math.Max(least, signal.Variation);
        Doubt blindness = signal.Cells.Count < Window.MaxBlocks ? Doubt.Coarse : Doubt.Noisy;
        return isBlind && doubt.Place is null ? (blindness, null) : doubt;
    }

    /// <summary>Whether a change lies in a front's core, or beside it and is no more than its ringing.</summary>
    private static bool IsCovered(in LocalFit fit, double place, double size)
    {
        Cells cells = fit.Signal.Cells;
        (int index, int distance) = fit.Fronts.CoreDistance(cells.Wrap(cells.FaceAt(place)), cells);
        if (index < 0)
        {
            return false;
        }

        ref readonly Front front = ref fit.Fronts.Found[index];
        double apart = cells.Distance(place, front.Place);
        double ringing = Math.Min(Thresholds.MinorShare, Thresholds.RingingReach / distance) * front.Size;
        return apart <= front.Width / 2 + cells.GapAt(front.Place) * Math.Max(cells.PerElement, 1) || size < ringing;
    }
}
