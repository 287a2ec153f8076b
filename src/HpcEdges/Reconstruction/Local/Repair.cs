namespace HpcEdges;

/// <summary>A front that is to be rebuilt from its plateaus.</summary>
/// <param name="Front">Its fit.</param>
/// <param name="Edge">How it is reported.</param>
/// <param name="Core">The cells whose values are replaced.</param>
/// <param name="IsJump">It becomes a true jump; otherwise it keeps its width, as a smooth rise.</param>
/// <param name="Left">The ringing on its left, if any.</param>
/// <param name="Right">The ringing on its right.</param>
internal sealed record Repair(Front Front, Edge Edge, CellRange Core, bool IsJump, Ripple? Left, Ripple? Right)
{
    // A rise over this many cells leaves under 3% of its jump in the top mode, which rings less than a
    // local polynomial errs.
    private const double ResolvedCells = 1.8;

    // The tails of a front of two cells bend the plateaus beside it by more than this share of its jump.
    private const double RoughWithValueInside = 0.02;

    // The first swing of plain Gibbs ringing is this share of its jump, and that of a dispersive scheme is larger.
    private const double DispersiveSwing = 0.14;

    /// <summary>Whether a series on the same grid can hold the front.</summary>
    public bool IsResolved => Front.Width >= ResolvedCells;

    /// <summary>
    /// A jump that is hardly measured at all, such as the side of a narrow bump, is no reason to leave the series.
    /// </summary>
    public bool IsGuess => Front.JumpError > 2 * Thresholds.VagueJump * Front.Size;

    public bool Rings => Left is not null || Right is not null;

    /// <summary>A resolved front that does not ring is left as it is.</summary>
    public bool ChangesCore => IsJump || Rings;

    /// <summary>One for each front of the fit that is among the reported edges, by rising place.</summary>
    public static List<Repair> Plan(in LocalFit fit, ReadOnlySpan<Edge> reported, bool sharpen)
    {
        Cells cells = fit.Signal.Cells;
        double[] places = [.. reported.ToArray().Select(edge => edge.Location)];
        List<Repair> repairs = new(reported.Length);
        double roundingStep = Thresholds.RoundingSteps * Lattice.Of(fit).Step;
        for (int i = 0; i < fit.Fronts.Found.Length; i++)
        {
            ref readonly Front front = ref fit.Fronts.Found[i];
            Edge own = LocalCheck.ToEdge(fit.Signal, front);
            int match = Nearest(
                places, own.Location,
                own.Width + cells.ToLength(front.Place, 2 * cells.Gap(Math.Clamp(front.Core.From, 1, cells.Count - 1))),
                cells);
            if (match < 0)
            {
                continue;
            }

            // The waves beside a smooth rise that may be no front at all are the function's own,
            // unless that rise is most of the function.
            bool mayRing = !front.IsBorderline || front.Width < 2 * ResolvedCells || 2 * front.Size > fit.Signal.Range;
            (Ripple? left, Ripple? right) = mayRing ? (Ringing.Beside(fit, i, -1), Ringing.Beside(fit, i, 1)) : default;

            // A resolved front rings on both sides, or under dispersion strongly on one.
            // A wave on one side is a tone if it is weak, or if the front is small and in doubt.
            bool isOneSided = left is null || right is null;
            bool isWeak = front.Width >= ResolvedCells && (left ?? right)?.Overshoot < DispersiveSwing * front.Size;
            bool isSlight = front.IsBorderline && front.Size < Thresholds.MinorShare * fit.Signal.Range;
            bool isTone = isOneSided && (isWeak || isSlight);
            (left, right) = isTone && !cells.AreMeans && !sharpen ? default : (left, right);
            bool isSure = (left ?? right) is not null
                || (front.Width == 0 && front.Size > roundingStep && IsSureJump(front, fit));
            bool isJump = sharpen || (reported[match].Width == 0 && isSure);
            repairs.Add(new(
                front, isJump ? own with { Width = 0 } : own, fit.Fronts.WholeCore(i, cells), isJump, left, right));
        }

        return repairs;
    }

    /// <summary>The model's value in the caller's units, with the front at <paramref name="place"/>.</summary>
    public double ValueAt(in Signal signal, int channel, double at, double place)
    {
        Plateaus plateaus = Front.Channel(channel);
        double share = IsJump ? (at >= place ? 1 : 0) : new Rise(place, Front.Width, Front.Transition.Shape).At(at);
        return signal.ToValue(channel, double.Lerp(plateaus.Left.At(at), plateaus.Right.At(at), share));
    }

    /// <summary>
    /// A jump that is measured more roughly than its noise explains may be a narrow front, above all
    /// with a value inside it.
    /// </summary>
    private static bool IsSureJump(in Front front, in LocalFit fit)
    {
        double share = front.Core.Count > 0 && fit.Signal.Cells.PerElement != 1
            ? RoughWithValueInside
            : 1 / Thresholds.RoughScore;
        return !front.IsBorderline
            && !(front.LacksRoom && front.Core.Count > 0)
            && front.PlateauError <= Math.Max(share * front.Size, 2 * fit.Noise.At(0, front.Core.From));
    }

    private static int Nearest(double[] places, double x, double reach, Cells cells)
    {
        int next = Sorted.CountUpTo(places, x), best = -1;
        foreach (int index in (ReadOnlySpan<int>)[next - 1, next, 0, places.Length - 1])
        {
            double gap = index < 0 || index >= places.Length ? double.PositiveInfinity : places[index] - x;
            gap = Math.Abs(cells.IsPeriodic ? Math.IEEERemainder(gap, cells.Domain.Length) : gap);
            (best, reach) = gap <= reach ? (index, gap) : (best, reach);
        }

        return best;
    }
}
