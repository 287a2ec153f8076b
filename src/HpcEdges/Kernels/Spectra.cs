using System.Numerics;

namespace HpcEdges;

/// <summary>Passes that carry complex data into and out of an FFT's separate real and imaginary arrays.</summary>
internal static unsafe class Spectra<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    /// <summary>
    /// Weights modes 0..n (zero past those given) and folds them to the n points Z_k = (S + i w^k D) / 2, where S and D
    /// are the sum and difference of h_k and conj(h_(n-k)). That makes a real transform of length 2n a complex one of
    /// length n. Entry n is written too. Empty weights mean 1.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Fold(
        ReadOnlySpan<Complex> modes, ReadOnlySpan<Complex> weights, int n, ReadOnlySpan<double> cosines, ReadOnlySpan<double> sines,
        Span<double> real, Span<double> imaginary)
    {
        TVec half = TVec.Of(0.5);
        fixed (Complex* h = modes, w = weights)
        fixed (double* cos = cosines, sin = sines, re = real, im = imaginary)
        {
            for (int k = 0; 2 * k <= n; k += TVec.Count)
            {
                int mirror = n - k - TVec.Count + 1;
                ComplexVector<TVec> a = Weighted(h, w, k, modes.Length) * half, b = Weighted(h, w, mirror, modes.Length).Reversed() * half;
                ComplexVector<TVec> sum = new(a.Re + b.Re, a.Im - b.Im);
                ComplexVector<TVec> gap = new ComplexVector<TVec>(a.Re - b.Re, a.Im + b.Im) * new ComplexVector<TVec>(TVec.Load(cos + k), TVec.Load(sin + k));
                TVec.Reverse(sum.Re + gap.Im).Store(re + mirror);
                TVec.Reverse(gap.Re - sum.Im).Store(im + mirror);
                (sum.Re - gap.Im).Store(re + k);
                (sum.Im + gap.Re).Store(im + k);
            }
        }
    }

    /// <summary>Splits (re, im) pairs into two arrays.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Split(ReadOnlySpan<Complex> pairs, Span<double> real, Span<double> imaginary)
    {
        fixed (Complex* z = pairs)
        fixed (double* re = real, im = imaginary)
        {
            for (int k = 0; k < pairs.Length; k += TVec.Count)
            {
                ComplexVector<TVec> value = Load(z, k, pairs.Length);
                Lanes<TVec>.Store(value.Re, re + k, pairs.Length - k);
                Lanes<TVec>.Store(value.Im, im + k, pairs.Length - k);
            }
        }
    }

    /// <summary>product = a b, on separate real and imaginary arrays.</summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Multiply(
        ReadOnlySpan<double> aReal, ReadOnlySpan<double> aImaginary, ReadOnlySpan<double> bReal, ReadOnlySpan<double> bImaginary,
        Span<double> real, Span<double> imaginary)
    {
        fixed (double* aRe = aReal, aIm = aImaginary, bRe = bReal, bIm = bImaginary, re = real, im = imaginary)
        {
            for (int k = 0; k < aReal.Length; k += TVec.Count)
            {
                int left = aReal.Length - k;
                ComplexVector<TVec> product = new ComplexVector<TVec>(Lanes<TVec>.Load(aRe + k, left), Lanes<TVec>.Load(aIm + k, left))
                    * new ComplexVector<TVec>(Lanes<TVec>.Load(bRe + k, left), Lanes<TVec>.Load(bIm + k, left));
                Lanes<TVec>.Store(product.Re, re + k, left);
                Lanes<TVec>.Store(product.Im, im + k, left);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexVector<TVec> Weighted(Complex* modes, Complex* weights, int k, int count)
    {
        if (k >= count)
        {
            return default;
        }

        ComplexVector<TVec> value = Load(modes, k, count);
        return weights == null ? value : value * Load(weights, k, count);
    }

    [MethodImpl(AggressiveInlining)]
    private static ComplexVector<TVec> Load(Complex* z, int k, int count)
    {
        double* p = (double*)(z + k);
        if (k + TVec.Count <= count)
        {
            return ComplexVector<TVec>.LoadPairs(p);
        }

        TVec a = Lanes<TVec>.Load(p, 2 * (count - k)), b = Lanes<TVec>.Load(p + TVec.Count, 2 * (count - k) - TVec.Count);
        return new(TVec.Evens(a, b), TVec.Odds(a, b));
    }
}
