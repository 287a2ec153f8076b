namespace HpcEdges;

/// <summary>
/// Legendre-Gauss and Legendre-Lobatto rules in O(n): Newton's method in the angle, on Stieltjes' series for P_n. Only
/// the few nodes next to each end, where the series is too coarse, use the O(n) recurrence.
/// </summary>
internal static class GaussLegendre
{
    // The series' smallest term is about exp(-2 n sin t): below rounding from here on.
    private const double SeriesStart = 20;

    /// <summary>Nodes by rising x, as cosines of <paramref name="angles"/>. Empty outputs are skipped.</summary>
    public static void Rule(int count, bool lobatto, Span<double> nodes, Span<double> weights, Span<double> angles)
    {
        int n = lobatto ? count - 1 : count;
        double eigenvalue = n * (n + 1.0), amplitude = n < SeriesStart ? 0 : Amplitude(n);
        for (int i = 0; i < (count + 1) / 2; i++)
        {
            double t = lobatto && i == 0 ? 0 : 2 * i + 1 == count ? Math.PI / 2 : Root(n, i, lobatto, amplitude);
            int mirror = count - 1 - i;
            if (!nodes.IsEmpty)
            {
                nodes[i] = -Math.Cos(t);
                nodes[mirror] = i == mirror ? 0 : -nodes[i];
            }

            if (!weights.IsEmpty)
            {
                (double value, double slope) = t == 0 ? (1, 0) : Evaluate(n, t, amplitude);
                weights[i] = weights[mirror] = lobatto ? 2 / (eigenvalue * value * value) : 2 / (slope * slope);
                (angles[i], angles[mirror]) = (Math.PI - t, t);
            }
        }
    }

    private static double Root(int n, int index, bool lobatto, double amplitude)
    {
        double rate = n + 0.5, t = (index + (lobatto ? 0.25 : 0.75)) * Math.PI / rate;
        t += (lobatto ? -3 : 1) / (8 * rate * rate * Math.Tan(t));
        for (int iteration = 0; iteration < 10; iteration++)
        {
            (double value, double slope) = Evaluate(n, t, amplitude);
            double step = lobatto ? slope / (slope / Math.Tan(t) + n * (n + 1.0) * value) : -value / slope;
            t += step;

            // Convergence is quadratic in the phase, so the next step would be below rounding.
            if (Math.Abs(step) * rate < 1e-8 || Math.Abs(step) < 4e-16 * t)
            {
                break;
            }
        }

        return t;
    }

    private static double Amplitude(int n) => 2 / Math.Sqrt(Math.PI) * new GammaRatio(1, 1.5).At(n);

    /// <summary>P_n(cos t) and its derivative in t.</summary>
    private static (double Value, double Slope) Evaluate(int n, double t, double amplitude)
    {
        (double sin, double cos) = Math.SinCos(t);
        double value = 0, slope = 0;
        if (n * sin < SeriesStart)
        {
            double gap = -2 * Math.Pow(Math.Sin(t / 2), 2), difference = 0;
            value = 1;
            for (double k = 0; k < n; k++)
            {
                value += difference = k / (k + 1) * difference + (2 * k + 1) / (k + 1) * gap * value;
            }

            return (value, n * (difference + gap * value) / sin);
        }

        double phase = (n + 0.5) * t, phaseError = Math.FusedMultiplyAdd(n + 0.5, t, -phase);
        (double s, double c) = Math.SinCos(phase);
        (s, c) = (s + phaseError * c, c - phaseError * s);
        (s, c) = ((s - c) / Math.Sqrt(2), (s + c) / Math.Sqrt(2));
        double term = 1;
        for (double m = 0.5; m < 2 * SeriesStart && term > 1e-17; m++)
        {
            value += term * c;
            slope -= term * ((n + m) * s + m * c * cos / sin);
            term *= m * m / ((m + 0.5) * (n + m + 1) * 2 * sin);
            (s, c) = (s * sin - c * cos, c * sin + s * cos);
        }

        amplitude /= Math.Sqrt(2 * sin);
        return (amplitude * value, amplitude * slope);
    }
}
