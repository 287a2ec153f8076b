using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>
/// What a .npy file holds. The header is a Python dict literal, with any quotes, spaces and order of keys.
/// </summary>
internal sealed partial record NpyHeader(NumberType Type, long[] Shape, bool IsFortranOrder)
{
    private const int LongestHeader = 1 << 16, Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The bytes that follow the header.</summary>
    public Int128 DataLength =>
        Shape.Aggregate((Int128)Type.Size, (product, length) => Int128.Min(product * length, long.MaxValue));

    public string Description =>
        $"{string.Join(" x ", Shape.Length == 1 ? [Shape[0], 1] : Shape)} values of {Type.Size} bytes";

    /// <summary>
    /// Leaves the stream at the first value. <paramref name="wanted"/> says what the caller can use, for the error.
    /// </summary>
    public static NpyHeader Read(Stream stream, string wanted)
    {
        byte[] lead = Take(stream, 8), size = Take(stream, lead[6] == 1 ? 2 : 4);
        long length = size.Length == 2
            ? BinaryPrimitives.ReadUInt16LittleEndian(size)
            : BinaryPrimitives.ReadUInt32LittleEndian(size);
        string text = length <= LongestHeader
            ? Encoding.Latin1.GetString(Take(stream, (int)length))
            : throw Damaged($"its header claims {length} bytes");
        (MatchCollection type, MatchCollection shape, MatchCollection order) =
            (TypeEntry().Matches(text), ShapeEntry().Matches(text), OrderEntry().Matches(text));
        if (type.Count != 1 || shape.Count != 1 || order.Count != 1)
        {
            throw new UserError(
                $"is a .npy file, but not of {wanted} of integers, floats or complex numbers: "
                    + $"{Text.Excerpt(text.Trim(), 120)}");
        }

        string code = type[0].Groups[2].Value;
        return new(
            new(code[0], int.Parse(code[1..], CultureInfo.InvariantCulture), type[0].Groups[1].Value == ">"),
            [.. shape[0].Groups[1].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))],
            order[0].Groups[1].Value is "True" or "1");
    }

    public static UserError Damaged(string cause) => new($"is a damaged .npy file: {cause}.");

    public void Write(Stream stream)
    {
        string lengths = string.Concat(Shape.Select(length => FormattableString.Invariant($"{length}, ")));
        string text = $"{{'descr': '<{Type.Kind}{Type.Size}', 'fortran_order': {IsFortranOrder}, 'shape': ({lengths}), }}";
        text = text.PadRight((text.Length + 11 + Alignment - 1) / Alignment * Alignment - 11) + "\n";
        stream.Write([.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)]);
    }

    private static byte[] Take(Stream stream, int count)
    {
        byte[] bytes = new byte[count];
        return stream.ReadAtLeast(bytes, count, throwOnEndOfStream: false) == count
            ? bytes
            : throw Damaged("its header is cut off");
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*u?['"]([<>|=]?)(b1|[iu][1248]|f[248]|c8|c16)['"]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*[(\[]\s*(?:([0-9]{1,18})L?\s*(?:,\s*|(?=[)\]]))){0,32}[)\]]""")]
    private static partial Regex ShapeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False|0|1)\b""")]
    private static partial Regex OrderEntry();
}
