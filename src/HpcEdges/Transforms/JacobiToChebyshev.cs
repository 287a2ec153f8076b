namespace HpcEdges;

/// <summary>Rewrites a Jacobi series in Chebyshev polynomials in O(N): first alpha goes to -1/2, then beta.</summary>
internal sealed class JacobiToChebyshev
{
    private readonly KernelSet kernels;
    private readonly Stage? alphaStage, betaStage;
    private readonly double[] toChebyshev, work;

    public JacobiToChebyshev(JacobiFamily family, int length, KernelSet kernels)
    {
        this.kernels = kernels;
        alphaStage = Stage.Create(family, length, kernels);
        betaStage = Stage.Create(new(family.Beta, -0.5), length, kernels);
        toChebyshev = new GammaRatio(0.5, 1).Table(length, kernels);
        for (int k = toChebyshev.Length - 1; k >= 0; k--)
        {
            toChebyshev[k] /= toChebyshev[0];
        }

        work = new double[length];
    }

    /// <summary>
    /// Whether the Chebyshev form is as accurate as the direct sum. A term is N^(alpha + 1/2) times larger at an end
    /// than inside, and the Chebyshev form spreads the end's rounding everywhere. The direct sum loses a factor N in any
    /// case; beyond that, three digits are allowed.
    /// </summary>
    public static bool IsAccurate(JacobiFamily family, int length)
    {
        double largest = Math.Max(family.Alpha, family.Beta);
        return largest <= 2 && Math.Pow(length, largest - 0.5) <= 1e3;
    }

    public void Convert(Span<double> coefficients)
    {
        alphaStage?.Apply(coefficients, work, transposed: false);
        Mirror(coefficients);
        betaStage?.Apply(coefficients, work, transposed: false);
        Mirror(coefficients);
        kernels.Multiply(coefficients, toChebyshev, coefficients);
    }

    /// <summary>Turns the moments of a measure against T_k into its moments against P_k.</summary>
    public void ConvertMoments(Span<double> moments)
    {
        kernels.Multiply(moments, toChebyshev, moments);
        Mirror(moments);
        betaStage?.Apply(moments, work, transposed: true);
        Mirror(moments);
        alphaStage?.Apply(moments, work, transposed: true);
    }

    private static void Mirror(Span<double> coefficients)
    {
        for (int k = 1; k < coefficients.Length; k += 2)
        {
            coefficients[k] = -coefficients[k];
        }
    }

    /// <summary>The connection from (alpha, beta) to (-1/2, beta): a Toeplitz-Hankel matrix between two diagonal ones.</summary>
    private sealed record Stage(double[] Rows, ToeplitzHankel Matrix, double[] Columns, KernelSet Kernels)
    {
        public static Stage? Create(JacobiFamily from, int length, KernelSet kernels)
        {
            if (from.Alpha == -0.5)
            {
                return null;
            }

            double source = from.Sum + 1, target = from.Beta + 0.5;
            ToeplitzHankel matrix = new(length, new(from.Alpha + 0.5, 1), new(source, target + 1), kernels);
            double[] rows = new GammaRatio(target + 1, from.Beta + 1).Table(length, kernels);
            double[] columns = new GammaRatio(from.Beta + 1, source + 1).Table(length, kernels);
            for (int k = 0; k < length; k++)
            {
                rows[k] *= (k == 0 ? 1 : (2 * k + target) / (k + target)) / matrix.ToeplitzDiagonal;
                columns[k] *= k + source;
            }

            return new(rows, matrix, columns, kernels);
        }

        public void Apply(Span<double> values, Span<double> work, bool transposed)
        {
            double constant = values[0];
            Kernels.Multiply(values, transposed ? Rows : Columns, work);
            Matrix.Multiply(work, values, transposed);
            Kernels.Multiply(values, transposed ? Columns : Rows, values);
            values[0] += constant;
        }
    }
}
