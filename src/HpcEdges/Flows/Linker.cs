using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Turns the sightings of all probes into connected, labelled fronts, and leaves out those in ghost layers.
/// </summary>
internal sealed class Linker
{
    private readonly Neighbours neighbours;
    private readonly Rings rings;
    private readonly Facets facets;
    private readonly List<Site> sites = [];
    private readonly List<long> keys = [];
    private readonly List<int> order = [];
    private readonly List<int> numbers = [], parents = [];

    public Linker(int dimensions)
    {
        neighbours = new(dimensions);
        rings = new(neighbours, dimensions);
        facets = new(neighbours, rings, dimensions);
    }

    /// <summary>Where each lies, in the order of the mesh's pieces, which no thread count changes.</summary>
    public List<(List<Sighting> Found, int Index)> Sightings { get; } = [];

    /// <summary>Linking one point costs about as much as a pass over this many values.</summary>
    public static Team TeamFor(Runner runner, int points) => new(runner, 512L * points);

    public void Link(FlowMesh mesh, FrontSet results, Runner runner)
    {
        ListSites(mesh.Periods, mesh is GraphMesh);
        neighbours.Find(CollectionsMarshal.AsSpan(sites), runner);
        rings.Find(runner);
        facets.Find();
        runner.Poll();
        WritePoints(mesh, results);
        WriteConnections(results, mesh.IsMirrored);
    }

    private void ListSites(Vector3D periods, bool isScattered)
    {
        sites.Clear();
        for (int i = 0; i < Sightings.Count; i++)
        {
            ref readonly Sighting own = ref SightingAt(i);

            // Scattered nodes may crowd far more closely than the points of a wide front can be placed.
            double reach = Math.Max(Neighbours.Radius * own.Size, isScattered ? own.Thickness * 2 / 3 : 0);
            sites.Add(new(own.Chart, own.Normal, own.Size, own.Thickness, own.Rank, i, own.Point.Node, own.Point.Kind)
            {
                Reach = reach,
            });
        }

        for (int axis = 0; axis < 3; axis++)
        {
            double period = periods[axis], band = 2 * Neighbours.Radius;
            for (int i = period > 0 ? sites.Count - 1 : -1; i >= 0; i--)
            {
                foreach (int way in (ReadOnlySpan<int>)[-1, 1])
                {
                    Vector3D place = sites[i].Place.Plus(Vector3D.Along(axis, way * period));
                    if (place[axis] > -band && place[axis] < period + band)
                    {
                        sites.Add(sites[i] with { Place = place, IsCopy = true });
                    }
                }
            }
        }
    }

    /// <summary>In the order of the caller's nodes.</summary>
    private void WritePoints(FlowMesh mesh, FrontSet results)
    {
        order.Clear();
        keys.Clear();
        for (int site = 0; site < neighbours.Count; site++)
        {
            ref readonly Site own = ref neighbours.Sites[site];
            if (neighbours.IsKept(site) && !own.IsCopy && mesh.IsOwn(own.Node))
            {
                keys.Add((long)own.Node << 32 | (uint)own.Sighting);
                order.Add(site);
            }
        }

        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(order));
        CollectionsMarshal.SetCount(numbers, Sightings.Count);
        CollectionsMarshal.AsSpan(numbers).Fill(-1);
        results.Clear(mesh.Dimensions);
        CollectionsMarshal.SetCount(results.PointList, order.Count);
        Span<FrontPoint> points = CollectionsMarshal.AsSpan(results.PointList);
        for (int i = 0; i < points.Length; i++)
        {
            FrontPoint point = SightingAt((int)keys[i]).Point;
            Vector3D normal = mesh.ToNormal(point.Node, rings.NormalOf(order[i]));

            // A shock's sighting holds its speed through the gas ahead.
            double speed = point.Kind == FrontKind.Shock ? point.Speed + point.Ahead.Velocity.Dot(normal)
                : point.Kind == FrontKind.Contact ? point.Ahead.Velocity.Plus(point.Behind.Velocity).Dot(normal) / 2
                : double.NaN;
            (points[i], numbers[(int)keys[i]]) = (point with { Normal = normal, Speed = speed }, i);
        }
    }

    /// <summary>A facet across the seam of a period would span the whole domain, so it only joins its pieces.</summary>
    private void WriteConnections(FrontSet results, bool isMirrored)
    {
        Span<FrontPoint> points = CollectionsMarshal.AsSpan(results.PointList);
        parents.Clear();
        for (int i = 0; i < points.Length; i++)
        {
            parents.Add(i);
        }

        Span<int> corners = stackalloc int[results.Dimensions];
        ReadOnlySpan<int> all = CollectionsMarshal.AsSpan(facets.Corners), numbered = CollectionsMarshal.AsSpan(numbers);
        ReadOnlySpan<Site> placed = neighbours.Sites;
        Span<int> roots = CollectionsMarshal.AsSpan(parents);
        for (int start = 0; start < all.Length; start += corners.Length)
        {
            bool isWhole = true;
            for (int i = 0; i < corners.Length; i++)
            {
                ref readonly Site site = ref placed[all[start + i]];
                corners[i] = numbered[site.Sighting];
                isWhole &= corners[i] >= 0 && !site.IsCopy;
                if (i > 0 && Math.Min(corners[0], corners[i]) >= 0)
                {
                    (int one, int other) = (RootOf(roots, corners[0]), RootOf(roots, corners[i]));
                    roots[Math.Max(one, other)] = Math.Min(one, other);
                }
            }

            if (isWhole)
            {
                for (int i = 0; i < corners.Length; i++)
                {
                    results.ConnectionList.Add(corners[isMirrored ? ^(i + 1) : i]);
                }
            }
        }

        for (int i = 0, pieces = 0; i < points.Length; i++)
        {
            int root = RootOf(roots, i);
            points[i] = points[i] with { Label = root == i ? pieces : points[root].Label };
            pieces += root == i ? 1 : 0;
        }
    }

    private ref readonly Sighting SightingAt(int i) =>
        ref CollectionsMarshal.AsSpan(Sightings[i].Found)[Sightings[i].Index];

    private static int RootOf(Span<int> parents, int point)
    {
        while (parents[point] != point)
        {
            parents[point] = parents[parents[point]];
            point = parents[point];
        }

        return point;
    }
}
