namespace HpcEdges;

/// <summary>
/// The direction in which a row is searched, and where a period starts. Tiles and blocks are laid from the start, so
/// both are taken from the data: then mirroring it or shifting its period cannot change the answer.
/// </summary>
/// <param name="Origin">The caller's face at which the search starts.</param>
/// <param name="Direction">1, or -1 for a mirrored search.</param>
internal readonly record struct Frame(int Origin, int Direction)
{
    public static Frame Identity => new(0, 1);

    /// <summary>
    /// A period starts after its largest change. The search runs the way in which the first changes that differ are
    /// smaller. Only the first of each group of numbers is read.
    /// </summary>
    public static Frame Of(ReadOnlySpan<double> row, int group, Cells cells)
    {
        int count = row.Length / group, origin = 0, parts = cells.Count / count;
        double largest = 0;
        for (int i = 0; cells.IsPeriodic && !cells.IsUneven && i < count; i++)
        {
            double change = Math.Abs(row[i * group] - row[(i == 0 ? count - 1 : i - 1) * group]);
            (origin, largest) = change > largest ? (i, change) : (origin, largest);
        }

        for (int i = 0; i + 1 < count / 2; i++)
        {
            double first = row[(origin + i) % count * group], last = row[(origin + count - 1 - i) % count * group];
            double forward = Math.Abs(row[(origin + i + 1) % count * group] - first);
            double backward = Math.Abs(row[(origin + count - 2 - i) % count * group] - last);
            if (Math.Abs(forward - backward) > Thresholds.OnFace * Math.Max(forward, backward))
            {
                return forward < backward ? new(origin * parts, 1) : new(origin > 0 ? origin * parts : cells.Count, -1);
            }
        }

        return new(origin * parts, 1);
    }

    /// <summary>
    /// Copies groups of numbers in the order of the search. The odd modes of a mirrored element change sign.
    /// </summary>
    public void Arrange(ReadOnlySpan<double> row, int group, bool areModes, Cells cells, Span<double> output)
    {
        int start = (int)((long)Origin * row.Length / cells.Count);
        row[start..].CopyTo(output);
        row[..start].CopyTo(output[(row.Length - start)..]);
        output[..(Direction < 0 ? row.Length : 0)].Reverse();
        for (int first = 0; Direction < 0 && group > 1 && first < row.Length; first += group)
        {
            output.Slice(first, group).Reverse();
            for (int mode = 1; areModes && mode < group; mode += 2)
            {
                output[first + mode] *= -1;
            }
        }
    }

    public int SearchFace(int face) => Direction * (face - Origin);

    public int SearchCell(int cell) => Direction > 0 ? cell - Origin : Origin - 1 - cell;

    public double CallerPlace(double place) => Origin + Direction * place;

    public CellRange CallerRange(CellRange range) =>
        Direction > 0 ? range.Shifted(Origin) : new(Origin - range.To, Origin - range.From);
}
