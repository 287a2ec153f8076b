namespace HpcEdges.Cli;

/// <summary>Turns a file into series.</summary>
internal static class SeriesLoader
{
    // With two or more values a line, a step down a column is at least twice that from one line's end to the next.
    private const double WrappedSmoothness = 1.5;

    /// <summary>One set, or several if the series have different gaps.</summary>
    public static List<Dataset> Load(InputSettings settings, Terminal terminal)
    {
        try
        {
            List<Column> columns = Formats.Read(settings, terminal);
            if (settings.Elements is not null)
            {
                return [MeshLoader.FromRows(columns, settings)];
            }

            RequireValues(columns[0].Real.Length, "each series");
            Column? axis = ColumnRoles.TakeAxis(
                columns, settings.XColumn, settings.Columns, settings.Basis is not null, terminal.Note);
            return settings.Basis is { } basis
                ? [FromModes(columns, axis, basis, settings, terminal)]
                : FromSamples(columns, axis, settings, terminal.Note);
        }
        catch (Exception error) when (error is UserError { ExitCode: Program.BadInput } or ArgumentException)
        {
            throw new UserError($"{(settings.Path == "-" ? "standard input" : settings.Path)}: {error.Message}");
        }
    }

    private static void RequireValues(int count, string where)
    {
        if (count < 3)
        {
            throw new UserError($"holds only {count} value(s) in {where}, too few to find a jump in.");
        }
    }

    private static SeriesData FromModes(
        List<Column> columns, Column? modes, Basis basis, InputSettings settings, Terminal terminal)
    {
        bool fourier = basis.Kind == BasisKind.Fourier, twoSided = settings.TwoSided || modes?.Real[0] < 0;
        bool unnamedPair = fourier
            && !settings.Complex
            && settings.Columns.Length == 0
            && columns is [{ Name: null, Imaginary: null }, { Imaginary: null }];
        if (unnamedPair)
        {
            terminal.Note(
                "the two columns were read as real and imaginary parts. For two real series, pass --column 1 --column 2.");
        }

        List<Column> series = ColumnRoles.Series(columns, settings.Columns, settings.Complex || unnamedPair);
        MissingValues.Refuse(series, "the coefficients");
        int count = series[0].Real.Length, degree = twoSided ? count / 2 : count - 1;
        if (twoSided && (!fourier || count % 2 == 0))
        {
            throw new UserError(
                "the modes -N..N are an odd number of Fourier coefficients, "
                    + $"but these are {count} in the {Names.Of(basis.Kind)} basis.");
        }

        if (modes is not null && modes.Real[0] != (twoSided ? -degree : 0))
        {
            throw new UserError(
                $"the mode numbers start at {modes.Real[0]}, but must run from {(twoSided ? "-N" : "0")} to N. "
                    + "If they only count rows, leave them out with --x-column none and --column.");
        }

        bool complex = fourier ? twoSided : series.Any(column => column.Imaginary is not null);
        return new(new(basis, degree, settings.Domain, complex), series, Dataset.Flatten(series, fourier || complex));
    }

    private static List<Dataset> FromSamples(
        List<Column> columns, Column? axis, InputSettings settings, Action<string> note)
    {
        List<Column> series = ColumnRoles.Series(columns, settings.Columns, settings.Complex);
        foreach (Column column in axis is null ? series : series.Prepend(axis))
        {
            MissingValues.Check(column, settings.SkipsMissing);
        }

        if (settings.Layout is null)
        {
            NoteOtherLayout(series, axis is null && settings.Columns.Length == 0, note);
        }

        if (axis is null && (settings.Nodes is not null || settings.Grid is null))
        {
            throw UserError.Usage(settings.Nodes is not null
                ? "--nodes needs an x column, which gives the faces."
                : "The file has no x column, so say what it holds: --grid for samples, or --basis for coefficients.");
        }

        if (axis is not null && MissingValues.Present(axis, note) is { } placed)
        {
            (axis, series) = (axis.At(placed), series.ConvertAll(column => column.At(placed)));
            settings = settings with { Grid = null, Domain = null };
        }

        if (axis is { Time: not TimeKind.None })
        {
            string start = axis.Time == TimeKind.Date ? "1970 (UTC)" : "midnight";
            note($"{axis.Label} holds time stamps, which count as seconds since {start}.");
        }

        // All the sets share one table, whose columns depend on this.
        if (series.Exists(column => column.Imaginary is not null))
        {
            series = series.ConvertAll(c => c with { Imaginary = c.Imaginary ?? new double[c.Real.Length] });
        }

        List<string> notes = [];
        List<Dataset> sets = MissingValues.Runs(series, note).ConvertAll(run =>
            run.Rows is not null ? WithGaps(run.Series, run.Rows, axis, settings, notes.Add)
            : axis is not null ? AtPlaces(run.Series, axis, settings, notes.Add)
            : OnGrid(settings.Grid!.Value, settings.Domain, run.Series));
        notes.Distinct().ToList().ForEach(note);
        sets.ForEach(set => (set.Axis, set.HasSeveral) = (axis is null ? null : axis with { Real = [] }, sets.Count > 1));
        return sets;
    }

    /// <summary>The values that are there keep their x, and so lie on no grid.</summary>
    private static MeshData WithGaps(
        List<Column> series, int[] rows, Column? axis, InputSettings settings, Action<string> note)
    {
        RequireValues(rows.Length, series[0].Label);
        Column x = axis ?? new(0, null, new Grid(settings.Grid!.Value, series[0].Real.Length).GetPoints(settings.Domain));
        if (settings.Nodes is not null || MeshLoader.RepeatedEvery(x.Real) is not null)
        {
            MissingValues.Refuse(series, "the nodes of elements");
        }

        if (settings.Grid == GridKind.Periodic)
        {
            note("a series with gaps is not taken as periodic, so a jump from its end to its start is not sought.");
        }

        rows = x.Real[^1] < x.Real[0] ? [.. rows.Reverse()] : rows;
        return MeshLoader.AtPoints(x.At(rows).Real, series.ConvertAll(column => column.At(rows)));
    }

    private static Dataset AtPlaces(List<Column> series, Column axis, InputSettings settings, Action<string> note)
    {
        bool isFalling = axis.Real[^1] < axis.Real[0];
        double[] x = isFalling ? axis.Reversed().Real : axis.Real;
        series = isFalling ? [.. series.Select(column => column.Reversed())] : series;
        GridFit? fit = settings.Nodes is null && MeshLoader.RepeatedEvery(x) is null
            ? GridFit.Of(x, series, settings.Grid, settings.Domain, axis.Time != TimeKind.None)
            : null;
        if (fit is null)
        {
            return OnMesh(x, series, settings, note);
        }

        if (settings.Grid is null || (fit.RepeatsEnd && settings.Domain is null))
        {
            string End(double place) => axis.Time == TimeKind.None ? $"{place}" : Rounding.Stamp(place, axis.Time);
            note($"x gives a {Names.Of(fit.Kind)} grid from {End(fit.Domain.Lower)} to "
                + $"{End(fit.Domain.Upper)}{(fit.RepeatsEnd ? ", whose last row repeats the first" : "")}.");
        }

        return settings.IsPeriodic
            ? throw UserError.Usage("--periodic goes with elements. For samples, pass --grid periodic.")
            : OnGrid(fit.Kind, fit.Domain, fit.RepeatsEnd ? [.. series.Select(column => column.Slice(..^1))] : series);
    }

    private static SeriesData OnGrid(GridKind kind, Domain? domain, List<Column> series)
    {
        bool complex = series.Any(column => column.Imaginary is not null);
        SeriesShape shape = SeriesShape.OfSamples(new(kind, series[0].Real.Length), domain, complex);
        return new(shape, series, Dataset.Flatten(series, complex));
    }

    private static MeshData OnMesh(double[] x, List<Column> series, InputSettings settings, Action<string> note)
    {
        if (settings.Domain is not null)
        {
            throw new UserError(
                "the x column fits no grid, so it cannot be laid over --domain. Leave that out, or pass --x-column none.");
        }

        return (settings.Nodes ?? MeshLoader.RepeatedEvery(x)) is int nodes
            ? MeshLoader.FromNodes(x, series, nodes, settings, note)
            : settings.IsPeriodic
                ? throw UserError.Usage(
                    "--periodic goes with elements, and x fits no grid. For nodes of elements, pass --nodes.")
            : MeshLoader.FromPoints(x, series, note);
    }

    private static void NoteOtherLayout(List<Column> series, bool mayBeWrapped, Action<string> note)
    {
        int rows = series[0].Real.Length;
        if (series.Count > rows)
        {
            note($"read as {series.Count} series of {rows} samples, one in each column. "
                + "If the rows are the series, pass --layout rows.");
        }
        else if (mayBeWrapped && series.Count > 1 && series.All(column => column.Name is null) && IsSmootherWrapped(series))
        {
            note($"read as {series.Count} series, one in each column, but the values run on from line to line. "
                + "For one series, pass --layout wrapped.");
        }
    }

    /// <summary>
    /// In a wrapped series, the step from the end of a line to the start of the next is smaller
    /// than that down a column.
    /// </summary>
    private static bool IsSmootherWrapped(List<Column> series)
    {
        (double[] first, double[] last) = (series[0].Real, series[^1].Real);
        int closer = Enumerable.Range(1, first.Length - 1)
            .Count(i => WrappedSmoothness * Math.Abs(first[i] - last[i - 1]) < Math.Abs(first[i] - first[i - 1]));
        int moving = Enumerable.Range(1, first.Length - 1).Count(i => first[i] != first[i - 1]);
        return 3 * closer > 2 * moving;
    }
}
