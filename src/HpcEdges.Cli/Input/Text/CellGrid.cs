namespace HpcEdges.Cli;

/// <summary>The cells of a text table, gathered row by row into columns.</summary>
internal sealed class CellGrid
{
    // Settings beside the data fill no more than this share of its rows.
    private const int SettingsShare = 4;

    private readonly Line first;
    private readonly Dialect dialect;
    private readonly ColumnReader[] readers;
    private readonly int[] settings;
    private readonly int rows;
    private int row;

    /// <summary><paramref name="sample"/> holds the cells of the first rows.</summary>
    public CellGrid(List<string[]> sample, Line first, int rows, Dialect dialect)
    {
        (this.first, this.dialect, this.rows) = (first, dialect, rows);
        readers = [.. Enumerable.Range(0, sample[0].Length).Select(i => new ColumnReader(i, rows, dialect.DecimalComma))];

        // An instrument puts its settings beside the first rows.
        string CellAt(string[] cells, int index) => index < cells.Length ? cells[index] : "";
        List<string[]> later = sample[Math.Min(rows / SettingsShare, sample.Count / 2)..];
        bool IsSetting(int i) => rows / SettingsShare >= 2 && later.All(cells => CellAt(cells, i).Length == 0);
        int[] early = [.. Enumerable.Range(0, Width).Where(IsSetting)];
        settings = early.Any(i => sample.Any(cells => IsWord(CellAt(cells, i)))) ? early : [];
        Numeric =
        [
            .. Enumerable.Range(0, Width).Except(settings)
                .Where(i => sample.Any(cells => CellAt(cells, i) is { Length: > 0 } cell && !IsWord(cell))),
        ];
        Filled = [.. Enumerable.Range(0, Width).Where(i => sample[0][i].Length > 0)];
    }

    public int Width => readers.Length;

    /// <summary>The columns that have numbers in the first rows.</summary>
    public int[] Numeric { get; }

    /// <summary>The columns that have anything in the first row.</summary>
    public int[] Filled { get; }

    /// <summary>The columns that hold series, once all rows are in.</summary>
    public int[] Used => [.. Enumerable.Range(0, Width).Where(i => readers[i].IsSeries)];

    /// <summary>Passes over the cells of these columns.</summary>
    public void Skip(IEnumerable<int> unused)
    {
        foreach (int index in unused)
        {
            readers[index].IsSkipped = true;
        }
    }

    public void Add(Line line, string[] cells)
    {
        if (cells.Skip(Width).Any(cell => cell.Length > 0))
        {
            throw new UserError(
                $"line {line.Number}: has more cells than line {first.Number}, which has {Width}. "
                    + "One of them has a missing or a stray cell.");
        }

        // Where only spaces part the cells, nothing says which one is missing.
        if (dialect.Separator == ' ' && Numeric.Length > 0 && cells.Length <= Numeric[^1])
        {
            throw new UserError($"line {line.Number}, column {cells.Length + 1}: the cell is missing. Write NA for a gap.");
        }

        for (int index = 0; index < Width; index++)
        {
            bool isSetting = row < rows / SettingsShare && settings.Contains(index);
            if (index < cells.Length || !readers[index].IsSeries)
            {
                readers[index].Add(row, line, isSetting || index >= cells.Length ? "" : cells[index]);
            }
            else
            {
                readers[index].Lack(row, line);
            }
        }

        row++;
    }

    /// <summary>Adds all the remaining rows, if they hold nothing but plain numbers.</summary>
    public bool TryAdd(PlainRows rest)
    {
        bool IsRead(int index) => !readers[index].IsSkipped && readers[index].IsSeries;
        return readers.All(reader => reader.IsPlain || (reader.IsSkipped && reader.IsSeries))
            && rest.TryParse(dialect, [.. readers.Select((reader, i) => IsRead(i) ? reader.Values : null)], row);
    }

    public List<Column> Columns(string[]? names, DateOrder? order, Action<string> note)
    {
        double[] blank = readers.Any(reader => reader.IsSkipped) ? GC.AllocateUninitializedArray<double>(rows) : [];
        Array.Fill(blank, MissingValues.Mark);
        (Column, TimeColumn?) Of(int index, int place) =>
            (readers[index].ToColumn(place + 1, names?.ElementAtOrDefault(index), blank), readers[index].Stamps);
        return TimeColumn.Settle([.. Used.Select(Of)], order, note);
    }

    /// <summary>The series that run along the rows. An empty column among them is a gap in each.</summary>
    public List<Column> Rows()
    {
        Column[] cells = [.. readers[Used[0]..(Used[^1] + 1)].Select(reader => reader.ToColumn(0, null, []).Sound())];
        string? firstNaN = cells.Select(cell => cell.FirstNaN).FirstOrDefault(place => place is not null);
        bool isComplex = cells.Any(cell => cell.Imaginary is not null);
        return
        [
            .. Enumerable.Range(0, rows).Select(r => Column.Of(
                r + 1, null, [.. cells.Select(cell => cell.Real[r])],
                isComplex ? [.. cells.Select(cell => cell.Imaginary?[r] ?? 0)] : null))
                .Select(series => series with { FirstNaN = MissingValues.AreIn(series.Real) ? firstNaN : null }),
        ];
    }

    private static bool IsWord(string cell) =>
        cell is [var letter, ..] && char.IsLetter(letter)
            && !NumberSyntax.LooksNumeric(cell) && TimeStamp.Parse(cell) is null;
}
