namespace HpcEdges;

/// <summary>The shape of C = A B. Rows of B and C are contiguous; A may have any strides.</summary>
internal readonly record struct ProductShape(int Rows, int Inner, int Columns, int ARow, int AStep, int BRow, int CRow);

/// <summary>Products with a short inner dimension, which need no packing. Each entry is summed in rising order.</summary>
internal static unsafe class MatrixProduct<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    [MethodImpl(Kernel.Standalone)]
    public static void Multiply(
        ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product, ProductShape shape)
    {
        Kernel.Requires(shape.Rows == 0 || left.Length > (shape.Rows - 1L) * shape.ARow + (shape.Inner - 1L) * shape.AStep);
        Kernel.Requires(right.Length >= (shape.Inner - 1L) * shape.BRow + shape.Columns);
        Kernel.Requires(product.Length >= (shape.Rows - 1L) * shape.CRow + shape.Columns);
        fixed (double* a = left, b = right, c = product)
        {
            if (shape is { Inner: 4, AStep: 1 } && shape.Columns == TVec.Count)
            {
                MultiplyNarrow(a, b, c, shape);
                return;
            }

            for (int i = 0; i < shape.Rows; i += 4)
            {
                // Rows past the end repeat the last one, which then gets the same values more than once.
                nint last = shape.Rows - 1;
                nint i1 = Math.Min(i + 1, last);
                nint i2 = Math.Min(i + 2, last);
                nint i3 = Math.Min(i + 3, last);
                double* a0 = a + (nint)i * shape.ARow;
                double* a1 = a + i1 * shape.ARow;
                double* a2 = a + i2 * shape.ARow;
                double* a3 = a + i3 * shape.ARow;
                for (int j = 0; j < shape.Columns; j += 2 * TVec.Count)
                {
                    int width = shape.Columns - j;
                    Row r0 = default, r1 = default, r2 = default, r3 = default;
                    double* row = b + j;
                    for (nint k = 0, at = 0; k < shape.Inner; k++, at += shape.AStep, row += shape.BRow)
                    {
                        TVec first, second;
                        if (width >= 2 * TVec.Count)
                        {
                            first = TVec.Load(row);
                            second = TVec.Load(row + TVec.Count);
                        }
                        else
                        {
                            first = Lanes<TVec>.Load(row, width);
                            second = Lanes<TVec>.Load(row + TVec.Count, width - TVec.Count);
                        }

                        r0.Add(a0[at], first, second);
                        r1.Add(a1[at], first, second);
                        r2.Add(a2[at], first, second);
                        r3.Add(a3[at], first, second);
                    }

                    r0.Store(c + (nint)i * shape.CRow + j, width);
                    r1.Store(c + i1 * shape.CRow + j, width);
                    r2.Store(c + i2 * shape.CRow + j, width);
                    r3.Store(c + i3 * shape.CRow + j, width);
                }
            }
        }
    }

    /// <summary>
    /// output[i] = sum over d of diagonals[d period + i mod period] input[i + d], for a period that is a multiple of 8.
    /// That is the product of many short rows with one matrix, and it fills every lane however short they are.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Banded(ReadOnlySpan<double> input, ReadOnlySpan<double> diagonals, int period, Span<double> output)
    {
        const int Ahead = 512;
        nint count = diagonals.Length / period;
        Kernel.Requires(period % 8 == 0 && output.Length % period == 0 && input.Length >= output.Length + count - 1);
        fixed (double* source = input, table = diagonals, target = output)
        {
            for (nint i = 0, phase = 0; i < output.Length; i += TVec.Count)
            {
                Kernel.Prefetch(source + i + Ahead);
                Kernel.Prefetch(target + i + Ahead);
                TVec sum = default;
                double* weights = table + phase;
                for (double* x = source + i, end = x + count; x < end; x++, weights += period)
                {
                    sum = TVec.MulAdd(TVec.Load(x), TVec.Load(weights), sum);
                }

                sum.Store(target + i);
                phase = phase + TVec.Count == period ? 0 : phase + TVec.Count;
            }
        }
    }

    /// <summary>Cubic elements would fill half of a block. Their whole matrix stays in registers instead.</summary>
    [MethodImpl(Kernel.Standalone)]
    private static void MultiplyNarrow(double* a, double* b, double* c, ProductShape shape)
    {
        const int Ahead = 256;
        TVec b0 = TVec.Load(b), b1 = TVec.Load(b + shape.BRow);
        TVec b2 = TVec.Load(b + 2 * shape.BRow), b3 = TVec.Load(b + 3 * shape.BRow);
        (nint aRow, nint cRow) = (shape.ARow, shape.CRow);
        for (int i = shape.Rows; i > 0; i--, a += aRow, c += cRow)
        {
            Kernel.Prefetch(c + Ahead);
            TVec sum = TVec.MulAdd(TVec.Of(a[1]), b1, TVec.MulAdd(TVec.Of(a[0]), b0, default));
            TVec.MulAdd(TVec.Of(a[3]), b3, TVec.MulAdd(TVec.Of(a[2]), b2, sum)).Store(c);
        }
    }

    private struct Row
    {
        private TVec low, high;

        [MethodImpl(AggressiveInlining)]
        public void Add(double weight, TVec first, TVec second)
        {
            TVec w = TVec.Of(weight);
            low = TVec.MulAdd(w, first, low);
            high = TVec.MulAdd(w, second, high);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(double* destination, int width)
        {
            Lanes<TVec>.Store(low, destination, width);
            Lanes<TVec>.Store(high, destination + TVec.Count, width - TVec.Count);
        }
    }
}
