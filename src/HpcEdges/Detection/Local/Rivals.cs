namespace HpcEdges;

/// <summary>How a front stands against its rivals, in chi-squared.</summary>
/// <param name="Margin">Its lead over the best of them, with the noise that the residual shows.</param>
/// <param name="Hope">Its lead if the residual were only the row's noise, and close calls went its way.</param>
/// <param name="Rival">What it is if it has no lead.</param>
/// <param name="Squares">What that rival leaves, if that is only noise; otherwise infinity.</param>
internal readonly record struct Decision(
    double Margin, double Hope, Outcome Rival, double Squares = double.PositiveInfinity)
{
    /// <summary>It lost to a bump, but a pulse with flanks as narrow as a solver's fronts would look the same.</summary>
    public bool IsThinPulse { get; init; }

    public bool IsOpen(double price) => Hope > -price && Margin < Thresholds.Decisive && Rival != Outcome.Corner;

    public Decision Against(in Decision other) =>
        (other.Margin < Margin ? other : this) with { Hope = Math.Min(Hope, other.Hope) };
}

/// <summary>
/// The one comparison: a front against nothing, a corner, a bump, a spike and a cusp, on the same window and with the
/// same neighbours. The lowest <see cref="LocalModel.Cost"/> wins, and the margin is also the doubt.
/// </summary>
internal sealed class Rivals(Window window, ModelFit fit)
{
    public Decision Compare(in LocalModel model)
    {
        Feature whole = model.Whole;
        double variance = Math.Max(window.VarianceOf(model), window.Clutter), gap = window.GapAt(whole.Place);
        double gain = whole.Height * whole.Height / whole.Leverage.Height;
        double price = window.Price - model.LevelCredit(variance);
        Decision decision = new(gain / variance - price, gain / window.Clutter - price, Outcome.Faint);

        // A corner that a solver has rounded or overshot looks like a jump of a few times the sway of its sides.
        double unrest = model.Sway + 2 * Math.Sqrt(model.Excess), sway = model.Terms > 2 ? unrest : model.Sway;
        if (model.Count == 1 && decision.Margin > Thresholds.Decisive
            && unrest < Thresholds.LargeShare * Math.Abs(whole.Height))
        {
            return decision;
        }

        double overCorner = Lead(Math.Abs(whole.Height) / (Thresholds.CornerSways * sway));
        decision = decision.Against(new(overCorner, overCorner + 2 * Thresholds.CloseCall, Outcome.Corner));
        int own = model.HasTail ? 0b11 : 1;
        if (model.OtherFlank is int other)
        {
            // The two flanks of a bump can stand in for each other, so neither need be significant alone.
            Decision pulse = AgainstBump(model, other, variance);
            if (pulse.Margin <= 0 && window.Spread * window.Spread > 2 * window.Price * variance)
            {
                return pulse;
            }

            decision = decision.Against(pulse with { IsThinPulse = false });
        }

        decision = Against(decision, model, own, null, variance);
        for (int side = -1; side <= 1 && whole.Width < 2 * gap && !model.IsPlain; side += 2)
        {
            decision = Against(decision, model, own, new(Profile.Spike, whole.Place + side * gap / 2), variance);
        }

        // A cusp starts at the foot of the front, and goes on where the values do.
        int onward = model.HasTail ? (int)model.Features[1].Shape : window.OnwardSide(model.Main) < 0 ? -1 : 1;
        Feature cusp =
            new(Profile.Cusp, model.Main.Place - onward * model.Main.Width / 2, gap / 2, onward > 0 ? 0 : Math.PI / 2);
        return Against(decision, model, own, cusp, variance);
    }

    /// <summary>Where shape and not noise decides, each factor of e counts as much as a feature.</summary>
    private double Lead(double ratio) => window.Price * Math.Log(ratio);

    private Decision AgainstBump(in LocalModel model, int other, double variance)
    {
        (Feature one, Feature flank) = (model.Main, model.Features[other]);
        double separation = Feature.Separation(one, flank, window.Cells);
        double overPulse = one.Width + flank.Width == 0 && separation >= 1 ? double.MaxValue : Lead(separation);
        double width = Math.Abs(flank.Place - one.Place) + window.GapAt(one.Place);
        Decision bump = Against(
            new(double.MaxValue, double.MaxValue, Outcome.NoPlateau), model, 1 | 1 << other,
            new(Profile.Bump, (one.Place + flank.Place) / 2, width), variance);
        bool isSmooth = 2 * bump.Squares + Thresholds.CloseCall * window.Noise < model.Squares;
        bool isThin = WidthLimit.IsFewCells(window.Cells, one) || WidthLimit.IsFewCells(window.Cells, flank);
        Decision noPlateau = new(overPulse, overPulse + Thresholds.CloseCall, Outcome.NoPlateau, bump.Squares);
        return bump.Against(noPlateau) with { IsThinPulse = isThin && !isSmooth };
    }

    /// <summary>
    /// Fits a rival in the place of some features: with the others, and without, as they may be mere patches.
    /// </summary>
    private Decision Against(Decision decision, in LocalModel model, int replaced, Feature? rival, double variance)
    {
        // A pulse is no rarer than a bump, so its second side is free.
        double extra = rival?.Profile == Profile.Bump ? window.Price : 0;
        Outcome outcome = rival is null ? Outcome.Faint
            : rival?.Profile == Profile.Spike ? Outcome.BadSample : Outcome.NoPlateau;
        int others = ~replaced & ((1 << model.Count) - 1);
        for (int kept = others; kept >= 0 && Math.Max(decision.Margin, decision.Hope) > 0; kept = kept > 0 ? 0 : -1)
        {
            LocalModel own = model.Keeping(kept, rival);
            fit.Fit(ref own);
            double closer = Math.Min(variance, Math.Max(window.VarianceOf(own), window.Clutter));
            double margin = own.Cost(closer, window.Price) - model.Cost(closer, window.Price) + extra;
            double hope = own.Cost(window.Clutter, window.Price) - model.Cost(window.Clutter, window.Price) + extra;
            double squares = own.Excess == 0 ? own.Squares : double.PositiveInfinity;
            decision = decision.Against(new(margin, hope + Thresholds.CloseCall, outcome, squares));
        }

        return decision;
    }
}
