namespace HpcEdges.Cli;

/// <summary>Which way the series run through a table.</summary>
internal enum Layout
{
    Columns,
    Rows,

    /// <summary>One series, from the start of the first line to the end of the last.</summary>
    Wrapped,
}

/// <summary>
/// Rows and columns of numbers. <paramref name="Value"/> takes a row, a column, and 0 or 1 for the
/// real or imaginary part.
/// </summary>
internal sealed record Table(int RowCount, int ColumnCount, bool IsComplex, Func<int, int, int, double> Value)
{
    /// <summary>Whether the value in a row and a column is the file's mark for a gap.</summary>
    public Func<int, int, bool> IsGap { get; init; } = (_, _) => false;

    /// <summary>
    /// From an array whose axes of length 1 do not count. <paramref name="read"/> takes the index of a
    /// real number in the file.
    /// </summary>
    public static Table Of(
        long[] shape, bool isFortranOrder, int parts, Func<int, double> read, Func<int, bool>? isGap = null)
    {
        long[] axes = shape.Length <= 2 ? shape : [.. shape.Where(length => length != 1)];
        if (axes.Length > 2 || axes.Contains(0))
        {
            throw new UserError(
                axes.Contains(0)
                    ? "holds no numbers."
                    : $"holds an array of {string.Join(" x ", shape)}, but series need one or two axes.");
        }

        (int rows, int columns) = (axes.Length > 0 ? (int)axes[0] : 1, axes.Length > 1 ? (int)axes[1] : 1);
        int IndexOf(int row, int column) => (isFortranOrder ? column * rows + row : row * columns + column) * parts;
        return new(rows, columns, parts == 2, (row, column, part) => read(IndexOf(row, column) + part))
        {
            IsGap = (row, column) => isGap?.Invoke(IndexOf(row, column)) ?? false,
        };
    }

    /// <summary>Fewer than four rows cannot be series, so by default such a table holds its series in its rows.</summary>
    public static Layout Usual(int rows, int columns) => rows < 4 && columns >= 4 ? Layout.Rows : Layout.Columns;

    public List<Column> Columns(Layout? layout) => (layout ?? Usual(RowCount, ColumnCount)) switch
    {
        Layout.Columns => [.. Enumerable.Range(0, ColumnCount).Select(c => Line(c, RowCount, i => (i, c)))],
        Layout.Rows => [.. Enumerable.Range(0, RowCount).Select(r => Line(r, ColumnCount, i => (r, i)))],
        _ => [Line(0, RowCount * ColumnCount, i => Math.DivRem(i, ColumnCount))],
    };

    private Column Line(int index, int length, Func<int, (int Row, int Column)> cellOf)
    {
        (double[] real, double[] imaginary) = (new double[length], new double[IsComplex ? length : 0]);
        (string? fault, string? firstNaN) = (null, null);
        for (int i = 0; i < length; i++)
        {
            (int row, int column) = cellOf(i);
            (double re, double im) = (Value(row, column, 0), IsComplex ? Value(row, column, 1) : 0);
            bool isGap = IsGap(row, column), isFinite = double.IsFinite(re) && double.IsFinite(im);
            real[i] = isGap || !isFinite ? MissingValues.Mark : re;
            if (IsComplex && isFinite)
            {
                imaginary[i] = im;
            }

            if (!isFinite && !isGap && double.IsNaN(re + im))
            {
                firstNaN ??= $"value {i + 1} of column {index + 1}, NaN,";
            }
            else if (!isFinite && !isGap)
            {
                fault ??= $"value {i + 1} of column {index + 1} is {re + im}, not a finite number.";
            }
        }

        return Column.Of(index + 1, null, real, imaginary) with { Fault = fault, FirstNaN = firstNaN };
    }
}
