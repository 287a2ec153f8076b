using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>One method of finding the edges of one series, with its own scratch memory.</summary>
internal abstract class RowDetector(DetectionOptions options)
{
    private static readonly Comparison<Edge> BySize = (a, b) => a.Derivative != b.Derivative ? a.Derivative - b.Derivative : Size(b).CompareTo(Size(a));
    private static readonly Comparison<Edge> ByPlace = (a, b) => a.Derivative != b.Derivative ? a.Derivative - b.Derivative : a.Location.CompareTo(b.Location);

    protected List<Edge> Found { get; } = new(64);

    protected DetectionOptions Options => options;

    public static RowDetector Create(SeriesShape shape, DetectionOptions options) =>
        options.Factor is null && options.Enhancement is null ? new FitDetector(shape, options) : new ConcentrationDetector(shape, options);

    /// <summary>Adds a row to <paramref name="results"/> for each of the series, which follow one another in <paramref name="rows"/>.</summary>
    public abstract void Detect(ReadOnlySpan<double> rows, EdgeSet results, Runner runner);

    protected static double Size(Edge edge) => double.Hypot(edge.Jump, edge.JumpImaginary);

    /// <summary>Applies the caller's limits to <see cref="Found"/>, sorts it, and adds it as a row.</summary>
    protected void Report(EdgeSet results, Diagnostics diagnostics)
    {
        Found.Sort(BySize);
        int kept = 0;
        for (int i = 0; i < Found.Count; i++)
        {
            Edge edge = Found[kept] = Found[i];
            kept += edge.Derivative > 0 || (Size(edge) >= options.MinJump && i < (options.MaxEdges ?? int.MaxValue)) ? 1 : 0;
            if (!double.IsFinite(Size(edge)) || !double.IsFinite(edge.JumpError) || !double.IsFinite(edge.LocationError))
            {
                Check.Overflow("coefficients");
            }
        }

        if (!double.IsFinite(diagnostics.NoiseLevel))
        {
            Check.Overflow("coefficients");
        }

        Found.RemoveRange(kept, Found.Count - kept);
        Found.Sort(ByPlace);
        results.AddRow(CollectionsMarshal.AsSpan(Found), diagnostics);
    }
}
