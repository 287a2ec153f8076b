namespace HpcEdges;

/// <summary>The function Gamma(z + A) / Gamma(z + B), for |A - B| up to 4.</summary>
internal readonly record struct GammaRatio(double A, double B)
{
    /// <summary>Where the kernel's series has reached rounding.</summary>
    private const int Asymptotic = 48;

    /// <summary>The value at z, in scalar arithmetic, so that it is the same at every SIMD level.</summary>
    public double At(int z)
    {
        Span<double> value = [z + Asymptotic];
        Connection<Scalar>.GammaRatio(A, B, value);
        for (int i = z + Asymptotic - 1; i >= z; i--)
        {
            value[0] *= (i + B) / (i + A);
        }

        return value[0];
    }

    /// <summary>The values at z = 0, 1, 2, ..., at least <paramref name="count"/> of them.</summary>
    public double[] Table(int count, KernelSet kernels)
    {
        double[] table = new double[Math.Max(count, Asymptotic + 1)];
        for (int z = Asymptotic; z < table.Length; z++)
        {
            table[z] = z;
        }

        kernels.GammaRatio(A, B, table.AsSpan(Asymptotic));
        for (int z = Asymptotic - 1; z >= 0; z--)
        {
            table[z] = table[z + 1] * (z + B) / (z + A);
        }

        return table;
    }
}
