namespace HpcEdges.Cli;

/// <summary>The order of a date such as 03/01/2026.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>Gathers the time stamps of one column, since only all of them together say how they are to be read.</summary>
internal sealed class TimeColumn(TimeStamp first, int rows)
{
    // The wrong order turns each step of a day into one of a month. A weekend or a holiday is a far smaller gap.
    private const double ClearlySteadier = 7;

    private readonly double[] monthFirst = new double[rows];
    private bool isAmbiguous;

    public TimeKind Kind => first.Kind;

    /// <summary>Joins a column of dates and one of times of day beside it, and settles each other time of day.</summary>
    public static List<Column> Settle(
        List<(Column Column, TimeColumn? Stamps)> columns, DateOrder? order, Action<string> note)
    {
        List<Column> settled = [];
        for (int i = 0; i < columns.Count; i++)
        {
            (Column column, TimeColumn? stamps) = columns[i];
            (Column next, TimeColumn? nextStamps) = columns.ElementAtOrDefault(i + 1);
            if ((stamps?.Kind, nextStamps?.Kind) is (TimeKind.Date, TimeKind.Clock) or (TimeKind.Clock, TimeKind.Date))
            {
                (Column date, Column clock) = stamps!.Kind == TimeKind.Date ? (column, next) : (next, column);
                stamps = stamps.Kind == TimeKind.Date ? stamps : nextStamps!;
                note($"{date.Label} and {clock.Label} were joined into one time.");
                column = stamps.Join(date, clock);
                i++;
            }

            settled.Add(
                stamps is null || column.Fault is not null ? column
                : stamps.Kind == TimeKind.Date ? stamps.AsDates(column, order, note)
                : stamps.AsClock(column, note));
        }

        return settled;
    }

    /// <summary>Returns the reading with the day first, which the column keeps.</summary>
    public double Add(int row, TimeStamp stamp)
    {
        isAmbiguous |= stamp.DayFirst != stamp.MonthFirst;
        monthFirst[row] = stamp.MonthFirst;
        return stamp.DayFirst;
    }

    public void Skip(int row) => monthFirst[row] = MissingValues.Mark;

    /// <summary>The longest step over the usual one; infinite if time turns back.</summary>
    private static double Unevenness(double[] times)
    {
        double[] known = [.. times.Where(double.IsFinite)];
        double[] steps = [.. known.Zip(known.Skip(1), (a, b) => b - a).Where(step => step != 0).Order()];
        return steps.Length == 0 ? 1
            : steps[0] * steps[^1] < 0 ? double.PositiveInfinity
            : Math.Max(steps[0] / steps[steps.Length / 2], steps[^1] / steps[steps.Length / 2]);
    }

    private Column Join(Column date, Column clock)
    {
        for (int row = 0; row < rows; row++)
        {
            date.Real[row] += clock.Real[row];
            monthFirst[row] += clock.Real[row];
        }

        return date with { Fault = date.Fault ?? clock.Fault };
    }

    private Column AsDates(Column column, DateOrder? given, Action<string> note)
    {
        column = column with { Time = TimeKind.Date };
        if (!isAmbiguous)
        {
            return column;
        }

        bool Fits(double[] own, double[] other) => !own.Where((t, i) => double.IsNaN(t) && !double.IsNaN(other[i])).Any();
        (bool dayFits, bool monthFits) = (Fits(column.Real, monthFirst), Fits(monthFirst, column.Real));
        (double byDay, double byMonth) = (Unevenness(column.Real), Unevenness(monthFirst));
        DateOrder? order = given ?? (
            dayFits != monthFits ? (dayFits ? DateOrder.Dmy : DateOrder.Mdy)
            : first.IsDotted || ClearlySteadier * byDay < byMonth ? DateOrder.Dmy
            : ClearlySteadier * byMonth < byDay ? DateOrder.Mdy
            : null);
        if (order is null ? !dayFits : !(order == DateOrder.Dmy ? dayFits : monthFits))
        {
            string asked = given is { } stated ? $"the order {Names.Of(stated)}" : "one order of day and month";
            return column with { Fault = $"{column.Label} holds dates that do not all have {asked}." };
        }

        if (order is null)
        {
            string fault = $"{column.Label} holds dates whose order of day and month is not certain. ";
            return column with { Fault = fault + "Say which with --dates dmy or --dates mdy." };
        }

        if (given is null)
        {
            note($"{column.Label} was read with the {(order == DateOrder.Dmy ? "day" : "month")} first. "
                + "To state the order, pass --dates.");
        }

        return order == DateOrder.Dmy ? column : column with { Real = monthFirst };
    }

    private Column AsClock(Column column, Action<string> note)
    {
        if (first.LacksSeconds)
        {
            string fault = $"{column.Label} holds times that may be hours and minutes, or minutes and seconds. ";
            return column with { Fault = fault + "Write them as 12:30:05." };
        }

        (double[] times, double days, double last) = (column.Real, 0, double.NaN);
        for (int row = 0; row < times.Length; row++)
        {
            double step = times[row] + days * TimeStamp.Day - last;
            days += Math.Abs(step) > TimeStamp.Day / 2 ? -Math.Sign(step) : 0;
            times[row] += days * TimeStamp.Day;
            last = double.IsNaN(times[row]) ? last : times[row];
        }

        if (days != 0)
        {
            note($"{column.Label} passes midnight, and counts on from the first day.");
        }

        return column with { Time = TimeKind.Clock };
    }
}
