namespace HpcEdges;

/// <summary>The integral over (0, 1] that normalises a concentration factor, by adaptive Gauss quadrature.</summary>
internal sealed class FactorIntegral(Func<double, double> mu)
{
    private const int Nodes = 16;
    private static readonly (double[] X, double[] W) Rule = CreateRule();

    // A factor with a few corners or steps needs a few hundred panels; past this it is not piecewise smooth.
    private int panelsLeft = 20_000;

    /// <summary>NaN if the integral diverges or does not settle.</summary>
    public static double Of(Func<double, double> mu)
    {
        FactorIntegral integral = new(mu);
        double total = 0, size = 0;

        // Halving panels resolve a power of xi at 0. After 400 of them, xi^0.13 has fallen below rounding.
        for (int octave = 0; octave < 400 && integral.panelsLeft > 0; octave++)
        {
            double upper = Math.ScaleB(1, -octave), rough = integral.Panel(upper / 2, upper);
            double part = integral.Refine(upper / 2, upper, rough, 1e-15 * (size + Math.Abs(rough)), 45);
            (total, size) = (total + part, size + Math.Abs(part));
            if (octave > 16 && Math.Abs(part) <= 1e-17 * size)
            {
                // A sum that has cancelled to rounding is zero.
                return Math.Abs(total) > 1e-12 * size ? total : 0;
            }
        }

        return double.NaN;
    }

    private static (double[], double[]) CreateRule()
    {
        double[] nodes = new double[Nodes], weights = new double[Nodes];
        GaussLegendre.Rule(Nodes, lobatto: false, nodes, weights, new double[Nodes]);
        return (nodes, weights);
    }

    private double Refine(double a, double b, double whole, double tolerance, int depth)
    {
        double middle = (a + b) / 2, left = Panel(a, middle), right = Panel(middle, b);
        tolerance = Math.Max(tolerance, 1e-14 * (Math.Abs(left) + Math.Abs(right)));
        return !(Math.Abs(left + right - whole) > tolerance) || depth == 0 || panelsLeft <= 0
            ? left + right
            : Refine(a, middle, left, tolerance, depth - 1) + Refine(middle, b, right, tolerance, depth - 1);
    }

    private double Panel(double a, double b)
    {
        panelsLeft--;
        double sum = 0;
        for (int i = 0; i < Nodes; i++)
        {
            sum += Rule.W[i] * mu((a + b) / 2 + (b - a) / 2 * Rule.X[i]);
        }

        return sum * (b - a) / 2;
    }
}
