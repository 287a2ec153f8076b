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

/// <summary>Rows of results, whose cells are strings, doubles, integers or booleans. In JSON they are a list called <paramref name="Name"/>.</summary>
internal sealed record Report(string Name, string[] Header, IEnumerable<object[]> Rows)
{
    /// <summary>Only JSON has room for the reports after the first.</summary>
    public static void Write(TextWriter writer, OutputFormat format, params Report[] reports)
    {
        switch (format)
        {
            case OutputFormat.Table: reports[0].WriteTable(writer); break;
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
                json.WritePropertyName(report.Name);
                JsonSerializer.Serialize(json, report.Rows.Select(row => report.Header.Zip(row).ToDictionary()));
            }

            json.WriteEndObject();
        }

        writer.WriteLine(Encoding.UTF8.GetString(bytes.GetBuffer(), 0, (int)bytes.Length));
    }

    private void WriteTable(TextWriter writer)
    {
        const int Width = 20;
        writer.WriteLine(string.Concat(Header.Select(name => $" {name,Width}")));
        foreach (object[] row in Rows)
        {
            writer.WriteLine(string.Concat(row.Select((cell, i) => cell switch
            {
                double error when Header[i].EndsWith("_error", StringComparison.Ordinal) => $" {error,Width:0.0e+00}",
                double value => $" {value,Width:g13}",
                _ => $" {Text.Printable($"{cell}"),Width}",
            })));
        }
    }

    private void WriteCsv(TextWriter writer)
    {
        using SepWriter csv = Sep.New(',').Writer(options => options with { Escape = true, WriteHeader = false }).To(writer, leaveOpen: true);
        foreach (object[] cells in Rows.Prepend([.. Header]))
        {
            using SepWriter.Row row = csv.NewRow();
            for (int i = 0; i < cells.Length; i++)
            {
                row[i].Set(cells[i] is string text ? Text.NoFormula(Text.Printable(text)) : Convert.ToString(cells[i], CultureInfo.InvariantCulture));
            }
        }
    }
}
