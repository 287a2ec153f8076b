using System.Collections;
using System.Text;

namespace HpcEdges.Cli;

internal readonly record struct Line(int Number, string Text);

/// <summary>The lines of a text, decoded anew on each pass, so that the text is never held twice.</summary>
internal sealed class TextLines : IEnumerable<Line>
{
    private const int LinesPerCollection = 1 << 14;

    private readonly ArraySegment<byte> bytes;
    private readonly Encoding encoding;

    /// <summary>
    /// Numbers are ASCII in every legacy code page, so a wrong guess at one can garble only a column's name.
    /// </summary>
    public TextLines(ArraySegment<byte> bytes, string? encodingName)
    {
        this.bytes = bytes;
        encoding = encodingName is not null ? Named(encodingName) : bytes.AsSpan() switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, ..] => Encoding.BigEndianUnicode,
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            var all => System.Text.Unicode.Utf8.IsValid(all) ? Encoding.UTF8 : Named("windows-1252"),
        };
    }

    private TextLines(ArraySegment<byte> bytes, Encoding encoding) => (this.bytes, this.encoding) = (bytes, encoding);

    /// <summary>The first lines and the bytes after them; null if there are none, or a digit is no single byte.</summary>
    public (TextLines Head, ArraySegment<byte> Bulk)? Split(int count)
    {
        int end = 0;
        for (int i = 0; i < count && end < bytes.Count; i++)
        {
            int length = bytes.AsSpan(end).IndexOf((byte)'\n');
            end = length < 0 ? bytes.Count : end + length + 1;
        }

        return end < bytes.Count && encoding.CodePage is 65001 or 1252 ? (new(bytes[..end], encoding), bytes[end..]) : null;
    }

    public IEnumerator<Line> GetEnumerator()
    {
        using StreamReader reader = new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), encoding,
            detectEncodingFromByteOrderMarks: false, 1 << 14);
        int number = 0;
        for (string? text = reader.ReadLine(); text is not null; text = reader.ReadLine())
        {
            // The collector would first let garbage grow as large as the processor's cache, which may be
            // many times the file.
            if (number % LinesPerCollection == LinesPerCollection - 1)
            {
                GC.Collect(0);
            }

            // Old DOS programs end a text file with Ctrl-Z, and joined files keep each one's byte-order mark.
            text = (reader.EndOfStream ? text.TrimEnd('\x1A', '\0') : text).Replace("\uFEFF", "", StringComparison.Ordinal);
            if (text.Contains('\0', StringComparison.Ordinal))
            {
                throw Formats.Refusal("binary");
            }

            // The reader knows the usual line ends; these are the rest.
            foreach (string part in text.AsSpan().ContainsAny("\f\u0085\u2028\u2029")
                ? text.Split('\f', '\u0085', '\u2028', '\u2029')
                : [text])
            {
                yield return new(++number, part.Trim(' ', '\u00A0'));
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Encoding Named(string name)
    {
        try
        {
            return CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw UserError.Usage($"--encoding {name} is not known. Try utf-8, utf-16, windows-1252 or shift_jis.");
        }
    }
}
