namespace HpcEdges;

/// <summary>
/// What some intervals of an <see cref="Interpolant"/> add to its mean and to its mean error, and about
/// their largest error.
/// </summary>
internal readonly record struct Survey(double Mean, double LargestError, double MeanError);

/// <summary>
/// The essentially non-oscillatory interpolant of samples: between two nodes, a polynomial through up to six, which
/// grows towards the smoother side and stops when its terms no longer shrink. Two nodes at one place make a break,
/// which no polynomial crosses.
/// </summary>
/// <param name="nodes">What it passes through.</param>
/// <param name="noise">
/// A bend that noise of this size could make is left out, since following it would amplify the noise.
/// </param>
internal sealed class Interpolant(Nodes nodes, double noise) : Curve
{
    public const int MaxNodes = 6;

    // The nodes that are read at once for points that come in order, and those that one polynomial may choose among.
    private const int LongWindow = 256, Stencil = 2 * MaxNodes;

    // At the inflection of a wave of eight cells, the last term is below this share of the change of bend.
    private const double ResolvedInflection = 0.03;

    // Opposite bends whose sum is below this share of their difference are within a factor of nine.
    private const double AlikeBends = 0.8;

    public override void Evaluate(
        ReadOnlySpan<double> points, Span<double> output, int derivative, Side side, RunOptions run)
    {
        const int Run = 1 << 16;
        Newton polynomial = default;
        Span<double> room = stackalloc double[2 * LongWindow];
        for (int c = 0; c < nodes.Channels; c++)
        {
            Window window = new(nodes, c, room);
            for (int i = 0, interval = -1; i < points.Length; i++)
            {
                if (i % Run == Run - 1)
                {
                    run.Cancellation.ThrowIfCancellationRequested();
                    run.Progress?.Report((c + (double)i / points.Length) / nodes.Channels);
                }

                double x = nodes.Cells.Domain.Inside(points[i], side, nodes.Cells.IsPeriodic);
                int found = window.Find(x, interval);
                if (found != interval)
                {
                    window.Cover(found, isInOrder: found > interval && found < interval + Stencil);
                    (interval, polynomial) = (found, Fit(window.X, window.Y, found - window.First));
                }

                output[i * nodes.Channels + c] = polynomial.At(x, derivative);
            }
        }

        run.Progress?.Report(1);
    }

    /// <summary>
    /// Integrates one channel over the intervals from one node to another, and estimates the errors
    /// of their polynomials.
    /// </summary>
    public Survey Examine(int channel, int firstNode, int lastNode)
    {
        // Gauss' rule with three points is exact to degree five.
        const double Node = 0.7745966692414834, Outer = 5 / 18.0, Inner = 8 / 18.0;
        Domain domain = nodes.Cells.Domain;
        Window window = new(nodes, channel, stackalloc double[2 * LongWindow]);
        (double mean, double largest, double usual) = (0, 0, 0);
        (double perLength, double perNode) = (1 / domain.Length, 1.0 / nodes.Count);
        for (int i = Math.Max(firstNode, 0); i < Math.Min(lastNode, nodes.Count - 1); i++)
        {
            window.Cover(i, isInOrder: true);
            double from = i == 0 ? domain.Lower : Math.Max(window.X[i - window.First], domain.Lower);
            double to = i == nodes.Count - 2 ? domain.Upper : Math.Min(window.X[i - window.First + 1], domain.Upper);
            bool isWhole = from == window.X[i - window.First] && to == window.X[i - window.First + 1];
            if (to > from && isWhole && BendInNoise(window.X, window.Y, i - window.First) is double bend)
            {
                (double first, double second) = (window.Y[i - window.First], window.Y[i - window.First + 1]);
                mean += (first / 2 + second / 2) * ((to - from) * perLength);
                largest = Math.Max(largest, Math.Abs(second - first) / 2);
                usual += Math.Min(Math.Abs(second - first) / 2, bend) * perNode;
            }
            else if (to > from)
            {
                Newton polynomial = Fit(window.X, window.Y, i - window.First);
                (double middle, double reach) = (from / 2 + to / 2, (to - from) / 2 * Node);
                double outer = Outer * polynomial.At(middle - reach, 0) + Outer * polynomial.At(middle + reach, 0);
                mean += (Inner * polynomial.At(middle, 0) + outer) * ((to - from) * perLength);
                largest = Math.Max(largest, polynomial.LastTerm);
                usual += Math.Min(polynomial.LastTerm, polynomial.OmittedTerm) * perNode;
            }
        }

        return new(mean, largest, usual);
    }

    /// <summary>
    /// The quadratic term of the smoother side, if noise could have made it, as in most intervals of a measurement.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private double? BendInNoise(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int i)
    {
        if (i == 0 || i + 2 >= x.Length || !(x[i - 1] < x[i] && x[i + 1] < x[i + 2]))
        {
            return null;
        }

        (double length, double step) = (x[i + 1] - x[i], y[i + 1] - y[i]);
        double left = (step - (y[i] - y[i - 1]) * (length / (x[i] - x[i - 1]))) * (length / (x[i + 1] - x[i - 1]));
        double right = ((y[i + 2] - y[i + 1]) * (length / (x[i + 2] - x[i + 1])) - step) * (length / (x[i + 2] - x[i]));
        double term = double.MinNative(Math.Abs(left), Math.Abs(right)) / 4;
        return term < noise ? term : null;
    }

    private Newton Fit(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int interval)
    {
        // The divided differences that end at the stencil's left and right node, in units of the interval.
        (double origin, double length, double step) =
            (x[interval], x[interval + 1] - x[interval], y[interval + 1] - y[interval]);
        (Terms left, Terms right, Terms wider, Terms other) = (default, default, default, default);
        Newton result = new(origin, length, y[interval], step);
        (left[0], right[0], left[1], right[1]) = (y[interval], y[interval + 1], step, step);
        (int from, int to, double product, double previous) = (interval, interval + 1, 0.25, double.PositiveInfinity);
        (double inflection, bool bendsAlike) = (0, false);
        for (int order = 2, end = BendInNoise(x, y, interval) is null ? MaxNodes : 0; order < end; order++)
        {
            (bool isOpenLeft, bool isOpenRight) =
                (from > 0 && x[from - 1] < x[from], to + 1 < x.Length && x[to + 1] > x[to]);
            double goingLeft = isOpenLeft
                ? Extend(x, y, from - 1, 1, order, length, left, ref wider)
                : double.PositiveInfinity;
            double goingRight = isOpenRight
                ? Extend(x, y, to + 1, -1, order, length, right, ref other)
                : double.PositiveInfinity;

            if (order == 2 && isOpenLeft && isOpenRight && goingLeft < 0 != goingRight < 0)
            {
                inflection = Math.Abs(goingLeft - goingRight) * product;
                bendsAlike = Math.Abs(goingLeft + goingRight) < AlikeBends * Math.Abs(goingLeft - goingRight);
            }

            // The more central stencil is more accurate, so the other must be clearly smoother.
            // In the middle of a front neither is.
            bool isLeftCentral = interval - from <= to - interval - 1;
            (double central, double lopsided) = isLeftCentral ? (goingLeft, goingRight) : (goingRight, goingLeft);
            bool goesLeft = isLeftCentral == (Math.Abs(central) <= 2 * Math.Abs(lopsided) || (order == 3 && bendsAlike));
            double difference = goesLeft ? goingLeft : goingRight, term = Math.Abs(difference) * product;
            bool shrinks = double.IsFinite(term) && term <= previous;
            if (!shrinks
                || term > Reach(x, y, from, to)
                || (order == 2 && (term < noise || IsAbrupt(y, interval) || IsAbrupt(y, goesLeft ? from - 1 : to))))
            {
                result.OmittedTerm = term;
                break;
            }

            (from, to) = goesLeft ? (from - 1, to) : (from, to + 1);
            (left, right) = goesLeft ? (wider, right) : (left, other);
            (left[order], right[order]) = (difference, difference);
            double place = (x[goesLeft ? from : to] - origin) / length;

            // One term may vanish by chance, as the second does at an inflection, so the next is held against two.
            (previous, product) = (Math.Max(term, result.LastTerm), product * Math.Abs(0.5 - place));
            result.Add(difference, place, term);
        }

        // Where the bend changes sign and the terms do not die out, as at a cusp, neither side's bend can be trusted.
        bool isUnresolved = inflection > 0 && result.LastTerm > ResolvedInflection * inflection;
        return isUnresolved
            ? new(origin, length, y[interval], step) { OmittedTerm = Math.Min(result.LastTerm, result.OmittedTerm) }
            : result;
    }

    /// <summary>
    /// The largest term that keeps a polynomial within reach of its nodes.
    /// The crest of an evenly sampled wave of four cells
    /// needs this much; close nodes beside a long interval would carry their slope far past it.
    /// </summary>
    private static double Reach(ReadOnlySpan<double> x, ReadOnlySpan<double> y, int from, int to)
    {
        // Two more nodes on each side count as neighbours, unless a break lies between.
        for (int more = 0; more < 2; more++)
        {
            from -= from > 0 && x[from - 1] < x[from] ? 1 : 0;
            to += to + 1 < x.Length && x[to + 1] > x[to] ? 1 : 0;
        }

        (double least, double most) = (double.MaxValue, double.MinValue);
        foreach (double value in y[from..(to + 1)])
        {
            (least, most) = (double.MinNative(least, value), double.MaxNative(most, value));
        }

        return (most - least) / 8;
    }

    /// <summary>Whether an interval is one flank of a spike. No polynomial through it does better than a line.</summary>
    private static bool IsAbrupt(ReadOnlySpan<double> y, int interval)
    {
        const double Dwarfs = 20;
        (double before, double after) =
            (y[interval] - y[Math.Max(interval - 1, 0)], y[Math.Min(interval + 2, y.Length - 1)] - y[interval + 1]);
        double step = y[interval + 1] - y[interval];
        bool comesBack = Math.Abs(before + step + after) < Math.Abs(step) / 4;
        return comesBack && Math.Abs(step) > Dwarfs * Math.Min(Math.Abs(before), Math.Abs(after));
    }

    /// <summary>
    /// The divided differences that start at a new node and run through the stencil; returns the highest.
    /// </summary>
    private static double Extend(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, int node, int direction,
        int order, double length, in Terms known, ref Terms extended)
    {
        extended[0] = y[node];
        for (int k = 1; k <= order; k++)
        {
            extended[k] = (known[k - 1] - extended[k - 1]) * (length / (x[node + direction * k] - x[node]));
        }

        return extended[order];
    }

    /// <summary>The stretch of nodes that was read last.</summary>
    private ref struct Window(Nodes nodes, int channel, Span<double> room)
    {
        private readonly Span<double> room = room;
        private int count;

        public int First { get; private set; }

        public readonly Span<double> X => room[..count];

        public readonly Span<double> Y => room.Slice(LongWindow, count);

        /// <summary>Points usually come in order, so the last interval and the next are tried first.</summary>
        public readonly int Find(double x, int last)
        {
            for (int i = Math.Max(last - First, 0); i <= last - First + 1 && i < count - 1; i++)
            {
                if (x >= room[i] && x < room[i + 1])
                {
                    return First + i;
                }
            }

            return Math.Clamp(nodes.Find(x), 0, nodes.Count - 2);
        }

        public void Cover(int interval, bool isInOrder)
        {
            int from = Math.Max(interval + 1 - MaxNodes, 0), to = Math.Min(from + Stencil, nodes.Count);
            if (from < First || to > First + count)
            {
                (First, count) = (from, Math.Min(isInOrder ? LongWindow : Stencil, nodes.Count - from));
                nodes.Read(channel, First, X, Y);
            }
        }
    }

    [InlineArray(MaxNodes)]
    private struct Terms
    {
        private double element;
    }

    /// <summary>A polynomial in Newton's form, in t = (x - origin) / length, whose first two nodes are 0 and 1.</summary>
    private struct Newton
    {
        private readonly double origin, length;
        private Terms coefficients, places;
        private int count = 2;

        public Newton(double origin, double length, double value, double step)
        {
            (this.origin, this.length, LastTerm) = (origin, length, Math.Abs(step) / 2);
            (coefficients[0], coefficients[1], places[1]) = (value, step, 1);
        }

        /// <summary>The size of the highest term in the middle of the interval.</summary>
        public double LastTerm { get; private set; }

        /// <summary>The same for the next term, if that was refused.</summary>
        public double OmittedTerm { get; set; } = double.PositiveInfinity;

        public void Add(double coefficient, double place, double term)
        {
            (coefficients[count], places[count], LastTerm) = (coefficient, place, term);
            count++;
        }

        public readonly double At(double x, int derivative)
        {
            if (derivative >= count)
            {
                return 0;
            }

            // Horner's rule, carrying the derivatives along.
            double t = (x - origin) / length;
            Terms sums = default;
            for (int k = count - 1; k >= 0; k--)
            {
                for (int d = derivative; d > 0; d--)
                {
                    sums[d] = sums[d] * (t - places[k]) + d * sums[d - 1] / length;
                }

                sums[0] = sums[0] * (t - places[k]) + coefficients[k];
            }

            return sums[derivative];
        }
    }
}
