using ScottPlot;

namespace HpcEdges.Cli;

/// <summary>Draws shocks coloured by their Mach number, and other fronts in blue, over a variable in grey.</summary>
internal static class FlowFigure
{
    private const int Side = 760, MostDots = 60_000, Shades = 64;

    // A narrower range of Mach numbers than this share would colour the errors.
    private const double LeastRange = 0.04;

    private static readonly Color Other = Colors.DeepSkyBlue;
    private static readonly IColormap Heat =
        new ScottPlot.Colormaps.CustomInterpolated([Colors.Gold, Colors.Red, Colors.DarkViolet]);

    public static Picture Draw(FlowFile flow, FrontSet fronts)
    {
        FrontPoint[] points = fronts.Points.ToArray();
        string[] names = flow.AxisNames.Length > 0 ? flow.AxisNames : ["x", "y", "z"];
        (int, int)[] views = fronts.Dimensions == 3 ? [(0, 1), (0, 2), (1, 2)] : [(0, 1)];
        Picture picture = fronts.Dimensions == 3
            ? new(3, 2 * Side / 3, 3 * Side / 5)
            : new(1, 6 * Side / 5, HeightOf(flow));
        MachScale scale = new([.. points.Select(point => point.Mach).Where(double.IsFinite)]);
        foreach ((int across, int up) in views)
        {
            Plot plot = picture.Add(fronts.Dimensions == 3 ? $"Seen along {names[3 - across - up]}" : TitleOf(points));
            plot.HideGrid();
            plot.XLabel(Picture.Fit(names[across]));
            plot.YLabel(Picture.Fit(fronts.Dimensions == 1 ? flow.First.Name : names[up]));
            if (fronts.Dimensions == 1)
            {
                DrawLine(plot, flow, points, scale);
            }
            else
            {
                DrawPlane(plot, flow, fronts, (across, up), scale);
            }

            if (scale.HasShocks && (across, up) == views[^1])
            {
                plot.Add.ColorBar(scale);
            }
        }

        return picture;
    }

    /// <summary>A long channel gets a low picture.</summary>
    private static int HeightOf(FlowFile flow)
    {
        const int Frame = 120;
        double shape = flow.Places is [var x, var y] ? (y.Max() - y.Min()) / (x.Max() - x.Min()) : 1;
        return Frame + (int)((Side - Frame) * Math.Clamp(1.2 * shape, 0.53, 1));
    }

    private static string TitleOf(FrontPoint[] points) =>
        points.Length == 0 ? "No fronts"
        : points[0].Kind == FrontKind.Front ? "Fronts"
        : "Shocks by their normal Mach number, and contacts in blue";

    private static double[] PlacesOf(FlowFile flow, int axis) =>
        flow.Places.Length > 0 ? flow.Places[axis] : Generate.Consecutive(flow.First.Shape[axis]);

    private static void DrawLine(Plot plot, FlowFile flow, FrontPoint[] points, MachScale scale)
    {
        if (flow.IsGrid || flow.Places.Length > 0)
        {
            plot.Add.ScatterPoints(PlacesOf(flow, 0), flow.First.Dense(), Colors.Gray).MarkerSize = 3;
        }

        Array.ForEach(points, point => plot.Add.VerticalLine(point.Place.X, 2, scale.ColourOf(point.Mach)));
    }

    private static void DrawPlane(Plot plot, FlowFile flow, FrontSet fronts, (int Across, int Up) view, MachScale scale)
    {
        FrontPoint[] points = fronts.Points.ToArray();
        Coordinates At(FrontPoint point) => new(point.Place[view.Across], point.Place[view.Up]);
        if (fronts.Dimensions == 3)
        {
            foreach (IGrouping<Color, FrontPoint> shade in points.GroupBy(point => scale.ColourOf(point.Mach)))
            {
                plot.Add.ScatterPoints(shade.Select(At).ToArray(), shade.Key).MarkerSize = 4;
            }
        }
        else
        {
            DrawField(plot, flow);
            foreach (int[] ends in fronts.Connections.ToArray().Chunk(2))
            {
                var line = plot.Add.Line(At(points[ends[0]]), At(points[ends[1]]));
                (line.LineColor, line.LineWidth) =
                    (scale.ColourOf(points[ends[0]].Mach / 2 + points[ends[1]].Mach / 2), 2.5f);
            }
        }

        plot.Axes.Margins(0.01, 0.01);
        plot.Axes.SquareUnits();
    }

    /// <summary>A picture of a rectangular grid, by the nearest value; dots for any other mesh.</summary>
    private static void DrawField(Plot plot, FlowFile flow)
    {
        if (!flow.IsGrid && flow.Places.Length == 0)
        {
            return;
        }

        (double[] values, double[] x, double[] y) = (flow.First.Dense(), PlacesOf(flow, 0), PlacesOf(flow, 1));
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        ScottPlot.Range range = new(known.Min(), Math.Max(known.Max(), Math.BitIncrement(known.Min())));
        ScottPlot.Colormaps.CustomInterpolated greys = new([Colors.Gray.Darken(0.7), Colors.Gainsboro]);
        if (x.Length == values.Length)
        {
            IEnumerable<int> shown = Enumerable.Range(0, values.Length)
                .Where(i => i % (values.Length / MostDots + 1) == 0 && double.IsFinite(values[i]));
            foreach (IGrouping<double, int> shade in shown.GroupBy(i => Math.Round(Shades * range.Normalize(values[i]))))
            {
                Coordinates[] dots = [.. shade.Select(i => new Coordinates(x[i], y[i]))];
                var drawn = plot.Add.ScatterPoints(dots, greys.GetColor(shade.Key / Shades));
                drawn.MarkerSize = Math.Clamp(Side / MathF.Sqrt(values.Length), 4, 14);
            }

            return;
        }

        (int[] columns, int[] rows) = (Nearest(x), Nearest(y));
        double[,] pixels = new double[Side, Side];
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[Side - 1 - i / Side, i % Side] = values[columns[i % Side] * y.Length + rows[i / Side]];
        }

        ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(pixels);
        (map.Colormap, map.ManualRange, map.Rectangle) = (greys, range, new(x.Min(), x.Max(), y.Min(), y.Max()));
    }

    /// <summary>The index of the place that is nearest to each pixel along a side.</summary>
    private static int[] Nearest(double[] places)
    {
        (double lowest, double length) = (places.Min(), places.Max() - places.Min());
        int NearestTo(double place) => Enumerable.Range(0, places.Length).MinBy(i => Math.Abs(places[i] - place));
        return [.. Enumerable.Range(0, Side).Select(pixel => NearestTo(lowest + (pixel + 0.5) / Side * length))];
    }

    private sealed class MachScale(double[] mach) : IHasColorAxis
    {
        private readonly ScottPlot.Range range = mach.Length == 0 ? new(1, 2) : Widened(mach.Min(), mach.Max());

        public bool HasShocks => mach.Length > 0;

        public IColormap Colormap { get; set; } = Heat;

        public ScottPlot.Range GetRange() => range;

        public Color ColourOf(double number) =>
            double.IsNaN(number) ? Other : Colormap.GetColor(Math.Round(Shades * range.Normalize(number)) / Shades);

        private static ScottPlot.Range Widened(double least, double most)
        {
            double more = Math.Max(LeastRange * most - (most - least), 0) / 2;
            return new(least - more, most + more);
        }
    }
}
