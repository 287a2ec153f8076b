namespace HpcEdges;

/// <summary>
/// What the pipeline made of one row: the answer, and the fits behind it.
/// A fit that was not needed is the default value.
/// </summary>
internal readonly ref struct Findings(Reading answer, LocalFit local, SpectralFit spectral)
{
    public Reading Answer { get; } = answer;

    public LocalFit Local { get; } = local;

    public SpectralFit Spectral { get; } = spectral;
}

/// <summary>
/// The default detector for a series: estimate, check, report. Samples go to the local stage, and to the spectral one
/// as well if they ring. Coefficients go to the spectral stage, and to the local one as well if fronts are asked for.
/// </summary>
internal sealed class SeriesPipeline(SeriesShape shape, DetectionOptions options, bool wantsFronts = false) : RowDetector
{
    private readonly Reporter reporter = new(options);
    private readonly Readings readings = new(shape);
    private readonly bool isSampled = shape.OwnGrid is not null;

    public SeriesRow Row { get; } = new(shape);

    // The stages hold memory in proportion to the series, so each is made when it is first needed.
    private LocalStage Local => field ??= new(new Cells(Row.Grid, shape.Domain), shape.Channels, options);

    private LocalCheck LocalCheck => field ??= new(Local.Cells, options, shape.Degree);

    private SpectralStage Spectral => field ??= new(shape);

    private SpectralCheck SpectralCheck => field ??= new(shape, options);

    private SmoothScreen Screen => field ??= new(shape);

    public override void Detect(ReadOnlySpan<double> rows, RowForm form, EdgeSet results, Runner runner)
    {
        bool isScreened = !isSampled
            && shape.Degree <= SmoothScreen.MaxDegree
            && options.Derivatives == 0
            && !(options.MaxWidth > 0);
        if (isScreened)
        {
            Screen.Load(rows);
        }

        for (int row = 0, length = Row.Length(form); row * length < rows.Length; row++)
        {
            Diagnostics? smooth = isScreened ? Screen.Clear(row) : null;
            results.AddRow(
                smooth is { } cleared
                    ? default(Reading) with { Diagnostics = cleared }
                    : Run(rows.Slice(row * length, length), form, runner).Answer);
        }
    }

    public Findings Run(ReadOnlySpan<double> row, RowForm form, Runner runner)
    {
        bool usesLocal = isSampled || wantsFronts || options.MaxWidth > 0;
        LocalFit local = usesLocal ? Local.Fit(Row.AsSamples(row, form), runner) : default;
        Reading fromSamples = usesLocal ? LocalCheck.Read(local) : default;

        bool usesSpectral = !isSampled
            || options.Derivatives > 0
            || (shape.HasModes && Ringing.IsWorthTheModes(local, fromSamples.Diagnostics));

        // Samples that show their edges, if with doubts about the ringing, can bear out a fit of the lower modes alone.
        bool showsEdges = fromSamples.Edges.Length > 0
            && fromSamples.Diagnostics.Reason is Doubt.Ambiguous or Doubt.Unexplained;
        bool isCrossChecked = isSampled && options.Derivatives == 0 && (fromSamples.Diagnostics.IsConclusive || showsEdges);
        SpectralFit spectral = usesSpectral
            ? Spectral.Fit(Row.AsCoefficients(row, form), options.NoiseLevel, null, runner, isCrossChecked)
            : default;
        Reading fromModes = usesSpectral ? SpectralCheck.Read(spectral) : default;

        Reading best = !usesLocal ? fromModes
            : !usesSpectral ? fromSamples
            : readings.Combine(
                fromSamples, fromModes, !isSampled
                || readings.DoModesWin(fromSamples, fromModes, local, spectral), !isSampled);
        return new(reporter.Report(best), local, spectral);
    }

    /// <summary>Fits the points at these angles to the modes, and no others.</summary>
    public Findings FitGiven(ReadOnlySpan<double> coefficients, List<double> angles, Runner runner)
    {
        SpectralFit spectral = Spectral.Fit(coefficients, options.NoiseLevel, angles, runner);
        return new(SpectralCheck.Read(spectral), default, spectral);
    }
}
