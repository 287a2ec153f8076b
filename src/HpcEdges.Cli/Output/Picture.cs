using ScottPlot;

namespace HpcEdges.Cli;

/// <summary>Panels in a grid, as one PNG or SVG.</summary>
internal sealed class Picture(int columns, int panelWidth, int panelHeight)
{
    private readonly List<Plot> panels = [];

    public int Count => panels.Count;

    public static string Fit(string words) => Text.Excerpt(Text.Printable(words), 80);

    public Plot Add(string title)
    {
        Plot plot = new();
        plot.Title(Fit(title));
        panels.Add(plot);
        return plot;
    }

    public void Save(Stream stream, bool asSvg)
    {
        int rows = (panels.Count + columns - 1) / columns;
        (int width, int height) = (columns * panelWidth,
            rows * panelHeight * (panels.Count == 1 && panelHeight < panelWidth / 2 ? 3 : 2) / 2);
        Multiplot all = new();
        all.Reset(panels[0]);
        panels.Skip(1).ToList().ForEach(all.AddPlot);
        all.Layout = new ScottPlot.MultiplotLayouts.Grid(rows, columns);
        if (!asSvg)
        {
            using Image image = all.Render(width, height);
            stream.Write(image.GetImageBytes(ImageFormat.Png));
            return;
        }

        using SkiaSharp.SKCanvas canvas = SkiaSharp.SKSvgCanvas.Create(new(0, 0, width, height), stream);
        all.Render(canvas, new PixelRect(0, width, height, 0));
    }
}
