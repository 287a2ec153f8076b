using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Links each bare point to the nearest one in each of a few directions: along the axes, and into the corners between them.
/// Unlike the nearest few, those surround it also where the spacing changes or differs between the axes.
/// </summary>
internal sealed class PointGraph(PointTree tree, int dimensions)
{
    // The search reaches this many times the usual spacing of a leaf. Where that finds nothing, it doubles a few times.
    private const double Margin = 1.8;
    private const int MostDoublings = 5;

    // Points that are closer than this share of the margin differ by the rounding of their coordinates alone.
    private const float Repeated = 1e-5f;

    private const int MostNear = PointKernels.ConeIndexMask + 1;

    // The squared cosines that part the cones around the axes from the corners, at about equal angles.
    private readonly float alongAxis = dimensions == 3 ? 0.72f : dimensions == 2 ? 0.85f : 0;
    private readonly List<int> near = [];
    private readonly int[] keys = new int[PointKernels.Cones];

    // The places of those that are near, from the leaf's corner and in margins.
    private readonly float[] x = new float[MostNear + 16], y = new float[MostNear + 16], z = new float[MostNear + 16];
    private Vector3D corner;
    private int nextLeafStart;
    private int leaf = -1;
    private double margin;

    public static Graph Of(Vector3D[] places, int dimensions)
    {
        PointTree tree = Graph.TreeOf(places);
        return Graph.Of(tree, places.Length, new PointGraph(tree, dimensions).Link);
    }

    private void Link(int node, List<int> links)
    {
        while (node >= nextLeafStart)
        {
            leaf++;
            (corner, nextLeafStart) = (tree.BoundsOf(leaf).Low, tree.StartOf(leaf + 1));
            double side = tree.BoundsOf(leaf).High.Minus(corner).Length / Math.Sqrt(dimensions);
            double across = Math.Pow(nextLeafStart - tree.StartOf(leaf), 1.0 / dimensions);
            Gather(Margin * Math.Max(side / Math.Max(across - 0.5, 1), 1e-12 * tree[node].Place.Length));
        }

        for (int doubling = 0; !Choose(node) && doubling < MostDoublings && near.Count < MostNear / 4; doubling++)
        {
            Gather(2 * margin);
        }

        foreach (int key in keys)
        {
            if (key != int.MaxValue)
            {
                links.Add(near[key & PointKernels.ConeIndexMask]);
            }
        }
    }

    /// <summary>Beside a far finer region there may be too many, and then an even share of them serves.</summary>
    private void Gather(double reach)
    {
        margin = reach;
        tree.Gather(tree.BoundsOf(leaf).Widened(margin), near);
        Span<int> positions = CollectionsMarshal.AsSpan(near);
        (int count, double scale) = (Math.Min(positions.Length, MostNear), 1 / margin);
        for (int i = 0; i < count; i++)
        {
            positions[i] = count == positions.Length ? positions[i] : positions[(int)((long)i * positions.Length / count)];
            Vector3D place = tree[positions[i]].Place.Minus(corner).Times(scale);
            (x[i], y[i], z[i]) = ((float)place.X, (float)place.Y, (float)place.Z);
        }
    }

    /// <summary>False if some axis has no neighbour on either side.</summary>
    private bool Choose(int node)
    {
        Vector3D place = tree[node].Place.Minus(corner).Times(1 / margin);
        PointKernels.NearestInCones(
            x, y, z, Math.Min(near.Count, MostNear), ((float)place.X, (float)place.Y, (float)place.Z), Repeated * Repeated,
            alongAxis, keys);
        bool isSurrounded = true;
        for (int axis = 0; axis < dimensions; axis++)
        {
            isSurrounded &= Math.Min(keys[2 * axis], keys[2 * axis + 1]) != int.MaxValue;
        }

        return isSurrounded || (dimensions > 1 && keys.AsSpan(6).Count(int.MaxValue) < 8 - dimensions);
    }
}
