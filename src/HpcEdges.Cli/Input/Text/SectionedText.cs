using System.Globalization;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>
/// Reads the text formats whose headers say how their numbers are arranged, whatever the line breaks:
/// Octave's and Tecplot's.
/// </summary>
internal static partial class SectionedText
{
    // Both formats name their variables within the first few lines.
    private const int HeaderLines = 20;

    /// <summary>Null for any other text.</summary>
    public static List<Column>? Read(TextLines lines, Action<string> note)
    {
        string head = string.Join('\n', lines.Take(HeaderLines).Select(line => Text.Excerpt(line.Text, 200)));
        List<Column>? columns = OctaveVariable().IsMatch(head) ? FromOctave(Sections(lines), note)
            : TecplotVariables().IsMatch(head) ? FromTecplot(Sections(lines))
            : null;
        return columns?.Select((column, i) => column with { Number = i + 1 }).ToList();
    }

    /// <summary>Each run of numbers, with the lines of words above it.</summary>
    private static List<Section> Sections(TextLines lines)
    {
        List<Section> sections = [new(1)];
        foreach (Line line in lines.Where(line => line.Text.Trim().Length > 0))
        {
            string text = line.Text.Trim();
            if (text[0] != '"' && NumberSyntax.LooksNumeric(text))
            {
                sections[^1].AddNumbers(line);
                continue;
            }

            if (sections[^1].Real.Count > 0 || text.StartsWith("# name:", StringComparison.Ordinal))
            {
                sections.Add(new(line.Number));
            }

            sections[^1].Header.Append(text).Append('\n');
        }

        return [.. sections.Where(section => section.Real.Count > 0)];
    }

    private static List<Column> FromOctave(List<Section> sections, Action<string> note)
    {
        List<Column> columns = [];
        foreach (Section section in sections)
        {
            string header = section.Header.ToString(), name = OctaveVariable().Match(header).Groups[1].Value;
            (int? rows, int? width) = (Count(header, "rows"), Count(header, "columns"));
            if (header.Contains("range\n", StringComparison.Ordinal)
                && section.Real is [double start, double limit, double step]
                && (limit - start) / step is >= 0 and < 1e8)
            {
                columns.Add(new(
                    0,
                    name,
                    [.. Enumerable.Range(0, (int)((limit - start) / step + 1e-9) + 1).Select(i => start + i * step)]));
            }
            else if (rows is null || width is null || header.Contains("sparse", StringComparison.Ordinal))
            {
                note($"the variable {name} is no matrix, and was left out.");
            }
            else
            {
                List<Column> own = section.AsTable(rows.Value, width.Value, byColumn: false).Columns(null);
                columns.AddRange(own.Select((column, i) => column with { Name = own.Count == 1 ? name : $"{name}[{i}]" }));
            }
        }

        int longest = columns.Count > 0
            ? columns.Max(column => column.Real.Length)
            : throw new UserError("holds no matrix.");
        foreach (Column column in columns.Where(column => column.Real.Length < longest))
        {
            note($"{column.Label} has {column.Real.Length} values where others have {longest}, and was left out.");
        }

        return columns.FindAll(column => column.Real.Length == longest);
    }

    private static List<Column> FromTecplot(List<Section> zones)
    {
        string variables = zones.Count > 0
            ? TecplotVariables().Match(zones[0].Header.ToString()).Groups[1].Value
            : throw new UserError("holds no numbers.");
        string[] names = [.. TecplotName().Matches(variables).Select(name => name.Value.Trim('"', '\''))];
        List<Block> blocks = [];
        foreach (Section zone in zones)
        {
            string header = TecplotTitle()
                .Replace(zone.Header.ToString().Replace(variables, "", StringComparison.Ordinal), "");
            if (names.Length == 0 || Count(header, "J") > 1 || Count(header, "K") > 1 || TecplotUnread().IsMatch(header))
            {
                throw new UserError(
                    $"line {zone.LineNumber}: is a Tecplot zone that is not one row of points with named variables.");
            }

            int count = Count(header, "I") ?? zone.Real.Count / names.Length;
            List<Column> columns = zone.AsTable(count, names.Length, byColumn: TecplotBlock().IsMatch(header))
                .Columns(Layout.Columns);
            string title = TecplotTitle().Matches(zone.Header.ToString()).LastOrDefault()?.Groups[1].Value ?? "";
            blocks.Add(new(zone.LineNumber, title, [.. columns.Zip(names, (column, name) => column with { Name = name })]));
        }

        return Block.SideBySide(blocks);
    }

    private static int? Count(string header, string key) =>
        Regex.Match(header, $@"\b{key}\s*[:=]\s*([0-9]{{1,9}})\b", RegexOptions.IgnoreCase) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"^# name: (.*)\n# type: ", RegexOptions.Multiline)]
    private static partial Regex OctaveVariable();

    [GeneratedRegex(@"^\s*VARIABLES\s*=(.*(?:\n\s*"".*)*)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex TecplotVariables();

    [GeneratedRegex(@"""[^""]*""|'[^']*'|[^\s,]+")]
    private static partial Regex TecplotName();

    [GeneratedRegex(@"\b(?:T|TITLE)\s*=\s*""([^""]*)""", RegexOptions.IgnoreCase)]
    private static partial Regex TecplotTitle();

    [GeneratedRegex(@"\b(?:F|DATAPACKING)\s*=\s*BLOCK", RegexOptions.IgnoreCase)]
    private static partial Regex TecplotBlock();

    [GeneratedRegex(@"CELLCENTERED|VARSHARELIST|PASSIVEVARLIST|=\s*FE", RegexOptions.IgnoreCase)]
    private static partial Regex TecplotUnread();

    private sealed class Section(int lineNumber)
    {
        public int LineNumber => lineNumber;

        public System.Text.StringBuilder Header { get; } = new();

        public List<double> Real { get; } = [];

        private Dictionary<int, double> Imaginary { get; } = [];

        public void AddNumbers(Line line)
        {
            string[] cells = NumberSyntax.Tidy(line.Text).Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries);
            for (int i = 0; i < cells.Length; i++)
            {
                (double re, double im) =
                    NumberSyntax.Parse(line, i, cells[i] == "NA" ? "NaN" : cells[i], decimalComma: false);
                if (im != 0)
                {
                    Imaginary[Real.Count] = im;
                }

                Real.Add(re);
            }
        }

        public Table AsTable(int rows, int columns, bool byColumn) =>
            (long)rows * columns == Real.Count
                ? Table.Of(
                    [rows, columns], byColumn, 2,
                    index => index % 2 == 0
                        ? Real[index / 2]
                        : Imaginary.GetValueOrDefault(index / 2)) with
                {
                    IsComplex = Imaginary.Count > 0,
                }
                : throw new UserError(
                    $"line {lineNumber}: the header promises {rows} x {columns} numbers, and {Real.Count} follow.");
    }
}
