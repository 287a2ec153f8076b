using System.Numerics;

namespace HpcEdges;

/// <summary>How the caller's numbers relate to the floats that are worked on: value = offset + unit x float.</summary>
internal readonly record struct PixelScale(double Offset, double Unit, bool IsMagnitude, bool HasBackground);

/// <summary>
/// Moves one image between the caller's array and a <see cref="Field"/>, scaled so that floats lose
/// neither range nor digits.
/// </summary>
internal static class Pixels
{
    // Denoising leaves a magnitude with negative pixels, but they are under this share in number and in size.
    private const double FewNegatives = 0.05;

    /// <summary>Background pixels become NaN: those that are, and for pixel data those in a patch of exact zeros.</summary>
    public static PixelScale Load<T>(ReadOnlySpan<T> source, Box box, Field image, bool isSpectral)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int parts = image.Parts;
        (double least, double most) = Range(source, box, parts);
        double offset = parts == 1 ? least / 2 + most / 2 : 0, reach = Math.Max(most - offset, offset - least);
        double unit = Math.ScaleB(1, Math.Max(Math.ILogB(reach), -1000)), gain = 1 / unit;
        (bool hasBackground, int negatives) = (false, 0);
        Span<float> re = image.Real, im = image.Imaginary;
        for (int row = 0; row < box.Rows; row++)
        {
            int from = box.RowStart(row), to = image.Box.RowStart(row);
            for (int j = 0; j < box.Size.Last; j++, from += box.Strides.Last, to++)
            {
                double a = double.CreateTruncating(source[from * parts]);
                double b = double.CreateTruncating(source[from * parts + parts - 1]);
                bool isBackground = double.IsNaN(a)
                    || double.IsNaN(b)
                    || (a == 0 && b == 0 && !isSpectral && IsInPatch(source, box, row, j, parts));
                hasBackground |= isBackground;
                negatives += a < 0 ? 1 : 0;
                re[to] = isBackground ? float.NaN : (float)((a - offset) * gain);
                if (parts == 2)
                {
                    im[to] = (float)(b * gain);
                }
            }
        }

        bool isMagnitude = parts == 1 && -least <= FewNegatives * most
            && negatives <= FewNegatives * box.Rows * box.Size.Last;
        return new(offset, unit, isMagnitude, hasBackground);
    }

    /// <summary>Writes the result, without any margin. A magnitude is negative only where its input was.</summary>
    public static void Store<T>(Field image, in PixelScale scale, ReadOnlySpan<T> source, Box from, Span<T> target, Box box)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        int parts = image.Parts, step = box.Strides.Last * parts, factor = box.Size.Last / from.Size.Last;
        bool isFinite = true;
        for (int part = 0; part < parts; part++)
        {
            for (int row = 0; row < box.Rows; row++)
            {
                int to = box.RowStart(row) * parts + part, input = from.RowStart(CoarseRow(row, from, box));
                ReadOnlySpan<float> values =
                    image.Part(part).Slice((image.Box with { Size = box.Size }).RowStart(row), box.Size.Last);
                for (int j = 0; j < values.Length; j++, to += step)
                {
                    double value = scale.Offset + scale.Unit * values[j];
                    bool isRefused = value < 0 && scale.IsMagnitude
                        && !(source[input + j / factor * from.Strides.Last] < T.Zero);
                    target[to] = T.CreateTruncating(isRefused ? 0 : value);
                    isFinite &= T.IsFinite(target[to]);
                }
            }
        }

        if (!isFinite)
        {
            Check.Fail("image", $"The result overflows: the values of image are too large. Scale them down.");
        }
    }

    /// <summary>Copies the background from the input, to each of the pixels that it was divided into.</summary>
    public static void Restore<T>(
        Background background, Box loaded, ReadOnlySpan<T> source, Box from, Span<T> target, Box to, int parts)
    {
        int factor = to.Size.Last / from.Size.Last;
        for (int row = 0; row < to.Rows; row++)
        {
            int coarseRow = CoarseRow(row, from, to);
            (int place, int input, int output) = (loaded.RowStart(coarseRow), from.RowStart(coarseRow), to.RowStart(row));
            for (int j = 0; j < to.Size.Last; j++)
            {
                if (background.Holds(place + j / factor))
                {
                    source.Slice((input + j / factor * from.Strides.Last) * parts, parts)
                        .CopyTo(target[((output + j * to.Strides.Last) * parts)..]);
                }
            }
        }
    }

    private static int CoarseRow(int row, Box coarse, Box fine)
    {
        (int plane, int line) = Math.DivRem(row, fine.Size.Middle);
        int factor = fine.Size.Last / coarse.Size.Last;
        return plane / factor * coarse.Size.Middle + line / factor;
    }

    /// <summary>Of all parts of all values but NaN; zero if there are none.</summary>
    private static (double Least, double Most) Range<T>(ReadOnlySpan<T> source, Box box, int parts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        T least = T.PositiveInfinity, most = T.NegativeInfinity;
        for (int row = 0; row < box.Rows * parts; row++)
        {
            int at = box.RowStart(row / parts) * parts + row % parts;
            for (int j = 0; j < box.Size.Last; j++, at += box.Strides.Last * parts)
            {
                T value = source[at];
                least = value < least ? value : least;
                most = value > most ? value : most;
            }
        }

        return least <= most ? (double.CreateTruncating(least), double.CreateTruncating(most)) : (0, 0);
    }

    /// <summary>
    /// A zero belongs to a patch if it has another beside it along every axis. A lone one is noise that was rounded.
    /// </summary>
    private static bool IsInPatch<T>(ReadOnlySpan<T> source, Box box, int row, int column, int parts)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Triple index = new(row / box.Size.Middle, row % box.Size.Middle, column);
        int place = box.RowStart(row) + column * box.Strides.Last;
        for (int axis = 0; axis < 3; axis++)
        {
            bool before = index[axis] > 0 && IsZero(source, place - box.Strides[axis], parts);
            bool after = index[axis] + 1 < box.Size[axis] && IsZero(source, place + box.Strides[axis], parts);
            if (box.Size[axis] > 1 && !before && !after)
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsZero<T>(ReadOnlySpan<T> source, int place, int parts)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        T.IsZero(source[place * parts]) && T.IsZero(source[place * parts + parts - 1]);
}
