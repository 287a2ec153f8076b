namespace HpcEdges.Cli;

/// <summary>Gathers the cells of one column of a text table. What it cannot read is kept as the column's fault.</summary>
internal sealed class ColumnReader(int? index, int rows, bool decimalComma)
{
    private double[] real = [];
    private double[]? imaginary;
    private string? fault, firstNaN;
    private bool hasNumbers;

    /// <summary>Whether any cell is a number, or stands where one failed. If not, it is empty or holds remarks.</summary>
    public bool IsSeries { get; private set; }

    /// <summary>Whether its cells are passed over, since nothing uses them.</summary>
    public bool IsSkipped { get; set; }

    public TimeColumn? Stamps { get; private set; }

    /// <summary>Whether all its cells so far were real numbers or gaps.</summary>
    public bool IsPlain => IsSeries && fault is null && imaginary is null && Stamps is null;

    /// <summary>Room for every row.</summary>
    public double[] Values => Grown(rows);

    public void Add(int row, Line line, string cell)
    {
        if (IsSkipped)
        {
            IsSeries = IsSeries || NumberSyntax.LooksNumeric(cell);
            return;
        }

        // A wide first line alone must not claim the memory of a whole table, so a column grows as its rows come.
        Grown(row < real.Length ? real.Length : (int)Math.Min(rows, Math.Max(4, 16L * row)))[row] = Read(row, line, cell);
    }

    /// <summary>For a line that ends before this column.</summary>
    public void Lack(int row, Line line)
    {
        Add(row, line, "");
        fault ??= $"{Place(line)}: the cell is missing, and so is its separator.";
    }

    public Column ToColumn(int number, string? name, double[] blank) =>
        new(number, name, IsSkipped ? blank : Values, imaginary) { Fault = fault, FirstNaN = firstNaN };

    private double[] Grown(int length)
    {
        if (real.Length < length)
        {
            double[] longer = GC.AllocateUninitializedArray<double>(length);
            real.CopyTo(longer, 0);
            real = longer;
        }

        return real;
    }

    private string Place(Line line) => index is null ? $"line {line.Number}" : $"line {line.Number}, column {index + 1}";

    private double Read(int row, Line line, string cell)
    {
        if (NumberSyntax.IsGap(cell))
        {
            Stamps?.Skip(row);
            return MissingValues.Mark;
        }

        string? cause = NumberSyntax.TryParse(cell, decimalComma, out double re, out double im);
        if (cause is not null && !hasNumbers && TimeStamp.Parse(cell) is { } stamp)
        {
            return ReadStamp(row, line, cell, stamp);
        }

        IsSeries = IsSeries || cause is null || NumberSyntax.LooksNumeric(cell);
        hasNumbers |= cause is null && !double.IsNaN(re);
        cause ??= Stamps is null ? null : $"'{Text.Excerpt(cell)}' is not a time stamp, as those above it are";
        if (cause is not null)
        {
            fault ??= $"{Place(line)}: {cause}.";
            return MissingValues.Mark;
        }

        if (double.IsNaN(re + im))
        {
            firstNaN ??= $"{Place(line)}: '{Text.Excerpt(cell)}'";
            return MissingValues.Mark;
        }

        if (im != 0)
        {
            (imaginary ??= new double[rows])[row] = im;
        }

        return re;
    }

    private double ReadStamp(int row, Line line, string cell, TimeStamp stamp)
    {
        if (Stamps is null)
        {
            (Stamps, IsSeries) = (new(stamp, rows), true);
            Enumerable.Range(0, row).ToList().ForEach(Stamps.Skip);
        }

        if (stamp.Kind != Stamps.Kind)
        {
            fault ??= $"{Place(line)}: '{Text.Excerpt(cell)}' is not of the form of the time stamps above it.";
        }

        return Stamps.Add(row, stamp);
    }
}
