using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace HpcEdges.Cli;

/// <summary>
/// Reads columns of numbers from text, under any titles, header and comments. Every other line is data, or an error.
/// </summary>
internal sealed partial class TextTable
{
    // The dialect is judged on this many lines of each kind: the first ones, those with a comma, and those with a point.
    private const int SampleLines = 500;

    private const string UnitSymbol =
        "(?:[kMGmcunµμh]?(?:m|s|g|K|A|V|W|J|N|Pa|Hz|T|L|mol|bar|rad|eV|Ohm)"
        + "|min|h|deg|degC|°[CF]?|dB|psi|ft|in|atm|[Ss]econds?|[Vv]olts?)";

    private readonly TextLines lines;
    private readonly InputSettings settings;
    private readonly Action<string> note;
    private readonly List<Line> above = [], sample = [];
    private readonly List<Gap> gaps = [];
    private string? lastComment;
    private Dialect dialect;
    private int rowCount;

    private TextTable(TextLines lines, InputSettings settings, Action<string> note) =>
        (this.lines, this.settings, this.note) = (lines, settings, note);

    public static List<Column> Read(TextLines lines, InputSettings settings, Action<string> note) =>
        ReadPlain(lines, settings, note) ?? new TextTable(lines, settings, note).Read(null)!;

    /// <summary>Judges the form by the first lines alone. Null unless all the others are plain rows of that form.</summary>
    private static List<Column>? ReadPlain(TextLines lines, InputSettings settings, Action<string> note)
    {
        if (settings.Layout is Layout.Wrapped or Layout.Rows || lines.Split(SampleLines) is not var (head, bulk))
        {
            return null;
        }

        try
        {
            List<string> notes = [];
            List<Column>? columns = new TextTable(head, settings, notes.Add).Read(new(bulk));
            if (columns is not null)
            {
                notes.ForEach(note);
            }

            return columns;
        }
        catch (UserError)
        {
            // The later lines may settle what the first leave open.
            return null;
        }
    }

    private static bool IsComment(string text, bool isNumeric) =>
        !isNumeric && text.AsSpan().TrimStart("\t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..];

    private static bool IsNumeric(string text) =>
        text is [>= '0' and <= '9', ..]
            || NumberSyntax.LooksNumeric(text.AsSpan().TrimStart(",;\t \u2212\u2013"))
            || TimeStamp.StartsWithMonth(text);

    private static bool IsTitle(string text) =>
        (TitleWithNumber().IsMatch(text) && !TimeStamp.StartsWithMonth(text)) || IndexHeader().IsMatch(text);

    private static Line Tidied(Line line)
    {
        string text = line.Text.AsSpan().ContainsAny('#', '!', '%') ? TrailingComment().Replace(line.Text, "") : line.Text;
        return line with { Text = NumberSyntax.Tidy(text).Trim('[', ']', ' ') };
    }

    private List<Column>? Read(PlainRows? bulk)
    {
        Survey();
        if (rowCount == 0)
        {
            throw new UserError(
                above.Count == 0
                    ? "holds no numbers."
                    : "holds no line that starts with a number; "
                        + $"line {above[^1].Number} is '{Text.Excerpt(above[^1].Text)}'.");
        }

        rowCount += bulk?.Count ?? 0;
        dialect = Dialect.Of(
            sample.ConvertAll(line => line with { Text = TimeStamp.Blank(line.Text) }),
            above.LastOrDefault().Text,
            settings.DecimalComma);
        TakeNumericHeading(settings.HasHeader);
        return settings.Layout == Layout.Wrapped ? ReadWrapped() : ReadColumns(bulk);
    }

    /// <summary>The first pass: finds where the data starts, counts its rows, notes its gaps, and keeps a sample.</summary>
    private void Survey()
    {
        (int blanks, int commas, int points, string? comment) = (0, 0, 0, null);
        foreach (Line line in lines)
        {
            bool isNumeric = IsNumeric(line.Text);
            if (IsComment(line.Text, isNumeric))
            {
                comment = line.Text.TrimStart('\t', '#', '%', '!', '/', ' ');
                lastComment = rowCount == 0 ? comment : lastComment;
            }
            else if (!IsRow(line))
            {
                blanks += line.Text == above.LastOrDefault().Text ? 2 : 1;
            }
            else if (rowCount == 0 && (!isNumeric || IsTitle(line.Text)))
            {
                above.Add(line);
            }
            else
            {
                if (rowCount == 0 || blanks > 0 || comment is not null)
                {
                    gaps.Add(new(rowCount, line.Number, comment ?? "", blanks > 1 || comment is not null));
                }

                (bool hasComma, bool hasPoint) = (line.Text.Contains(','), line.Text.Contains('.'));
                if (rowCount < SampleLines || (hasComma && commas < SampleLines) || (hasPoint && points < SampleLines))
                {
                    sample.Add(Tidied(line));
                }

                (blanks, comment, commas, points) = (0, null, commas + (hasComma ? 1 : 0), points + (hasPoint ? 1 : 0));
                rowCount++;
            }
        }
    }

    /// <summary>Not a blank line, nor the header again, as each snapshot of a file may repeat it.</summary>
    private bool IsRow(Line line) =>
        line.Text.AsSpan().ContainsAnyExcept(",;\t ")
            && !(rowCount > 0 && above.Count > 0 && line.Text == above[^1].Text && !IsNumeric(line.Text));

    private IEnumerable<Line> Rows() =>
        lines.Where(line => line.Number >= sample[0].Number
            && IsRow(line)
            && !IsComment(line.Text, IsNumeric(line.Text))).Select(Tidied);

    private void TakeNumericHeading(bool? hasHeader)
    {
        string? kind = above.Count > 0 || sample.Count < 2 || hasHeader == false ? null
            : hasHeader == true ? ""
            : NumericHeading.Recognise([.. sample.Select(Cells)], sample[0], rowCount - 1);
        if (kind is null)
        {
            return;
        }

        if (hasHeader is null)
        {
            note($"line {sample[0].Number}, '{Text.Excerpt(sample[0].Text)}', was read as {kind}. "
                + "If it is data, pass --header no.");
        }

        sample.RemoveAt(0);
        rowCount--;
        Gap[] moved = [.. gaps.Select(gap => gap with { Row = Math.Max(gap.Row - 1, 0) }).DistinctBy(gap => gap.Row)];
        gaps.Clear();
        gaps.AddRange(moved);
    }

    /// <summary>A line's cells, without their quotes and padding.</summary>
    private string[] Cells(Line line)
    {
        bool hasQuotes = line.Text.Contains('"');
        if (dialect.Separator == ' ')
        {
            return hasQuotes
                ? [.. Word().Matches(line.Text).Select(word => word.Value.Trim('"').Trim())]
                : line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        }

        // Sep takes rows of up to 16 million characters, which a long series in one row exceeds; only quotes need it.
        if (!hasQuotes)
        {
            return line.Text.Split(dialect.Separator, StringSplitOptions.TrimEntries);
        }

        if (line.Text.Length > 1 << 23)
        {
            throw new UserError($"line {line.Number}: is too long for a line with quotes. Write one value a line.");
        }

        using SepReader reader = Sep.New(dialect.Separator)
            .Reader(options => options with
            {
                HasHeader = false,
                Unescape = true,
                Trim = SepTrim.All,
                InitialBufferLength = 256,
            }).FromText(line.Text);
        return reader.MoveNext() ? reader.Current[..].ToStringsArray() : [];
    }

    private List<Column> ReadWrapped()
    {
        (Line Line, string[] Cells)[] rows =
            [.. Rows().Select(line => (line, Cells(line with { Text = line.Text.TrimEnd(dialect.Separator) })))];
        ColumnReader reader = new(null, rows.Sum(row => row.Cells.Length), dialect.DecimalComma);
        int count = 0;
        foreach ((Line line, string[] cells) in rows)
        {
            Array.ForEach(cells, cell => reader.Add(count++, line, cell));
        }

        return [reader.ToColumn(1, null, []).Sound()];
    }

    private List<Column>? ReadColumns(PlainRows? bulk)
    {
        CellGrid grid = new([.. sample.Select(Cells)], sample[0], rowCount, dialect);
        int[] numeric = grid.Numeric.Length > 0 ? grid.Numeric : throw new UserError("holds no numbers.");
        string[]? names = Header(numeric, grid.Width);
        bool areRows = (settings.Layout ?? Table.Usual(rowCount, numeric.Length)) == Layout.Rows;
        if (names is not null && !areRows && gaps.Count < 2 && settings.Elements is null)
        {
            grid.Skip(ColumnRoles.Unused([.. numeric.Select(i => names[i])], settings).Select(place => numeric[place]));
        }

        foreach (Line line in Rows())
        {
            grid.Add(line, Cells(line));
        }

        if (bulk is not null && !grid.TryAdd(bulk))
        {
            return null;
        }

        int[] used = grid.Used.Length > 0 ? grid.Used : throw new UserError("holds no numbers.");
        IEnumerable<int> named = Enumerable.Range(0, names?.Length ?? 0).Where(i => names![i].Length > 0);
        foreach (int index in areRows ? [] : named.Union(grid.Filled).Except(used))
        {
            note($"column {index + 1} holds no series of numbers, and was left out.");
        }

        return areRows
            ? grid.Rows()
            : Block.Split(ParaViewLine.Settle(grid.Columns(names, settings.Dates, note)), gaps, note);
    }

    /// <summary>
    /// The line above the data, or else the last comment (as numpy.savetxt writes it), if it has a
    /// name for every column.
    /// </summary>
    private string[]? Header(int[] used, int width)
    {
        string[]? names = null;
        foreach (Line candidate in above.TakeLast(2)
            .Reverse()
            .Concat(lastComment is null ? [] : [new Line(0, lastComment)]))
        {
            string[] cells = Cells(candidate);

            // Where spaces part the cells, a date and its time of day have become one, but may have a name each.
            int stamp = Array.FindIndex(Cells(sample[0]), cell => cell.Contains('T') && TimeStamp.Parse(cell) is not null);
            bool hasTwoNames = dialect.Separator == ' ' && stamp >= 0 && cells.Length == width + 1;
            cells = hasTwoNames
                ? [.. cells[..stamp], $"{cells[stamp]} {cells[stamp + 1]}", .. cells[(stamp + 2)..]]
                : cells;
            names ??= cells.Length > used[^1] && cells.Skip(width).All(cell => cell.Length == 0) ? cells : null;
        }

        // R quotes its row numbers, and gives their column no name.
        if (names is null && above.Count > 0 && sample[0].Text.StartsWith('"') && Cells(above[^1]).Length == used[^1])
        {
            names = ["", .. Cells(above[^1])];
        }

        if (above.Count >= 2 && names is not null && Cells(above[^2]) is var higher && higher.Length == names.Length)
        {
            // Between a header and the data, a line with numbers in the data's columns is a damaged row.
            bool isRow = used.Any(i => NumberSyntax.LooksNumeric(names[i]) && !Unit().IsMatch(names[i]))
                && !above[^2].Text.Any(char.IsDigit);
            Array.ForEach(isRow ? used : [], i => NumberSyntax.Parse(above[^1], i, names[i], dialect.DecimalComma));

            // Above a row of units, the names are one line further up.
            bool areUnits = names.All(name => name is "" or ['(' or '[', ..])
                || (names.All(Unit().IsMatch) && !higher.All(Unit().IsMatch));
            names = areUnits && used.All(i => higher[i].Length > 0) ? higher : names;
        }

        if (above.Count > 0 && Digits().IsMatch(above[^1].Text))
        {
            note($"line {above[^1].Number}, '{Text.Excerpt(above[^1].Text)}', was read as a heading, not as data.");
        }

        return names;
    }

    /// <summary>A title such as "2024 run" or "1-D shock" starts with a digit, but has a real word in it.</summary>
    [GeneratedRegex(@"^""?[0-9][0-9a-z./:-]{0,12} +(?!nan|inf|null|none)\p{L}{3}", RegexOptions.IgnoreCase)]
    private static partial Regex TitleWithNumber();

    /// <summary>What pandas writes above an index and unnamed columns.</summary>
    [GeneratedRegex(@"^[,;\t]0(?:$|[,;\t]1(?:$|[,;\t]2))")]
    private static partial Regex IndexHeader();

    [GeneratedRegex(@"(?<=[0-9ij.)] )\s*[#!%](?:\s|[a-z]{2}).*$")]
    private static partial Regex TrailingComment();

    /// <summary>Symbols of the usual units with their prefixes and powers, joined by products and quotients.</summary>
    [GeneratedRegex(@"^(?:-|%|(?:1/)?(?:" + UnitSymbol + @"(?:\^?-?[1-4²³])?(?:[/*·. ]|$)){0,6})$")]
    private static partial Regex Unit();

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[.,][0-9]|(?:^|[\s,;])[-+]?[0-9]+(?:$|[\s,;])")]
    private static partial Regex Digits();
}
