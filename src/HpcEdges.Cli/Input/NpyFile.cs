using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>Reads NumPy's .npy format: one or two axes of integers, floats or complex numbers, in either order and byte order.</summary>
internal static partial class NpyFile
{
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x93, .. var rest] && rest.StartsWith("NUMPY"u8);

    public static List<Column> Read(ReadOnlySpan<byte> bytes)
    {
        int start = bytes.Length < 12 ? throw Damaged("it is too short") : bytes[6] == 1 ? 10 : 12;
        long end = start + (start == 10 ? BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]) : (long)BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        string header = end <= Math.Min(bytes.Length, 1 << 16) ? Encoding.Latin1.GetString(bytes[start..(int)end]) : throw Damaged("its header is cut off");
        Match type = Type().Match(header), shape = Shape().Match(header);
        if (!type.Success || !shape.Success)
        {
            throw new UserError($"is a .npy file, but not of one or two axes of integers, floats or complex numbers: {Text.Excerpt(header.Trim(), 120)}");
        }

        long rows = long.Parse(shape.Groups[1].Value, CultureInfo.InvariantCulture);
        long count = shape.Groups[2].Success ? long.Parse(shape.Groups[2].Value, CultureInfo.InvariantCulture) : 1;
        int size = int.Parse(type.Groups[2].Value[1..], CultureInfo.InvariantCulture), parts = type.Groups[2].Value[0] == 'c' ? 2 : 1;
        if (rows * count == 0 || (Int128)rows * count * size != bytes.Length - end)
        {
            throw rows * count == 0 ? new UserError("holds no numbers.") : Damaged($"its header promises {rows} x {count} values of {size} bytes, and {bytes.Length - end} bytes follow");
        }

        bool byColumn = header.Contains("'fortran_order': True", StringComparison.Ordinal), big = type.Groups[1].Value == ">";
        if (rows < 4 && count >= 4)
        {
            (rows, count, byColumn) = (count, rows, !byColumn);
        }

        List<Column> columns = [];
        for (int c = 0; c < count; c++)
        {
            double[][] values = [new double[rows], new double[parts == 2 ? rows : 0]];
            for (int i = 0; i < rows * parts; i++)
            {
                long at = end + (byColumn ? c * rows + i / parts : i / parts * count + c) * size + i % parts * size / 2;
                double value = values[i % parts][i / parts] = Value(bytes.Slice((int)at, size / parts), type.Groups[2].Value[0], big);
                if (!double.IsFinite(value))
                {
                    throw new UserError($"value {i / parts + 1} of column {c + 1} is {value}, not a finite number.");
                }
            }

            columns.Add(Column.Of(c + 1, null, values[0], values[1]));
        }

        return columns;
    }

    private static double Value(ReadOnlySpan<byte> item, char kind, bool big)
    {
        ulong bits = 0;
        for (int i = 0; i < item.Length; i++)
        {
            bits = bits << 8 | item[big ? i : item.Length - 1 - i];
        }

        int unused = 64 - 8 * item.Length;
        return (kind, item.Length) switch
        {
            ('i', _) => (double)((long)(bits << unused) >> unused),
            ('u' or 'b', _) => (double)bits,
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    private static UserError Damaged(string cause) => new($"is a damaged .npy file: {cause}.");

    [GeneratedRegex(@"'descr':\s*'([<>|=])(b1|[iu][1248]|f[248]|c8|c16)'")]
    private static partial Regex Type();

    [GeneratedRegex(@"'shape':\s*\(([0-9]{1,9})L?,\s*(?:([0-9]{1,9})L?,?\s*)?\)")]
    private static partial Regex Shape();
}
