using System.Globalization;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>
/// A date, a time of day, or both, in seconds. A date such as 03/01/2026 has two readings, of which one may be NaN. All
/// others have the same one twice. Without a zone, a date is taken as UTC.
/// </summary>
internal readonly partial record struct TimeStamp(TimeKind Kind, double DayFirst, double MonthFirst)
{
    public const double Day = 86400;

    private const string MonthNames = "jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec";
    private const string Months = $"(?:{MonthNames})[a-z]{{0,6}}";
    private const string Date =
        @"(?:(?<year>[0-9]{4})(?:[-/.](?<month>[0-9]{1,2})[-/.](?<day>[0-9]{1,2})|[-/](?<month>[0-9]{2}))"
        + @"|(?<one>[0-9]{1,2})(?<mark>[-/.])(?<other>[0-9]{1,2})[-/.](?<year>[0-9]{4})"
        + @"|(?:(?<day>[0-9]{1,2})[-/]?)?(?<name>" + Months + @")[-/]?(?<year>[0-9]{4}))";

    private const string Clock =
        @"(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-6][0-9](?:[.,][0-9]+)?))?(?<half>[ap]m)?"
        + @"(?:z|utc|(?<zone>[-+][0-9]{2})(?::?(?<zoneMinute>[0-9]{2}))?)?";

    /// <summary>It is a time such as 12:30, which alone may be hours and minutes or minutes and seconds.</summary>
    public bool LacksSeconds { get; private init; }

    /// <summary>It is a date such as 01.03.2026, whose day comes first wherever that form is used.</summary>
    public bool IsDotted { get; private init; }

    /// <summary>Null unless the cell is one, in the form that <see cref="Join"/> gives.</summary>
    public static TimeStamp? Parse(string cell)
    {
        Match match = Whole().Match(cell);
        if (!match.Success)
        {
            return null;
        }

        double Part(string name, double otherwise = 0) => match.Groups[name] is { Success: true } part
            ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : otherwise;
        string half = match.Groups["half"].Value, zone = match.Groups["zone"].Value, name = match.Groups["name"].Value;
        double hour = half.Length == 0 ? Part("hour") : Part("hour") % 12 + (half[0] is 'p' or 'P' ? 12 : 0);
        double zoneMinutes = 60 * Part("zone") + (zone.StartsWith('-') ? -1 : 1) * Part("zoneMinute");
        double clock = 3600 * hour + 60 * (Part("minute") - zoneMinutes) + Part("second");
        if (!match.Groups["year"].Success)
        {
            return new(TimeKind.Clock, clock, clock) { LacksSeconds = !match.Groups["second"].Success && half.Length == 0 };
        }

        double month = name.Length == 0
            ? Part("month")
            : MonthNames.IndexOf(name[..3], StringComparison.OrdinalIgnoreCase) / 4 + 1;
        double dayFirst = Midnight(Part("year"), Part("other", month), Part("one", Part("day", 1)));
        double monthFirst = Midnight(Part("year"), Part("one", month), Part("other", Part("day", 1)));
        return double.IsNaN(dayFirst) && double.IsNaN(monthFirst)
            ? null
            : new(TimeKind.Date, dayFirst + clock, monthFirst + clock) { IsDotted = match.Groups["mark"].Value == "." };
    }

    /// <summary>Makes one word of each time stamp in a line.</summary>
    public static string Join(string line)
    {
        if (line.Contains(' ') && line.Any(letter => letter is not ('e' or 'E') && char.IsLetter(letter)))
        {
            line = SpacedName().Replace(line, "${day}-${name}-${year}");
        }

        return line.Contains(':') ? SpacedSuffix().Replace(SpacedClock().Replace(line, "${date}T"), "$1") : line;
    }

    /// <summary>A line with a zero for each time stamp, whose marks say nothing about those of the numbers.</summary>
    public static string Blank(string line) => line.AsSpan().ContainsAny(":./") ? Anywhere().Replace(line, "0") : line;

    public static bool StartsWithMonth(string line) => NamedStart().IsMatch(line);

    /// <summary>Whether a cell is a date that cannot be read, since any of its parts could be the year.</summary>
    public static bool HasShortYear(string cell) => ShortYear().IsMatch(cell);

    private static double Midnight(double year, double month, double day) =>
        year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth((int)year, (int)month)
            ? (new DateTime((int)year, (int)month, (int)day) - DateTime.UnixEpoch).TotalSeconds
            : double.NaN;

    [GeneratedRegex($"^(?:{Date}(?:T{Clock})?|{Clock})$", RegexOptions.IgnoreCase)]
    private static partial Regex Whole();

    [GeneratedRegex(
        $@"(?<![0-9.])(?:{Date}(?![0-9.])T?|[0-9]{{1,2}}[./][0-9]{{1,2}}[./][0-9]{{2}}\b)"
            + @"|(?:[0-9]{1,2}:)+[0-9]{2}(?:\.[0-9]+)?",
        RegexOptions.IgnoreCase)]
    private static partial Regex Anywhere();

    [GeneratedRegex(
        $@"\b(?:(?<day>[0-9]{{1,2}})\.? (?<name>{Months})|(?<name>{Months})\.? (?<day>[0-9]{{1,2}}))"
            + @",? (?<year>[0-9]{4})\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex SpacedName();

    [GeneratedRegex($"(?<date>{Date}) +(?=[0-9]{{1,2}}:)", RegexOptions.IgnoreCase)]
    private static partial Regex SpacedClock();

    [GeneratedRegex(@"(?<=:[0-9.]{2,12}) ([ap]m|utc|[-+][0-9]{2}:[0-9]{2})\b", RegexOptions.IgnoreCase)]
    private static partial Regex SpacedSuffix();

    [GeneratedRegex(
        $@"^""?(?:[0-9]{{1,2}}\.? )?{Months}(?:[-/ ]|\.? [0-9]{{1,2}},? )[0-9]{{4}}\b.*[0-9]", RegexOptions.IgnoreCase)]
    private static partial Regex NamedStart();

    [GeneratedRegex($@"^[0-9]{{1,2}}([-/.])(?:[0-9]{{1,2}}|{Months})\1[0-9]{{2}}\b", RegexOptions.IgnoreCase)]
    private static partial Regex ShortYear();
}
