namespace HpcEdges;

/// <summary>The FFT for any length, as a convolution with a chirp: 2 j k = j^2 + k^2 - (k - j)^2.</summary>
internal sealed class BluesteinFft : Fft
{
    private readonly KernelSet kernels;
    private readonly MixedRadixFft inner;
    private readonly AlignedBuffer chirpRe, chirpIm, filterRe, filterIm, workRe, workIm;

    public BluesteinFft(int length, KernelSet kernels)
        : base(length)
    {
        this.kernels = kernels;
        int size = FastLength(2 * length - 1);
        inner = new MixedRadixFft(size, kernels);
        (chirpRe, chirpIm) = (new(length), new(length));
        (filterRe, filterIm, workRe, workIm) = (new(size), new(size), new(size), new(size));
        Span<double> re = inner.Real, im = inner.Imaginary;
        re.Clear();
        im.Clear();
        for (int j = 0; j < length; j++)
        {
            long square = ((long)j * j + length) % (2L * length) - length;
            (double sin, double cos) = double.SinCosPi((double)square / length);
            (chirpRe.Span[j], chirpIm.Span[j]) = (cos, sin);
            re[j] = re[(size - j) % size] = cos / size;
            im[j] = im[(size - j) % size] = -sin / size;
        }

        inner.Transform(filterRe, filterIm);
    }

    public override void Transform(Span<double> real, Span<double> imaginary)
    {
        kernels.Multiply(chirpRe, chirpIm, Real, Imaginary, inner.Real, inner.Imaginary);
        inner.Real[Length..].Clear();
        inner.Imaginary[Length..].Clear();
        inner.Transform(workRe, workIm);
        kernels.Multiply(filterRe, filterIm, workRe, workIm, inner.Imaginary, inner.Real);
        inner.Transform(workIm, workRe);
        if (!imaginary.IsEmpty)
        {
            kernels.Multiply(chirpRe, chirpIm, workRe, workIm, real, imaginary);
            return;
        }

        Span<double> re = Real, im = Imaginary;
        kernels.Multiply(chirpRe, chirpIm, workRe, workIm, re, im);
        for (int k = 0; k < Length; k++)
        {
            (real[2 * k], real[2 * k + 1]) = (re[k], im[k]);
        }
    }
}
