using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>
/// The grid and domain that an x column lies on. <paramref name="RepeatsEnd"/>: the last row is the
/// first again, a period on.
/// </summary>
internal sealed record GridFit(GridKind Kind, Domain Domain, bool RepeatsEnd = false)
{
    // In mean cells. Rounding x to four digits stays inside this; the polynomial grids differ from one another by more.
    private const double Tolerance = 0.03;

    /// <summary>
    /// <paramref name="x"/> rises. What the user gave must agree with it.
    /// Null if it lies on no grid, and none was given.
    /// </summary>
    public static GridFit? Of(double[] x, List<Column> values, GridKind? kind, Domain? domain, bool isTime)
    {
        double cell = (x[^1] - x[0]) / (x.Length - 1);
        (GridKind Kind, double Lower, double Upper, double Miss)[] fits =
            [.. Candidates(x, cell, kind).Select(k => Fit(x, k)).OrderBy(fit => fit.Miss)];
        double evenMiss = fits.First(fit => fit.Kind == GridKind.Uniform).Miss;
        double tolerance = evenMiss > Tolerance * cell && IsEven(x) ? evenMiss : Tolerance * cell;
        if (kind is null && !(fits[0].Miss <= tolerance))
        {
            return null;
        }

        var best = kind is null
            ? fits[0]
            : fits.First(fit => fit.Kind == (kind == GridKind.Periodic ? GridKind.Uniform : kind));
        if (!(best.Miss <= tolerance && best.Miss <= 10 * fits[0].Miss + 1e-6 * cell))
        {
            throw new UserError(fits[0].Miss <= tolerance
                ? $"the x column lies on {Describe(fits[0].Kind)} grid, which contradicts --grid {Names.Of(kind!.Value)}."
                : $"the x column fits no grid: the nearest is {Describe(fits[0].Kind)} one, "
                    + $"and is off by up to {fits[0].Miss / cell:G2} cells. A row may be missing. "
                    + "Without --grid, the samples are used where they lie.");
        }

        double slack = 3 * best.Miss + 1e-13 * Math.Max(Math.Abs(x[0]), Math.Abs(x[^1]));
        double step = (best.Upper - best.Lower) / (x.Length - 1);
        GridFit closed = new(best.Kind, Round(best.Lower, best.Upper, slack));
        GridFit[] Periods() =>
        [
            new(GridKind.Periodic, Round(best.Lower, best.Upper + step, slack)),
            new(GridKind.Periodic, closed.Domain, RepeatsEnd: true),
        ];
        GridFit[] readings = best.Kind == GridKind.Uniform ? [.. Periods(), closed] : [closed];
        GridFit[] allowed =
        [
            .. readings.Where(
                r => (kind is null || r.Kind == kind)
                    && (domain is not { } d || Agree(d, r.Domain, slack + Tolerance * cell))),
        ];

        // A finite-volume solver gives the centres of its cells, which lie half a cell inside its domain.
        if (allowed.Length == 0
            && best.Kind == GridKind.Uniform
            && domain is { } outer
            && Agree(outer, new(best.Lower - step / 2, best.Upper + step / 2), slack + tolerance))
        {
            double half = (outer.Upper - outer.Lower) / x.Length / 2;
            bool isPeriodic = kind == GridKind.Periodic || (kind is null && Parts(values).All(IsSeamSmooth));
            return new(
                isPeriodic ? GridKind.Periodic : GridKind.Uniform,
                new(outer.Lower + half, outer.Upper + (isPeriodic ? half : -half)));
        }

        if (allowed.Length == 0)
        {
            Domain found = readings.First(r => kind is null || r.Kind == kind).Domain;
            throw new UserError(
                $"the x column gives the domain {found.Lower} to {found.Upper}, "
                    + $"which contradicts --domain {domain?.Lower} {domain?.Upper}.");
        }

        GridFit chosen = best.Kind == GridKind.Uniform
            ? ChooseEquispaced(allowed, values, slack, kind is not null, isTime)
            : closed;
        return chosen with { Domain = domain ?? chosen.Domain };
    }

    /// <summary>Polynomial grids are costly to lay out, and their first step is far below the mean.</summary>
    private static IEnumerable<GridKind> Candidates(double[] x, double cell, GridKind? given) =>
        Enum.GetValues<GridKind>()
            .Where(kind => kind == GridKind.Uniform
                || (kind != GridKind.Periodic && (kind == given || x.Length < 64 || x[1] - x[0] < cell / 2)));

    /// <summary>By the library's rule. An x that it refuses gets its message when the mesh is made.</summary>
    private static bool IsEven(double[] x)
    {
        try
        {
            return Mesh.OfPoints(x).IsEven;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static double Largest(double[] values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = double.MaxNative(largest, Math.Abs(value));
        }

        return largest;
    }

    private static double[][] Parts(List<Column> values) =>
        [.. values.SelectMany(column => new[] { column.Real, column.Imaginary }).OfType<double[]>()];

    /// <summary>Whether the step from the last value to the first is no larger than those beside it allow.</summary>
    private static bool IsSeamSmooth(double[] u) =>
        Math.Abs(u[0] - u[^1]) <= 3 * Math.Max(Math.Abs(u[1] - u[0]), Math.Abs(u[^1] - u[^2]));

    private static string Describe(GridKind kind) => kind == GridKind.Uniform ? "an equally spaced" : $"a {Names.Of(kind)}";

    private static bool Agree(Domain a, Domain b, double slack) =>
        Math.Abs(a.Lower - b.Lower) <= slack && Math.Abs(a.Upper - b.Upper) <= slack;

    /// <summary>
    /// Equal steps may be a period without its end, a period with it, or no period.
    /// The rounder length and the values at the ends tell.
    /// </summary>
    private static GridFit ChooseEquispaced(
        GridFit[] allowed, List<Column> values, double slack, bool kindGiven, bool isTime)
    {
        GridFit? open = allowed.FirstOrDefault(r => r.Kind == GridKind.Periodic && !r.RepeatsEnd);
        GridFit? repeated = allowed.FirstOrDefault(r => r.RepeatsEnd);
        GridFit? uniform = allowed.FirstOrDefault(r => r.Kind == GridKind.Uniform);
        double[][] parts = Parts(values);

        // Equal to the six digits that most programs print.
        bool endsEqual = parts.All(u => Math.Abs(u[0] - u[^1]) <= 1e-6 * Largest(u));
        bool seamSmooth = parts.All(IsSeamSmooth);
        int openIsRounder = open is null ? -99 : (repeated ?? uniform) is not { } other ? 99
            : Shortest(other.Domain.Upper - other.Domain.Lower, slack).Digits
                - Shortest(open.Domain.Upper - open.Domain.Lower, slack).Digits;
        if (kindGiven)
        {
            return uniform ?? (repeated is not null && endsEqual && openIsRounder <= 0 ? repeated : open)
                ?? throw new UserError(
                    "the x column includes both ends of the period, but the values there differ. "
                        + "Remove the last row, or pass --grid uniform.");
        }

        // Only values that run on across the seam leave it in doubt. Flat ends give the same edges either way.
        bool runsOn = parts.All(
            u => Math.Abs(u[0] - 2 * u[^1] + u[^2]) + Math.Abs(u[1] - 2 * u[0] + u[^1]) < Math.Abs(u[0] - u[^1]));
        return isTime && uniform is not null ? uniform
            : openIsRounder == 99 || (openIsRounder >= 2 && seamSmooth) ? open!
            : openIsRounder <= -2 ? (endsEqual ? repeated! : uniform!)
            : !runsOn ? uniform!
            : throw new UserError(
                "the x column is equally spaced, but does not show whether the data is periodic. "
                    + "Say which with --grid periodic or --grid uniform.");
    }

    private static (GridKind Kind, double Lower, double Upper, double Miss) Fit(double[] x, GridKind kind)
    {
        // Every grid is symmetric on [-1, 1], so the least-squares line needs only these sums.
        double[]? unit = kind == GridKind.Uniform ? null : new Grid(kind, x.Length).GetPoints();
        (double middle, double step, double moment, double norm, double miss) = (0, 2.0 / (x.Length - 1), 0, 0, 0);
        for (int i = 0; i < x.Length; i++)
        {
            double y = unit is null ? i * step - 1 : unit[i];
            (middle, moment, norm) = (middle + (x[i] - x[0]), moment + (x[i] - x[0]) * y, norm + y * y);
        }

        (middle, double half) = (x[0] + middle / x.Length, moment / norm);
        for (int i = 0; i < x.Length; i++)
        {
            miss = double.MaxNative(miss, Math.Abs(x[i] - middle - half * (unit is null ? i * step - 1 : unit[i])));
        }

        return (kind, middle - half, middle + half, double.IsFinite(half) ? miss : double.NaN);
    }

    private static Domain Round(double lower, double upper, double slack) =>
        new(Shortest(lower, slack).Value, Shortest(upper, slack).Value);

    /// <summary>
    /// The number, or multiple of pi, with the fewest digits within <paramref name="slack"/>: what the file's
    /// writer most likely meant.
    /// </summary>
    private static (double Value, int Digits) Shortest(double value, double slack)
    {
        for (int digits = 0; digits <= 15; digits++)
        {
            foreach (double unit in digits <= 2 ? new[] { 1, Math.PI } : [1])
            {
                double rounded = digits == 0
                    ? 0
                    : unit * double.Parse(
                        (value / unit).ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
                if (Math.Abs(rounded - value) <= slack)
                {
                    return (rounded, digits);
                }
            }
        }

        return (value, 17);
    }
}
