namespace HpcEdges.Cli;

/// <summary>
/// On a short file, the runtime takes longer to load the detector than that takes to run. A made-up front has it loaded on
/// another core, while the options and the file are read.
/// </summary>
internal static class WarmUp
{
    public static void LoadDetector()
    {
        double[] front = new double[256];
        for (int i = 0; i < front.Length; i++)
        {
            front[i] = Math.Tanh(i / 2.0 - 40) + (i > 180 ? 1 : 0);
        }

        try
        {
            SeriesData data = new(SeriesShape.OfSamples(new(GridKind.Uniform, front.Length)), [new(1, null, front)], front);
            EdgeSet found = data.Detect(new() { Explain = true }, default);
            Report edges = Reports.Edges(data, row => found.Row(row).ToArray(), false, true);
            Report.Write(TextWriter.Null, OutputFormat.Table, edges);
        }
        catch (Exception error) when (error is InvalidOperationException or OutOfMemoryException)
        {
            // The run itself meets the same fault, and reports it.
        }
    }
}
