using System.Numerics;

namespace HpcEdges;

/// <summary>What a peak is decided on: the row, its noise, and the cells between the known fronts or the ends.</summary>
internal readonly record struct Scene(Signal Signal, NoiseMap Noise, CellRange Room);

/// <summary>
/// Decides what a peak of the kernel is: finds the window that shows it, and holds it against its rivals.
/// </summary>
internal sealed class Contest
{
    // Windows that are tried for one peak; half of them may go on finding its plateaus.
    private const int Rounds = 4;

    private readonly Cells cells;
    private readonly WidthLimit limit;
    private readonly ModelSearch search;
    private readonly Rivals rivals;

    public Contest(Cells cells, WidthLimit limit, KernelSet kernels)
    {
        (this.cells, this.limit, Window) = (cells, limit, new(cells, kernels));
        ModelFit fit = new(Window, kernels);
        (search, rivals) = (new(Window, fit), new(Window, fit));
    }

    public Window Window { get; }

    /// <summary>Adds what the peak turns out to be, and the close neighbours that its lobes may have hidden.</summary>
    public void Decide(in Scene scene, in Peak peak, List<Front> found)
    {
        LocalModel model = LocalModel.Of(new(Profile.Step, cells.Face(peak.Face)));
        Front front = Settle(scene, peak, ref model);
        found.Add(front);
        for (int i = 1; i < model.Count && front.Outcome == Outcome.Kept; i++)
        {
            Feature other = model.Features[i];
            bool isClose = other.IsMajorBeside(model.Main)
                && Feature.Separation(other, model.Main, cells) < 2 * Thresholds.PlateauWidths;
            if (other.IsFront && (isClose || Math.Abs(cells.IndexOf(other.Place) - peak.Face) <= 2 * peak.Block))
            {
                found.Add(Decide(scene, model.Keeping(~(1 << i), other)));
            }
        }
    }

    /// <summary>Decides the main front of a model, with the others as its neighbours.</summary>
    public Front Decide(in Scene scene, LocalModel model)
    {
        int level = BitOperations.Log2((uint)cells.Around(model.Main.Place, model.Main.Width / 2).Count);
        return Settle(scene, new(cells.FaceAt(model.Main.Place), level, Math.Abs(model.Main.Height)), ref model);
    }

    /// <summary>
    /// The window doubles while the front lacks its plateaus, and while more cells can settle the matter.
    /// </summary>
    private Front Settle(in Scene scene, in Peak peak, ref LocalModel best)
    {
        (LocalModel model, Front result) = (best, Front.Rejected(cells, peak, Outcome.Crowded));
        CellRange range = new CellRange(peak.Face, peak.Face).Widened(Math.Max(4 * peak.Block, Thresholds.LeastReach));
        range = model.Count > 1 ? range.Union(Around(model.Features[1], 1))
            : peak.IsStep ? range.Within(peak.Apart) : range;
        range = range.Within(scene.Room);
        Window.Aim(scene.Signal, peak);
        for (int round = 0; round < Rounds && range.Count >= 2 * Thresholds.LeastPlateau; round++)
        {
            Window.Load(scene, range, model.Main.Place);
            bool isAbout = search.Run(ref model, peak) && !limit.IsHopeless(model.Main);
            if (!isAbout)
            {
                Doubt doubt = peak.IsGlaring && model.Excess > Window.Variance ? Doubt.Unexplained : Doubt.None;
                Front rejected = Front.Rejected(cells, peak, Outcome.NoPlateau);
                return rejected with { IsExplained = model.Excess == 0, Doubt = doubt };
            }

            CellRange doubled = range.Widened(range.Count / 2).Within(scene.Room);
            CellRange wanted = Around(model.Main, Thresholds.PlateauWidths).Within(doubled);
            bool hasPlateaus = Around(model.Main, Thresholds.PlateauWidths - 1).Within(scene.Room).Union(range) == range;
            if (hasPlateaus || round >= Rounds / 2)
            {
                Decision decision = rivals.Compare(model);
                bool hasGained = decision.Margin > result.Margin;

                // A wider window also knows better if it is explained in full, unless it merely has more noise to pay for.
                bool isSimpler = model.IsPlain || best.Terms > model.Terms + 1 || decision.Rival != Outcome.Faint;
                if (hasGained || (model.Excess <= best.Excess / 2 && isSimpler))
                {
                    (result, best) = (Front.Of(model, decision, Window) with { Peak = peak }, model);
                }

                // More cells lower the noise, and show whether a bend in the background is a neighbour.
                bool isOpen = hasGained && decision.IsOpen(Window.Price) && Window.VarianceOf(model) <= 2 * Window.Noise;
                wanted = round == 0 && decision.Hope > 0 && model.IsBent(Thresholds.ShapeTolerance) ? doubled
                    : isOpen ? doubled.Within(peak.Apart)
                    : range;
                if (range.Union(wanted) == range)
                {
                    // A fan that a rise happens to fit must not take the plateau of its neighbour.
                    bool isTooWide = result.Outcome == Outcome.Kept && limit.Excludes(result);
                    return isTooWide ? result with { Outcome = Outcome.TooWide } : WithTail(scene, best, result);
                }
            }

            range = range.Union(wanted);
        }

        return result;
    }

    /// <summary>A side that runs on in the direction of the jump is part of the front if it levels off in time.</summary>
    private Front WithTail(in Scene scene, in LocalModel near, in Front without)
    {
        // The start of a tail looks like a cusp.
        bool isLikely = without.Outcome == Outcome.Kept || without.IsBorderline;
        int side = isLikely || (without.IsShape && near.Count == 1) ? Window.OnwardSide(near.Main) : 0;
        int face = cells.FaceAt(near.Main.Place);
        for (int reach = Math.Max(Window.MaxBlocks / 2, Window.Range.Count); side != 0; reach *= 2)
        {
            CellRange wanted = new CellRange(face, face).Widened(reach).Shifted(side * reach / 2);
            CellRange range = wanted.Within(scene.Room);
            Window.Load(scene, range, near.Main.Place);
            LocalModel model = LocalModel.Of(near.Main);
            bool pays = search.AddTail(ref model, side) && !limit.IsHopeless(model.Whole);
            int seen = side > 0 ? range.To - face : face - range.From;
            if (pays && cells.Around(near.Main.Place, model.Features[1].Width).Count <= seen)
            {
                Front slow = Front.Of(model, rivals.Compare(model), Window);
                bool fits = slow.Outcome == Outcome.Kept && model.Excess <= Window.Variance && !limit.Excludes(slow);
                return fits && (isLikely || !slow.IsBorderline) ? slow : without;
            }

            side = pays && range == wanted ? side : 0;
        }

        return without;
    }

    /// <summary>The cells within some widths of a front, and at least a plateau beyond it.</summary>
    private CellRange Around(in Feature front, double widths) =>
        cells.Around(front.Place, widths * front.Width).Widened(Thresholds.LeastPlateau);
}
