namespace HpcEdges;

/// <summary>Points, cells or elements: any mesh that is known by its nodes and their neighbours.</summary>
internal sealed class GraphMesh(int dimensions, Graph graph, SubCells? elements = null)
    : FlowMesh(dimensions, new(graph.Places.Length, 1, 1))
{
    public Graph Graph => graph;

    public SubCells? Elements => elements;

    /// <summary>The node of each of the caller's values.</summary>
    public int[] Positions { get; } = Inverse(graph.Sources);

    internal override MeshSearch CreateSearch() => new GraphSearch(this);

    private static int[] Inverse(int[] order)
    {
        int[] inverse = new int[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            inverse[order[i]] = i;
        }

        return inverse;
    }
}
