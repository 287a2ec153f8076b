namespace HpcEdges.Cli;

/// <summary>
/// Empty cells, NA and fill values are gaps, which are left out. NaN may mean that a run blew up, so it is a gap only if
/// the user says so.
/// </summary>
internal static class MissingValues
{
    /// <summary>Stands for a gap. A NaN is told from it by <see cref="Column.FirstNaN"/>.</summary>
    public const double Mark = double.NaN;

    public static bool AreIn(double[] values)
    {
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Refuses a column that is used and has a fault, or a NaN that is not to be skipped.</summary>
    public static void Check(Column column, bool skipsNaN)
    {
        if (column.Sound().FirstNaN is { } place && !skipsNaN)
        {
            throw new UserError($"{place} is not a finite number. If NaN marks a gap, pass --skip-missing.");
        }
    }

    /// <summary>For data that has no meaning with a value left out; <paramref name="what"/> names it.</summary>
    public static void Refuse(IEnumerable<Column> columns, string what)
    {
        foreach (Column column in columns)
        {
            int row = Array.FindIndex(column.Sound().Real, double.IsNaN);
            if (row >= 0)
            {
                string place = column.FirstNaN ?? $"value {row + 1} of {column.Label}";
                string cause = column.FirstNaN is null ? "missing" : "not a finite number";
                throw new UserError($"{place} is {cause}, but none of {what} can be left out.");
            }
        }
    }

    /// <summary>The rows that hold a value, or null if all do.</summary>
    public static int[]? Present(Column column, Action<string> note)
    {
        if (!AreIn(column.Real))
        {
            return null;
        }

        int[] rows = [.. Enumerable.Range(0, column.Real.Length).Where(row => !double.IsNaN(column.Real[row]))];
        int count = column.Real.Length - rows.Length, first = Array.FindIndex(column.Real, double.IsNaN) + 1;
        note(count == 1
            ? $"value {first} of {column.Label} is missing, and was left out as a gap."
            : $"{count} values of {column.Label} are missing, from value {first} on, and were left out as gaps.");
        return rows;
    }

    /// <summary>Runs of series that have their values in the same rows, which are null if those are all.</summary>
    public static List<(List<Column> Series, int[]? Rows)> Runs(List<Column> series, Action<string> note)
    {
        const int MostNotes = 3;
        List<(List<Column> Series, int[]? Rows)> runs = [];
        List<string> notes = [];
        foreach (Column column in series)
        {
            int[]? rows = Present(column, notes.Add);
            bool isAlike = runs is [.., var last] && (rows is null) == (last.Rows is null) && rows.SequenceEqual(last.Rows);
            if (!isAlike)
            {
                runs.Add(([], rows));
            }

            runs[^1].Series.Add(column);
        }

        notes.Take(MostNotes).ToList().ForEach(note);
        if (notes.Count > MostNotes)
        {
            note($"{notes.Count - MostNotes} more series have missing values, which were left out too.");
        }

        return runs;
    }
}
