namespace HpcEdges;

/// <summary>
/// Finds the cheapest model of a window that has a front where one was proposed: a true jump or a rise, with whatever
/// neighbours the residual calls for.
/// </summary>
internal sealed class ModelSearch(Window window, ModelFit fit)
{
    /// <summary>Starts from the given features. False if the main one is not what the kernel saw.</summary>
    public bool Run(ref LocalModel model, in Peak peak)
    {
        fit.Fit(ref model);
        if (model.Main.Profile == Profile.Step)
        {
            // At a corner the background takes nearly all of the peak, unless a neighbour has spoilt the fit.
            bool isSpoilt = peak.IsGlaring && model.Squares > peak.Size * peak.Size;
            if (model.Count == 1 && !isSpoilt && Math.Abs(model.Main.Height) < Thresholds.MinorShare * peak.Size)
            {
                return false;
            }

            Smear(ref model, peak);
        }

        if (model.Excess > 0 || model.IsBent(Thresholds.LargeShare))
        {
            AddNeighbours(ref model, peak);
        }

        return IsAbout(peak, model.Main);
    }

    /// <summary>Lets a front end slowly (1) or start slowly (-1). False if that is clearly worse.</summary>
    public bool AddTail(ref LocalModel model, int side)
    {
        fit.Fit(ref model);
        LocalModel without = model;
        model.Add(new(Profile.Tail, model.Main.Place, window.GapAt(model.Main.Place) * window.Blocks / 6, side));
        fit.Fit(ref model);
        Sharpen(ref model, 0);

        // The tail's place is the front's, so it was not sought along the row and has no price.
        double variance = Math.Min(window.VarianceOf(model), window.VarianceOf(without));
        bool pays = model.Cost(variance, 0) < without.Cost(variance, 0) + Thresholds.CloseCall;
        return pays && model.Features[1].Height * model.Main.Height > 0;
    }

    /// <summary>A front that has left the kernel of its peak, or is wider than that, is for another peak.</summary>
    private bool IsAbout(in Peak peak, in Feature front)
    {
        CellRange rise = window.Cells.Around(front.Place, front.Width / 2);
        return rise.Count <= 4 * peak.Block + 1 && rise.From <= peak.Face + peak.Block && rise.To >= peak.Face - peak.Block;
    }

    private Feature RiseAt(double place, double blocks) =>
        new(Profile.Rise, place, blocks * window.GapAt(place), Thresholds.UsualShape);

    /// <summary>The kernel first shows a rise when its blocks are about two thirds of the width.</summary>
    private Feature RiseAt(double place, in Peak peak) =>
        RiseAt(place, 1.5 * Math.Max((double)peak.Block / window.CellsPerBlock, 1));

    /// <summary>Puts a rise in the place of the proposed step, or moves the step, if that is cheaper.</summary>
    private void Smear(ref LocalModel model, in Peak peak)
    {
        ReadOnlySpan<double> left = fit.Residual;
        int face = Math.Clamp((int)Math.Round(window.IndexOf(model.Main.Place)), 1, left.Length - 1);
        double beside = (left[face - 1] * left[face - 1] + left[face] * left[face]) / window.Variance;
        if (peak.Level < 2 && beside < (model.IsPlain ? Thresholds.TermPrice / 2 : Thresholds.VagueJump))
        {
            return;
        }

        LocalModel smeared = model;
        smeared.Features[0] = RiseAt(model.Main.Place, peak);
        fit.Fit(ref smeared);
        Sharpen(ref smeared, 0);
        model = IsAbout(peak, smeared.Main) && IsCheaper(smeared, model) ? smeared : model;
    }

    /// <summary>
    /// Neighbours are sought beside a straight line, since a curved background would stand in for them. Of two, neither
    /// may pay its price until both are in, so the best model along the way is kept.
    /// </summary>
    private void AddNeighbours(ref LocalModel best, in Peak peak)
    {
        Feature main = best.Main.Width > 0 ? best.Main : RiseAt(best.Main.Place, peak);
        LocalModel model = LocalModel.Of(main);
        for (double before = double.MaxValue; ; before = model.Squares)
        {
            fit.Fit(ref model, isStraight: true);
            bool isSound = IsAbout(peak, model.Main) && AreApart(model);
            bool goesOn = (isSound || model.Count == 1) && model.Squares < (1 - Thresholds.MinorShare) * before;
            Feature? next = goesOn && model.Count < LocalModel.MaxFeatures ? Strongest(model) : null;
            LocalModel finished = model;
            if (isSound && model.Count > 1 && model.Excess > 0)
            {
                fit.Fit(ref finished);
            }

            for (int i = finished.Count - 1; i >= 0 && isSound; i--)
            {
                Sharpen(ref finished, i);
            }

            best = isSound && AreApart(finished) && IsCheaper(finished, best) ? finished : best;
            if (next is not { } neighbour || (isSound && finished.Excess == 0))
            {
                return;
            }

            model.Features[0] = model.Count == 1 ? main : model.Main;
            model.Add(neighbour);
        }
    }

    /// <summary>
    /// A front on top of the main one would only patch its shape, unless it is the other flank of a pulse.
    /// </summary>
    private bool AreApart(in LocalModel model)
    {
        bool areApart = true;
        for (int i = 1; i < model.Count; i++)
        {
            double least = model.Features[i].IsFlankWith(model.Main) ? Thresholds.MinorShare : 1;
            areApart &= Feature.Separation(model.Main, model.Features[i], window.Cells) >= least;
        }

        return areApart;
    }

    /// <summary>Both are judged by the residual of the one that fits more closely.</summary>
    private bool IsCheaper(in LocalModel one, in LocalModel other)
    {
        double variance = Math.Min(window.VarianceOf(one), window.VarianceOf(other));
        return one.Cost(variance, window.Price) <= other.Cost(variance, window.Price);
    }

    /// <summary>
    /// Puts a step in the place of a rise of the last fit, unless the rise is resolved and pays for its width.
    /// </summary>
    private void Sharpen(ref LocalModel model, int index)
    {
        // A step in the place of a rise of w blocks adds at least (w - 2) / 50 times its height squared.
        Feature rise = model.Features[index];
        double blocks = window.IndexOf(rise.Place + rise.Width / 2) - window.IndexOf(rise.Place - rise.Width / 2);
        double loss = (blocks - 2) / 50 * rise.Height * rise.Height, noise = window.NoiseOf(model);
        if (rise.Profile != Profile.Rise || loss > Thresholds.TermPrice * window.VarianceOf(model))
        {
            return;
        }

        LocalModel sharp = model;
        sharp.Features[index] = fit.AsStep(rise, index);
        fit.Fit(ref sharp);
        if (blocks < Thresholds.ResolvedWidth || sharp.Cost(noise, 0) < model.Cost(noise, 0))
        {
            model = sharp;
        }
        else if (index > 0)
        {
            fit.Fit(ref model);
        }
    }

    /// <summary>
    /// The front that the residual of the last fit most resembles; null if none could pay its price, or if too few
    /// blocks would be left to measure the noise.
    /// </summary>
    private Feature? Strongest(in LocalModel model)
    {
        ReadOnlySpan<double> left = fit.Residual;
        int freedom = left.Length - model.Parameters;
        if (model.Squares - window.Noise * freedom < window.Price / 2 * window.Variance || 4 * (freedom - 2) < left.Length)
        {
            return null;
        }

        (int face, int width, double most) = (1, 1, 0);
        for (int b = 1; b < left.Length; b++)
        {
            double contrast = 0;
            for (int reach = 1; reach <= Math.Min(Math.Min(b, left.Length - b), left.Length / 6); reach++)
            {
                contrast += left[b + reach - 1] - left[b - reach];
                (face, width, most) = contrast * contrast > reach * most
                    ? (b, reach, contrast * contrast / reach)
                    : (face, width, most);
            }
        }

        // Between two samples that lie far closer than the next ones, there is nothing to fit a width to.
        double place = window.PlaceOf(face), around = (window.PlaceOf(face + 1) - window.PlaceOf(face - 1)) / 2;
        return window.GapAt(place) < Thresholds.MinorShare * around ? new(Profile.Step, place) : RiseAt(place, width + 0.5);
    }
}
