namespace HpcEdges;

/// <summary>
/// Given its plateaus, places a front: a true jump by the likelihood of each face, and any by equal areas.
/// </summary>
internal sealed class JumpPlace(Cells cells)
{
    // A face this far below the best in log likelihood has 2e-9 of its weight, and is left out.
    private const double Unlikely = 20;

    /// <summary>The new core keeps inside <paramref name="bounds"/>.</summary>
    public Transition Refine(in Projection step, Transition front, bool isJump, CellRange bounds, NoiseMap noise)
    {
        double deviation = Math.Max(noise.RandomAt(2, front.Core.From), step.Misfit / 2);
        if (isJump)
        {
            CellRange window = front.Core.Widened(Thresholds.LeastPlateau + 1 + front.Core.Count / 2);
            (int face, Transition jump) =
                AsJump(step, window.Within(bounds.Widened(Thresholds.LeastPlateau - 1)), deviation);

            // A jump that passed for a rise rings through its element, whose integral gives the place.
            front = front.Width > 0 ? jump with { Core = cells.WholeElements(new(face - 1, face + 1), bounds) } : jump;
        }

        return WithEqualAreas(step, front with { Core = front.Core.Within(bounds) }, bounds, deviation);
    }

    /// <summary>
    /// How far a cell lies from its own plateau towards the other, for a jump at <paramref name="face"/>.
    /// </summary>
    private static double Lag(in Projection step, int cell, int face)
    {
        (double value, double height) = step.Cell(cell);
        return cell < face ? value : height - value;
    }

    /// <summary>
    /// The likeliest face; and the mean and spread of the place over all faces, weighted by their likelihood.
    /// </summary>
    private (int Face, Transition Jump) AsJump(in Projection step, CellRange window, double deviation)
    {
        // Sums are kept relative to the best face so far.
        (int best, double cost, double least, double origin) = (window.From, 0, 0, cells.Face(window.From));
        (double total, double first, double second, double scale) = (0, 0, 0, 0.5 / (deviation * deviation));
        for (int face = window.From + 1; face < window.To; face++)
        {
            (double value, double height) = step.Cell(face - 1);
            cost += height * (2 * value - height) * scale;
            if (cost < least || total == 0)
            {
                double fade = total == 0 || least - cost > Unlikely ? 0 : Math.Exp(cost - least);
                (best, least, total, first, second) = (face, cost, total * fade, first * fade, second * fade);
            }

            if (cost - least < Unlikely)
            {
                double gap = cells.Gap(face), at = cells.Face(face) - origin;
                double weight = cost == least ? gap : gap * Math.Exp(least - cost);
                (total, first, second) = (total + weight, first + weight * at, second + weight * at * at);
            }
        }

        double mean = first / total, spread = Math.Sqrt(Math.Max(second / total - mean * mean, 0)), cell = cells.Gap(best);
        CellRange core = new(best, best);
        if (spread > cell / 4)
        {
            core = new(
                (int)Math.Floor(cells.IndexOf(origin + mean - 2 * spread)),
                (int)Math.Ceiling(cells.IndexOf(origin + mean + 2 * spread)));
        }

        Transition jump = new(origin + mean, Front.Magnitude(spread, cell / Math.Sqrt(12)))
        {
            Core = core,
            WidthError = cell * Transition.HiddenWidth(deviation / step.Size),
        };
        return (best, core.Count > 0 ? jump : WithPartialCell(step, jump, deviation));
    }

    /// <summary>One value between the plateaus still makes a true jump, and says where in that cell it lies.</summary>
    private Transition WithPartialCell(in Projection step, Transition jump, double deviation)
    {
        int face = jump.Core.From;
        (double before, double after) = (Lag(step, face - 1, face), Lag(step, face, face));
        bool isPartial = Math.Max(before, after) > Math.Max(3 * deviation, Thresholds.LeastTail * step.Size);
        if (cells.AreMeans)
        {
            return jump with
            {
                Core = !isPartial ? jump.Core.Widened(1) : before > after ? new(face - 1, face) : new(face, face + 1),
            };
        }

        CellRange core = before > after ? new(face - 1, face) : new(face, face + 1);
        return isPartial
            ? jump with
            {
                Core = core,
                Place = Math.Clamp(step.EqualAreaPlace(core), cells.Face(core.From), cells.Face(core.To)),
            }
            : jump;
    }

    /// <summary>
    /// A solver conserves the integral, so where the noise allows it, that places a front better
    /// than any assumed shape.
    /// </summary>
    private Transition WithEqualAreas(in Projection step, Transition fitted, CellRange bounds, double deviation)
    {
        CellRange core = cells.WholeElements(fitted.Core, bounds);
        if (core.Count == 0 || (fitted.Width == 0 && !cells.AreMeans))
        {
            return fitted;
        }

        double length = cells.Face(core.To) - cells.Face(core.From);
        double error = Front.Magnitude(deviation / Math.Sqrt(core.Count), step.PlateauError / 2) * length / step.Size;
        double place = step.EqualAreaPlace(core);
        bool isInside = place >= cells.Face(core.From) && place <= cells.Face(core.To);
        int face = cells.AreMeans ? (int)Math.Round(cells.IndexOf(place) / cells.PerElement) * cells.PerElement : 0;
        if (fitted.Width == 0 && Math.Abs(cells.Face(face) - place) < 2 * error && error < fitted.PlaceError / 10)
        {
            // On a face, the elements on both sides are whole and right.
            return fitted with
            {
                Place = cells.Face(face),
                PlaceError = error,
                Core = new CellRange(face, face).Within(bounds),
            };
        }

        return isInside && error < fitted.PlaceError
            ? fitted with { Place = place, PlaceError = fitted.Width == 0 ? error : fitted.PlaceError }
            : fitted;
    }
}
