using System.Globalization;
using ScottPlot;

namespace HpcEdges.Cli;

/// <summary>
/// Draws a dashed line for each edge, a band over a front's rise, a dotted line for a kink and a wide one for a doubt.
/// Labels stand in a strip above the data, largest first, where there is room.
/// </summary>
internal static class EdgeMarks
{
    private const int MostLabels = 12, MostMarks = 1000, FontSize = 12;

    // In pixels: the widest letter of a label, and what the left axis takes of a panel.
    private const double Letter = 7.5, Margin = 110;

    // The height of a row of labels, as a share of the data's.
    private const double RowHeight = 0.1;

    public static void Draw(Plot plot, Edge[] edges, Diagnostics? diagnostics, double offset, int panelWidth)
    {
        AxisLimits limits = plot.Axes.GetLimits();
        List<(double X, string Text, Color Colour)> labels = [];
        void Line(double x, float width, Color colour, LinePattern pattern)
        {
            var line = plot.Add.Line(x, limits.Bottom, x, limits.Top);
            (line.LineWidth, line.LineColor, line.LinePattern) = (width, colour, pattern);
        }

        if (diagnostics is { IsConclusive: false } doubt)
        {
            double x = doubt.Place - offset ?? limits.HorizontalCenter;
            labels.Add((x, $"inconclusive: {Names.Of(doubt.Reason)}", Colors.Purple));
            Line(x, doubt.Place is null ? 0 : 7, Colors.Purple.WithAlpha(0.25), LinePattern.Solid);
        }

        foreach (Edge edge in edges.OrderBy(e => (e.Derivative, -double.Hypot(e.Jump, e.JumpImaginary))).Take(MostMarks))
        {
            (double x, bool isKink) = (edge.Location - offset, edge.Derivative > 0);
            if (edge.Width > 0)
            {
                var band = plot.Add.Rectangle(x - edge.Width / 2, x + edge.Width / 2, limits.Bottom, limits.Top);
                (band.FillColor, band.LineWidth) = (Colors.Crimson.WithAlpha(0.2), 0);
            }

            Line(x, 1, isKink ? Colors.DarkOrange : Colors.Crimson, isKink ? LinePattern.Dotted : LinePattern.Dashed);
            if (!isKink && labels.Count < MostLabels)
            {
                labels.Add((x, TextOf(edge, withWidth: edges.Length <= MostLabels / 3), Colors.Crimson));
            }
        }

        int rows = Place(plot, labels, limits, limits.HorizontalSpan / (panelWidth - Margin));
        plot.Axes.SetLimits(limits.Left, limits.Right, limits.Bottom, limits.Top + rows * RowHeight * limits.VerticalSpan);
    }

    private static string TextOf(Edge edge, bool withWidth)
    {
        string Signed(double value) => (value > 0 ? "+" : "") + Short(value);
        string jump = Signed(edge.Jump) + (edge.JumpImaginary == 0 ? "" : $"{Signed(edge.JumpImaginary)}i");
        return withWidth && edge.Width > 0 ? $"{jump}, width {Short(edge.Width)}" : jump;
    }

    /// <summary>Three digits, without an exponent where that is shorter.</summary>
    private static string Short(double value) =>
        double.Parse(value.ToString("g3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("g6", CultureInfo.InvariantCulture);

    /// <summary>Puts each label into the lower of two rows that has room for it. Returns the rows used.</summary>
    private static int Place(Plot plot, List<(double X, string Text, Color Colour)> labels, AxisLimits limits, double pixel)
    {
        List<(double Middle, double Reach)>[] rows = [[], []];
        foreach ((double x, string text, Color colour) in labels)
        {
            double reach = (text.Length + 1) * Letter * pixel / 2;
            double middle = Math.Min(Math.Max(x, limits.Left + reach), limits.Right - reach);
            int row = Array.FindIndex(rows, own => own.All(other => Math.Abs(other.Middle - middle) > other.Reach + reach));
            if (row >= 0)
            {
                rows[row].Add((middle, reach));
                var label = plot.Add.Text(text, middle, limits.Top + row * RowHeight * limits.VerticalSpan);
                (label.LabelFontColor, label.LabelFontSize, label.LabelAlignment) =
                    (colour, FontSize, Alignment.LowerCenter);
            }
        }

        return rows.Count(row => row.Count > 0);
    }
}
