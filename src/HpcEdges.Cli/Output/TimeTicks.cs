using System.Globalization;
using ScottPlot.TickGenerators;

namespace HpcEdges.Cli;

/// <summary>Ticks at round times, for an axis that counts seconds from an offset.</summary>
internal static class TimeTicks
{
    private const int MostTicks = 7;
    private const double Day = TimeStamp.Day, Month = 30.4375 * Day;

    private static readonly double[] Steps =
        [1, 2, 5, 15, 30, 60, 120, 300, 900, 1800, 3600, 7200, 10800, 21600, Day / 2, Day, 2 * Day, 7 * Day, 14 * Day];

    private static readonly int[] MonthSteps = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24000];

    public static NumericManual Over(double first, double last, TimeKind time, double offset)
    {
        double least = (last - first) / MostTicks;
        NumericManual ticks = new();
        var round = least <= Steps[^1] ? Even(first, last, least, time) : Months(first, last, least);
        foreach ((double place, string label) in round)
        {
            ticks.AddMajor(place - offset, label);
        }

        return ticks;
    }

    private static IEnumerable<(double, string)> Even(double first, double last, double least, TimeKind time)
    {
        double step = least < 1 ? Math.Pow(10, Math.Ceiling(Math.Log10(least))) : Steps.First(each => each >= least);
        return
            from count in Enumerable.Range(0, MostTicks + 1)
            let place = (Math.Ceiling(first / step) + count) * step
            let stamp = Rounding.Stamp(place, time, 6).Replace('T', ' ')
            where place <= last
            select (place, time == TimeKind.Date && step >= Day ? stamp[..10] : step >= 60 ? stamp[..^3] : stamp);
    }

    private static IEnumerable<(double, string)> Months(double first, double last, double least)
    {
        int step = MonthSteps.First(each => each * Month >= least);
        DateTime start = DateTime.UnixEpoch.AddSeconds(first);
        return
            from count in Enumerable.Range(0, MostTicks + 2)
            let month = ((12 * start.Year + start.Month - 1) / step + count) * step
            where month / 12 is >= 1 and <= 9999
            let date = new DateTime(month / 12, month % 12 + 1, 1)
            let place = (date - DateTime.UnixEpoch).TotalSeconds
            where place >= first && place <= last
            select (place, date.ToString(step < 12 ? "yyyy-MM" : "yyyy", CultureInfo.InvariantCulture));
    }
}
