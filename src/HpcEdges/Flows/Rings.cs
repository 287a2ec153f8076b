using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>
/// For each site, the neighbours that bound its Voronoi cell in its tangent plane, in turn; -1 where the cell is open.
/// On a line those are the nearest on each side. The same neighbours give the site a better normal.
/// </summary>
internal sealed class Rings(Neighbours neighbours, int dimensions)
{
    private const int Room = 12, Pitch = 16;

    // Four points of a grid often lie on a circle. Weights of this share of a squared cell make all four agree on a
    // diagonal.
    private const double TieBreak = 0.05;

    private int[] rings = [], counts = [];
    private Vector3D[] normals = [];

    public ReadOnlySpan<int> this[int site] => rings.AsSpan(site * Pitch, counts[site]);

    public Vector3D NormalOf(int site) => normals[site];

    public void Find(Runner runner)
    {
        if (counts.Length < neighbours.Count)
        {
            int room = neighbours.Count + neighbours.Count / 8;
            (rings, counts, normals) = (new int[room * Pitch], new int[room], new Vector3D[room]);
        }

        Job job = new(this);
        Linker.TeamFor(runner, neighbours.Count).Run(ref job, neighbours.Count);
    }

    /// <summary>Whether two sites follow one another in a third's ring, either way round.</summary>
    public bool Joins(int site, int one, int other)
    {
        // A ring is followed by its first entry again, and then by none.
        ReadOnlySpan<int> ring = rings.AsSpan(site * Pitch, Pitch);
        (Vector128<int> a, Vector128<int> b, Vector128<int> joined) =
            (Vector128.Create(one), Vector128.Create(other), default);
        for (int i = 0; i < Room; i += Vector128<int>.Count)
        {
            (Vector128<int> here, Vector128<int> next) = (Vector128.Create(ring[i..]), Vector128.Create(ring[(i + 1)..]));
            joined |= (Vector128.Equals(here, a) & Vector128.Equals(next, b)) | (Vector128.Equals(
                here, b) & Vector128.Equals(next, a));
        }

        return joined != Vector128<int>.Zero;
    }

    [MethodImpl(AggressiveInlining)]
    private static double WeightOf(in Site site) =>
        TieBreak * site.Size * site.Size * ((uint)site.Sighting * 2654435769u) * (1.0 / uint.MaxValue);

    /// <summary>Tilts the normal by the slope of the neighbours' heights over the tangent plane.</summary>
    private Vector3D Tilted(int site)
    {
        ReadOnlySpan<Site> sites = neighbours.Sites;
        (Vector3D normal, Vector3D place) = (sites[site].Normal, sites[site].Place);
        (Vector3D first, Vector3D second) = normal.Tangents();

        // The site's own normal counts as much as one neighbour.
        double prior = sites[site].Size * sites[site].Size / 4;
        (double uu, double uv, double vv, double uh, double vh) = (prior, 0, prior, 0, 0);
        foreach (int other in neighbours[site])
        {
            Vector3D step = sites[other].Place.Minus(place);
            (double u, double v) = (step.Dot(first), step.Dot(second));

            // A chord lies across the mean of the normals at its ends, which takes out the curvature.
            Vector3D theirs = sites[other].Normal;
            double height =
                step.Dot(normal)
                    + (u * theirs.Dot(first) + v * theirs.Dot(second)) * double.CopySign(0.5, theirs.Dot(normal));
            (uu, uv, vv, uh, vh) = (uu + u * u, uv + u * v, vv + v * v, uh + u * height, vh + v * height);
        }

        double scale = -1 / (uu * vv - uv * uv);
        return normal.Plus(first, scale * (vv * uh - uv * vh)).Plus(second, scale * (uu * vh - uv * uh)).Unit;
    }

    private void FindOnLine(int site)
    {
        Vector3D tangent = normals[site].Tangents().First;
        Span<int> ring = rings.AsSpan(site * Pitch, 2);
        foreach (int other in neighbours[site])
        {
            int side = neighbours.Sites[other].Place.Minus(neighbours.Sites[site].Place).Dot(tangent) > 0 ? 1 : 0;
            ring[side] = ring[side] < 0 && neighbours.IsKept(other) ? other : ring[side];
        }

        counts[site] = 2;
    }

    /// <summary>
    /// Cuts a square by the bisector towards each neighbour. A corner holds the neighbour of the side after it.
    /// </summary>
    private void FindOnSurface(int site)
    {
        ref readonly Site own = ref neighbours.Sites[site];
        (Vector3D first, Vector3D second) = normals[site].Tangents();
        double half = own.Reach * 0.75, farthest = 2 * half * half, weight = WeightOf(own);
        Span<(double U, double V, int Side)> cell = stackalloc (double, double, int)[Room + 1],
            cut = stackalloc (double, double, int)[Room + 1];
        (cell[0], cell[1], cell[2], cell[3]) = ((half, half, -1), (-half, half, -1), (-half, -half, -1), (half, -half, -1));
        int count = 4;
        foreach (int other in neighbours[site])
        {
            Vector3D step = neighbours.Sites[other].Place.Minus(own.Place);
            if (step.Square > 4.5 * farthest || count == Room)
            {
                break;
            }

            if (!neighbours.IsKept(other))
            {
                continue;
            }

            (double u, double v) = (step.Dot(first), step.Dot(second));
            double bound = (step.Square + weight - WeightOf(neighbours.Sites[other])) / 2;
            (int kept, double here) = (0, cell[0].U * u + cell[0].V * v - bound);
            farthest = 0;
            for (int i = 0; i < count; i++)
            {
                ((double U, double V, int Side) from, (double U, double V, int Side) to) =
                    (cell[i], cell[i + 1 == count ? 0 : i + 1]);
                double there = to.U * u + to.V * v - bound;
                if (here <= 0)
                {
                    cut[kept++] = from;
                    farthest = double.MaxNative(farthest, from.U * from.U + from.V * from.V);
                }

                if (here <= 0 != there <= 0 && kept < Room)
                {
                    double share = here / (here - there);
                    (double a, double b) = (from.U + share * (to.U - from.U), from.V + share * (to.V - from.V));
                    cut[kept++] = (a, b, here <= 0 ? other : from.Side);
                    farthest = double.MaxNative(farthest, a * a + b * b);
                }

                here = there;
            }

            Span<(double, double, int)> spare = cell;
            cell = cut;
            cut = spare;
            count = Math.Min(kept, Room);
        }

        counts[site] = count;
        for (int i = 0; i <= count && count > 0; i++)
        {
            rings[site * Pitch + i] = cell[i == count ? 0 : i].Side;
        }
    }

    private void Find(int site)
    {
        counts[site] = 0;
        rings.AsSpan(site * Pitch, Pitch).Fill(-1);
        normals[site] = dimensions > 1 && neighbours.IsKept(site) ? Tilted(site) : neighbours.Sites[site].Normal;
        if (dimensions == 2 && neighbours.IsKept(site))
        {
            FindOnLine(site);
        }
        else if (dimensions == 3 && neighbours.IsKept(site))
        {
            FindOnSurface(site);
        }
    }

    private readonly struct Job(Rings owner) : IRangeJob
    {
        public void Run(int worker, int start, int end)
        {
            for (int site = start; site < end; site++)
            {
                owner.Find(site);
            }
        }
    }
}
