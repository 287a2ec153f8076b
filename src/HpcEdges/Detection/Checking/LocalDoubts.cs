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
        for (int i = 0; i < fit.Fronts.Found.Length; i++)
        {
            ref readonly Front front = ref fit.Fronts.Found[i];
            Doubt own = front.IsBorderline || front.Margin > Thresholds.Decisive ? front.Doubt
                : IsVague(fit, front) ? Doubt.Unexplained
                : Lasts(signal, front, fit.Fronts.RoomOf(i, signal.Cells)) ? Doubt.None
                : Doubt.Ambiguous;
            if (own != Doubt.None && front.Size > Math.Max(least, largest / (doubt.Place is null ? 4 : 1)))
            {
                (doubt, largest) = ((own, front.Place), Math.Max(front.Size, largest));
            }
        }

        foreach (ref readonly Front front in fit.Fronts.Dropped)
        {
            double size = front.IsBorderline && front.Size > largest ? SharpChange(signal, front) : 0;
            if (size > largest && !IsCovered(fit, front.Place, size))
            {
                (doubt, largest) = ((front.Doubt, front.Place), size);
            }
        }

        for (int i = 0; i < fit.BadSamples.Length; i++)
        {
            // Two bad samples in a row may be a pulse, unless heavy-tailed noise could have made both.
            BadSample sample = fit.BadSamples[i], next = i + 1 < fit.BadSamples.Length ? fit.BadSamples[i + 1] : default;
            bool isPair = sample.Length > 1 || (next.Index == sample.Index + 1 && next.Height * sample.Height > 0);
            double height = Math.Abs(sample.Height) / signal.Unit, noise = fit.Noise.At(0, sample.Index);
            bool isPulse = isPair && height > largest && height * height > Thresholds.Decisive / 2 * noise * noise;
            (doubt, largest) = isPulse
                ? ((Doubt.Ambiguous, signal.Cells.Face(sample.Index + 1)), height)
                : (doubt, largest);
        }

        bool isShort = signal.Cells.Count < 2 * Thresholds.LeastPlateau + 2;
        bool isBlind = isShort || SmallestJump(fit, 4) > Math.Max(least, signal.Variation);
        Doubt blindness = signal.Cells.Count < Window.MaxBlocks ? Doubt.Coarse : Doubt.Noisy;
        return isBlind && doubt.Place is null ? (blindness, null) : doubt;
    }

    /// <summary>The flank of a cusp passes for a jump that is measured more roughly than the noise explains.</summary>
    private static bool IsVague(in LocalFit fit, in Front front) =>
        front.Width == 0
        && Thresholds.SelectionBias * front.JumpError > Thresholds.VagueJump * front.Size
        && front.JumpError > fit.Noise.At(0, front.Core.From);

    /// <summary>Whether the kernel still sees half of a front on long blocks, where one flank of a wave is gone.</summary>
    private static bool Lasts(in Signal signal, in Front front, CellRange room)
    {
        int face = signal.Cells.FaceAt(front.Place);
        int rise = signal.Cells.Around(front.Place, front.Width / 2).Count;
        int block = Math.Min(Math.Max(2 * rise, Thresholds.LeastReach / 2), Math.Min(face - room.From, room.To - face) / 2);
        bool standsOut = front.Width == 0 || front.Size > Thresholds.FirstSwing * signal.Range;
        return block < Math.Max(rise, 2) ? standsOut : 2 * signal.JumpAt(face, block).Magnitude > front.Size;
    }

    /// <summary>
    /// The size of a candidate, as far as the values themselves show it: a fit may set a large front against a bend in its
    /// background. A wide one that lost to a bump or a corner is smooth, but one that lacked evidence may be a contact.
    /// </summary>
    private static double SharpChange(in Signal signal, in Front front)
    {
        Cells cells = signal.Cells;
        CellRange rise = cells.Around(front.Place, front.Width / 2);
        bool mayBeContact = front.Outcome is Outcome.Faint or Outcome.Crowded
            && rise.Count <= Math.Sqrt(cells.Count)
            && front.Size > Thresholds.FirstSwing * signal.Range;
        CellRange around = cells.IsPeriodic ? rise.Widened(2) : rise.Widened(2).Within(new(0, cells.Count));
        double change = 0;
        for (int c = 0; c < signal.Channels; c++)
        {
            change = Front.Magnitude(change, signal.Value(c, around.To - 1) - signal.Value(c, around.From));
        }

        // A pulse comes back to where it started.
        bool isPulse = front.Doubt == Doubt.Merged && rise.Count <= Thresholds.WidestCells;
        return !mayBeContact && !WidthLimit.IsFewCells(cells, front.AsFeature) ? 0
            : isPulse || 2 * change > front.Size ? front.Size
            : change;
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

        // A solver's ringing may swing further than a partial sum's does.
        double swing = Ringing.Rings(fit, index) ? 1 / 2.0 : Thresholds.FirstSwing;
        double ringing = Math.Min(swing, Thresholds.RingingReach / distance) * front.Size;
        return apart <= front.Width / 2 + cells.GapAt(front.Place) * Math.Max(cells.PerElement, 1) || size < ringing;
    }
}
