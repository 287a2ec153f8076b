using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Links each bare point to the nearest one in each of a few directions: along the axes, and into the corners between them.
/// Unlike the nearest few, those surround it also where the spacing changes or differs between the axes.
/// </summary>
internal sealed class PointGraph(PointTree tree, int dimensions)
{
    // The search reaches this many times the usual spacing of a leaf. Where that finds nothing, it doubles a few times.
    private const double Margin = 2;
    private const int MostDoublings = 5;

    // The squared cosines that part the cones around the axes from the corners, at about equal angles.
    private readonly double alongAxis = dimensions == 3 ? 0.72 : dimensions == 2 ? 0.85 : 0;
    private readonly List<int> near = [];
    private readonly int[] nearest = new int[14];
    private readonly double[] least = new double[14];
    private int leaf = -1;
    private double margin;

    public static Graph Of(Vector3D[] places, int dimensions)
    {
        PointTree tree = Graph.TreeOf(places);
        return Graph.Of(tree, places.Length, new PointGraph(tree, dimensions).Link);
    }

    private void Link(int node, List<int> links)
    {
        while (node >= tree.StartOf(leaf + 1))
        {
            leaf++;
            Vector3D sides = tree.BoundsOf(leaf).High.Minus(tree.BoundsOf(leaf).Low);
            double across = Math.Pow(tree.StartOf(leaf + 1) - tree.StartOf(leaf), 1.0 / dimensions);
            margin = Margin * Math.Max(
                sides.Length / Math.Sqrt(dimensions) / Math.Max(across - 0.5, 1), 1e-12 * tree[node].Place.Length);
            tree.Gather(tree.BoundsOf(leaf).Widened(margin), near);
        }

        for (int doubling = 0; !Choose(node) && doubling < MostDoublings && near.Count < 1024; doubling++)
        {
            margin *= 2;
            tree.Gather(tree.BoundsOf(leaf).Widened(margin), near);
        }

        foreach (int neighbour in nearest)
        {
            if (neighbour >= 0)
            {
                links.Add(neighbour);
            }
        }
    }

    /// <summary>False if some axis has no neighbour on either side.</summary>
    private bool Choose(int node)
    {
        Array.Fill(nearest, -1);
        Array.Fill(least, margin * margin);
        (Vector3D place, double reach) = (tree[node].Place, margin * margin);
        foreach (int other in CollectionsMarshal.AsSpan(near))
        {
            Vector3D step = tree[other].Place.Minus(place);
            double square = step.Square, bound = alongAxis * square;
            if (square < reach && square > 0)
            {
                (int x, int y, int z) = (step.X > 0 ? 1 : 0, step.Y > 0 ? 1 : 0, step.Z > 0 ? 1 : 0);
                int cone = step.X * step.X > bound ? x : step.Y * step.Y > bound ? 2 + y : step.Z * step.Z > bound ? 4 + z
                    : 6 + x + 2 * y + 4 * z;
                (nearest[cone], least[cone]) = square < least[cone] ? (other, square) : (nearest[cone], least[cone]);
            }
        }

        bool isSurrounded = true;
        for (int axis = 0; axis < dimensions; axis++)
        {
            isSurrounded &= nearest[2 * axis] >= 0 || nearest[2 * axis + 1] >= 0;
        }

        return isSurrounded || (dimensions > 1 && nearest.AsSpan(6).Count(-1) < 8 - dimensions);
    }
}
