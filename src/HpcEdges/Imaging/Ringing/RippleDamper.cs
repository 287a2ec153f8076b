using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Removes the ripple that total variation cannot see: on a slope that is steeper than itself, such as a coil's shading, it
/// adds no variation. A fourth difference gives the ripple at the wavelength of the band's last mode. That is taken out
/// where it is no larger than what the edges nearby can ring, so edges, noise and strong texture stay.
/// </summary>
internal sealed class RippleDamper
{
    // A jump rings by 1 / (pi^2 d) of itself at d half wavelengths. These two numbers give that from 4 to 20 of them, and
    // less nearer in, where the solver has done the work.
    private const float RingingShare = 0.03f, Decay = 0.94f;

    // The solver leaves small stairs on a slope, which stand alone and are below this share of the limit.
    private const float LoneShare = 0.15f;

    // Half wavelengths to each side that the stencil and the test of its size reach.
    private const int Reach = 4;

    // One line in each lane, with a line's length of margin on both sides.
    private Vector<float>[] values = [], ripples = [], limits = [];

    /// <summary>The roughest axis goes first, so that the order of the axes in memory does not matter.</summary>
    /// <param name="image">The pixel means.</param>
    /// <param name="bands">The filter that holds each axis' band.</param>
    /// <param name="paired">For each axis, the mode at which partial Fourier rings too, or 0.</param>
    public void Damp(Field image, AxisFilter[] bands, int[] paired)
    {
        Span<int> axes = [0, 1, 2];
        Span<double> smoothness = [-Roughness(image, 0), -Roughness(image, 1), -Roughness(image, 2)];
        smoothness.Sort(axes);
        foreach (int axis in axes)
        {
            int length = image.Box.Size[axis], lines = length > 1 ? image.Box.LinesAlong(axis) * image.Parts : 0;
            if (values.Length < 3 * length)
            {
                (values, ripples, limits) =
                    (new Vector<float>[3 * length], new Vector<float>[3 * length], new Vector<float>[3 * length]);
            }

            for (int first = 0; first < lines; first += Vector<float>.Count)
            {
                Move(image, axis, first, lines, isBack: false);
                DampLines(length, bands[axis].Band.Reach);
                DampLines(length, paired[axis]);
                Move(image, axis, first, lines, isBack: true);
            }
        }
    }

    private static double Roughness(Field image, int axis)
    {
        Box inner = image.Box with { Size = image.Box.Size.With(axis, Math.Max(image.Box.Size[axis] - 1, 0)) };
        (double sum, int step) = (0, inner.Strides[axis]);
        for (int row = 0; row < inner.Rows; row++)
        {
            ReadOnlySpan<float> line = image.Real[inner.RowStart(row)..];
            (Vector<float> squares, int j) = (Vector<float>.Zero, 0);
            for (; j + Vector<float>.Count <= inner.Size.Last; j += Vector<float>.Count)
            {
                Vector<float> change = new Vector<float>(line[(j + step)..]) - new Vector<float>(line[j..]);
                squares += change * change;
            }

            for (sum += Vector.Sum(squares); j < inner.Size.Last; j++)
            {
                sum += (line[j + step] - line[j]) * (line[j + step] - line[j]);
            }
        }

        return sum;
    }

    private void Move(Field image, int axis, int first, int lines, bool isBack)
    {
        (int length, int step, int width) = (image.Box.Size[axis], image.Box.Strides[axis], Vector<float>.Count);
        Span<float> lanes = MemoryMarshal.Cast<Vector<float>, float>(values.AsSpan(length, length));
        for (int line = first; line < Math.Min(first + width, lines); line++)
        {
            Span<float> pixels = image.Part(line % image.Parts)[image.Box.LineStart(axis, line / image.Parts)..];
            for (int at = line - first, from = 0; at < lanes.Length; at += width, from += step)
            {
                if (isBack)
                {
                    pixels[from] = lanes[at];
                }
                else
                {
                    lanes[at] = pixels[from];
                }
            }
        }
    }

    private void DampLines(int length, int lastMode)
    {
        int half = Math.Max((int)Math.Round(length / (2.0 * lastMode + 1)), 1), margin = Reach * half;
        if (lastMode == 0 || margin > length)
        {
            return;
        }

        (Vector<float>[] u, Vector<float>[] ripple, Vector<float>[] limit) = (values, ripples, limits);
        Array.Copy(u, 2 * length - margin, u, length - margin, margin);
        Array.Copy(u, length, u, 2 * length, margin);
        Vector<float> decay = new(MathF.Pow(Decay, 1f / half)), carried = Vector<float>.Zero;
        for (int j = length - 2 * half; j < 2 * length + 2 * half; j++)
        {
            ripple[j] = (6 * u[j] - 4 * (u[j - half] + u[j + half]) + u[j - 2 * half] + u[j + 2 * half]) * (1 / 16f);
            carried = limit[j] = Vector.MaxNative(RingingShare * Vector.Abs(u[j + half] - u[j - half]), decay * carried);
        }

        carried = Vector<float>.Zero;
        for (int j = 2 * length + 2 * half - 1; j >= length; j--)
        {
            carried = Vector.MaxNative(limit[j], decay * carried);
            u[j] -= j < 2 * length ? Removed(ripple, j, half, carried) : Vector<float>.Zero;
        }
    }

    /// <summary>All of a ripple goes up to its limit, and none from twice that.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Removed(Vector<float>[] ripple, int j, int half, Vector<float> limit)
    {
        (Vector<float> before, Vector<float> after) = (Vector.Abs(ripple[j - 2 * half]), Vector.Abs(ripple[j + 2 * half]));
        Vector<float> near = Vector.MaxNative(Vector.Abs(ripple[j - half]), Vector.Abs(ripple[j + half]));
        Vector<float> size =
            Vector.MaxNative(Vector.MaxNative(near, Vector.Abs(ripple[j])), Vector.MaxNative(before, after));
        Vector<float> share = new Vector<float>(2) - size / (limit + new Vector<float>(1e-30f));

        // A ripple goes on to both sides. A faint edge does not, and loses only a little.
        Vector<float> most = 2 * Vector.MinNative(before, after) + LoneShare * limit;
        return Vector.ClampNative(
            share, Vector<float>.Zero, Vector<float>.One) * Vector.ClampNative(ripple[j], -most, most);
    }
}
