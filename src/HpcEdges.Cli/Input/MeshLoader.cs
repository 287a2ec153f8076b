namespace HpcEdges.Cli;

/// <summary>
/// Turns columns into a mesh: nodal values of elements, a row for each element, or samples at an x that fits no grid.
/// </summary>
internal static class MeshLoader
{
    // Shares of an element or a step. Six printed digits keep nodes this close even on a mesh of a thousand elements.
    private const double Tie = 2e-3, NodeTolerance = 0.01;

    /// <summary>
    /// The nodes in each element, if the rising x repeats after each of several equal runs, as DG output does.
    /// </summary>
    public static int? RepeatedEvery(double[] x)
    {
        bool IsTie(int i) =>
            x[i] - x[i - 1] <= Tie * Math.Min(x[i - 1] - x[i - 2], x[i + 1] - x[i])
                && x[i + 1] > x[i]
                && x[i - 1] > x[i - 2];
        int nodes = Enumerable.Range(2, Math.Clamp(x.Length - 3, 0, Mesh.MaxDegree)).FirstOrDefault(IsTie);
        return nodes > 0 && x.Length % nodes == 0 && Enumerable.Range(1, x.Length / nodes - 1).All(e => IsTie(e * nodes))
            ? nodes
            : null;
    }

    public static MeshData FromNodes(
        double[] x, List<Column> series, int nodes, InputSettings settings, Action<string> note)
    {
        // Continuous elements share the node on each face.
        int[] strides =
            [.. new[] { nodes, nodes - 1 }.Where(stride => x.Length >= nodes && (x.Length - nodes) % stride == 0)];
        GridKind[] usual =
        [
            GridKind.LegendreLobatto, GridKind.LegendreGauss, GridKind.Uniform,
            GridKind.ChebyshevLobatto, GridKind.ChebyshevGauss,
        ];
        GridKind[] kinds = settings.Grid is { } given ? [given] : usual;
        (int Stride, GridKind Kind, double[] Faces, double Miss)[] fits =
            [.. strides.SelectMany(stride => kinds.Select(kind => Fit(x, nodes, stride, kind)))];
        if (fits.Length == 0 || !(fits.Min(fit => fit.Miss) <= NodeTolerance))
        {
            throw new UserError(fits.Length == 0
                ? $"has {x.Length} rows, which do not make whole elements of {nodes} nodes."
                : "the x column does not lie on "
                    + $"{(settings.Grid is { } kind ? Names.Of(kind) : "Gauss, Lobatto or even")} nodes, "
                    + $"{nodes} in each element.");
        }

        (int stride, GridKind nodeKind, double[] faces, _) =
            fits.First(fit => fit.Miss <= fits.Min(other => other.Miss) + 1e-9);
        bool complex = series.Any(column => column.Imaginary is not null);
        Mesh mesh = Mesh.OfElements(faces, nodes - 1, settings.IsPeriodic, complex);
        note($"x gives {mesh.Count} elements of degree {nodes - 1} on {Names.Of(nodeKind)} nodes, "
            + $"from {faces[0]:G7} to {faces[^1]:G7}.");
        double[] Unshared(double[] values) =>
            [.. Enumerable.Range(0, mesh.Count * nodes).Select(i => values[i / nodes * stride + i % nodes])];
        List<Column> whole =
        [
            .. series.Select(
                c => c with { Real = Unshared(c.Real), Imaginary = c.Imaginary is null ? null : Unshared(c.Imaginary) }),
        ];
        double[] modes = new double[series.Count * mesh.Length];
        new ElementPlan(mesh).FromSamples(Dataset.Flatten(whole, complex), nodeKind, modes, new Batch(series.Count));
        return new(mesh, [.. x.Select(place => Math.Clamp(place, faces[0], faces[^1]))], series, modes);
    }

    /// <summary>
    /// Each row is an element: its left face, its right face, and then its modes, or the mean of each variable.
    /// </summary>
    public static MeshData FromRows(List<Column> columns, InputSettings settings)
    {
        if (columns.Count < 3)
        {
            throw new UserError(
                $"has {columns.Count} column(s), but --elements needs the left face, the right face, and then the values.");
        }

        List<Column> values = ColumnRoles.Series(columns[2..], settings.Columns, settings.Complex);
        MissingValues.Refuse([columns[0], columns[1], .. values], "the numbers of an element");
        (double[] left, double[] right) = (columns[0].Real, columns[1].Real);
        int gap = Enumerable.Range(1, left.Length - 1)
            .FirstOrDefault(i => Math.Abs(left[i] - right[i - 1]) > Tie * Math.Abs(right[i] - left[i]));
        if (gap > 0)
        {
            throw new UserError($"row {gap + 1} starts at {left[gap]}, but the one before it ends at {right[gap - 1]}.");
        }

        bool complex = values.Any(column => column.Imaginary is not null);
        bool areMeans = settings.Elements == ElementRows.Means;
        Mesh mesh = Mesh.OfElements(
            [.. left, right[^1]], areMeans ? 0 : values.Count - 1, settings.IsPeriodic, complex, settings.IsOrthonormal);
        if (areMeans)
        {
            return new(mesh, [.. left.Zip(right, (a, b) => a / 2 + b / 2)], values, Dataset.Flatten(values, complex));
        }

        List<Column> modes = new Table(
            left.Length, values.Count, complex,
            (row, c, part) => part == 0 ? values[c].Real[row] : values[c].Imaginary?[row] ?? 0)
            .Columns(Layout.Wrapped);
        return new(mesh, null, modes, Dataset.Flatten(modes, complex));
    }

    public static MeshData FromPoints(double[] x, List<Column> series, Action<string> note)
    {
        const int MostLacking = 3;

        // With so few rows lacking, the median of the first steps is the usual one.
        double[] first = [.. x.Take(4 * MostLacking).Zip(x.Skip(1), (a, b) => b - a).Order()];
        double Steps(int i) => (x[i + 1] - x[i]) / first[first.Length / 2];
        int[] odd = [.. Enumerable.Range(0, x.Length - 1).Where(i => Math.Abs(Steps(i) - 1) > 0.25).Take(MostLacking + 1)];
        bool lacksRows = odd.Length is > 0 and <= MostLacking && odd.All(i => Math.Abs(Steps(i) - 2) < 0.25);
        note(lacksRows
            ? $"x fits no grid, and a row seems to be missing after x = {x[odd[0]]}. The samples were used where they lie."
            : "x fits no grid, so the samples were used where they lie.");
        return AtPoints(x, series);
    }

    public static MeshData AtPoints(double[] x, List<Column> series)
    {
        bool complex = series.Any(column => column.Imaginary is not null);
        return new(Mesh.OfPoints(x, complex), x, series, Dataset.Flatten(series, complex));
    }

    /// <summary>
    /// The faces that these nodes imply, and the largest miss of a node or a face, as a share of its element.
    /// </summary>
    private static (int Stride, GridKind Kind, double[] Faces, double Miss) Fit(
        double[] x, int nodes, int stride, GridKind kind)
    {
        double[] unit = new Grid(kind, nodes).GetPoints(new Domain(0, 1));
        double[] faces = new double[(x.Length - nodes) / stride + 2];
        double miss = 0;
        for (int e = 0; e < faces.Length - 1; e++)
        {
            double width = (x[e * stride + nodes - 1] - x[e * stride]) / (unit[^1] - unit[0]);
            double lower = x[e * stride] - width * unit[0];
            miss = Math.Max(miss, e == 0 ? 0 : Math.Abs(lower - faces[e]) / width);
            (faces[e], faces[e + 1]) = (lower, unit[^1] == 1 ? x[e * stride + nodes - 1] : lower + width);
            for (int j = 1; j < nodes - 1; j++)
            {
                miss = Math.Max(miss, Math.Abs((x[e * stride + j] - lower) / width - unit[j]));
            }
        }

        return (stride, kind, faces, double.IsNaN(miss) ? double.PositiveInfinity : miss);
    }
}
