namespace HpcEdges;

/// <summary>
/// The one rule for even spacing. Places are even if they lie on a line to the precision that they were given in.
/// </summary>
internal static class Spacing
{
    // No edge is placed more closely than this share of a cell, so a smaller unevenness cannot matter.
    private const double Negligible = 1e-6;

    // Coarser digits could hide a missing sample, so such places are taken as they are, unless they tie and cannot be.
    private const double CoarsestRounding = 0.5;

    /// <summary>The places rise or fall, and may tie.</summary>
    public static bool IsEven(ReadOnlySpan<double> places)
    {
        double step = (places[^1] - places[0]) / (places.Length - 1), miss = 0;
        int ties = 0;
        for (int i = 1; i < places.Length; i++)
        {
            miss = Math.Max(miss, Math.Abs(places[i] - places[0] - i * step));
            ties += places[i] == places[i - 1] ? 1 : 0;
        }

        if (miss <= Negligible * Math.Abs(step))
        {
            return step != 0;
        }

        // Both ends are rounded too, so a place may miss the line between them by a whole unit.
        double precision = PrecisionOf(places, miss);
        return ties == 0
            ? precision <= CoarsestRounding * Math.Abs(step)
            : ties > 1 && double.IsFinite(precision) && !AreFaces(places);
    }

    /// <summary>
    /// The unit of the last digit that places were kept with, if that is at least the miss; otherwise infinity.
    /// </summary>
    private static double PrecisionOf(ReadOnlySpan<double> places, double miss)
    {
        const double RoundingsInASum = 4;
        double largest = Math.Max(Math.Abs(places[0]), Math.Abs(places[^1]));
        double ofDoubles = RoundingsInASum * (Math.BitIncrement(largest) - largest);
        double ofSingles = RoundingsInASum / 2 * (MathF.BitIncrement((float)largest) - (float)largest);
        double digit = Math.Pow(10, Math.Ceiling(Math.Log10(miss - ofDoubles)));
        bool areSingles = miss <= ofSingles, areDecimals = true;
        foreach (double place in places)
        {
            areSingles &= (float)place == place;

            // A fixed number of significant digits gives the places nearer to zero more decimals.
            double unit =
                digit / Math.Pow(10, Math.Floor(Math.Log10(largest)) - Math.Floor(Math.Log10(Math.Abs(place) + digit)));
            areDecimals = areDecimals && Math.Abs(Math.IEEERemainder(place, unit)) <= Math.Min(ofDoubles, unit / 100);
            if (!areSingles && !areDecimals)
            {
                break;
            }
        }

        return miss <= ofDoubles ? ofDoubles : areSingles ? ofSingles : areDecimals ? digit : double.PositiveInfinity;
    }

    /// <summary>Elements with a node at each end give every inner place twice.</summary>
    private static bool AreFaces(ReadOnlySpan<double> places)
    {
        bool areFaces = places.Length % 2 == 0;
        for (int i = 1; areFaces && i < places.Length; i++)
        {
            areFaces = places[i] == places[i - 1] == (i % 2 == 0);
        }

        return areFaces;
    }
}
