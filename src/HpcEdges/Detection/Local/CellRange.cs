namespace HpcEdges;

/// <summary>The cells from <paramref name="From"/> up to but not including <paramref name="To"/>.</summary>
internal readonly record struct CellRange(int From, int To)
{
    public int Count => To - From;

    public CellRange Shifted(int cells) => new(From + cells, To + cells);

    public CellRange Widened(int cells) => new(From - cells, To + cells);

    public CellRange Union(CellRange other) => new(Math.Min(From, other.From), Math.Max(To, other.To));

    public CellRange Within(CellRange bounds) =>
        new(Math.Clamp(From, bounds.From, bounds.To), Math.Clamp(To, bounds.From, bounds.To));
}
