namespace HpcEdges;

/// <summary>The window I0(beta sqrt(1 - z^2)) on [-1, 1] and its Fourier transform, both scaled by exp(-beta).</summary>
internal static class KaiserBessel
{
    public static double Window(double beta, double z)
    {
        double root = Math.Sqrt(Math.Max(0, (1 - z) * (1 + z))), x = beta * root, term = 1, sum = 1;

        // The asymptotic series reaches rounding from x = 25, and keeps the large exponent out of the error.
        if (x > 25)
        {
            for (int n = 1; term > 1e-17; n++)
            {
                sum += term *= (2 * n - 1) * (2 * n - 1) / (8 * n * x);
            }

            return sum / Math.Sqrt(2 * Math.PI * x) * Math.Exp(-beta * z * z / (1 + root));
        }

        for (int n = 1; term > 1e-17 * sum; n++)
        {
            sum += term *= x * x / (4.0 * n * n);
        }

        return sum * Math.Exp(-beta);
    }

    /// <summary>The integral of the window times cos(frequency z), for frequencies well below beta.</summary>
    public static double Transform(double beta, double frequency)
    {
        double root = Math.Sqrt(beta * beta - frequency * frequency);
        return Math.Exp(-frequency * frequency / (beta + root)) / root;
    }
}
