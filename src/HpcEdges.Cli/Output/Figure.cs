using System.Globalization;
using ScottPlot;

namespace HpcEdges.Cli;

/// <summary>Panels over one domain, one under another: samples as points, and functions as curves.</summary>
internal sealed class Figure
{
    private const int Width = 1000, Height = 320;

    // More panels than this cannot be taken in, and more points cover one another.
    private const int MostPanels = 24, MostSeries = 12, MostPoints = 20 * Width;

    // Beyond this many lengths of the domain from 0, the ticks would differ only in their last digits.
    private const double FarFromZero = 100;

    private static readonly Color[] PartColours = [Colors.C0, Colors.C1];

    private readonly Dataset data;
    private readonly Picture picture;
    private readonly double offset;
    private Plot current = null!;

    public Figure(Dataset data, Picture picture)
    {
        (this.data, this.picture, Domain domain) = (data, picture, data.Domain);

        // Eight points a wavelength of the top mode, up to a few for each pixel.
        Grid = new(
            GridKind.Uniform, Math.Clamp(8 * Math.Min(data.Columns[0].Real.Length, MostPoints), 2 * Width, 50 * Width) + 1);
        X = Grid.GetPoints(domain);
        double length = domain.Upper - domain.Lower, round = Math.Pow(10, Math.Ceiling(Math.Log10(length)));
        offset = data.Time != TimeKind.None ? domain.Lower
            : Math.Abs(domain.Lower) > FarFromZero * length ? Math.Floor(domain.Lower / round) * round
            : 0;
    }

    public Grid Grid { get; }

    public double[] X { get; }

    /// <summary>The series that are drawn.</summary>
    public IEnumerable<int> Rows =>
        Enumerable.Range(0, picture.Count < MostPanels ? Math.Min(data.Columns.Count, MostSeries) : 0);

    public static Picture Blank() => new(1, Width, Height);

    /// <summary>A panel of the input: samples as they are, since an interpolant would ring where they do not.</summary>
    public Figure Input(int row, string title = "")
    {
        if (data.X is not { } x)
        {
            return Curve(row, title, data.Evaluate(row, X));
        }

        Start(row, title);
        Column column = data.Columns[row];
        foreach ((double[] values, Color colour) in new[]
        {
            column.Real, column.Imaginary,
        }.OfType<double[]>().Zip(PartColours))
        {
            int[] shown = Extremes(values);
            var points = current.Add.ScatterPoints(
                shown.Select(i => x[i] - offset).ToArray(), shown.Select(i => values[i]).ToArray(), colour);
            points.MarkerSize = values.Length <= Width / 2 ? 5 : 3;
        }

        return Finish();
    }

    /// <summary>A panel of values at <see cref="X"/>, as (re, im) pairs if the data is complex.</summary>
    public Figure Curve(int row, string title, double[] values)
    {
        Start(row, title);
        for (int part = 0, parts = data.IsComplex ? 2 : 1; part < parts; part++)
        {
            double[] own = [.. Enumerable.Range(0, X.Length).Select(i => values[i * parts + part])];
            current.Add.ScatterLine(X.Select(x => x - offset).ToArray(), own, PartColours[part]).LineWidth = 1.5f;
        }

        return Finish();
    }

    /// <summary>Marks the edges in the last panel, and the place of a doubt.</summary>
    public void Mark(ReadOnlySpan<Edge> edges, Diagnostics? diagnostics) =>
        EdgeMarks.Draw(current, edges.ToArray(), diagnostics, offset, Width);

    /// <summary>
    /// Every index; or, of very many, the lowest and the highest of each run, which cover the same pixels.
    /// </summary>
    private static int[] Extremes(double[] values)
    {
        IEnumerable<int> all = Enumerable.Range(0, values.Length);
        int[] OfRun(int[] run) => [run.MinBy(i => values[i]), run[0], run.MaxBy(i => values[i])];
        return [.. values.Length <= MostPoints ? all : all.Chunk(2 * values.Length / MostPoints).SelectMany(OfRun)];
    }

    private void Start(int row, string title)
    {
        Column column = data.Columns[row];
        current = picture.Add(title);
        foreach (IAxis axis in new IAxis[] { current.Axes.Bottom, current.Axes.Left })
        {
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                LabelFormatter = value => value.ToString("G7", CultureInfo.InvariantCulture),
            };
        }

        string x = data.Axis?.Name is { Length: > 0 } name ? name : "x";
        bool isShifted = offset != 0 && data.Time == TimeKind.None;
        current.XLabel(Picture.Fit(isShifted ? string.Create(CultureInfo.InvariantCulture, $"{x} - {offset:G15}") : x));
        current.YLabel(Picture.Fit(data.HasSeveral || column.Name is not null ? column.Label : "value"));
        if (data.Time != TimeKind.None)
        {
            current.Axes.Bottom.TickGenerator = TimeTicks.Over(X[0], X[^1], data.Time, offset);
        }
    }

    private Figure Finish()
    {
        current.Axes.SetLimitsX(X[0] - offset, X[^1] - offset);
        current.Axes.AutoScaleY();
        return this;
    }
}
