using System.Globalization;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>Sorts a file's columns into the one that gives x or the mode number, and those that hold series.</summary>
internal static partial class ColumnRoles
{
    /// <summary>Takes the x column, or the column of mode numbers, out of <paramref name="columns"/>.</summary>
    public static Column? TakeAxis(
        List<Column> columns, string? chosen, IEnumerable<string> wanted, bool areModes, Action<string> note)
    {
        List<Column> asked = [.. wanted.SelectMany(name => FindAll(columns, name))];
        Column? axis = chosen == "none" ? null
            : chosen is not null ? Find(columns, chosen, "--x-column")
            : areModes ? NamedModes(columns)
            : NamedAxis(columns, asked, note);
        columns.RemoveAll(column => column.IsAside && column != axis && !asked.Contains(column));
        if (chosen == "none" && columns.Count > 0)
        {
            return null;
        }

        // A row counter, as pandas and spreadsheets add, is neither x nor data.
        if (!areModes && columns is [{ Name: { } name } counter, _, ..] && counter != axis && !asked.Contains(counter)
            && CounterName().IsMatch(name) && Counts(counter))
        {
            columns.RemoveAt(0);
        }

        if (axis is null && columns is [var first, _, ..] && !asked.Contains(first))
        {
            axis = areModes ? (Counts(first) ? first : null) : UnnamedAxis(columns, asked);
            if (axis is not null)
            {
                note($"{axis.Label} was read as {(areModes ? "the mode number" : "x")}. "
                    + "If it is data, pass --x-column none.");
            }
        }

        if (axis is not null && !(areModes ? Counts(axis.Sound()) : IsMonotone(axis.Sound())))
        {
            throw new UserError(
                $"{axis.Label} should hold "
                    + $"{(areModes ? "mode numbers that rise by 1" : "x, but neither rises nor falls throughout")}. "
                    + "If it is data, pass --x-column none.");
        }

        columns.RemoveAll(column => column == axis);
        return columns.Count > 0
            ? axis
            : throw new UserError(
                $"has no column of values beside {(areModes ? "the mode numbers" : "x")}. "
                    + "If that is the data, pass --x-column none.");
    }

    /// <summary>The places of the columns that can be neither x nor a wanted series, by their names alone.</summary>
    public static IEnumerable<int> Unused(string[] names, InputSettings settings)
    {
        // The first may be a counter or a date, and x or a time of day may follow.
        const int Leading = 3;
        string[] asked = settings.XColumn is null or "none" ? settings.Columns : [.. settings.Columns, settings.XColumn];
        bool MayServe(string name) =>
            asked.Contains(name, StringComparer.OrdinalIgnoreCase) || IsAxisName(name) || PlaceName().IsMatch(name)
                || ModeName().IsMatch(name) || ParaViewLine.IsOwn(name);
        return settings.Columns.Length > 0 && asked.All(name => names.Contains(name, StringComparer.OrdinalIgnoreCase))
            ? Enumerable.Range(0, names.Length).Where(place => place >= Leading && !MayServe(names[place]))
            : [];
    }

    /// <summary>The wanted columns, with real and imaginary ones joined if asked or if their names say so.</summary>
    public static List<Column> Series(List<Column> columns, string[] wanted, bool pair)
    {
        List<Column> chosen = wanted.Length == 0 ? columns : [.. wanted.SelectMany(name => FindAll(columns, name))];
        List<Column> series = [];
        if (pair && (chosen.Count % 2 == 1 || chosen.Any(column => column.Imaginary is not null)))
        {
            throw new UserError(
                "--complex needs pairs of real and imaginary columns, "
                    + $"but there {(chosen.Count == 1 ? "is 1 column" : $"are {chosen.Count} columns")} of values.");
        }

        for (int i = 0; i < chosen.Count; i++)
        {
            bool named = i + 1 < chosen.Count
                && RealName().IsMatch(chosen[i].Name ?? "")
                && ImaginaryName().IsMatch(chosen[i + 1].Name ?? "");
            series.Add(pair || named ? Joined(chosen[i], chosen[++i]) : chosen[i]);
        }

        return series;
    }

    public static bool IsAxisName(string? name) => name is not null && AxisName().IsMatch(name);

    /// <summary>
    /// Rounding may tie the crowded points at the ends of a polynomial grid, and DG output repeats each face.
    /// </summary>
    public static bool IsMonotone(Column column)
    {
        double[] x = MissingValues.AreIn(column.Real) ? Array.FindAll(column.Real, double.IsFinite) : column.Real;
        (int ties, int reversals) = (0, 0);
        for (int i = 1; i < x.Length; i++)
        {
            ties += x[i] == x[i - 1] ? 1 : 0;
            reversals += (x[^1] > x[0] ? x[i] < x[i - 1] : x[i] > x[i - 1]) ? 1 : 0;
        }

        bool isPlain = reversals == 0 && 10 * ties < x.Length;
        return column.Imaginary is null
            && x.Length >= 3
            && (isPlain || MeshLoader.RepeatedEvery(x[^1] > x[0] ? x : [.. x.Reverse()]) is not null);
    }

    /// <summary>A value that lacks either part is a gap.</summary>
    private static Column Joined(Column real, Column imaginary) => real with
    {
        Real = [.. real.Real.Zip(imaginary.Real, (re, im) => double.IsNaN(im) ? im : re)],
        Imaginary = imaginary.Real,
        Fault = real.Fault ?? imaginary.Fault,
        FirstNaN = real.FirstNaN ?? imaginary.FirstNaN,
    };

    /// <summary>
    /// The first column, if it rises or falls. If a later one does too, the names must settle which is x: a variable
    /// may rise as well.
    /// </summary>
    private static Column? UnnamedAxis(List<Column> columns, List<Column> asked)
    {
        Column first = columns[0];
        if (first.Fault is not null && asked.Count > 0)
        {
            return first;
        }

        bool firstRises = IsMonotone(first);
        if (first.Name is null || first.Variable is not null || (firstRises && PlaceName().IsMatch(first.Name)))
        {
            return firstRises ? first : null;
        }

        List<Column> rising =
            columns.FindAll(column => !asked.Contains(column) && column.Fault is null && IsMonotone(column));
        List<Column> places = rising.FindAll(column => PlaceName().IsMatch(column.Name ?? ""));
        List<Column> rivals = places.Count > 0 ? places : rising.FindAll(column => column != first && IsEven(column));
        return places.Count == 1 ? places[0]
            : places.Count > 1 || (firstRises && rivals.Count > 0)
                ? throw Unsettled([.. rivals.Prepend(first).Distinct().Where(IsMonotone)])
            : firstRises ? first
            : null;
    }

    private static UserError Unsettled(List<Column> rivals) => UserError.Usage(
        $"Each of {string.Join(", ", rivals.Select(column => column.Label))} could be x. Say which with --x-column.");

    /// <summary>Equal steps, to a hundredth of one, are a sign of x that a variable seldom shows.</summary>
    private static bool IsEven(Column column)
    {
        double[] x = column.Real;
        double step = (x[^1] - x[0]) / (x.Length - 1);
        return !x.Where((place, i) => !(Math.Abs(place - x[0] - i * step) <= Math.Abs(step) / 100)).Any();
    }

    private static Column? NamedModes(List<Column> columns) =>
        columns.Find(
            column => column.Name is not null && ModeName().IsMatch(column.Name) && (columns.Count > 1 || Counts(column)));

    /// <summary>
    /// A constant column with the name of an axis says when or where the whole series is, and is left out.
    /// </summary>
    private static Column? NamedAxis(List<Column> columns, List<Column> asked, Action<string> note)
    {
        Column? stated = columns.Find(column => column.IsAxis)
            ?? columns.Find(column => ParaViewLine.IsPoint(column.Name) && IsMonotone(column));
        if (stated is not null)
        {
            note($"{stated.Label} was read as x. If it is not, pass --x-column.");
            return stated;
        }

        // Without names, only the first column can be a snapshot's time, and only if x follows.
        Column? unnamedTime = columns is [{ Name: null } first, var second, _, ..] && IsMonotone(second) ? first : null;
        foreach (Column column in columns.FindAll(
            c => (IsNamedAxis(c) || c == unnamedTime)
                && !asked.Contains(c)
                && c.Real.All(value => value == c.Real[0])))
        {
            if (columns.Count > 1)
            {
                note($"{column.Label} is constant, and was left out.");
                columns.Remove(column);
            }
        }

        List<Column> named = columns.FindAll(IsNamedAxis);
        if (named.Count == 0 || (columns.Count == 1 && !IsMonotone(columns[0])))
        {
            return null;
        }

        // Of several, the one that rises or falls and was not asked for as data is x.
        Column axis = named.Count == 1 ? named[0] : named.Find(c => !asked.Contains(c) && IsMonotone(c)) ?? named[0];
        if (named.Count > 1)
        {
            note($"{axis.Label} was read as x. For another, pass --x-column.");
        }

        return axis;
    }

    private static bool IsNamedAxis(Column column) => column.Time != TimeKind.None || IsAxisName(column.Name);

    /// <summary>One column, or every snapshot of a variable.</summary>
    private static List<Column> FindAll(List<Column> columns, string name) =>
        columns.FindAll(column => column.Variable == name) is { Count: > 0 } snapshots
            ? snapshots
            : [Find(columns, name, "--column")];

    private static Column Find(List<Column> columns, string name, string option)
    {
        List<Column> named = columns.FindAll(column => column.Name == name);
        named = named.Count > 0
            ? named
            : columns.FindAll(column => string.Equals(column.Name, name, StringComparison.OrdinalIgnoreCase));
        named = named.Count > 0
            ? named
            : columns.FindAll(column => column.Number.ToString(CultureInfo.InvariantCulture) == name);
        return named.Count == 1
            ? named[0]
            : throw new UserError(
                $"{option} {name} names {(named.Count == 0 ? "no column" : "several columns")}. Use a number or a "
                    + $"name from: {string.Join(", ", columns.Take(20).Select(c => $"{c.Number} {c.Name}".Trim()))}.");
    }

    private static bool Counts(Column column) =>
        column.Imaginary is null
            && double.IsInteger(column.Real[0])
            && column.Real.Zip(column.Real.Skip(1), (a, b) => b - a).All(step => step == 1);

    /// <summary>A capital T is a temperature.</summary>
    [GeneratedRegex(@"^(?:x|(?-i:t)|time|pos|position)\s*(?:$|[(\[/])", RegexOptions.IgnoreCase)]
    private static partial Regex AxisName();

    /// <summary>Names of a place or a time that a column of data may have too.</summary>
    [GeneratedRegex(
        @"^(?:[xyzrs]|radius|depth|height|altitude|dist(?:ance)?|arc.?length|coord(?:inate)?.?[xyz]?|[xyz].?coord\w*"
            + @"|points.[012]|lon(?:gitude)?|lat(?:itude)?|wavelength|freq(?:uency)?|angle|theta|year|date\w*|time\w*)"
            + @"(?:$|[\s_(\[/])",
        RegexOptions.IgnoreCase)]
    private static partial Regex PlaceName();

    [GeneratedRegex(@"^(?:k|n|mode|degree)$", RegexOptions.IgnoreCase)]
    private static partial Regex ModeName();

    [GeneratedRegex(@"^(?:|i|j|n|id|index|row|#|no\.?)$", RegexOptions.IgnoreCase)]
    private static partial Regex CounterName();

    [GeneratedRegex(@"(?<![a-z])re(?:al)?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex RealName();

    [GeneratedRegex(@"(?<![a-z])im(?:ag|aginary)?(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex ImaginaryName();
}
