namespace HpcEdges.Cli;

/// <summary>What the user said about the input.</summary>
internal sealed record InputSettings(string Path)
{
    public GridKind? Grid { get; init; }

    public Basis? Basis { get; init; }

    public Domain? Domain { get; init; }

    public string[] Columns { get; init; } = [];

    public string? XColumn { get; init; }

    public bool Complex { get; init; }

    public bool TwoSided { get; init; }

    public bool? DecimalComma { get; init; }

    public string? Encoding { get; init; }
}

/// <summary>The series of a file, all of one shape, one after another; and the columns that they came from, by rising x.</summary>
internal sealed record Dataset(SeriesShape Shape, double[] Coefficients, List<Column> Columns)
{
    public Batch Batch => new(Columns.Count);

    public Series this[int row] => new(Coefficients.AsSpan(row * Shape.Length, Shape.Length), Shape);
}

/// <summary>Turns a file into series.</summary>
internal static class SeriesLoader
{
    public static Dataset Load(InputSettings settings, Terminal terminal)
    {
        ArraySegment<byte> bytes = Bytes.Read(settings.Path, terminal);
        try
        {
            List<Column> columns = NpyFile.Is(bytes) ? NpyFile.Read(bytes) : TextTable.Read(Bytes.Decode(bytes, settings.Encoding), settings.DecimalComma, terminal.Note);
            if (columns[0].Real.Length < 3)
            {
                throw new UserError($"holds only {columns[0].Real.Length} value(s) in each series, too few to find a jump in.");
            }

            Column? axis = ColumnRoles.TakeAxis(columns, settings.XColumn, settings.Columns, settings.Basis is not null, terminal.Note);
            return settings.Basis is { } basis ? FromModes(columns, axis, basis, settings, terminal) : FromSamples(columns, axis, settings, terminal);
        }
        catch (UserError error) when (error.ExitCode == Program.BadInput)
        {
            throw new UserError($"{(settings.Path == "-" ? "standard input" : settings.Path)}: {error.Message}");
        }
    }

    private static Dataset FromModes(List<Column> columns, Column? modes, Basis basis, InputSettings settings, Terminal terminal)
    {
        bool fourier = basis.Kind == BasisKind.Fourier, twoSided = settings.TwoSided || modes?.Real[0] < 0;
        bool unnamedPair = fourier && !settings.Complex && settings.Columns.Length == 0 && columns is [{ Name: null, Imaginary: null }, { Imaginary: null }];
        if (unnamedPair)
        {
            terminal.Note("the two columns were read as real and imaginary parts. For two real series, pass --column 1 --column 2.");
        }

        List<Column> series = ColumnRoles.Series(columns, settings.Columns, settings.Complex || unnamedPair);
        int count = series[0].Real.Length, degree = twoSided ? count / 2 : count - 1;
        if (twoSided && (!fourier || count % 2 == 0))
        {
            throw new UserError($"the modes -N..N are an odd number of Fourier coefficients, but these are {count} in the {Names.Of(basis.Kind)} basis.");
        }

        if (modes is not null && modes.Real[0] != (twoSided ? -degree : 0))
        {
            throw new UserError($"the mode numbers start at {modes.Real[0]}, but must run from {(twoSided ? "-N" : "0")} to N. If they only count rows, leave them out with --x-column none and --column.");
        }

        bool complex = fourier ? twoSided : series.Any(column => column.Imaginary is not null);
        return new(new(basis, degree, settings.Domain, complex), Flatten(series, fourier || complex), series);
    }

    private static Dataset FromSamples(List<Column> columns, Column? x, InputSettings settings, Terminal terminal)
    {
        List<Column> series = ColumnRoles.Series(columns, settings.Columns, settings.Complex);
        (GridKind? kind, Domain? domain) = (settings.Grid, settings.Domain);
        if (series.Count > series[0].Real.Length)
        {
            terminal.Note($"read as {series.Count} series of {series[0].Real.Length} samples, one in each column. If the rows are the series, transpose the file.");
        }

        if (x is not null)
        {
            if (x.Real[^1] < x.Real[0])
            {
                series = [.. series.Select(c => c with { Real = [.. c.Real.Reverse()], Imaginary = c.Imaginary?.Reverse().ToArray() })];
            }

            GridFit fit = GridFit.Of([.. x.Real.Order()], series, kind, domain);
            if (kind is null || (fit.RepeatsEnd && domain is null))
            {
                terminal.Note($"x gives a {Names.Of(fit.Kind)} grid from {fit.Domain.Lower} to {fit.Domain.Upper}{(fit.RepeatsEnd ? ", whose last row repeats the first" : "")}.");
            }

            series = fit.RepeatsEnd ? [.. series.Select(c => c with { Real = c.Real[..^1], Imaginary = c.Imaginary?[..^1] })] : series;
            (kind, domain) = (fit.Kind, fit.Domain);
        }

        bool complex = series.Any(column => column.Imaginary is not null);
        Grid grid = new(kind ?? throw UserError.Usage("The file has no x column, so say what it holds: --grid for samples, or --basis for coefficients."), series[0].Real.Length);
        CoefficientPlan plan = new(complex ? InputForm.ComplexSamples : InputForm.Samples, grid, domain);
        double[] coefficients = new double[series.Count * plan.Shape.Length];
        plan.Execute(Flatten(series, complex), coefficients, new Batch(series.Count));
        return new(plan.Shape, coefficients, series);
    }

    private static double[] Flatten(List<Column> series, bool asPairs) =>
        [.. series.SelectMany(c => asPairs ? c.Real.SelectMany((re, i) => new[] { re, c.Imaginary?[i] ?? 0 }) : c.Real)];
}
