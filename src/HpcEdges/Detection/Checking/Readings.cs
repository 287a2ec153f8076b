namespace HpcEdges;

/// <summary>The one place where two readings of a row are compared.</summary>
internal sealed class Readings(SeriesShape shape)
{
    private readonly List<Edge> edges = new(16);
    private readonly List<Candidate> dropped = new(16);

    /// <summary>
    /// The diagnostics of a witness, in doubt unless it found the same edges. Both lists run by rising location.
    /// </summary>
    public static Diagnostics Confirm(ReadOnlySpan<Edge> found, in Reading witness, SeriesShape shape)
    {
        double? place = FirstUnmatched(found, witness.Edges, shape) ?? FirstUnmatched(witness.Edges, found, shape);
        return witness.Diagnostics.Doubting(place is null ? Doubt.None : Doubt.Disagreement, place);
    }

    /// <summary>The index of the jump in a sorted list that is the same edge, or -1.</summary>
    public static int Match(in Edge edge, ReadOnlySpan<Edge> others, SeriesShape shape)
    {
        int low = 0;
        for (int high = others.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = others[middle].Derivative == 0 && others[middle].Location < edge.Location
                ? (middle + 1, high)
                : (low, middle);
        }

        int count = low;
        while (count < others.Length && others[count].Derivative == 0)
        {
            count = others[^1].Derivative == 0 ? others.Length : count + 1;
        }

        foreach (int index in (ReadOnlySpan<int>)[low - 1, low, 0, count - 1])
        {
            if (index >= 0 && index < count && AreSame(edge, others[index], shape))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>
    /// Given as coefficients, the modes have the true jumps, and the samples add the fronts. Given as samples, one reading
    /// wins whole: with a front that the modes do not know of, their other edges are biased too.
    /// </summary>
    public Reading Combine(scoped in Reading local, scoped in Reading spectral, bool modesWin, bool trustModes)
    {
        edges.Clear();
        dropped.Clear();
        foreach (ref readonly Edge edge in spectral.Edges)
        {
            if (modesWin || edge.Derivative > 0)
            {
                edges.Add(edge);
            }
            else if (Match(edge, local.Edges, shape) < 0)
            {
                dropped.Add(Candidate.Of(edge, Outcome.Unconfirmed));
            }
        }

        int fromModes = edges.Count;
        foreach (ref readonly Edge edge in local.Edges)
        {
            if (!modesWin || (trustModes && edge.Width > 0 && !IsNear(edge, spectral.Edges)))
            {
                edges.Add(edge);
            }
        }

        bool hasFronts = edges.Count > fromModes;
        dropped.AddRange(modesWin && !hasFronts ? spectral.Candidates : local.Candidates);
        edges.Sort(Reporter.ByPlace);

        // To the modes, a front is a point that is not quite a jump.
        bool frontsExplainDoubt = hasFronts && spectral.Diagnostics.Reason is Doubt.Ambiguous or Doubt.Unexplained;
        double? closeCall = local.Diagnostics.Reason == Doubt.Ambiguous ? local.Diagnostics.Place : null;
        bool isCorner = modesWin && closeCall is double place && IsCorner(place, spectral.Candidates);
        bool doubtsElsewhere = !isCorner && closeCall is double other && !IsNear(new(other, 0, 0, 0, 0), spectral.Edges);
        Diagnostics ofSamples = isCorner
            ? local.Diagnostics with { IsConclusive = true, Reason = Doubt.None, Place = null }
            : local.Diagnostics;
        bool modesDecide = trustModes
            ? !frontsExplainDoubt
            : modesWin && !doubtsElsewhere && (spectral.Diagnostics.IsConclusive || !ofSamples.IsConclusive);
        return new(edges, dropped, modesDecide ? spectral.Diagnostics : ofSamples)
        {
            UsesSamples = hasFronts || !modesWin,
        };
    }

    /// <summary>
    /// The one choice between the readings of samples. The modes win if they account for all that the samples show: each
    /// edge with its size, and what lies around it.
    /// </summary>
    public bool DoModesWin(in Reading local, in Reading spectral, in LocalFit samples, in SpectralFit modes)
    {
        // To the modes a narrow front is a filtered jump, and detail beside it is ringing.
        // Only samples that ring bear that out.
        (bool anyRings, bool anyIsSmooth) = (false, false);
        for (int i = 0; i < samples.Fronts.Found.Length; i++)
        {
            bool rings = Ringing.Rings(samples, i);
            (anyRings, anyIsSmooth) = (anyRings || rings, anyIsSmooth || (!rings && samples.Fronts.Found[i].Width > 0));
        }

        foreach (ref readonly Edge edge in local.Edges)
        {
            int match = Match(edge, spectral.Edges, shape);
            bool isBorneOut = modes.IsExact
                ? IsNear(edge, spectral.Edges)
                : match >= 0 && AgreeWithinErrors(edge, spectral.Edges[match], anyRings);
            bool isCloseCall = local.Diagnostics is { Reason: Doubt.Ambiguous, Place: double place }
                && place == edge.Location;
            if (!isBorneOut && !isCloseCall)
            {
                return false;
            }
        }

        bool isMisread = anyIsSmooth || (modes.Leftover.Reason == Doubt.Unexplained && !anyRings);
        if (modes.IsExact || (isMisread && local.Edges.Length >= spectral.Edges.Length))
        {
            return modes.IsExact;
        }

        double largest = 0;
        foreach (ref readonly Edge edge in spectral.Edges)
        {
            largest = Math.Max(largest, edge.Derivative == 0 ? edge.Size : 0);
            if (edge.Derivative == 0
                && Match(edge, local.Edges, shape) < 0
                && !(spectral.Diagnostics.IsConclusive && IsHinted(edge, local)))
            {
                return false;
            }
        }

        // A tone beside a front looks like its ringing, but the modes leave it unexplained.
        double noise = Math.Max(Thresholds.WindowScore * local.Diagnostics.NoiseLevel, Thresholds.RingingLeft * largest);
        return largest > 0 && spectral.Diagnostics.NoiseLevel < noise;
    }

    /// <summary>A fit of samples that ring may take their overshoot for part of the jump.</summary>
    private bool AgreeWithinErrors(in Edge local, in Edge spectral, bool rings) =>
        Gap(local, spectral) <= Thresholds.AgreementScore * double.Hypot(local.JumpError, spectral.JumpError)
            + (rings ? Thresholds.LargeShare * local.Size : 0)
        && Distance(local.Location, spectral.Location, shape)
            <= Thresholds.AgreementScore * double.Hypot(local.LocationError, spectral.LocationError);

    private static double Gap(in Edge a, in Edge b) => double.Hypot(a.Jump - b.Jump, a.JumpImaginary - b.JumpImaginary);

    private static double? FirstUnmatched(ReadOnlySpan<Edge> these, ReadOnlySpan<Edge> others, SeriesShape shape)
    {
        foreach (ref readonly Edge edge in these)
        {
            if (Match(edge, others, shape) < 0)
            {
                return edge.Location;
            }
        }

        return null;
    }

    private static bool AreSame(in Edge a, in Edge b, SeriesShape shape)
    {
        double allowed = Thresholds.SameJump * Math.Max(a.Size, b.Size)
            + Thresholds.AgreementScore * Math.Min(a.JumpError, b.JumpError);
        return Gap(a, b) <= allowed
            && Distance(a.Location, b.Location, shape) <= Math.Max(a.Width, b.Width) / 2
                + Reach(a, shape) + Reach(b, shape);
    }

    /// <summary>A cell, and what the edge's error adds to that.</summary>
    private static double Reach(in Edge edge, SeriesShape shape)
    {
        double y = shape.Domain.ToUnit(edge.Location);
        double cell = shape.Domain.Length / (shape.IsPeriodic ? 2 : 1) / shape.Degree;
        return cell * (shape.Basis.IsPolynomial ? Math.PI / 2 * Math.Sqrt(1 - y * y) : 1) + 2 * edge.LocationError;
    }

    private static double Distance(double a, double b, SeriesShape shape) =>
        Math.Abs(shape.IsPeriodic ? Math.IEEERemainder(a - b, shape.Domain.Length) : a - b);

    private bool IsCorner(double place, ReadOnlySpan<Candidate> candidates)
    {
        foreach (ref readonly Candidate each in candidates)
        {
            if (each.Outcome == Outcome.Corner && IsNear(new(place, 0, 0, 0, 0), [new(each.Location, 0, 0, 0, 0)]))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsNear(in Edge edge, ReadOnlySpan<Edge> others)
    {
        foreach (ref readonly Edge other in others)
        {
            if (other.Derivative == 0
                && Distance(edge.Location, other.Location, shape) <= edge.Width + 2 * Reach(other, shape))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the local stage met a step there that ringing kept it from confirming, and has no edge of its own there.
    /// </summary>
    private bool IsHinted(in Edge edge, in Reading local)
    {
        foreach (ref readonly Candidate hint in local.Candidates)
        {
            Edge step = new(hint.Location, hint.Jump, hint.JumpImaginary, 0, 0) { Width = hint.Width };
            if (hint.Outcome is Outcome.Faint or Outcome.NoPlateau or Outcome.Crowded && AreSame(edge, step, shape))
            {
                return edge.Size > Thresholds.RoughScore * edge.JumpError && !IsNear(edge, local.Edges);
            }
        }

        return false;
    }
}
