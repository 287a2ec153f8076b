namespace HpcEdges;

/// <summary>
/// Divides each tensor-product element into as many equal cells as it has nodes. Nodes crowd at the faces and may repeat
/// there, but the cells' centres are evenly spaced.
/// </summary>
internal sealed class SubCells
{
    // A cell's neighbour across a face lies within this share of a step from its mirror image, also at a hanging face.
    private const double MirrorReach = 0.8;

    private readonly int order, dimensions;
    private readonly double[] weights;

    public SubCells(Grid grid, int dimensions, int count)
    {
        (order, this.dimensions) =
            (Check.InRange(grid.Count, 2, Mesh.MaxDegree + 1, "the nodes along an element"), dimensions);
        PerElement = (int)Math.Pow(order, dimensions);
        if (grid.IsPeriodic || count % PerElement != 0)
        {
            Check.Fail(
                "grid", $"grid must not be periodic, and the {count} points must make whole elements of {PerElement}.");
        }

        double[] nodes = grid.GetPoints();
        weights = new double[order * order];
        for (int i = 0; i < weights.Length; i++)
        {
            (double centre, double own) = ((2.0 * (i / order) + 1) / order - 1, nodes[i % order]);
            weights[i] = nodes.Where(node => node != own).Aggregate(
                1.0, (product, node) => product * (centre - node) / (own - node));
        }
    }

    public int PerElement { get; }

    /// <summary>Replaces the values at one element's nodes by those of its polynomial at the centres.</summary>
    public void Resample(Span<GasState> values)
    {
        Span<GasState> line = stackalloc GasState[order];
        for (int step = 1; step < PerElement; step *= order)
        {
            for (int each = 0; each < PerElement / order; each++)
            {
                int start = each / step * step * order + each % step;
                for (int i = 0; i < order; i++)
                {
                    line[i] = values[start + i * step];
                }

                // Differences from one node keep a constant exact.
                for (int i = 0; i < order; i++)
                {
                    GasState sum = line[0];
                    for (int j = 1; j < order; j++)
                    {
                        sum = sum.Plus(line[j].Plus(line[0], -1), weights[i * order + j]);
                    }

                    values[start + i * step] = sum;
                }
            }
        }
    }

    public Graph Graph(Vector3D[] nodes)
    {
        GasState[] carried = [.. nodes.Select(place => new GasState(0, place, 0))];
        for (int start = 0; start < carried.Length; start += PerElement)
        {
            Resample(carried.AsSpan(start, PerElement));
        }

        Vector3D[] centres = [.. carried.Select(state => state.Velocity)];
        PointTree tree = HpcEdges.Graph.TreeOf(centres);
        (int[] positions, List<int> near) = (HpcEdges.Graph.PositionsIn(tree, centres.Length), []);
        return HpcEdges.Graph.Of(tree, centres.Length, (position, links) =>
        {
            int cell = tree[position].Index;
            for (int side = 0, step = 1; side < 2 * dimensions; step *= side % 2 == 1 ? order : 1, side++)
            {
                int way = side % 2 == 0 ? -1 : 1, next = cell / step % order + way;
                int neighbour = next >= 0 && next < order ? positions[cell + way * step]
                    : Across(tree, centres, cell, cell - way * step, near);
                if (neighbour >= 0 && tree[neighbour].Place != centres[cell])
                {
                    links.Add(neighbour);
                }
            }
        });
    }

    /// <summary>The position of another element's cell across a face, or -1 at a wall.</summary>
    private int Across(PointTree tree, Vector3D[] centres, int cell, int inner, List<int> near)
    {
        Vector3D step = centres[cell].Minus(centres[inner]), mirror = centres[cell].Plus(step);
        (int best, double least) = (-1, MirrorReach * MirrorReach * step.Square);
        tree.Gather(new Bounds(mirror, mirror).Widened(Math.Sqrt(least)), near);
        foreach (int position in near)
        {
            double square = tree[position].Place.Minus(mirror).Square;
            (best, least) = square < least && tree[position].Index / PerElement != cell / PerElement ? (position, square)
                : (best, least);
        }

        return best;
    }
}
