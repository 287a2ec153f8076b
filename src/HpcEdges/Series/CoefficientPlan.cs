namespace HpcEdges;

/// <summary>The forms of input that a <see cref="CoefficientPlan"/> turns into coefficients.</summary>
public enum InputForm
{
    /// <summary>Real samples on the grid, by rising x.</summary>
    Samples,

    /// <summary>Complex samples on the grid, as (re, im) pairs.</summary>
    ComplexSamples,

    /// <summary>
    /// The n outputs of a forward FFT of a periodic grid's samples: unscaled, in FFT order, with phase from a.
    /// </summary>
    Fft,

    /// <summary>The n / 2 + 1 outputs of a forward real FFT of a periodic grid's samples.</summary>
    RealFft,

    /// <summary>
    /// Pairs (a_k, b_k) for k = 0..N, of a_k cos + b_k sin, with a_0 at full weight. The grid's count is N + 1.
    /// </summary>
    CosineSine,
}

/// <summary>
/// A reusable plan from samples, FFT output or cosine and sine pairs to coefficients. It allocates nothing on a
/// repeated call, and serves one call at a time.
/// </summary>
public sealed class CoefficientPlan
{
    private readonly RowEngine engine;

    /// <summary>
    /// Plans for input of this form on <paramref name="grid"/>, which must be periodic unless the input is samples.
    /// </summary>
    public CoefficientPlan(InputForm form, Grid grid, Domain? domain = null)
    {
        Shape = ShapeOf(form, grid, domain);
        if (!Shape.HasModes)
        {
            Check.Fail(
                nameof(grid), $"The {grid.Count} samples are too many to turn into modes, of which a series has at most",
                $"{Limits.MaxDegree + 1}. Detection and reconstruction take them, without derivatives or a factor.");
        }

        engine = new RowEngine(form switch
        {
            InputForm.CosineSine => new CosineSineMap(Shape),
            InputForm.Fft or InputForm.RealFft => new FftOutputMap(Shape, grid.Count),
            _ => new SampleMap(Shape, grid),
        });
    }

    /// <summary>The shape of the series that comes out.</summary>
    public SeriesShape Shape { get; }

    /// <summary>Writes the coefficients of one input, or of each row of a batch.</summary>
    public void Execute(ReadOnlySpan<double> input, Span<double> output, Batch? batch = null, RunOptions run = default) =>
        engine.Execute(input, [], output, batch, run);

    internal static SeriesShape ShapeOf(InputForm form, Grid grid, Domain? domain)
    {
        Check.InRange((int)form, 0, (int)InputForm.CosineSine, nameof(form));
        if (!grid.Checked().IsPeriodic && form > InputForm.ComplexSamples)
        {
            Check.Fail(nameof(grid), $"grid is {grid.Kind}, but {form} input needs a periodic grid.");
        }

        return form == InputForm.CosineSine
            ? new(Basis.Fourier, grid.Count - 1, domain)
            : SeriesShape.OfSamples(grid, domain, form is InputForm.ComplexSamples or InputForm.Fft);
    }

    internal static PlanCache.Lease<CoefficientPlan> Borrow(InputForm form, Grid grid, Domain? domain) =>
        PlanCache.Borrow<(InputForm, Grid, Domain?), CoefficientPlan>(
            (form, grid, domain), static key => new(key.Item1, key.Item2, key.Item3));
}
