namespace HpcEdges;

/// <summary>
/// Measures a front that has been decided on, with as much of each plateau as the data allows. That is also a second
/// opinion: a front whose plateaus do not bear it out is in doubt, or is dropped if its lead was small.
/// </summary>
internal sealed class FrontMeasurement(Cells cells)
{
    private readonly JumpPlace jumpPlace = new(cells);
    private readonly ProjectedJump? projected = cells.PerElement > 1 ? new(cells) : null;

    public Front Measure(in Scene scene, Front modelled)
    {
        CellRange inner = modelled.Transition.Inner;
        int shortest = Math.Min(inner.From - scene.Room.From, scene.Room.To - inner.To);
        bool isNoisy = scene.Noise.RandomAt(2, inner.From) > Thresholds.LeastTail * modelled.Size;
        if (modelled.IsHemmedIn || shortest < (isNoisy ? Thresholds.LeastReach : Thresholds.LeastPlateau))
        {
            // Neighbours that were only ringing leave long plateaus, which measure the front far better.
            if (shortest > Thresholds.LeastReach + Thresholds.WindowScore * modelled.Core.Count)
            {
                Front wide = WithPlateaus(scene, modelled);
                bool agrees = Math.Abs(wide.Size - modelled.Size) < Thresholds.WindowScore * modelled.PlateauError;
                modelled = agrees && wide.PlateauError < Thresholds.MinorShare * modelled.PlateauError ? wide : modelled;
            }

            // The joint fit stands, and only its own closeness can confirm it.
            bool isClose = Math.Max(modelled.Leftover, modelled.Sway) <= Thresholds.LargeShare;
            bool isMisshapen = modelled.Leftover + modelled.Sway / 4 > Thresholds.LargeShare;
            bool isGuess = !isNoisy && modelled.Size < Thresholds.WindowScore * Thresholds.CarriedBias * modelled.JumpError;
            double leastMargin = isGuess ? double.MaxValue : isMisshapen ? Thresholds.Decisive / 2 : 0;
            return Judged(modelled with { LacksRoom = true }, isClose && !isGuess, leastMargin);
        }

        modelled.LacksRoom = false;
        Front measured = WithPlateaus(scene, modelled);
        (double error, double modelError) = (measured.PlateauError, modelled.PlateauError);
        (double gap, double vague) = (Math.Abs(measured.Size - modelled.Size), Thresholds.VagueJump * modelled.Size);
        double bias = modelled.Width > 0 ? Thresholds.CarriedBias : 1;

        // The model's levels rest on the cells beside the front, which ring if they share its element.
        bool isBetter = bias * error <= modelError || (cells.PerElement > 1 && modelled.Width == 0);
        Front best = isBetter && gap < modelled.Size / 2 ? measured : modelled;
        best.Disagreement = gap > modelError && error > Thresholds.VagueJump * modelError
            ? gap / Thresholds.AgreementScore
            : 0;

        // A clean true jump has no tails or noise to blame for plateaus that fail.
        bool isAbsent = modelled.Width == 0 && !isNoisy && Math.Max(error, gap) > 4 * Math.Max(2 * modelError, vague);
        if (isAbsent || modelled.Leftover > Thresholds.LargeShare)
        {
            return Judged(best, error < vague && gap < 1.5 * vague, Thresholds.Decisive / 2);
        }

        bool agree = gap < vague + (isNoisy ? Thresholds.WindowScore : 1) * modelError
            || error > Math.Max(2 * modelError, gap);
        bool isSharp = error < Math.Max(vague, Thresholds.WindowScore * modelError) && gap < modelled.Size / 2
            && best.Size > Thresholds.WindowScore * best.JumpError;
        double least = (modelled.Sway > Thresholds.LargeShare ? 3 : 2) * Thresholds.CloseCall;
        bool isStraight = !isNoisy && modelled.Width > 0 && modelled.Sway + modelled.Leftover < Thresholds.LeastTail;
        return Judged(best, agree && (isSharp || isStraight || best.Margin > Thresholds.Decisive), least);
    }

    private static Front Judged(in Front front, bool isConfirmed, double leastMargin) =>
        isConfirmed
            ? front
            : front with
            {
                Outcome = front.Margin < leastMargin ? Outcome.NoPlateau : Outcome.Kept,
                Doubt = front.IsBorderline ? front.Doubt : Doubt.Unexplained,
            };

    /// <summary>Fits the plateaus and the place in turn.</summary>
    private Front WithPlateaus(in Scene scene, Front front)
    {
        // The far tails of a rise may take only a third of the room on each side.
        (CellRange room, CellRange inner) = (scene.Room, front.Transition.Inner);
        CellRange bounds = room.Widened(-Thresholds.LeastPlateau);
        CellRange core = front.Core.Within(new((2 * inner.From + room.From) / 3, (2 * inner.To + room.To) / 3));
        for (int round = 0; round == 0 || (round == 1 && cells.WholeElements(front.Core, bounds) != core); round++)
        {
            core = cells.WholeElements((round == 0 ? core : front.Core).Within(bounds), bounds);
            front.Transition = front.Transition with { Core = core };
            for (int c = scene.Signal.Channels - 1; c >= 0; c--)
            {
                front.SetChannel(c, FitPlateaus(scene, c, front));
            }

            front = front.Sized();
            Projection step = new(scene.Signal, front);
            bool isJump = front.Width == 0 || projected?.FitsBetter(step, front.Transition, bounds) is true;
            front.Transition = jumpPlace.Refine(step, front.Transition, isJump, bounds, scene.Noise);
        }

        return front.Sized();
    }

    private Plateaus FitPlateaus(in Scene scene, int channel, in Front front)
    {
        // Half of what the rise would hold in the nearest cell, if its tails were longer than fitted, counts as noise.
        double reach = Math.Min(front.Place - cells.Centre(front.Core.From - 1), cells.Centre(front.Core.To) - front.Place);
        bool hasTails = front.Width > 0 && !front.Transition.IsLopsided;
        double tail = hasTails ? front.Size * new Rise(0, front.Width, front.Transition.Shape / 2).At(-reach) / 2 : 0;
        int cellsInRise = Math.Max(cells.Around(front.Place, front.Width / 2).Count, 1);
        double misfit = Front.Magnitude(tail, cells.PerElement > 1 ? 0 : front.Misfit) * Math.Sqrt(cellsInRise) / 2;
        int shortest = Math.Max(Thresholds.LeastPlateau + 1, cellsInRise);
        return new(
            PlateauFit.Fit(scene, channel, Flank.Left(front.Core, scene.Room), shortest, front.Tails(channel), misfit),
            PlateauFit.Fit(scene, channel, Flank.Right(front.Core, scene.Room), shortest, front.Tails(channel), misfit));
    }
}
