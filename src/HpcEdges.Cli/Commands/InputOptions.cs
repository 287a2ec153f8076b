using System.CommandLine;

namespace HpcEdges.Cli;

/// <summary>The options that say what a file of series holds.</summary>
internal sealed class InputOptions
{
    private readonly Option<string> grid = CommonOptions.Choice<GridKind>(
        "--grid", "The file holds samples on this grid, by rising x. An x column can give it instead.");
    private readonly Option<string> basis = CommonOptions.Choice<BasisKind>(
        "--basis", "The file holds coefficients in this basis, from degree 0.");
    private readonly Option<double?> alpha = CommonOptions.Number("--alpha", "Jacobi's alpha.");
    private readonly Option<double?> beta = CommonOptions.Number("--beta", "Jacobi's beta.");
    private readonly Option<bool> orthonormal = new("--orthonormal") { Description = "The polynomials have norm 1." };
    private readonly Option<bool> twoSided = new("--two-sided")
    {
        Description = "The Fourier coefficients are the modes -N..N of a complex signal.",
    };
    private readonly Option<double[]> domain = CommonOptions.Numbers(
        "--domain", "The two ends of the interval. [default: -pi pi if periodic, else -1 1]", 2);
    private readonly Option<int?> nodes = new("--nodes")
    {
        Description = "The rows are the nodes of elements, this many in each. [default: from a repeated x]",
    };
    private readonly Option<string> elements = CommonOptions.Choice<ElementRows>(
        "--elements", "Each row is an element: its two faces, and then its Legendre modes or its means.");
    private readonly Option<bool> periodic = new("--periodic")
    {
        Description = "The last face of the elements is the first again.",
    };
    private readonly Option<string[]> dataset = new("--dataset")
    {
        Description = "Use this array of an .npz, HDF5 or netCDF file, or this sheet of a workbook. May be repeated.",
    };
    private readonly Option<string[]> column = new("--column")
    {
        Description = "Use only this column, by name or by number from 1. May be repeated.",
    };
    private readonly Option<string> xColumn = new("--x-column")
    {
        Description =
            "The column of x or of mode numbers, or none. [default: found by name, or the first if it is monotone]",
    };
    private readonly Option<string> layout = CommonOptions.Choice<Layout>(
        "--layout", "Each column is a series, or each row; or one series is wrapped over the lines.");
    private readonly Option<string> header = CommonOptions.OneOf(
        "--header", "Whether a first line of numbers is a header.", "yes", "no");
    private readonly Option<bool> complex = new("--complex")
    {
        Description = "The columns are pairs of real and imaginary parts.",
    };
    private readonly Option<string> decimalMark = CommonOptions.OneOf(
        "--decimal", "The decimal mark, where the file does not show it.", "point", "comma");
    private readonly Option<string> encoding = new("--encoding")
    {
        Description = "The text's encoding, if column names come out garbled.",
    };
    private readonly Option<string> dates = CommonOptions.Choice<DateOrder>(
        "--dates", "The order of a date such as 03/01/2026, where the file does not show it.");
    private readonly Option<bool> skipMissing = new("--skip-missing")
    {
        Description = "Leave out NaN, as empty cells, NA and fill values are.",
    };

    public Option[] All =>
    [
        grid, basis, alpha, beta, orthonormal, twoSided, domain, nodes, elements, periodic,
        dataset, column, xColumn, layout, header, complex, decimalMark, encoding, dates, skipMissing,
    ];

    public InputSettings Settings(ParseResult parsed, string path) => Fault(parsed) is { } fault
        ? throw UserError.Usage(fault)
        : UserError.AsUsage(() => new InputSettings(path)
        {
            Grid = Names.Parse<GridKind>(parsed.GetValue(grid)),
            Basis = parsed.GetValue(orthonormal) ? BasisOf(parsed)?.Orthonormal() : BasisOf(parsed),
            Domain = parsed.GetValue(domain) is [double lower, double upper] ? new(lower, upper) : null,
            Nodes = parsed.GetValue(nodes),
            Elements = Names.Parse<ElementRows>(parsed.GetValue(elements)),
            IsPeriodic = parsed.GetValue(periodic),
            IsOrthonormal = parsed.GetValue(orthonormal),
            Datasets = parsed.GetValue(dataset) ?? [],
            Columns = parsed.GetValue(column) ?? [],
            XColumn = parsed.GetValue(xColumn),
            Layout = Names.Parse<Layout>(parsed.GetValue(layout))
                ?? (parsed.GetValue(elements) is null ? null : Layout.Columns),
            HasHeader = parsed.GetValue(header) is { } answer ? answer == "yes" : null,
            Complex = parsed.GetValue(complex),
            TwoSided = parsed.GetValue(twoSided),
            DecimalComma = parsed.GetValue(decimalMark) is { } mark ? mark == "comma" : null,
            Encoding = parsed.GetValue(encoding),
            Dates = Names.Parse<DateOrder>(parsed.GetValue(dates)),
            SkipsMissing = parsed.GetValue(skipMissing),
        });

    private Basis? BasisOf(ParseResult parsed) => Names.Parse<BasisKind>(parsed.GetValue(basis)) switch
    {
        null => null,
        BasisKind.Fourier => Basis.Fourier,
        BasisKind.Chebyshev => Basis.Chebyshev,
        BasisKind.Legendre => Basis.Legendre,
        BasisKind.Jacobi => Basis.Jacobi(parsed.GetValue(alpha)!.Value, parsed.GetValue(beta)!.Value),
        _ => Basis.Cosine,
    };

    private string? Fault(ParseResult parsed)
    {
        bool Has(Option option) => parsed.GetResult(option) is not null;
        bool isJacobi = Names.Parse<BasisKind>(parsed.GetValue(basis)) == BasisKind.Jacobi;
        (bool IsWrong, string Message)[] rules =
        [
            (Has(basis) && Has(grid), "Give --grid for samples or --basis for coefficients, not both."),
            (isJacobi && !(Has(alpha) && Has(beta)), "--basis jacobi needs --alpha and --beta."),
            (!isJacobi && (Has(alpha) || Has(beta)), "--alpha and --beta go with --basis jacobi."),
            (!Has(basis) && parsed.GetValue(twoSided), "--two-sided goes with --basis."),
            (!Has(basis) && parsed.GetValue(elements) != "modes" && parsed.GetValue(orthonormal),
                "--orthonormal goes with --basis or --elements modes."),
            (Has(elements) && (Has(basis) || Has(grid) || Has(nodes) || Has(domain)),
                "--elements takes no --basis, --grid, --nodes or --domain."),
            (Has(basis) && (Has(nodes) || parsed.GetValue(periodic)),
                "--nodes and --periodic go with elements, not with --basis."),
            (Has(nodes) && parsed.GetValue(grid) == "periodic",
                "With --nodes, --grid names the nodes of one element. For a periodic mesh, pass --periodic."),
            (parsed.GetValue(nodes) < 2 || parsed.GetValue(nodes) > Mesh.MaxDegree + 1,
                $"--nodes is {parsed.GetValue(nodes)}; it must be from 2 to {Mesh.MaxDegree + 1}."),
        ];
        return rules.FirstOrDefault(rule => rule.IsWrong).Message;
    }
}
