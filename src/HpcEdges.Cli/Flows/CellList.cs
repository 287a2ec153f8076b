namespace HpcEdges.Cli;

/// <summary>Reads a table with a row of nodes for each cell.</summary>
internal static class CellList
{
    /// <summary>A cell with fewer nodes than the others is padded with -1. Fortran and MATLAB count nodes from 1.</summary>
    public static (int[] Offsets, int[] Nodes) Of(Strided cells, int nodeCount, Action<string> note)
    {
        double[] table = cells.Dense();
        if (cells.Shape.Length != 2 || !table.All(node => double.IsInteger(node) && node is >= -1 and <= int.MaxValue))
        {
            throw new UserError($"{cells.Description} must have a row of whole node numbers for each cell.");
        }

        int first = table.Max() == nodeCount && !table.Contains(0) ? 1 : 0;
        if (first == 1)
        {
            note($"{cells.Name} was read as counting the nodes from 1.");
        }

        (List<int> offsets, List<int> nodes) = ([0], []);
        foreach (double[] row in table.Chunk(cells.Shape[1]))
        {
            nodes.AddRange(row.Where(node => node >= 0).Select(node => (int)node - first));
            offsets.Add(nodes.Count);
        }

        return ([.. offsets], [.. nodes]);
    }
}
