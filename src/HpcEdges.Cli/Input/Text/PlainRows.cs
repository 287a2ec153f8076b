using System.Runtime.CompilerServices;
using csFastFloat;

namespace HpcEdges.Cli;

/// <summary>
/// The bulk of a long text table, parsed in place and on every core. It takes only rows of plain numbers and empty cells,
/// and leaves any other text to the general reader.
/// </summary>
internal sealed class PlainRows
{
    // Enough to be worth a turn of a thread, and few enough to stay in its cache.
    private const int PieceBytes = 1 << 18;

    private readonly List<(ArraySegment<byte> Text, int FirstRow)> pieces = [];

    public PlainRows(ArraySegment<byte> text)
    {
        for (text = text[..text.AsSpan().TrimEnd("\r\n"u8).Length]; text.Count > 0;)
        {
            int least = Math.Min(PieceBytes, text.Count), end = text.AsSpan(least).IndexOf((byte)'\n');
            ArraySegment<byte> piece = end < 0 ? text : text[..(least + end + 1)];
            pieces.Add((piece, Count));
            Count += piece.AsSpan().Count((byte)'\n') + (end < 0 ? 1 : 0);
            text = text[piece.Count..];
        }
    }

    public int Count { get; }

    /// <summary>Fills the columns from a row on. The cells of a column that is null are passed over.</summary>
    public bool TryParse(Dialect dialect, double[]?[] columns, int firstRow) =>
        Parallel.ForEach(pieces, (piece, loop) =>
        {
            if (!TryParse(piece.Text, dialect, columns, firstRow + piece.FirstRow))
            {
                loop.Stop();
            }
        }).IsCompleted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool TryParse(ReadOnlySpan<byte> text, Dialect dialect, double[]?[] columns, int row)
    {
        (byte separator, byte mark) = ((byte)dialect.Separator, dialect.DecimalComma ? (byte)',' : (byte)'.');
        for (int at = 0; at < text.Length; at++, row++)
        {
            bool hasNumber = false;
            for (int c = 0; c < columns.Length; c++)
            {
                int start = AfterSpaces(text, at, separator);
                if (c > 0 && (separator == ' ' ? start == at : start == text.Length || text[start] != separator))
                {
                    return false;
                }

                start = c > 0 && separator != ' ' ? AfterSpaces(text, start + 1, separator) : start;
                (double value, int length) = (MissingValues.Mark, 0);
                if (columns[c] is not { } column)
                {
                    length = LengthOfCell(text[start..], separator);
                }
                else if (start == text.Length || (char)text[start] is not ((>= '0' and <= '9') or '-' or '+' or '.'))
                {
                    column[row] = value;
                }
                else if (FastDoubleParser.TryParseDouble(text[start..], out length, out value, decimal_separator: mark)
                    && double.IsFinite(value))
                {
                    (column[row], hasNumber) = (value, true);
                }
                else
                {
                    return false;
                }

                at = start + length;
                if (length == 0 && separator == ' ')
                {
                    return false;
                }
            }

            at = AfterSpaces(text, at, separator);
            at += at < text.Length && text[at] == '\r' ? 1 : 0;
            if (!hasNumber || (at < text.Length && text[at] != '\n'))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AfterSpaces(ReadOnlySpan<byte> text, int at, byte separator)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
        {
            at++;
        }

        return at;
    }

    /// <summary>It stops at a quote, a comment or a control character too, which then fails the row.</summary>
    private static int LengthOfCell(ReadOnlySpan<byte> text, byte separator)
    {
        int length = 0;
        while (length < text.Length && text[length] != separator && text[length] is > (byte)'%' and < 0x80)
        {
            length++;
        }

        return length;
    }
}
