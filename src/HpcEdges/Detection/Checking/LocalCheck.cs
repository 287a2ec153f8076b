using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Turns the fronts of a local fit into edges in the caller's coordinates, and holds them against the samples.
/// </summary>
internal sealed class LocalCheck(Cells cells, DetectionOptions options, int lastMode)
{
    private readonly List<Edge> edges = new(16);
    private readonly List<Candidate> dropped = new(16);

    public static Edge ToEdge(in Signal signal, in Front front)
    {
        Cells cells = signal.Cells;
        (double place, double x) = (front.Place, cells.ToLocation(front.Place));
        double least = signal.Rounding / Math.Max(front.Size, signal.Rounding);
        double placeError = cells.ToLength(
            place, (front.Width > 0 ? Thresholds.SelectionBias : 1) * front.Transition.PlaceError + least);
        int cell = cells.Wrap((int)Math.Floor(cells.IndexOf(place) + Thresholds.OnFace));
        return new(
            x,
            front.Jump.Real * signal.Unit,
            front.Jump.Imaginary * signal.Unit,
            placeError + 1.2e-16 * Math.Abs(x),
            (front.Width > 0 ? Thresholds.CarriedBias : Thresholds.SelectionBias) * front.JumpError * signal.Unit)
        {
            Width = cells.ToLength(place, front.Width),
            WidthError = cells.ToLength(place, front.Transition.WidthError),
            Element = cells.AreMeans ? cell / cells.PerElement : null,
        };
    }

    public Reading Read(scoped in LocalFit fit)
    {
        edges.Clear();
        dropped.Clear();
        Signal signal = fit.Signal;
        Lattice lattice = Lattice.Of(fit);
        double negligible = lattice.IsRounding
            ? Thresholds.RoundingSteps * lattice.Step
            : Thresholds.SmallestJumpUlps * signal.Rounding;
        foreach (ref readonly Front front in fit.Fronts.Found)
        {
            Edge edge = ToEdge(signal, front);
            if (front.Size >= negligible)
            {
                edges.Add(edge);
            }
            else
            {
                dropped.Add(Candidate.Of(edge, Outcome.Negligible));
            }
        }

        foreach (ref readonly Front front in fit.Fronts.Dropped)
        {
            dropped.Add(Candidate.Of(ToEdge(signal, front), front.Outcome));
        }

        foreach (BadSample sample in fit.BadSamples)
        {
            dropped.Add(new(cells.ToLocation(cells.Centre(sample.Index)), sample.Height, 0, 0, Outcome.BadSample));
        }

        CollectionsMarshal.AsSpan(edges).Sort(Reporter.ByPlace);
        return new(edges, dropped, Diagnose(fit, lattice, negligible)) { UsesSamples = true };
    }

    private Diagnostics Diagnose(in LocalFit fit, Lattice lattice, double negligible)
    {
        Signal signal = fit.Signal;
        double noise = fit.Noise.Overall(0);
        Diagnostics measured = new(
            noise * signal.Unit, signal.Variation > noise ? noise / signal.Variation : 1, 0, lastMode, true)
        {
            SmallestJump = Math.Min(Math.Max(LocalDoubts.SmallestJump(fit), negligible) * signal.Unit, double.MaxValue),
        };
        (Doubt reason, double? place) = LocalDoubts.Find(fit, Math.Max(negligible, options.MinJump / signal.Unit));
        bool areSteps = lattice.IsStaircase && lattice.Step * signal.Unit >= options.MinJump;
        return measured.Doubting(reason, place is { } at ? cells.ToLocation(at) : null)
            .Doubting(areSteps ? Doubt.Rounded : Doubt.None);
    }
}
