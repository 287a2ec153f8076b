using System.Numerics;

namespace HpcEdges;

/// <summary>
/// The points around one leaf of a <see cref="PointTree"/>, laid out so that each point of the leaf picks its nearest
/// without a branch. Each thread has its own.
/// </summary>
internal sealed class Candidates
{
    // A key holds a squared distance in its upper bits, and a candidate in these lower ones.
    private const int IndexBits = 12, Most = 1 << IndexBits;

    private readonly List<int> positions = [];
    private readonly double[] x = new double[Most + 8], y = new double[Most + 8], z = new double[Most + 8];
    private readonly int[] keys = new int[Most + 32], nearest = new int[Most];

    public int Count => Math.Min(positions.Count, Most);

    public void Gather(PointTree tree, in Bounds bounds)
    {
        tree.Gather(bounds, positions);
        for (int i = 0; i < Count; i++)
        {
            (x[i], y[i], z[i]) = tree[positions[i]].Place;
        }

        x.AsSpan(Count, Vector<double>.Count).Fill(double.PositiveInfinity);
    }

    /// <summary>The positions within a radius of a place, the nearest first.</summary>
    public ReadOnlySpan<int> Within(Vector3D place, double radius)
    {
        int count = PointKernels.KeysWithin(x, y, z, Count, (place.X, place.Y, place.Z), radius, IndexBits, keys);
        PointKernels.SortByRank(keys, count, nearest);
        for (int i = 0; i < count; i++)
        {
            nearest[i] = positions[nearest[i] & (Most - 1)];
        }

        return nearest.AsSpan(0, count);
    }
}
