using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace HpcEdges.Cli;

/// <summary>Turns a sheet of a workbook into text, so that its titles, gaps and dates are read as a CSV's are.</summary>
internal static class Workbook
{
    /// <summary>The sheet that was named, or else the first that has numbers.</summary>
    public static TextLines Read(Stream stream, string[] wanted, Action<string> note)
    {
        List<(string Name, string Text)> sheets = SheetsOf(stream);
        string names = string.Join(", ", sheets.Select(sheet => sheet.Name));
        if (sheets.Count == 0)
        {
            throw new UserError("is a workbook with no numbers in it.");
        }

        int index = wanted.Length == 0 ? 0 : sheets.FindIndex(sheet => wanted is [string only] && sheet.Name == only);
        if (index < 0)
        {
            throw UserError.Usage($"--dataset must name one sheet with numbers. Pick from: {names}.");
        }

        if (wanted.Length == 0 && sheets.Count > 1)
        {
            note($"the sheet {sheets[0].Name} was read. Pick another with --dataset from: {names}.");
        }

        return new(Encoding.UTF8.GetBytes(sheets[index].Text), "utf-8");
    }

    private static List<(string Name, string Text)> SheetsOf(Stream stream)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateOpenXmlReader(stream, new() { LeaveOpen = true });
            List<(string Name, string Text)> sheets = [];
            do
            {
                if (TextOf(reader) is { } text)
                {
                    sheets.Add((reader.Name, text));
                }
            }
            while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not (UserError or OperationCanceledException))
        {
            // The reader throws many kinds for a damaged file.
            throw Formats.Refusal("a zip archive that is neither an .npz file nor a sound .xlsx workbook");
        }
    }

    /// <summary>A line for each row, so that an error's line is the row's number. Null if there is no number.</summary>
    private static string? TextOf(IExcelDataReader sheet)
    {
        StringBuilder text = new();
        bool hasNumbers = false;
        while (sheet.Read())
        {
            for (int i = 0; i < sheet.FieldCount; i++)
            {
                hasNumbers |= sheet.GetValue(i) is double or int;
                text.Append(Cell(sheet, i)).Append(';');
            }

            text.Append('\n');
            if (text.Length > Bytes.MaxLength)
            {
                throw new UserError($"has a sheet that is larger than the limit of {Bytes.MaxLength} bytes.");
            }
        }

        return hasNumbers ? text.ToString() : null;
    }

    private static string Cell(IExcelDataReader sheet, int column) => sheet.GetValue(column) switch
    {
        null => "",

        // A time of day is stored as a date before the first day of Excel's calendar.
        DateTime { Year: < 1900 } time => time.ToString("HH:mm:ss.fff", CultureInfo.InvariantCulture),
        DateTime date => date.ToString("yyyy-MM-dd'T'HH:mm:ss.fff", CultureInfo.InvariantCulture),
        TimeSpan span => span.TotalSeconds.ToString(CultureInfo.InvariantCulture),
        string words => $"\"{words.ReplaceLineEndings(" ").Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        var value => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
