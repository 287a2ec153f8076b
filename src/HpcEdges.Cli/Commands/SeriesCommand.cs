using System.CommandLine;
using System.Text;

namespace HpcEdges.Cli;

/// <summary>What every command shares: the options that describe the input and the output, and the order of a run.</summary>
internal abstract class SeriesCommand : Command
{
    private readonly Argument<string> file = new("file") { Description = "Text or .npy, with a series in each column; - for standard input." };
    private readonly Option<string> grid = Choice<GridKind>("--grid", "The file holds samples on this grid, by rising x. An x column can give it instead.");
    private readonly Option<string> basis = Choice<BasisKind>("--basis", "The file holds coefficients in this basis, from degree 0.");
    private readonly Option<double?> alpha = new("--alpha") { Description = "Jacobi's alpha." }, beta = new("--beta") { Description = "Jacobi's beta." };
    private readonly Option<bool> orthonormal = new("--orthonormal") { Description = "The polynomials have norm 1." };
    private readonly Option<bool> twoSided = new("--two-sided") { Description = "The Fourier coefficients are the modes -N..N of a complex signal." };
    private readonly Option<double[]> domain = new("--domain")
    {
        Description = "The interval. [default: -pi pi if periodic, else -1 1]",
        HelpName = "a b",
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly Option<string[]> column = new("--column") { Description = "Use only this column, by name or by number from 1. May be repeated." };
    private readonly Option<string> xColumn = new("--x-column") { Description = "The column of x or of mode numbers, or none. [default: found by name, or the first if it is monotone]" };
    private readonly Option<bool> complex = new("--complex") { Description = "The columns are pairs of real and imaginary parts." };
    private readonly Option<string> decimalMark = new Option<string>("--decimal") { Description = "The decimal mark, where the file does not show it." }.AcceptOnlyFromAmong("point", "comma");
    private readonly Option<string> encoding = new("--encoding") { Description = "The text's encoding, if column names come out garbled." };
    private readonly Option<string> format = Choice<OutputFormat>("--format", "How results are written. [default: table]");
    private readonly Option<string> output = new("--output", "-o") { Description = "Write the results to this file." };
    private readonly Option<string> plot = new("--plot") { Description = "Draw a picture into this .png or .svg file." };
    private readonly Option<int> threads = new("--threads") { Description = "The most threads to use.", DefaultValueFactory = _ => 1 };

    protected SeriesCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(file);
        AddAll(grid, basis, alpha, beta, orthonormal, twoSided, domain, column, xColumn, complex, decimalMark, encoding, format, output, plot, threads);
        SetAction(Run);
    }

    protected Terminal Terminal { get; }

    /// <summary>Computes the results, and says how to draw them.</summary>
    protected abstract (Report[] Reports, Func<Figure> Draw) Compute(ParseResult parsed, Dataset data, RunOptions run);

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    /// <summary>Finds the edges, and warns if the result is not conclusive.</summary>
    protected EdgeSet Detect(Dataset data, DetectionOptions? options, RunOptions run)
    {
        EdgeSet found = new();
        new DetectionPlan(data.Shape, options).Execute(data.Coefficients, found, data.Batch, run);
        string[] doubtful = [.. data.Columns.Where((_, row) => !found.Diagnostics[row].IsConclusive).Select(column => column.Label)];
        if (doubtful.Length > 0)
        {
            string which = data.Columns.Count == 1 ? "the data" : doubtful[0] + (doubtful.Length > 1 ? $", like {doubtful.Length - 1} more," : "");
            Terminal.Note($"{which} is too coarse or noisy to be sure that all its edges were found.");
        }

        return found;
    }

    /// <summary>The grid for a table of values: the samples' own, or one that resolves the top mode.</summary>
    protected static Grid OutputGrid(SeriesShape shape, int? points)
    {
        GridKind even = shape.Basis.Kind == BasisKind.Fourier ? GridKind.Periodic : GridKind.Uniform;
        return points is < 2 ? throw UserError.Usage($"--points is {points}; it must be at least 2.")
            : points is { } count ? new(even, count)
            : shape.SampledOn ?? new(even == GridKind.Periodic || shape.Basis.Kind == BasisKind.Cosine ? even : GridKind.ChebyshevLobatto, 2 * shape.Degree + (even == GridKind.Periodic ? 0 : 1));
    }

    /// <summary>One line for each point of each series, whose values follow one another in <paramref name="values"/>.</summary>
    protected static Report ValuesReport(Dataset data, Grid grid, double[] values, string quantity)
    {
        double[] x = grid.GetPoints(data.Shape.Domain);
        int parts = data.Shape.IsComplex ? 2 : 1;
        return new(
            "values",
            [.. Labelled<string>(data, "series"), "x", quantity, .. parts == 2 ? new[] { $"{quantity}_imaginary" } : []],
            from row in Enumerable.Range(0, data.Columns.Count)
            from i in Enumerable.Range(0, x.Length)
            select (object[])[.. Labelled<object>(data, data.Columns[row].Label), x[i], .. values.AsSpan((row * x.Length + i) * parts, parts)]);
    }

    /// <summary>The series' name is shown only if there are several.</summary>
    protected static T[] Labelled<T>(Dataset data, T label) => data.Columns.Count > 1 ? [label] : [];

    protected static double[] Allocate(Dataset data, Grid grid) =>
        (long)data.Columns.Count * grid.Count <= Limits.MaxPoints
            ? new double[data.Columns.Count * grid.Count * (data.Shape.IsComplex ? 2 : 1)]
            : throw UserError.Usage($"{data.Columns.Count} series at {grid.Count} points are more than the limit of {Limits.MaxPoints} values.");

    private static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(Names.All<T>());

    private void Run(ParseResult parsed)
    {
        InputSettings settings = Settings(parsed);
        string? picture = parsed.GetValue(plot), results = parsed.GetValue(output);
        string[] paths = [.. new[] { settings.Path, picture, results }.OfType<string>().Where(path => path != "-").Select(OutputFiles.Resolve)];
        if (paths.Distinct().Count() < paths.Length)
        {
            throw UserError.Usage("The input, --output and --plot must be different files.");
        }

        bool asSvg = Path.GetExtension(picture)?.ToLowerInvariant() switch
        {
            null or ".png" => false,
            ".svg" => true,
            _ => throw UserError.Usage($"--plot {picture} must end in .png or .svg."),
        };
        if (parsed.GetValue(threads) < 1)
        {
            throw UserError.Usage($"--threads is {parsed.GetValue(threads)}; it must be at least 1.");
        }

        Dataset data = SeriesLoader.Load(settings, Terminal);
        (Report[] reports, Func<Figure> draw) = Compute(parsed, data, new() { Threads = parsed.GetValue(threads), Progress = Terminal.Progress, Cancellation = Terminal.Cancellation });
        OutputFormat style = Names.Parse<OutputFormat>(parsed.GetValue(format)) ?? OutputFormat.Table;
        using OutputFiles files = new();
        if (picture is not null)
        {
            files.Write(picture, stream => draw().Save(stream, asSvg));
        }

        if (results is null or "-")
        {
            Report.Write(Terminal.Output, style, reports);
        }
        else
        {
            files.Write(results, stream =>
            {
                using StreamWriter writer = new(stream, new UTF8Encoding(false), leaveOpen: true);
                Report.Write(writer, style, reports);
            });
        }

        files.Commit();
    }

    private InputSettings Settings(ParseResult parsed)
    {
        BasisKind? kind = Names.Parse<BasisKind>(parsed.GetValue(basis));
        (double? a, double? b) = (parsed.GetValue(alpha), parsed.GetValue(beta));
        string? fault = kind is not null && parsed.GetValue(grid) is not null ? "Give --grid for samples or --basis for coefficients, not both."
            : kind == BasisKind.Jacobi ? (a is null || b is null ? "--basis jacobi needs --alpha and --beta." : null)
            : a is not null || b is not null ? "--alpha and --beta go with --basis jacobi."
            : null;
        fault ??= kind is null && (parsed.GetValue(orthonormal) || parsed.GetValue(twoSided)) ? "--orthonormal and --two-sided go with --basis." : null;
        return fault is not null ? throw UserError.Usage(fault) : Usage(() =>
        {
            Basis? chosen = kind switch
            {
                null => null,
                BasisKind.Fourier => Basis.Fourier,
                BasisKind.Chebyshev => Basis.Chebyshev,
                BasisKind.Legendre => Basis.Legendre,
                BasisKind.Jacobi => Basis.Jacobi(a!.Value, b!.Value),
                _ => Basis.Cosine,
            };
            return new InputSettings(parsed.GetRequiredValue(file))
            {
                Grid = Names.Parse<GridKind>(parsed.GetValue(grid)),
                Basis = parsed.GetValue(orthonormal) ? chosen?.Orthonormal() : chosen,
                Domain = parsed.GetValue(domain) is [double lower, double upper] ? new(lower, upper) : null,
                Columns = parsed.GetValue(column) ?? [],
                XColumn = parsed.GetValue(xColumn),
                Complex = parsed.GetValue(complex),
                TwoSided = parsed.GetValue(twoSided),
                DecimalComma = parsed.GetValue(decimalMark) is { } mark ? mark == "comma" : null,
                Encoding = parsed.GetValue(encoding),
            };
        });
    }

    /// <summary>Makes a value from options. If the library refuses it, the fault is in the usage, not in the file.</summary>
    protected static T Usage<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            throw UserError.Usage(error.Message);
        }
    }
}
