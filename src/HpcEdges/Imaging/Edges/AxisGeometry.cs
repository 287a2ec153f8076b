using System.Numerics;

namespace HpcEdges;

/// <summary>One axis of an image: its coordinates, and how much finer it is sampled than its content needs.</summary>
internal sealed class AxisGeometry
{
    private const int Lines = 8;

    private readonly ImageAxis? axis;
    private readonly Domain domain;
    private readonly double[] angles = [], line;
    private readonly RealFft fft;
    private readonly Complex[] modes;
    private readonly Spectrum spectrum;

    public AxisGeometry(ImageAxis? axis, int count)
    {
        this.axis = axis;
        (fft, line, modes) = (new RealFft(count, [], KernelSet.Current), new double[count], new Complex[count / 2 + 1]);
        spectrum = new Spectrum(modes.Length, 1, mayBeCircular: false) { Last = modes.Length - 1 };
        if (axis is { } given)
        {
            // Polynomial grids are equally spaced in the angle, or nearly, so that is what is interpolated.
            Grid grid = new(given.Grid, count);
            domain = Domain.OrDefault(given.Domain, grid.IsPeriodic);
            angles = grid.IsEquispaced ? [] : [.. grid.GetPoints().Select(y => Math.Acos(-y))];
        }
    }

    /// <summary>The coordinate at a fractional index, and its derivative by the index.</summary>
    public (double Coordinate, double Spacing) At(double index)
    {
        if (angles.Length == 0)
        {
            double spacing = axis is null ? 1 : domain.Length / new Grid(axis.Value.Grid, line.Length).Cells;
            return (domain.Lower + index * spacing, spacing);
        }

        int cell = Math.Clamp((int)index, 0, angles.Length - 2);
        double rate = angles[cell + 1] - angles[cell], angle = angles[cell] + (index - cell) * rate;
        return (domain.FromUnit(-Math.Cos(angle)), domain.Length / 2 * rate * Math.Max(Math.Sin(angle), rate / 2));
    }

    /// <summary>
    /// The top frequency over the highest one that a few lines of the image hold: above 1 if it was zero-padded.
    /// </summary>
    public double Oversampling(ReadOnlySpan<double> pixels, int step, int lineStep, int lineCount, double gain)
    {
        Span<double> size = spectrum.WritablePart(0, 0);
        size.Clear();
        for (int l = 1; l <= Lines; l++)
        {
            for (int j = 0, start = lineCount * l / (Lines + 1) * lineStep; j < line.Length; j++)
            {
                line[j] = gain * pixels[start + j * step];
            }

            fft.Analyze(line, modes);
            for (int k = 0; k < modes.Length; k++)
            {
                size[k] += Math.Abs(modes[k].Real) + Math.Abs(modes[k].Imaginary);
            }
        }

        return (double)spectrum.Last / Bandwidth.Find(spectrum with { Rounding = 1e-14 * KernelSet.Current.MaxAbs(size) });
    }
}
