namespace HpcEdges;

/// <summary>The ringing on one side of a front.</summary>
/// <param name="Flank">The cells from the core to the next front or the end.</param>
/// <param name="Opposite">The same on the other side.</param>
/// <param name="Overshoot">The height of its first swing, in the signal's units.</param>
/// <param name="Wavelength">In cells.</param>
internal readonly record struct Ripple(Flank Flank, Flank Opposite, double Overshoot, double Wavelength);

/// <summary>Decides whether samples ring, as those of a truncated series or a spectral solver do.</summary>
internal static class Ringing
{
    // The blocks in which the first swings are sought, and how far out they must have faded.
    private const int Blocks = 14, FarWavelengths = 6;

    // A solver rings at its shocks and not at its contacts, but not at just one of so many fronts.
    private const int Witnesses = 8;

    /// <summary>
    /// The spectral stage costs a hundred times the local one.
    /// It pays if the largest front rings, or a short row is not understood.
    /// </summary>
    public static bool IsWorthTheModes(in LocalFit fit, Diagnostics diagnostics)
    {
        // A bad sample is in every mode.
        foreach (BadSample sample in fit.BadSamples)
        {
            if (Math.Abs(sample.Height) > Thresholds.MinorShare * fit.Signal.Range * fit.Signal.Unit)
            {
                return false;
            }
        }

        bool isPuzzling = diagnostics.Reason is Doubt.Unexplained or Doubt.Merged or Doubt.Coarse
            || (!diagnostics.IsConclusive && fit.Fronts.Found.IsEmpty);
        if (isPuzzling && fit.Signal.Cells.Count <= Thresholds.ShortRow)
        {
            return true;
        }

        int largest = -1;
        ReadOnlySpan<Front> fronts = fit.Fronts.Found;
        for (int i = 0; i < fronts.Length; i++)
        {
            largest = largest < 0 || fronts[i].Size > fronts[largest].Size ? i : largest;
        }

        return largest >= 0 && Rings(fit, largest) && IsTypical(fit, largest);
    }

    public static bool Rings(in LocalFit fit, int index) => (Beside(fit, index, -1) ?? Beside(fit, index, 1)) is not null;

    /// <summary>
    /// Ringing overshoots the plateau, swings about it, and fades, as a tone does not. Null if this side does not ring.
    /// </summary>
    public static Ripple? Beside(in LocalFit fit, int index, int direction)
    {
        Signal signal = fit.Signal;
        ref readonly Front front = ref fit.Fronts.Found[index];
        Projection step = new(signal, front);
        int start = (int)Math.Round(signal.Cells.IndexOf(front.Place)), block = Math.Max(front.Core.Count / 6, 1);
        CellRange room = fit.Fronts.RoomOf(index, signal.Cells);
        Flank flank = new(start, direction, direction > 0 ? room.To - start : start - room.From);

        // Ringing cancels over a few cells, and noise does not.
        double noise = double.PositiveInfinity;
        for (int level = 0; level <= 3; level++)
        {
            noise = Math.Min(
                noise, fit.Noise.At(level, Math.Clamp(start, 0, signal.Cells.Count - 1)) / Math.Sqrt(block));
        }

        Span<double> beyond = stackalloc double[Math.Clamp(flank.Room / block, 0, Blocks)];
        for (int at = 0; at < beyond.Length; at++)
        {
            beyond[at] = Outwards(step, flank, at * block, block);
        }

        Span<int> turns = stackalloc int[Blocks];
        if (FindTurns(beyond, Thresholds.TurnScore * noise, turns) < Thresholds.LeastSwings)
        {
            return null;
        }

        (double first, double second) = (beyond[turns[0]] - beyond[turns[1]], beyond[turns[2]] - beyond[turns[1]]);
        (int crest, int wavelength) = (turns[0] * block, (turns[2] - turns[0]) * block);
        double rise = Math.Max(
            signal.Cells.IndexOf(front.Place + front.Width / 2) - signal.Cells.IndexOf(front.Place - front.Width / 2), 1.5);
        bool isStrong = first > Math.Max(Thresholds.RingingShare * step.Size, Thresholds.RingingScore * noise)
            && first < step.Size;
        bool suitsFront = Math.Max(wavelength, 2 * crest) <= Thresholds.RingingWavelengths * rise;
        bool swingsOn = second > Thresholds.SwingShare * first && second < Thresholds.RingingFade * first;
        if (!isStrong || !suitsFront || !swingsOn)
        {
            return null;
        }

        // On a steep plateau the slope makes the first swing, and noise the next.
        double near = Swing(step, flank, crest, wavelength, wavelength, block);
        if (near < Thresholds.RingingScore * noise)
        {
            return null;
        }

        // Halfway to the next front its ringing is weakest. With no room to look there, only a narrow front is believed.
        int far = Math.Min(flank.Room / 2 - wavelength, crest + FarWavelengths * wavelength);
        bool fades = far >= crest + wavelength
            ? near > Thresholds.RingingFade * FarSwing(step, flank, far, wavelength, signal.Cells)
            : block == 1 && first > Thresholds.RingingFade * second;
        (CellRange core, CellRange free) =
            (fit.Fronts.WholeCore(index, signal.Cells), fit.Fronts.WholeRoom(index, signal.Cells));
        (Flank left, Flank right) = (Flank.Left(core, free), Flank.Right(core, free));
        return fades
            ? new(direction > 0 ? right : left, direction > 0 ? left : right, first, Math.Max(wavelength, 3))
            : null;
    }

    /// <summary>Of many like fronts, the largest is the one that noise has bent most, so another must ring too.</summary>
    private static bool IsTypical(in LocalFit fit, int largest)
    {
        ReadOnlySpan<Front> fronts = fit.Fronts.Found;
        int quiet = 0;
        for (int i = 0; i < fronts.Length && quiet < Witnesses; i++)
        {
            bool isAlike = i != largest && 2 * fronts[i].Size > fronts[largest].Size;
            if (isAlike && Rings(fit, i))
            {
                return true;
            }

            quiet += isAlike ? 1 : 0;
        }

        return quiet < Witnesses;
    }

    /// <summary>The mean of a block at some distance from the front, rising away from the other plateau.</summary>
    private static double Outwards(in Projection step, Flank flank, int distance, int block)
    {
        (int from, int to) = flank.Between(distance, distance + block);
        return flank.Direction * step.Along(from, to);
    }

    /// <summary>
    /// Ringing keeps its wavelength in cells, and a tone keeps it in x.
    /// They differ on a polynomial grid, so both are tried.
    /// </summary>
    private static double FarSwing(in Projection step, Flank flank, int distance, int wavelength, Cells cells)
    {
        int length = Math.Max(2 * wavelength, Blocks);
        double shrinkage =
            cells.ToLength(flank.Start, 1) / cells.ToLength(flank.Start + flank.Direction * (distance + length / 2), 1);
        int ofTone = 2 * (int)Math.Round(wavelength * Math.Clamp(shrinkage, 0.5, 2) / 2);
        double ofRinging = Swing(step, flank, distance, length, wavelength, 1);
        return Math.Abs(shrinkage - 1) < 0.05
            ? ofRinging
            : Math.Max(ofRinging, Swing(step, flank, distance, length, ofTone, 1));
    }

    /// <summary>The largest swing over a length from some distance on, measured so that a slope adds nothing.</summary>
    private static double Swing(in Projection step, Flank flank, int distance, int length, int wavelength, int block)
    {
        int half = Math.Max(wavelength / 2, 1);
        double largest = 0;
        for (int at = distance; at < distance + length && at + 2 * half + block <= flank.Room; at += block)
        {
            double ends = Outwards(step, flank, at, block) + Outwards(step, flank, at + 2 * half, block);
            largest = Math.Max(largest, Math.Abs(Outwards(step, flank, at + half, block) - ends / 2));
        }

        return largest;
    }

    /// <summary>
    /// Lists the maxima and minima in turn, from the first maximum on.
    /// A turn counts once the values are back by the slack.
    /// </summary>
    private static int FindTurns(ReadOnlySpan<double> values, double slack, Span<int> turns)
    {
        (int count, int extreme, int sign) = (0, 0, 1);
        for (int at = 1; at < values.Length; at++)
        {
            double gain = sign * (values[at] - values[extreme]);
            if (gain < -slack)
            {
                (turns[count++], sign) = (extreme, -sign);
            }

            extreme = gain > 0 || gain < -slack ? at : extreme;
        }

        return count;
    }
}
