using System.Text;

namespace HpcEdges.Cli;

/// <summary>Reads a file or standard input whole, and decodes it.</summary>
internal static class Bytes
{
    /// <summary>Forty million values at full precision, and just inside what one .NET string holds.</summary>
    public const int MaxLength = 1_000_000_000;

    public static ArraySegment<byte> Read(string path, Terminal terminal)
    {
        if (path != "-" && !File.Exists(path))
        {
            throw new UserError($"{path}: {(Directory.Exists(path) ? "is a folder, not a file" : "no such file")}.");
        }

        using Stream stream = path == "-" ? terminal.OpenInput() : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using MemoryStream content = new();
        byte[] buffer = new byte[1 << 16];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            if (content.Length + count > MaxLength || (stream.CanSeek && stream.Length > MaxLength))
            {
                throw new UserError($"{path}: is larger than the limit of {MaxLength} bytes.");
            }

            content.Write(buffer, 0, count);
        }

        return new(content.GetBuffer(), 0, (int)content.Length);
    }

    /// <summary>Numbers are ASCII in every legacy code page, so a wrong guess at one can garble only a column's name.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string? encodingName)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding encoding = encodingName is not null ? Named(encodingName)
            : bytes is [0xFF, 0xFE, 0, 0, ..] ? Encoding.UTF32
            : bytes is [0, 0, 0xFE, 0xFF, ..] ? new UTF32Encoding(bigEndian: true, byteOrderMark: false)
            : bytes is [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] ? Encoding.Unicode
            : bytes is [0xFE, 0xFF, ..] or [0, not 0, 0, ..] ? Encoding.BigEndianUnicode
            : System.Text.Unicode.Utf8.IsValid(bytes) || bytes is [0xEF, 0xBB, 0xBF, ..] ? Encoding.UTF8
            : Encoding.GetEncoding(1252);

        // Old DOS programs end a text file with Ctrl-Z, and joined files keep each one's byte-order mark.
        string text = encoding.GetString(bytes).Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\x1A', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw new UserError("is neither text nor a .npy file. Save a spreadsheet as CSV, and an array with numpy.save or numpy.savetxt.")
            : text;
    }

    private static Encoding Named(string name)
    {
        try
        {
            return Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw UserError.Usage($"--encoding {name} is not known. Try utf-8, utf-16, windows-1252 or shift_jis.");
        }
    }
}
