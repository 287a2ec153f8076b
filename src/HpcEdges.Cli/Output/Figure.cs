using ScottPlot;

namespace HpcEdges.Cli;

/// <summary>Two panels over one domain, with a curve for each series.</summary>
internal sealed class Figure
{
    private const int Width = 1000, Height = 640;

    // More curves than this cannot be told apart.
    private const int MostSeries = 10;

    private readonly Dataset data;
    private readonly Plot[] panels = [new(), new()];

    public Figure(Dataset data)
    {
        this.data = data;

        // Eight points a wavelength of the top mode, up to a few for each pixel.
        Grid = new(GridKind.Uniform, Math.Clamp(8 * data.Shape.Degree, 2 * Width, 50 * Width) + 1);
        X = Grid.GetPoints(data.Shape.Domain);
    }

    public Grid Grid { get; }

    public double[] X { get; }

    public Figure Panel(int panel, string title, Func<int, double[]> valuesOf)
    {
        Plot plot = panels[panel];
        plot.Title(title);
        int parts = data.Shape.IsComplex ? 2 : 1;
        for (int row = 0; row < Math.Min(data.Columns.Count, MostSeries); row++)
        {
            double[] values = valuesOf(row);
            for (int part = 0; part < parts; part++)
            {
                var curve = plot.Add.ScatterLine(X, Enumerable.Range(0, X.Length).Select(i => values[i * parts + part]).ToArray());
                curve.LineWidth = 1.5f;
                curve.LegendText = data.Columns.Count * parts == 1 ? "" : Text.Excerpt(Text.Printable(data.Columns[row].Label)) + (part == 1 ? ", imaginary" : "");
            }
        }

        plot.Axes.SetLimitsX(X[0], X[^1]);
        plot.Axes.AutoScaleY();
        return this;
    }

    public Figure Mark(IEnumerable<Edge> edges)
    {
        foreach (Edge edge in edges.Where(edge => edge.Derivative == 0).Take(1000))
        {
            Array.ForEach(panels, plot => plot.Add.VerticalLine(edge.Location, 1, Colors.Crimson, LinePattern.Dashed));
        }

        return this;
    }

    public void Save(Stream stream, bool asSvg)
    {
        Multiplot both = new();
        both.Reset(panels[0]);
        both.AddPlot(panels[1]);
        if (!asSvg)
        {
            using Image image = both.Render(Width, Height);
            stream.Write(image.GetImageBytes(ImageFormat.Png));
            return;
        }

        using SkiaSharp.SKCanvas canvas = SkiaSharp.SKSvgCanvas.Create(new(0, 0, Width, Height), stream);
        both.Render(canvas, new PixelRect(0, Width, Height, 0));
    }
}
