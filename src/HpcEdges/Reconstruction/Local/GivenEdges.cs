namespace HpcEdges;

/// <summary>Rebuilds samples at any x with a jump at each of the given places, and at no others.</summary>
internal static class GivenEdges
{
    // Twice the terms of the highest polynomial that carries a side up to its edge, so that its error can be told.
    private const int MostSamples = 8, MostTerms = 4;

    public static Rebuilt Build(Cells cells, ReadOnlySpan<double> places, double[][] values, ReadOnlySpan<double> given)
    {
        double[] x = places.ToArray(), locations = given.ToArray();
        cells.Domain.CheckPoints(locations, false, "edges");
        Array.Sort(locations);

        // A sample that lies on an edge belongs to its right side.
        int[] starts = [0, .. locations.Select(edge => Sorted.CountUpTo(x, Math.BitDecrement(edge))), x.Length];
        (Edge[] edges, Limit[] limits) = (new Edge[locations.Length], new Limit[locations.Length]);
        for (int e = 0; e < edges.Length; e++)
        {
            (double location, int first) = (locations[e], starts[e + 1]);
            if (first == starts[e] || first == starts[e + 2] || location >= x[^1])
            {
                Check.Fail("edges", $"edges has {location}, which lacks a sample between it and the next edge or an end.");
            }

            Range left = Math.Max(starts[e], first - MostSamples)..first;
            Range right = first..Math.Min(starts[e + 2], first + MostSamples);
            (double Value, double Error) Side(Range side, int c) =>
                c < values.Length ? Extend(x[side], values[c][side], location) : (0, 0);
            var (before, after) = (Side(left, 0), Side(right, 0));
            (double imaginaryBefore, double imaginaryAfter) = (Side(left, 1).Value, Side(right, 1).Value);
            double share = (location - x[first - 1]) / (x[first] - x[first - 1]);
            double place = double.Lerp(cells.Centre(first - 1), cells.Centre(first), Math.Min(share, 1 - 1e-9));
            limits[e] = new(place, location, (before.Value, imaginaryBefore), (after.Value, imaginaryAfter));
            edges[e] = new(
                location, after.Value - before.Value, imaginaryAfter - imaginaryBefore, 0,
                double.Hypot(before.Error, after.Error));
        }

        Nodes nodes = new(cells, values, limits);
        Interpolant curve = new(nodes, 0);
        double error = Enumerable.Range(0, values.Length).Max(c => curve.Examine(c, 0, nodes.Count).LargestError);
        return new(
            curve, edges, Rebuilt.PiecesOf(cells.Domain, edges, _ => edges.Length > 0 ? Correction.Mild : Correction.None),
            error + edges.Select(edge => edge.JumpError).DefaultIfEmpty().Max());
    }

    /// <summary>
    /// The value at a place of the least-squares polynomial whose standard error there is smallest. Its terms are made
    /// orthogonal over the samples one by one, and the last entry of each is its value at the place.
    /// </summary>
    private static (double Value, double Error) Extend(double[] x, double[] y, double place)
    {
        double[] t = [.. x.Append(place).Select(each => (each - x[0]) / Math.Max(x[^1] - x[0], double.Epsilon))];
        double Dot(double[] a, double[] b) => Enumerable.Range(0, x.Length).Sum(i => a[i] * b[i]);
        double[] Less(double[] a, double[] b, double times) => [.. a.Zip(b, (p, q) => p - times * q)];
        double unit = Math.Max(y.Max(Math.Abs), double.Epsilon), leverage = 0;
        double[] rest = [.. y.Select(value => value / unit), 0];
        List<double[]> terms = [];
        (double Value, double Error) best = (y[0], x.Length == 1 ? 0 : double.PositiveInfinity);
        while (terms.Count < Math.Min(MostTerms, x.Length - 1))
        {
            double[] raw = [.. t.Select(each => Math.Pow(each, terms.Count))];
            double[] term = terms.Aggregate(raw, (own, other) => Less(own, other, Dot(own, other) / Dot(other, other)));
            terms.Add(term);
            rest = Less(rest, term, Dot(rest, term) / Dot(term, term));
            leverage += term[^1] * term[^1] / Dot(term, term);
            double error = unit * Math.Sqrt(leverage * Dot(rest, rest) / (x.Length - terms.Count));
            best = error < best.Error ? (-rest[^1] * unit, error) : best;
        }

        return best;
    }
}
