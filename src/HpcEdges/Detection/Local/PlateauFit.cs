using System.Numerics;

namespace HpcEdges;

/// <summary>
/// The cells on one side of a front: <paramref name="Room"/> of them, from the face <paramref name="Start"/> in a
/// direction of 1 or -1.
/// </summary>
internal readonly record struct Flank(int Start, int Direction, int Room)
{
    public static Flank Left(CellRange core, CellRange room) => new(core.From, -1, core.From - room.From);

    public static Flank Right(CellRange core, CellRange room) => new(core.To, 1, room.To - core.To);

    /// <summary>The cells between two distances from the start.</summary>
    public CellRange Between(int near, int far) =>
        Direction > 0 ? new(Start + near, Start + far) : new(Start - far, Start - near);
}

/// <summary>What a front's rise still holds in its plateaus, in one channel. A true jump has no tails.</summary>
internal readonly record struct Tails(Rise Rise, double Jump)
{
    // Past this many widths even a tanh has less than 1e-6 left.
    private const double Reach = 3.2;

    [MethodImpl(AggressiveInlining)]
    public double At(double place) =>
        Math.Abs(place - Rise.Place) < Reach * Rise.Width ? Jump * (Rise.At(place) - (place > Rise.Place ? 1 : 0)) : 0;
}

/// <summary>Fits the smooth level on one side of a front, and carries it to the front's place.</summary>
internal static class PlateauFit
{
    // Cubics are the highest that are used; the next degree shows their bias.
    private const int Terms = 5, BlocksPerWindow = 4;

    // For each count of spare blocks, up to that of 32 doubling windows: its inverse, and what chance
    // can add to a variance.
    private static readonly (double Share, double Chance)[] Spare =
        [
            .. Enumerable.Range(0, 32 * BlocksPerWindow)
                .Select(spare => (1.0 / spare, Thresholds.VarianceByChance(spare) - 1)),
        ];

    /// <summary>
    /// Tries polynomials of degree 0 to 3 on windows that double in length, and keeps the one with the least error at
    /// the place. That error is the noise, or the scatter about the fit if that is larger, and the bias that higher
    /// degrees reveal.
    /// </summary>
    /// <param name="scene">The values and their noise.</param>
    /// <param name="channel">The real or the imaginary part.</param>
    /// <param name="flank">The cells that may be used.</param>
    /// <param name="shortest">The length of the first window.</param>
    /// <param name="tails">The front, at whose place the level is wanted.</param>
    /// <param name="modelNoise">Further noise in each cell, for what the front's tails leave there.</param>
    public static Plateau Fit(in Scene scene, int channel, Flank flank, int shortest, in Tails tails, double modelNoise)
    {
        (Signal signal, NoiseMap noise, double place) = (scene.Signal, scene.Noise, tails.Rise.Place);
        Moments moments = new(signal.Cells.Face(flank.Start), signal.Value(channel, flank.Between(0, 1).From));
        (Plateau best, double bestRisk) = (default, double.PositiveInfinity);
        Span<double> variances = stackalloc double[3];
        for (int done = 0, length = Math.Min(shortest, flank.Room); done < flank.Room; length = Next(length, flank.Room))
        {
            int blocks = Math.Min(length - done, BlocksPerWindow);
            for (int b = 0, first = done; b < blocks; b++)
            {
                int far = first + (int)((b + 1L) * (length - first) / blocks);
                (int from, int to) = flank.Between(done, far);
                (double Centre, double Spread) block = signal.Cells.Block(from, to);
                moments.Add(block, signal.Mean(channel, from, to) - tails.At(block.Centre), to - from);
                done = far;
            }

            for (int degree = 0; degree < variances.Length; degree++)
            {
                double deviation = Noise(noise, flank, length, degree);
                variances[degree] = deviation * deviation + modelNoise * modelNoise;
            }

            Factors factors = new(moments, place);
            double extent = Math.Abs(signal.Cells.Face(flank.Start + flank.Direction * length) - moments.Origin);
            double supported = 1 + extent / (Thresholds.LengthPerDegree * Math.Abs(place - moments.Origin) + 1e-300);
            int highest = (int)Math.Min(Math.Max(factors.Rank - 2, 0), supported);
            (int chosen, double leastRisk, double leastError) = (0, double.PositiveInfinity, 0);
            for (int degree = 0; degree <= highest; degree++)
            {
                (double risk, double error) = factors.Judge(degree, variances[Math.Min(degree, 2)]);
                (chosen, leastRisk, leastError) = risk < leastRisk
                    ? (degree, risk, error)
                    : (chosen, leastRisk, leastError);
            }

            if (leastRisk > Thresholds.HopelessWindow * bestRisk && length > 2 * shortest)
            {
                break;
            }

            if (leastRisk < bestRisk)
            {
                (best, bestRisk) =
                    (factors.Solve(chosen, moments, place) with { Error = Math.Sqrt(leastError) }, leastRisk);
            }
        }

        return best;
    }

    /// <summary>A last window less than a quarter longer than the one before is not worth a fit of its own.</summary>
    private static int Next(int length, int room) => 2.5 * length > room ? room : 2 * length;

    /// <summary>
    /// Coloured noise disturbs a mean over a window as the kernel at twice its length shows, a line as at half, and
    /// higher degrees as at a quarter.
    /// </summary>
    private static double Noise(NoiseMap noise, Flank flank, int length, int degree)
    {
        int level = BitOperations.Log2((uint)length) + (degree == 0 ? 1 : -degree);
        int middle = flank.Between(length / 2, length / 2 + 1).From;
        return noise.RandomAt(level, middle);
    }

    [InlineArray(Terms)]
    private struct Row
    {
        private double element;
    }

    [InlineArray(Terms)]
    private struct Square
    {
        private Row element;
    }

    /// <summary>
    /// The normal equations so far, in powers of the distance from <paramref name="origin"/>, for values less
    /// <paramref name="reference"/>.
    /// </summary>
    private struct Moments(double origin, double reference)
    {
        public Square Gram;
        public Row Right;
        public double Squares;
        public int Blocks;

        public readonly double Origin => origin;

        public readonly double Reference => reference;

        public void Add((double Centre, double Spread) block, double mean, int weight)
        {
            // The means of the powers over a block whose places are spread evenly.
            (double t, double s, double y) = (block.Centre - origin, block.Spread, mean - reference);
            double p2 = t * t + s, p3 = t * (t * t + 3 * s), p4 = t * t * (t * t + 6 * s) + 1.8 * s * s;
            (double w0, double w1, double w2, double w3, double w4) =
                (weight, weight * t, weight * p2, weight * p3, weight * p4);
            ref Row r0 = ref Gram[0], r1 = ref Gram[1], r2 = ref Gram[2], r3 = ref Gram[3], r4 = ref Gram[4];
            r0[0] += w0;
            (r1[0], r1[1]) = (r1[0] + w1, r1[1] + w1 * t);
            (r2[0], r2[1], r2[2]) = (r2[0] + w2, r2[1] + w2 * t, r2[2] + w2 * p2);
            (r3[0], r3[1], r3[2], r3[3]) = (r3[0] + w3, r3[1] + w3 * t, r3[2] + w3 * p2, r3[3] + w3 * p3);
            (r4[0], r4[1], r4[2], r4[3], r4[4]) =
                (r4[0] + w4, r4[1] + w4 * t, r4[2] + w4 * p2, r4[3] + w4 * p3, r4[4] + w4 * p4);
            (Right[0], Right[1], Right[2]) = (Right[0] + w0 * y, Right[1] + w1 * y, Right[2] + w2 * y);
            (Right[3], Right[4]) = (Right[3] + w3 * y, Right[4] + w4 * y);
            Squares += w0 * y * y;
            Blocks++;
        }
    }

    /// <summary>The L D L^T factors of the normal equations. They give the fit of every degree at once.</summary>
    private struct Factors
    {
        private Square lower;
        private Row coefficients, estimates, leverages, scatters, chances;

        public Factors(in Moments moments, double place)
        {
            int blocks = moments.Blocks;
            Row inverses = default, right = default, target = default, scaled = default;
            double power = 1, estimate = 0, leverage = 0, residual = moments.Squares;
            for (int i = 0; i < Math.Min(Terms, blocks); i++, power *= place - moments.Origin)
            {
                ref Row row = ref lower[i];
                (double pivot, double value, double wanted) = (moments.Gram[i][i], moments.Right[i], power);
                for (int j = 0; j < i; j++)
                {
                    double entry = moments.Gram[i][j];
                    for (int k = 0; k < j; k++)
                    {
                        entry -= scaled[k] * lower[j][k];
                    }

                    (scaled[j], row[j]) = (entry, entry * inverses[j]);
                    (pivot, value, wanted) =
                        (pivot - entry * row[j], value - row[j] * right[j], wanted - row[j] * target[j]);
                }

                // Places that nearly coincide cannot carry this degree.
                if (!(pivot > 1e-12 * moments.Gram[i][i]))
                {
                    break;
                }

                (inverses[i], right[i], target[i]) = (1 / pivot, value, wanted);
                coefficients[i] = value * inverses[i];
                estimate += wanted * coefficients[i];
                leverage += wanted * wanted * inverses[i];
                residual -= value * coefficients[i];
                (double share, double chance) = Spare[Math.Clamp(blocks - i - 1, 1, Spare.Length - 1)];
                (estimates[i], leverages[i], scatters[i], chances[i], Rank) =
                    (estimate, leverage, residual * share, chance, i + 1);
            }
        }

        public int Rank { get; }

        /// <summary>
        /// Two squared errors. The risk counts only the bias that noise cannot explain, and chooses the fit.
        /// The error counts the whole gap to the next degree, since a slope too weak to show still shifts the level.
        /// </summary>
        public readonly (double Risk, double Error) Judge(int degree, double variance)
        {
            double random = double.MaxNative(variance, Scatter(degree, variance)) * leverages[degree];
            double bias = 0;
            double nextGap = 0;
            for (int higher = Math.Min(degree + 2, Rank - 1); higher > degree; higher--)
            {
                nextGap = estimates[higher] - estimates[degree];
                double expected =
                    double.MaxNative(variance, Scatter(higher, variance)) * (leverages[higher] - leverages[degree]);
                bias = double.MaxNative(bias, nextGap * nextGap - Thresholds.BiasScore * Thresholds.BiasScore * expected);
            }

            return (random + bias, random + double.MaxNative(bias, nextGap * nextGap));
        }

        /// <summary>The variance about the fit of a degree, less what chance could add to that of the noise.</summary>
        private readonly double Scatter(int degree, double variance) => scatters[degree] - variance * chances[degree];

        public readonly Plateau Solve(int degree, in Moments moments, double place)
        {
            Row c = default;
            for (int i = degree; i >= 0; i--)
            {
                c[i] = coefficients[i];
                for (int j = i + 1; j <= degree; j++)
                {
                    c[i] -= lower[j][i] * c[j];
                }
            }

            double t = place - moments.Origin;
            return new(
                place, moments.Reference + estimates[degree],
                c[1] + t * (2 * c[2] + 3 * t * c[3]), c[2] + 3 * t * c[3], c[3]);
        }
    }
}
