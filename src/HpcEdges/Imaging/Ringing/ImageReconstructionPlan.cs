using System.Numerics;

namespace HpcEdges;

/// <summary>
/// A reusable plan that removes the Gibbs ringing from arrays of one shape, with nothing to tune. It keeps the measured
/// modes, estimates the others as those of least total variation, and returns the mean over each pixel. A repeated call
/// allocates nothing. A plan serves one call at a time; give each thread its own.
/// </summary>
public sealed class ImageReconstructionPlan
{
    private readonly ImageLayout input, output;
    private readonly RingingProblem problem;
    private readonly Runner runner = new();
    private readonly Exclusive exclusive = new();
    private readonly List<(ImageRebuilder Rebuilder, Runner Runner)> workers = [];
    private readonly BandSurvey survey;
    private readonly PartialFourier? partial;
    private PartialFourier? lastPartial;
    private Sampling sampling;
    private int fallbacks = -1;

    /// <summary>
    /// Plans for an array of any rank, stored row by row. Each of the image's axes has at least 4 values.
    /// </summary>
    public ImageReconstructionPlan(ReadOnlySpan<int> shape, ImageReconstructionOptions? options = null)
    {
        options ??= new();
        input = ImageLayout.Of(shape, options.Axes);
        (survey, partial) = (new(shape, options), options.PartialFourier);
        problem = new(input.Size, options);
        output = input.Upsampled(options.Upsample);
    }

    /// <summary>The shape of the result: that of the input, with the image's axes upsampled.</summary>
    public ReadOnlySpan<int> OutputShape => output.Shape;

    /// <summary>The floats or doubles in the result. A complex value is a (re, im) pair, and counts as two.</summary>
    public int OutputLength => output.Length * problem.Parts;

    /// <summary>
    /// The options of the last call with what it found: one band for each axis, and whether partial Fourier was
    /// zero-filled. Null before the first call.
    /// </summary>
    public ImageReconstructionOptions? Settled => fallbacks < 0 ? null : survey.Settle(sampling, lastPartial);

    /// <summary>
    /// The images of the last call that were done with all their modes after all, since the narrower band changed them by
    /// more than ringing explains.
    /// </summary>
    public int Fallbacks => Math.Max(fallbacks, 0);

    /// <summary>Removes the ringing from one image, or from several that follow one another, in one line.</summary>
    public static double[] Reconstruct(
        ReadOnlySpan<double> image, int rows, int columns,
        ImageReconstructionOptions? options = null, RunOptions run = default)
    {
        long each = Math.Max(1, (long)rows * columns * (options?.Form is null or ImageForm.Real ? 1 : 2));
        int images = (int)Math.Max(1, image.Length / each);
        ImageReconstructionPlan plan = new(images == 1 ? [rows, columns] : [images, rows, columns], options);
        double[] result = new double[plan.OutputLength];
        plan.Execute(image, result, run);
        return result;
    }

    /// <summary>
    /// Writes the pixel means. NaN pixels, and patches that are exactly zero, are a background: they stay as they are
    /// and do not disturb the rest. A magnitude, even one with a few slightly negative pixels, gains no more of those.
    /// </summary>
    public void Execute(ReadOnlySpan<float> image, Span<float> output, RunOptions run = default) =>
        Run(image, output, partial, run);

    /// <summary>The same for doubles. The work is done in floats, to about 1e-6 of the image's range.</summary>
    public void Execute(ReadOnlySpan<double> image, Span<double> output, RunOptions run = default) =>
        Run(image, output, partial, run);

    internal void Run<T>(ReadOnlySpan<T> image, Span<T> result, PartialFourier? partialFourier, RunOptions run)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Validate(image, result);
        using Exclusive.Turn turn = exclusive.Enter();
        runner.Start(run);
        survey.Evidence.Clear();
        survey.Add(image, runner);
        (sampling, lastPartial, fallbacks) = (survey.Read(partialFourier), partialFourier, 0);

        // Threads take whole images while there are enough of them, and otherwise share each one.
        int teams = runner.WorkersFor(input.Images);
        for (int w = 0; w < teams; w++)
        {
            if (w == workers.Count)
            {
                workers.Add((new ImageRebuilder(problem), new Runner()));
            }

            workers[w].Runner.StartWithin(runner, w == 0, runner.Threads / teams);
        }

        Job<T> job = new(this, image, result);
        runner.Run(ref job, input.Images);
        runner.Finish();
    }

    private void Validate<T>(ReadOnlySpan<T> image, Span<T> result)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        input.RequireLength(image.Length, problem.Parts);
        Check.Holds(result.Length, OutputLength, nameof(output));
        if (image.Overlaps(result))
        {
            Check.Fail(nameof(output), $"output overlaps image.");
        }

        for (int i = 0; i < image.Length; i++)
        {
            if (!T.IsFinite(image[i]) && (problem.IsSpectral || !T.IsNaN(image[i])))
            {
                string rule = problem.IsSpectral
                    ? "Fourier data must be finite"
                    : "a pixel must be finite, or NaN in the background";
                Check.Fail(nameof(image), $"image[{input.IndicesOf(i / problem.Parts)}] is {image[i]}; {rule}.");
            }
        }
    }

    private readonly ref struct Job<T>(ImageReconstructionPlan plan, ReadOnlySpan<T> image, Span<T> result) : IJob
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        private readonly ReadOnlySpan<T> image = image;
        private readonly Span<T> result = result;

        public void Run(int worker, int piece)
        {
            (ImageRebuilder rebuilder, Runner runner) = plan.workers[worker];
            runner.Share = ((double)piece / plan.input.Images, 1.0 / plan.input.Images);
            bool keptBand =
                rebuilder.Rebuild(image, plan.input.Image(piece), result, plan.output.Image(piece), plan.sampling, runner);
            Interlocked.Add(ref plan.fallbacks, keptBand ? 0 : 1);
        }
    }
}
