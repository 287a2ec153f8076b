namespace HpcEdges;

/// <summary>
/// Makes the segments or triangles on which all their corners' rings agree, and closes the small holes where they do not.
/// No edge gets more than two triangles.
/// </summary>
internal sealed class Facets(Neighbours neighbours, Rings rings, int dimensions)
{
    // Ears are cut from a hole by rising angle, in these steps of its cosine. A wider one lies on the rim of a surface.
    private static readonly double[] EarCosines = [0.4, -0.2, -0.6, -0.9];

    // For each edge that has one triangle, the third corner of that; -1 once it has two.
    private readonly Dictionary<(int, int), int> open = [];
    private readonly List<(int From, int To)> rims = [];

    /// <summary>Sites, two or three at a time.</summary>
    public List<int> Corners { get; } = [];

    public void Find()
    {
        Corners.Clear();
        open.Clear();
        for (int site = 0; site < neighbours.Count; site++)
        {
            if (dimensions == 3)
            {
                AddTriangles(site);
            }

            // The side that is ahead lies to the right of a segment.
            foreach (int other in dimensions == 2 ? rings[site] : [])
            {
                if (other > site && rings[other].Contains(site))
                {
                    bool isNext = other == rings[site][1];
                    Corners.Add(isNext ? site : other);
                    Corners.Add(isNext ? other : site);
                }
            }
        }

        foreach (double cosine in EarCosines)
        {
            while (open.Count > 0 && CutEars(cosine))
            {
            }
        }
    }

    private static (int, int) Edge(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    private bool IsAgreed(int site, int one, int other) =>
        one >= 0 && other >= 0 && rings.Joins(one, site, other) && rings.Joins(other, site, one);

    private void AddTriangles(int site)
    {
        ReadOnlySpan<int> ring = rings[site];
        bool before = ring.Length > 2 && IsAgreed(site, ring[^1], ring[0]);
        for (int i = 0; ring.Length > 2 && i < ring.Length; i++)
        {
            (int one, int next) = (ring[i], ring[i + 1 == ring.Length ? 0 : i + 1]);
            bool after = IsAgreed(site, one, next);
            if (after && site < one && site < next)
            {
                Corners.Add(site);
                Corners.Add(one);
                Corners.Add(next);
            }

            if (after != before && site < one)
            {
                open[(site, one)] = after ? next : ring[i == 0 ? ^1 : i - 1];
            }

            before = after;
        }
    }

    /// <summary>One pass over the pairs of open edges that meet. True if any ear was cut.</summary>
    private bool CutEars(double leastCosine)
    {
        rims.Clear();
        foreach (((int one, int other), int third) in open)
        {
            if (third >= 0)
            {
                rims.AddRange((one, other), (other, one));
            }
        }

        rims.Sort();
        int before = Corners.Count;
        for (int i = 0; i < rims.Count; i++)
        {
            for (int j = i + 1; j < rims.Count && rims[j].From == rims[i].From; j++)
            {
                TryEar(rims[i].From, rims[i].To, rims[j].To, leastCosine);
            }
        }

        return Corners.Count > before;
    }

    private void TryEar(int site, int one, int other, double leastCosine)
    {
        (int behindOne, int behindOther) = (open[Edge(site, one)], open[Edge(site, other)]);
        ReadOnlySpan<Site> sites = neighbours.Sites;
        (Vector3D place, Vector3D normal) = (sites[site].Place, rings.NormalOf(site));
        (Vector3D a, Vector3D b) = (sites[one].Place.Minus(place), sites[other].Place.Minus(place));
        double turn = a.Cross(b).Dot(normal);
        if (behindOne < 0 || behindOther < 0 || a.Dot(b) < leastCosine * a.Length * b.Length
            || a.Cross(sites[behindOne].Place.Minus(place)).Dot(normal) * turn >= 0
            || b.Cross(sites[behindOther].Place.Minus(place)).Dot(normal) * turn <= 0)
        {
            return;
        }

        // The third side is an open edge that this closes, or a new and short one.
        bool isKnown = open.TryGetValue(Edge(one, other), out int third);
        if (isKnown ? third < 0 : IsInside(one, other) || a.Minus(b).Length > 1.5 * sites[site].Reach)
        {
            return;
        }

        (open[Edge(site, one)], open[Edge(site, other)], open[Edge(one, other)]) = (-1, -1, isKnown ? -1 : site);
        Corners.AddRange(site, turn > 0 ? one : other, turn > 0 ? other : one);
    }

    /// <summary>Whether the rings have given an edge a triangle already.</summary>
    private bool IsInside(int one, int other)
    {
        ReadOnlySpan<int> ring = rings[one];
        int at = ring.IndexOf(other);
        return at >= 0 && IsAgreed(one, other, ring[(at + 1) % ring.Length]);
    }
}
