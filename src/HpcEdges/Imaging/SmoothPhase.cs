using System.Numerics;

namespace HpcEdges;

/// <summary>The slowly turning phase of a complex image, which is the scanner's and not the object's.</summary>
internal static class SmoothPhase
{
    /// <summary>
    /// The blur that gives it, in measured pixels: wide enough to drop the ringing, and narrow enough to
    /// follow a field's bends.
    /// </summary>
    public const double Blur = 1.5;

    /// <summary>
    /// The mean turn from one pixel to the next, in cycles across the axis: how far k-space peaks from mode 0.
    /// </summary>
    public static double Carrier(Field image, int axis)
    {
        Box box = image.Box;
        ReadOnlySpan<float> re = image.Real, im = image.Imaginary;
        (double cos, double sin, int step) = (0, 0, box.Strides[axis]);
        Box pairs = box with { Size = box.Size.With(axis, box.Size[axis] - 1) };
        for (int row = 0; row < pairs.Rows; row++)
        {
            for (int at = pairs.RowStart(row), end = at + pairs.Size.Last; at < end; at++)
            {
                cos += re[at + step] * re[at] + im[at + step] * im[at];
                sin += im[at + step] * re[at] - re[at + step] * im[at];
            }
        }

        return Math.Atan2(sin, cos) / (2 * Math.PI) * box.Size[axis];
    }

    /// <summary>Scales each pixel of a blurred image to size 1.</summary>
    public static void Normalise(Field blurred)
    {
        Span<float> re = blurred.Real, im = blurred.Imaginary;
        for (int at = 0; at < blurred.Box.Extent; at += Vector<float>.Count)
        {
            // The tiny term gives a pixel of zero the phase 0.
            Vector<float> a = new Vector<float>(re[at..]) + new Vector<float>(1e-18f), b = new(im[at..]);
            Vector<float> size = Vector.SquareRoot(Vector.Max(a * a + b * b, new Vector<float>(1e-37f)));
            (a / size).CopyTo(re[at..]);
            (b / size).CopyTo(im[at..]);
        }
    }

    public static void Divide(Field image, Field phase) => Turn(image, phase, -1);

    public static void Multiply(Field image, Field phase) => Turn(image, phase, 1);

    private static void Turn(Field image, Field phase, float sign)
    {
        Span<float> re = image.Real, im = image.Imaginary;
        for (int at = 0; at < image.Box.Extent; at += Vector<float>.Count)
        {
            Vector<float> a = new(re[at..]);
            Vector<float> b = new(im[at..]);
            Vector<float> cos = new(phase.Real[at..]);
            Vector<float> sin = sign * new Vector<float>(phase.Imaginary[at..]);
            (a * cos - b * sin).CopyTo(re[at..]);
            (a * sin + b * cos).CopyTo(im[at..]);
        }
    }
}
