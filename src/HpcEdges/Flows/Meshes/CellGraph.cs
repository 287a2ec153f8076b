namespace HpcEdges;

/// <summary>Links the nodes that share a cell, or the cells that share nodes. Neither crosses a wall.</summary>
internal sealed class CellGraph
{
    private readonly Vector3D[] places;
    private readonly int dimensions;
    private readonly int[] offsets, nodes;

    // The cells around node i are around[starts[i]] up to around[starts[i + 1]].
    private readonly int[] starts, around;

    public CellGraph(Vector3D[] places, int dimensions, ReadOnlySpan<int> offsets, ReadOnlySpan<int> nodes)
    {
        (this.places, this.dimensions, this.offsets, this.nodes) = (places, dimensions, offsets.ToArray(), nodes.ToArray());
        Validate();
        (starts, around) = (new int[places.Length + 2], new int[nodes.Length]);
        foreach (int node in nodes)
        {
            starts[node + 2]++;
        }

        for (int node = 0; node < places.Length; node++)
        {
            starts[node + 2] += starts[node + 1];
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            foreach (int node in NodesOf(cell))
            {
                around[starts[node + 1]++] = cell;
            }
        }
    }

    private int Cells => offsets.Length - 1;

    public Graph Build(bool valuesInCells)
    {
        Vector3D[] own = valuesInCells ? [.. Enumerable.Range(0, Cells).Select(CentreOf)] : places;

        if (FallsApart())
        {
            return PointGraph.Of(own, dimensions);
        }

        PointTree tree = Graph.TreeOf(own);
        int[] positions = Graph.PositionsIn(tree, own.Length);
        (int Visitor, int Shared)[] marks = new (int, int)[own.Length];
        return Graph.Of(tree, own.Length, (position, links) =>
        {
            // A tetrahedron has about 70 others at its corners, and 16 at its edges.
            int item = tree[position].Index, needed = valuesInCells && dimensions == 3 && NodesOf(item).Length == 4 ? 2 : 1;
            foreach (int between in valuesInCells ? NodesOf(item) : CellsAround(item))
            {
                foreach (int other in valuesInCells ? CellsAround(between) : NodesOf(between))
                {
                    ref (int Visitor, int Shared) mark = ref marks[other];
                    mark = (position + 1, mark.Visitor == position + 1 ? mark.Shared + 1 : 1);
                    if (mark.Shared == needed && own[other] != own[item])
                    {
                        links.Add(positions[other]);
                    }
                }
            }
        });
    }

    /// <summary>
    /// The output of a DG solver repeats the nodes of each element, so its cells make many small islands and say nothing of
    /// who is next to whom. Walls cut a mesh into a few parts at most.
    /// </summary>
    private bool FallsApart()
    {
        const int MostParts = 8;
        (bool[] isSeen, Stack<int> open, int parts) = (new bool[places.Length], new(), 0);
        bool[] isDone = new bool[Cells];
        for (int first = 0; first < Cells; first++)
        {
            if (isDone[first])
            {
                continue;
            }

            int size = 0;
            for (open.Push(first), isDone[first] = true; open.Count > 0; size++)
            {
                foreach (int node in NodesOf(open.Pop()))
                {
                    foreach (int cell in isSeen[node] ? [] : CellsAround(node))
                    {
                        if (!isDone[cell])
                        {
                            isDone[cell] = true;
                            open.Push(cell);
                        }
                    }

                    isSeen[node] = true;
                }
            }

            parts++;
            if (size > 1 && size >= Cells / MostParts)
            {
                return false;
            }
        }

        return parts > 1;
    }

    private ReadOnlySpan<int> NodesOf(int cell) => nodes.AsSpan(offsets[cell]..offsets[cell + 1]);

    private ReadOnlySpan<int> CellsAround(int node) => around.AsSpan(starts[node]..starts[node + 1]);

    /// <summary>A collapsed cell or a polyhedron may name a node several times, which counts once.</summary>
    private Vector3D CentreOf(int cell)
    {
        ReadOnlySpan<int> own = NodesOf(cell);
        (Vector3D sum, int count) = (default, 0);
        for (int i = 0; i < own.Length; i++)
        {
            (sum, count) = own[..i].Contains(own[i]) ? (sum, count) : (sum.Plus(places[own[i]]), count + 1);
        }

        return sum.Times(1.0 / count);
    }

    private void Validate()
    {
        const int MostNodes = 4096;
        if (offsets.Length < 2 || offsets[0] != 0 || offsets[^1] != nodes.Length)
        {
            Check.Fail("cells", $"The offsets of cells must run from 0 to the number of their nodes, {nodes.Length}.");
        }

        for (int cell = 0; cell < Cells; cell++)
        {
            if (offsets[cell + 1] - (long)offsets[cell] is < 1 or > MostNodes || offsets[cell + 1] > nodes.Length)
            {
                Check.Fail("cells",
                    $"cells[{cell}] has {offsets[cell + 1] - (long)offsets[cell]} nodes; it needs from 1 to {MostNodes}.");
            }

            int bad = NodesOf(cell).IndexOfAnyExceptInRange(0, places.Length - 1);
            if (bad >= 0)
            {
                Check.Fail("cells",
                    $"cells[{cell}] has the node {NodesOf(cell)[bad]}, but nodes count from 0 to {places.Length - 1}.");
            }
        }
    }
}
