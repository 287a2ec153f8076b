using System.Numerics;

namespace HpcEdges;

/// <summary>Adds the asymptotic form of a singular point to a run of modes.</summary>
internal static class ModelKernels
{
    /// <summary>
    /// To the modes k = <paramref name="first"/>, ..., adds (cos + i sin) times a polynomial in p = -i reference / k
    /// without a constant term, over p to the power <paramref name="below"/>. The terms run from the highest.
    /// </summary>
    public static void AddPowers(
        ReadOnlySpan<double> terms, int below, double reference, double first, ReadOnlySpan<double> cos,
        ReadOnlySpan<double> sin, Span<double> real, Span<double> imaginary)
    {
        int width = Vector<double>.Count;
        Span<double> rest = stackalloc double[width];
        for (int i = 0; i < cos.Length; i += width)
        {
            Vector<double> ratio = new Vector<double>(reference) / (Vector<double>.Indices + new Vector<double>(first + i));
            (Vector<double> re, Vector<double> im) = (default, default);
            foreach (double term in terms)
            {
                (re, im) = (im * ratio, -(re + new Vector<double>(term)) * ratio);
            }

            for (int power = 0; power < below; power++)
            {
                (re, im) = (-im / ratio, re / ratio);
            }

            int count = Math.Min(width, cos.Length - i);
            (Vector<double> c, Vector<double> s) = (Load(cos.Slice(i, count), rest), Load(sin.Slice(i, count), rest));
            Add(re * c - im * s, real.Slice(i, count));
            Add(re * s + im * c, imaginary.IsEmpty ? [] : imaginary.Slice(i, count));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> values, Span<double> room)
    {
        if (values.Length == Vector<double>.Count)
        {
            return new(values);
        }

        values.CopyTo(room);
        return new(room);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add(Vector<double> amounts, Span<double> values)
    {
        if (values.Length == Vector<double>.Count)
        {
            (new Vector<double>(values) + amounts).CopyTo(values);
            return;
        }

        for (int lane = 0; lane < values.Length; lane++)
        {
            values[lane] += amounts[lane];
        }
    }
}
