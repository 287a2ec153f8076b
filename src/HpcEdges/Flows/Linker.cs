using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Turns the sightings of all probes into connected, labelled fronts, and leaves out those in ghost layers.
/// </summary>
internal sealed class Linker
{
    private readonly FlowMesh mesh;
    private readonly Neighbours neighbours;
    private readonly Rings rings;
    private readonly Facets facets;
    private readonly List<Site> sites = [];
    private readonly List<long> keys = [];
    private readonly List<int> order = [];
    private readonly List<int> numbers = [], parents = [];

    public Linker(FlowMesh mesh)
    {
        (this.mesh, neighbours) = (mesh, new(mesh.Dimensions));
        rings = new(neighbours, mesh.Dimensions);
        facets = new(neighbours, rings, mesh.Dimensions);
    }

    public List<Sighting> Sightings { get; } = [];

    /// <summary>Linking one point costs about as much as a pass over this many values.</summary>
    public static Team TeamFor(Runner runner, int points) => new(runner, 512L * points);

    public void Link(FrontSet results, Runner runner)
    {
        ListSites();
        neighbours.Find(CollectionsMarshal.AsSpan(sites), runner);
        rings.Find(runner);
        facets.Find();
        runner.Poll();
        WritePoints(results);
        WriteConnections(results);
    }

    private void ListSites()
    {
        sites.Clear();
        ReadOnlySpan<Sighting> all = CollectionsMarshal.AsSpan(Sightings);
        for (int i = 0; i < all.Length; i++)
        {
            sites.Add(new(all[i].Chart, all[i].Normal, all[i].Size, all[i].Thickness, all[i].Rank, i, all[i].Point.Kind));
        }

        for (int axis = 0; axis < 3; axis++)
        {
            double period = mesh.Periods[axis], band = 2 * Neighbours.Radius;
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
    private void WritePoints(FrontSet results)
    {
        ReadOnlySpan<Sighting> all = CollectionsMarshal.AsSpan(Sightings);
        order.Clear();
        keys.Clear();
        for (int site = 0; site < neighbours.Count; site++)
        {
            int sighting = neighbours.Sites[site].Sighting;
            if (neighbours.IsKept(site) && !neighbours.Sites[site].IsCopy && mesh.IsOwn(all[sighting].Point.Node))
            {
                keys.Add((long)all[sighting].Point.Node << 32 | (uint)sighting);
                order.Add(site);
            }
        }

        CollectionsMarshal.AsSpan(keys).Sort(CollectionsMarshal.AsSpan(order));
        CollectionsMarshal.SetCount(numbers, all.Length);
        CollectionsMarshal.AsSpan(numbers).Fill(-1);
        CollectionsMarshal.SetCount(results.PointList, order.Count);
        results.Dimensions = mesh.Dimensions;
        Span<FrontPoint> points = CollectionsMarshal.AsSpan(results.PointList);
        for (int i = 0; i < points.Length; i++)
        {
            FrontPoint point = all[(int)keys[i]].Point;
            Vector3D normal = mesh.ToNormal(point.Node, rings.NormalOf(order[i]));

            // A shock's sighting holds its speed through the gas ahead.
            double speed = point.Kind == FrontKind.Shock ? point.Speed + point.Ahead.Velocity.Dot(normal)
                : point.Kind == FrontKind.Contact ? point.Ahead.Velocity.Plus(point.Behind.Velocity).Dot(normal) / 2
                : double.NaN;
            (points[i], numbers[(int)keys[i]]) = (point with { Normal = normal, Speed = speed }, i);
        }
    }

    /// <summary>A facet across the seam of a period would span the whole domain, so it only joins its pieces.</summary>
    private void WriteConnections(FrontSet results)
    {
        Span<FrontPoint> points = CollectionsMarshal.AsSpan(results.PointList);
        results.ConnectionList.Clear();
        parents.Clear();
        for (int i = 0; i < points.Length; i++)
        {
            parents.Add(i);
        }

        Span<int> corners = stackalloc int[mesh.Dimensions];
        for (int start = 0; start < facets.Corners.Count; start += corners.Length)
        {
            bool isWhole = true;
            for (int i = 0; i < corners.Length; i++)
            {
                ref readonly Site site = ref neighbours.Sites[facets.Corners[start + i]];
                corners[i] = numbers[site.Sighting];
                isWhole &= corners[i] >= 0 && !site.IsCopy;
                if (i > 0 && Math.Min(corners[0], corners[i]) >= 0)
                {
                    (int one, int other) = (RootOf(corners[0]), RootOf(corners[i]));
                    parents[Math.Max(one, other)] = Math.Min(one, other);
                }
            }

            if (isWhole)
            {
                Orient(corners, points);
                results.ConnectionList.AddRange(corners);
            }
        }

        for (int i = 0, pieces = 0; i < points.Length; i++)
        {
            int root = RootOf(i);
            points[i] = points[i] with { Label = root == i ? pieces : points[root].Label };
            pieces += root == i ? 1 : 0;
        }
    }

    /// <summary>A falling coordinate mirrors the chart.</summary>
    private static void Orient(Span<int> corners, ReadOnlySpan<FrontPoint> points)
    {
        ref readonly FrontPoint first = ref points[corners[0]];
        Vector3D turn = points[corners[1]].Place.Minus(first.Place).Cross(points[corners[^1]].Place.Minus(first.Place));
        if (turn.Dot(first.Normal) < 0)
        {
            corners.Reverse();
        }
    }

    private int RootOf(int point)
    {
        while (parents[point] != point)
        {
            parents[point] = parents[parents[point]];
            point = parents[point];
        }

        return point;
    }
}
