namespace HpcEdges;

/// <summary>
/// Gives a row of a mesh to the local stage. An element of degree p becomes its means over p + 1 cells, which hold all
/// of its modes and keep its integral. Points are put in rising order.
/// </summary>
internal sealed class MeshRow
{
    // Up to this degree equal cells carry the modes well, and keep an even mesh even.
    // Above it they follow the Gauss weights.
    private const int HighestEvenDegree = 3;

    // Whole periods of the banded product, and the two elements that it leaves out; at most 35 KB.
    private const int ElementsAtOnce = 130;

    private readonly ElementProduct? toMeans;
    private double[]? buffer;

    public MeshRow(Mesh mesh)
    {
        Mesh = mesh;
        Cuts = CutsOf(mesh.Modes);
        Cells = mesh.Degree is null ? new(mesh.Places, 0, false)
            : mesh.Degree <= HighestEvenDegree && Spacing.IsEven(mesh.Places)
                ? new(mesh.Places, mesh.Modes, mesh.IsPeriodic, mesh.Modes)
            : new(AllFaces(mesh, Cuts), mesh.Modes, mesh.IsPeriodic);
        toMeans = mesh.Degree > 0 || mesh.IsOrthonormal ? new(mesh, ElementMatrices.ToMeans(mesh, Cuts)) : null;
    }

    /// <summary>Shares the geometry, with scratch memory of its own.</summary>
    public MeshRow(MeshRow other) => (Mesh, Cuts, Cells, toMeans) = (other.Mesh, other.Cuts, other.Cells, other.toMeans);

    public Mesh Mesh { get; }

    public Cells Cells { get; }

    /// <summary>The faces of an element's cells, from -1 to 1.</summary>
    public double[] Cuts { get; }

    /// <summary>The series that evenly spaced points make; otherwise null.</summary>
    public SeriesShape? EvenShape =>
        Mesh.Degree is null && !Cells.IsUneven
            ? SeriesShape.OfSamples(new(GridKind.Uniform, Mesh.Count), Mesh.Domain, Mesh.IsComplex)
            : null;

    public bool HasRealModes => toMeans is not null && !Mesh.IsComplex;

    /// <summary>
    /// For any number of whole elements. The scale is a power of two that puts the modes near 1, so nothing overflows.
    /// </summary>
    public void ToMeans(ReadOnlySpan<double> modes, double scale, Span<double> means)
    {
        Span<double> scaled = stackalloc double[ElementsAtOnce * Mesh.Modes];
        for (int start = 0; start < modes.Length; start += scaled.Length)
        {
            int count = Math.Min(scaled.Length, modes.Length - start);
            KernelSet.Current.Rescale(modes.Slice(start, count), scale, 0, scaled);
            toMeans!.Apply(scaled[..count], means.Slice(start, count));
        }
    }

    public ReadOnlySpan<double> AsCells(ReadOnlySpan<double> row)
    {
        if (toMeans is null && !Mesh.IsFalling)
        {
            return row;
        }

        buffer ??= LargeArray.Allocate(Mesh.Length);
        if (toMeans is not null)
        {
            toMeans.Apply(row, buffer);
            Check.NoOverflow(buffer, "coefficients");
            return buffer;
        }

        for (int i = 0, channels = Mesh.Channels; i < buffer.Length; i++)
        {
            buffer[i] = row[(Mesh.Count - 1 - i / channels) * channels + i % channels];
        }

        return buffer;
    }

    private static double[] CutsOf(int count)
    {
        double[] widths = [.. Enumerable.Repeat(2.0 / count, count)], cuts = new double[count + 1];
        if (count > HighestEvenDegree + 1)
        {
            GaussLegendre.Rule(count, lobatto: false, [], widths, new double[count]);
        }

        for (int j = 0; j <= count; j++)
        {
            cuts[j] = j == 0 ? -1 : j == count ? 1 : cuts[j - 1] + widths[j - 1];
        }

        return cuts;
    }

    private static double[] AllFaces(Mesh mesh, double[] cuts)
    {
        ReadOnlySpan<double> faces = mesh.Places;
        double[] all = new double[mesh.Count * mesh.Modes + 1];
        for (int e = 0; e < mesh.Count; e++)
        {
            for (int j = 0; j < mesh.Modes; j++)
            {
                all[e * mesh.Modes + j] = faces[e] + (faces[e + 1] - faces[e]) * (cuts[j] + 1) / 2;
            }
        }

        all[^1] = faces[^1];
        return all;
    }
}
