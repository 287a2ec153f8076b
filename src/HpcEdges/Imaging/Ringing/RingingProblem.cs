namespace HpcEdges;

/// <summary>What is the same for every image of a plan.</summary>
internal sealed class RingingProblem
{
    // Five arrays of this many floats take 5 GB.
    private const int MostFinePoints = 1 << 28;

    // Lines of an FFT are 128 bytes a point, and longer ones than this serve no image.
    public const int LongestSide = 1 << 20;

    // The iteration carries news one fine cell a step, so it needs steps in proportion to the cells in a measured pixel.
    private const double FastStepsPerCell = 10, BestStepsPerCell = 100.0 / 3;

    // Beyond this the time grows faster than the gain.
    private const double MostCellsPaidFor = 8;

    private readonly ImageReconstructionOptions options;

    public RingingProblem(Triple size, ImageReconstructionOptions options)
    {
        (Size, this.options) = (size, options);
        long points = 1;
        for (int axis = 0; axis < 3; axis++)
        {
            int length = Check.InRange(size[axis], 1, LongestSide, "the length of an image's axis");
            points *= length == 1 ? 1 : FineLength(axis, length + Borders.MarginFor(length));
            Check.InRange(points, 1, MostFinePoints, "the number of points in the finer grid of one image");
        }
    }

    public Triple Size { get; }

    public ImageForm Form => options.Form;

    public int Upsample => options.Upsample;

    public bool IsComplex => Form != ImageForm.Real;

    public bool IsSpectral => Form >= ImageForm.Fourier;

    public int Parts => IsComplex ? 2 : 1;

    /// <summary>
    /// A pixel's mean needs two fine cells a side.
    /// Rows and columns come in whole vectors, and columns in pairs of them.
    /// </summary>
    public int FineLength(int axis, int length)
    {
        int refinement = Math.Max(options.Quality == ImageQuality.Best ? 3 : 2, 2 * Upsample);
        return StripFft.FastLength(refinement * length, axis == 0 ? 4 : axis * FloatBuffer.Line);
    }

    public int Steps(double cellsPerMeasuredPixel)
    {
        double perCell = options.Quality == ImageQuality.Best ? BestStepsPerCell : FastStepsPerCell;
        return (int)Math.Round(perCell * Math.Min(cellsPerMeasuredPixel, MostCellsPaidFor));
    }
}
