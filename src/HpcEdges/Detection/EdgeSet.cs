using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// The edges of one series, or of every row of a batch, in flat lists. Pass the same set to a plan again and it is
/// overwritten, without allocating once it is large enough.
/// </summary>
public sealed class EdgeSet
{
    private readonly List<Edge> edges = new(16);
    private readonly List<int> offsets = [0];
    private readonly List<Diagnostics> diagnostics = new(1);

    /// <summary>Row by row: the jumps in the value by rising location, then any in the first and the second derivative.</summary>
    public ReadOnlySpan<Edge> Edges => CollectionsMarshal.AsSpan(edges);

    /// <summary>Row i has the edges from Offsets[i] up to but not including Offsets[i + 1].</summary>
    public ReadOnlySpan<int> Offsets => CollectionsMarshal.AsSpan(offsets);

    /// <summary>One entry for each row.</summary>
    public ReadOnlySpan<Diagnostics> Diagnostics => CollectionsMarshal.AsSpan(diagnostics);

    /// <summary>The edges of one row.</summary>
    public ReadOnlySpan<Edge> Row(int row) => Edges[offsets[Check.InRange(row, 0, diagnostics.Count - 1, nameof(row))]..offsets[row + 1]];

    internal void Clear()
    {
        edges.Clear();
        diagnostics.Clear();
        offsets.RemoveRange(1, offsets.Count - 1);
    }

    internal void AddRow(ReadOnlySpan<Edge> found, Diagnostics report)
    {
        edges.AddRange(found);
        offsets.Add(edges.Count);
        diagnostics.Add(report);
    }
}
