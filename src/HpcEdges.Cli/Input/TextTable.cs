using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace HpcEdges.Cli;

/// <summary>Reads columns of numbers from text, under any titles, header and comments. Every other line is data, or an error.</summary>
internal sealed partial class TextTable
{
    private readonly List<Line> above = [], data = [];
    private string? lastComment;
    private Dialect dialect;

    public static List<Column> Read(string text, bool? decimalComma, Action<string> note)
    {
        TextTable table = new();
        table.SortLines(text);
        if (table.data.Count == 0)
        {
            throw new UserError(table.above.Count == 0 ? "holds no numbers." : $"holds no line that starts with a number; line {table.above[^1].Number} is '{Text.Excerpt(table.above[^1].Text)}'.");
        }

        table.dialect = Dialect.Of(table.data, table.above.LastOrDefault().Text, decimalComma);
        return table.ReadColumns(note);
    }

    private static bool IsWords(string text) => TitleWithNumber().IsMatch(text);

    private static bool IsRemark(string cell) => cell is [var first, ..] && char.IsLetter(first) && !NumberSyntax.LooksNumeric(cell);

    private void SortLines(string text)
    {
        int number = 0;
        foreach (ReadOnlySpan<char> raw in text.AsSpan().EnumerateLines())
        {
            number++;
            ReadOnlySpan<char> line = raw.Trim(" \u00A0");
            bool numeric = NumberSyntax.LooksNumeric(line.TrimStart(",;\t \u2212\u2013"));
            if (!numeric && line.TrimStart("\t\"") is ['#' or '%' or '!', ..] or ['/', '/', ..])
            {
                lastComment = data.Count == 0 ? line.TrimStart("\t#%!/ ").ToString() : lastComment;
            }
            else if (line.ContainsAnyExcept(",;\t "))
            {
                string content = line.ToString();
                if (data.Count == 0 && (!numeric || IsWords(content) || IndexHeader().IsMatch(content)))
                {
                    above.Add(new(number, content));
                    continue;
                }

                content = line.ContainsAny('#', '!', '%') ? TrailingComment().Replace(content, "") : content;
                data.Add(new(number, NumberSyntax.Tidy(content).Trim('[', ']', ' ')));
            }
        }
    }

    /// <summary>Calls back with each line's cells, without their quotes and padding.</summary>
    private void Split(List<Line> lines, Action<Line, string[]> take)
    {
        if (dialect.Separator == ' ')
        {
            lines.ForEach(line => take(line, line.Text.Contains('"')
                ? [.. Word().Matches(line.Text).Select(word => word.Value.Trim('"').Trim())]
                : line.Text.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)));
            return;
        }

        // Sep takes rows of up to 16 million characters, which a long series in one row exceeds; only quotes need it.
        foreach (Line line in lines)
        {
            if (!line.Text.Contains('"'))
            {
                take(line, line.Text.Split(dialect.Separator, StringSplitOptions.TrimEntries));
                continue;
            }

            if (line.Text.Length > 1 << 23)
            {
                throw new UserError($"line {line.Number}: is too long for a line with quotes. Write one value a line.");
            }

            using SepReader reader = Sep.New(dialect.Separator)
                .Reader(options => options with { HasHeader = false, Unescape = true, Trim = SepTrim.All, InitialBufferLength = 256 }).FromText(line.Text);
            take(line, reader.MoveNext() ? reader.Current[..].ToStringsArray() : []);
        }
    }

    private List<Column> ReadColumns(Action<string> note)
    {
        // A spreadsheet may pad with empty columns on either side; the first line says which are in use, and which hold remarks.
        int[] used = [], remarks = [];
        int width = 0;
        List<double> real = [], imaginary = [];
        Split(data, (line, cells) =>
        {
            if (line == data[0])
            {
                width = cells.Length;
                remarks = [.. Enumerable.Range(0, cells.Length).Where(i => data.Count > 2 && IsRemark(cells[i]))];
                used = [.. Enumerable.Range(0, cells.Length).Where(i => cells[i].Length > 0).Except(remarks)];
            }

            int filled = cells.Count(cell => cell.Length > 0);
            foreach (int index in remarks)
            {
                string remark = cells.ElementAtOrDefault(index) ?? "";
                if (NumberSyntax.LooksNumeric(remark))
                {
                    throw new UserError($"line {data[0].Number}, column {index + 1}: holds text, but line {line.Number} has a number there.");
                }

                filled -= remark.Length > 0 ? 1 : 0;
            }

            if (filled > used.Length)
            {
                throw new UserError($"line {line.Number}: has more cells than line {data[0].Number}, which has {used.Length}. One of them has a missing or a stray cell.");
            }

            foreach (int index in used)
            {
                (double re, double im) = Parse(line, index, index < cells.Length ? cells[index] : "");
                real.Add(re);
                imaginary.Add(im);
            }
        });
        if (used.Length == 0 || (data.Count == 1 && used[^1] - used[0] >= used.Length))
        {
            throw new UserError($"line {data[0].Number}: has a missing cell.");
        }

        string[]? names = Header(used, width, note);
        foreach (int index in Enumerable.Range(0, names?.Length ?? 0).Where(i => names![i].Length > 0).Union(remarks).Except(used))
        {
            note($"column {index + 1} holds no numbers, and was left out.");
        }

        double[] Pick(List<double> values, int c) => [.. Enumerable.Range(0, data.Count).Select(row => values[row * used.Length + c])];
        return Column.Upright([.. used.Select((index, c) => Column.Of(c + 1, names?[index], Pick(real, c), Pick(imaginary, c)))]);
    }

    private (double, double) Parse(Line line, int index, string cell)
    {
        bool parsed = NumberSyntax.TryParse(cell, dialect.DecimalComma, out double re, out double im);
        string? fault = cell.Length == 0 ? "the cell is missing"
            : !parsed ? $"'{Text.Excerpt(cell)}' is not a number"
            : dialect.DecimalComma && cell.Contains('.') ? $"'{Text.Excerpt(cell)}' has a point, but the decimal mark is a comma"
            : !double.IsFinite(re) || !double.IsFinite(im) ? $"'{Text.Excerpt(cell)}' is not a finite number"
            : null;
        return fault is null ? (re, im) : throw new UserError($"line {line.Number}, column {index + 1}: {fault}.");
    }

    /// <summary>The line above the data, or else the last comment (as numpy.savetxt writes it), if it has a name for every column.</summary>
    private string[]? Header(int[] used, int width, Action<string> note)
    {
        string[]? names = null;
        foreach (Line candidate in above.TakeLast(2).Reverse().Concat(lastComment is null ? [] : [new Line(0, lastComment)]))
        {
            Split([candidate], (_, cells) => names ??= cells.Length > used[^1] && cells.Skip(width).All(cell => cell.Length == 0) ? cells : null);
        }

        // R quotes its row numbers, and gives their column no name.
        if (names is null && above.Count > 0 && data[0].Text.StartsWith('"'))
        {
            Split([above[^1]], (_, cells) => names = cells.Length == used[^1] ? ["", .. cells] : null);
        }

        // Above a row of units, the names are one line further up.
        if (above.Count >= 2 && names is not null && names.All(name => name is "" or ['(' or '[', ..]))
        {
            Split([above[^2]], (_, cells) => names = cells.Length == names.Length ? cells : names);
        }

        // Between a header and the data, a line with numbers in the data's columns is a damaged row.
        if (above.Count >= 2 && names is not null && used.Any(i => NumberSyntax.LooksNumeric(names[i])) && !above[^2].Text.Any(char.IsDigit))
        {
            Split([above[^2]], (_, cells) => Array.ForEach(cells.Length == names.Length ? used : [], i => Parse(above[^1], i, names[i])));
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

    [GeneratedRegex(@"""[^""]*""|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"[.,][0-9]|(?:^|[\s,;])[-+]?[0-9]+(?:$|[\s,;])")]
    private static partial Regex Digits();
}
