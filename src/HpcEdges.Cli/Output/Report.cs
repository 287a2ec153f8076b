using System.Globalization;
using System.Text;
using System.Text.Json;
using nietras.SeparatedValues;

namespace HpcEdges.Cli;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>A number that a table shows in other words than CSV and JSON do.</summary>
internal sealed record Shown(double Value, string Text);

/// <summary>
/// Rows of results, whose cells are strings, doubles, integers, booleans, <see cref="Shown"/> or null.
/// In JSON they are a list called <paramref name="Name"/>.
/// </summary>
internal sealed record Report(string Name, string[] Header, IEnumerable<object?[]> Rows)
{
    /// <summary>Whether a table shows it too, under the first report.</summary>
    public bool IsShown { get; init; }

    /// <summary>A column that a table leaves out, since another shows the same.</summary>
    public string? NotInTable { get; init; }

    /// <summary>Only JSON has room for all the reports after the first.</summary>
    public static void Write(TextWriter writer, OutputFormat format, params Report[] reports)
    {
        switch (format)
        {
            case OutputFormat.Table: WriteTables(writer, reports); break;
            case OutputFormat.Csv: reports[0].WriteCsv(writer); break;
            default: WriteJson(writer, reports); break;
        }
    }

    private static void WriteJson(TextWriter writer, Report[] reports)
    {
        using MemoryStream bytes = new();
        using (Utf8JsonWriter json = new(bytes, new() { Indented = true }))
        {
            json.WriteStartObject();
            foreach (Report report in reports)
            {
                report.WriteJson(json);
            }

            json.WriteEndObject();
        }

        writer.WriteLine(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length));
    }

    private static object? Plain(object? cell) => cell is Shown shown ? shown.Value : cell;

    private static void WriteValue(Utf8JsonWriter json, object? cell)
    {
        switch (cell)
        {
            case string text: json.WriteStringValue(text); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case int whole: json.WriteNumberValue(whole); break;
            case double value when double.IsFinite(value): json.WriteNumberValue(value); break;
            case null or double: json.WriteNullValue(); break;
            default: throw new ArgumentException($"A cell holds a {cell.GetType().Name}.", nameof(cell));
        }
    }

    private static void WriteTables(TextWriter writer, Report[] reports)
    {
        reports[0].WriteTable(writer);
        foreach (Report report in reports.Skip(1).Where(report => report.IsShown))
        {
            writer.WriteLine();
            report.WriteTable(writer);
        }
    }

    private static string Format(object? cell, string name) => cell switch
    {
        Shown shown => shown.Text,
        double.NaN => "-",
        double error when name.EndsWith("_error", StringComparison.Ordinal) => error == 0 ? "0" : $"{error:0.0e+00}",
        double value => $"{value:g13}",
        _ => Text.Printable($"{cell}"),
    };

    private void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray(Name);
        foreach (object?[] row in Rows)
        {
            json.WriteStartObject();
            for (int i = 0; i < row.Length; i++)
            {
                json.WritePropertyName(Header[i]);
                WriteValue(json, Plain(row[i]));
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private void WriteTable(TextWriter writer)
    {
        // The first lines set the widths of the columns, so that a long table need not be held.
        const int LinesMeasured = 1000;
        int[] columns = [.. Enumerable.Range(0, Header.Length).Where(i => Header[i] != NotInTable)];
        IEnumerable<string[]> lines = Rows.Select(row => Array.ConvertAll(columns, i => Format(row[i], Header[i])))
            .Prepend(Array.ConvertAll(columns, i => Header[i]));
        int[] widths = new int[columns.Length];
        foreach (string[] line in lines.Take(LinesMeasured))
        {
            for (int c = 0; c < widths.Length; c++)
            {
                // A sentence runs on to the end of its line.
                widths[c] = Header[columns[c]] == "explanation" ? 0 : Math.Max(widths[c], line[c].Length);
            }
        }

        foreach (string[] line in lines)
        {
            writer.WriteLine(string.Join("  ", line.Select((cell, c) => cell.PadLeft(widths[c]))));
        }
    }

    private void WriteCsv(TextWriter writer)
    {
        using SepWriter csv = Sep.New(',')
            .Writer(options => options with { Escape = true, WriteHeader = false })
            .To(writer, leaveOpen: true);
        foreach (object?[] cells in Rows.Prepend([.. Header]))
        {
            using SepWriter.Row row = csv.NewRow();
            for (int i = 0; i < cells.Length; i++)
            {
                row[i].Set(cells[i] is string text
                    ? Text.NoFormula(Text.Printable(text))
                    : Convert.ToString(Plain(cells[i]), CultureInfo.InvariantCulture));
            }
        }
    }
}
