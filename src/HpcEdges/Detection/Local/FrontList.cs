using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// The fronts that a search has so far, by rising place and apart from one another; and what proved to be none.
/// </summary>
internal sealed class FrontList(Cells cells)
{
    private readonly List<Front> dropped = new(16);
    private readonly List<(double Place, int Index)> order = new(16);
    private List<Front> known = new(16), merged = new(16);

    public Span<Front> Known => CollectionsMarshal.AsSpan(known);

    public ReadOnlySpan<Front> Dropped => CollectionsMarshal.AsSpan(dropped);

    public void Clear()
    {
        known.Clear();
        dropped.Clear();
    }

    /// <summary>Fronts that are kept wait for <see cref="Merge"/>.</summary>
    public void Add(ReadOnlySpan<Front> decided)
    {
        foreach (ref readonly Front front in decided)
        {
            (front.Outcome == Outcome.Kept ? known : dropped).Add(front);
        }
    }

    /// <summary>
    /// A solver that smears its fronts also leaves small ones of its own, and ringing makes lobes that fall off as one over
    /// the distance. A small front must be the clearer, the more it could be one of those.
    /// </summary>
    public void DropRipples()
    {
        Span<Front> fronts = Known;
        double smeared = 0;
        foreach (ref readonly Front front in fronts)
        {
            smeared = Math.Max(smeared, front.Width > 0 ? front.Size : 0);
        }

        for (int direction = -1; direction <= 1 && smeared > 0; direction += 2)
        {
            // Twice round, since the last large front of a period comes before the first.
            for (int step = 0, large = -1; step < fronts.Length * (cells.IsPeriodic ? 2 : 1); step++)
            {
                int i = direction > 0 ? step % fronts.Length : fronts.Length - 1 - step % fronts.Length;
                large = large < 0 || fronts[i].Size > Thresholds.MinorShare * fronts[large].Size ? i : large;
                bool isClear = fronts[i].Margin > Thresholds.Decisive;
                bool isRipple = fronts[i].Size < (isClear ? Thresholds.RippleShare : Thresholds.LeastTail) * smeared;
                fronts[i].Outcome = large != i && IsLobe(fronts[i], fronts[large]) ? Outcome.PartOfAnother
                    : isRipple ? Outcome.Negligible
                    : fronts[i].Outcome;
                bool isTooHigh = fronts[i].Outcome == Outcome.PartOfAnother
                    && fronts[i].Size > Thresholds.FirstSwing * fronts[large].Size;
                fronts[i].Doubt = isTooHigh ? Doubt.Ambiguous : fronts[i].Doubt;
            }
        }

        DropRefuted();
    }

    /// <summary>Moves the fronts that are no longer kept to the others.</summary>
    public void DropRefuted()
    {
        Span<Front> fronts = Known;
        int kept = 0;
        for (int i = 0; i < fronts.Length; i++)
        {
            if (fronts[i].Outcome != Outcome.Kept)
            {
                dropped.Add(fronts[i]);
            }
            else
            {
                Move(fronts, i, kept);
                kept++;
            }
        }

        CollectionsMarshal.SetCount(known, kept);
    }

    /// <summary>Sorts the fronts. Of two with no plateau between them, the one with more evidence stays.</summary>
    public void Merge()
    {
        Sort();
        Span<Front> fronts = Known;
        int kept = 0;
        for (int i = 0; i < fronts.Length; i++)
        {
            bool overlaps = kept > 0 && Overlap(fronts[kept - 1], fronts[i], 0);
            while (overlaps && Outranks(fronts[i], fronts[kept - 1]))
            {
                kept--;
                overlaps = kept > 0 && Overlap(fronts[kept - 1], fronts[i], 0);
            }

            if (!overlaps)
            {
                Move(fronts, i, kept);
                kept++;
            }
        }

        CollectionsMarshal.SetCount(known, kept);
        while (cells.IsPeriodic && known.Count > 1 && Overlap(Known[^1], Known[0], cells.Count))
        {
            known.RemoveAt(Outranks(Known[0], Known[^1]) ? known.Count - 1 : 0);
        }

        for (int i = cells.IsPeriodic ? 0 : 1; i < known.Count; i++)
        {
            Part(ref Known[(i + known.Count - 1) % known.Count], ref Known[i], i == 0 ? cells.Count : 0);
        }
    }

    /// <summary>From the frame of the search to the caller's.</summary>
    public void MoveTo(Frame frame)
    {
        foreach (List<Front> fronts in (ReadOnlySpan<List<Front>>)[known, dropped])
        {
            foreach (ref Front front in CollectionsMarshal.AsSpan(fronts))
            {
                front.MoveTo(frame);
            }
        }

        Known[..(frame.Direction < 0 ? known.Count : 0)].Reverse();
        Sort();
    }

    /// <summary>Fronts are large, so their places are sorted and each is moved once.</summary>
    private void Sort()
    {
        bool isRising = true;
        order.Clear();
        merged.Clear();
        for (int i = 0; i < known.Count; i++)
        {
            if (cells.IsPeriodic)
            {
                Known[i].MoveTo(new(-cells.Count * (int)Math.Floor(Known[i].Place / cells.Count), 1));
            }

            isRising &= i == 0 || Known[i - 1].Place <= Known[i].Place;
            order.Add((Known[i].Place, i));
        }

        if (isRising)
        {
            return;
        }

        order.Sort(static (a, b) => a.Place != b.Place ? a.Place.CompareTo(b.Place) : a.Index - b.Index);
        foreach ((_, int index) in order)
        {
            merged.Add(Known[index]);
        }

        (known, merged) = (merged, known);
    }

    private static void Move(Span<Front> fronts, int from, int to)
    {
        if (from != to)
        {
            fronts[to] = fronts[from];
        }
    }

    private bool IsLobe(in Front small, in Front large)
    {
        double distance = cells.Distance(small.Place, large.Place);
        bool mayRing = large.Misfit > 0 && small.Margin < Thresholds.Decisive;
        return distance < 2 * large.Width
            || (mayRing && small.Size * distance < Thresholds.RingingReach * large.Width * large.Size);
    }

    /// <summary>A front that was fitted whole accounts for more of the change than a part of it did.</summary>
    private static bool Outranks(in Front one, in Front other) =>
        one.Transition.IsLopsided != other.Transition.IsLopsided ? one.Transition.IsLopsided
        : Math.Min(one.Size, other.Size) < Thresholds.MinorShare * Math.Max(one.Size, other.Size) ? one.Size > other.Size
        : one.Margin > other.Margin;

    private bool Overlap(in Front first, in Front second, int period)
    {
        (Feature one, Feature other) = (first.AsFeature, second.AsFeature with { Place = second.Place + period });
        bool hasTail = first.Transition.IsLopsided || second.Transition.IsLopsided;
        return cells.IndexOf(other.Place) - cells.IndexOf(one.Place) < Thresholds.LeastPlateau / 2.0
            || other.Place - one.Place < Math.Min(first.Transition.PlaceError, second.Transition.PlaceError)
            || (hasTail && first.Transition.Inner.To > second.Transition.Inner.From + period)
            || Feature.Separation(one, other, cells) < 1 - Thresholds.VagueJump;
    }

    /// <summary>Neighbours share the cells between them in proportion to their widths, and their tails give way.</summary>
    private void Part(ref Front first, ref Front second, int period)
    {
        if (first.Core.To + Thresholds.LeastPlateau <= second.Core.From + period)
        {
            return;
        }

        double share = (first.Width + 0.5) / (first.Width + second.Width + 1);
        int middle = cells.FaceAt(double.Lerp(first.Place, second.Place + period, share));
        int end = Math.Min(Math.Max(first.Transition.Inner.To, middle - Thresholds.LeastPlateau), middle);
        int start = Math.Max(Math.Min(second.Transition.Inner.From + period, middle + Thresholds.LeastPlateau), middle);
        first.Transition = first.Transition with { Core = first.Core.Within(new(int.MinValue, end)) };
        second.Transition = second.Transition with { Core = second.Core.Within(new(start - period, int.MaxValue)) };
    }
}
