using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>The header of an MRtrix image: lines of "key: value", all of which are kept.</summary>
internal sealed partial class MifHeader
{
    // A gradient table and a history are far shorter.
    private const int LongestHeader = 1 << 26;

    private const string FirstLine = "mrtrix image";

    private static readonly string[] OwnKeys = ["dim", "vox", "layout", "datatype", "transform", "scaling", "file"];

    private readonly List<(string Key, string Value)> entries;

    private MifHeader(List<(string Key, string Value)> entries) => this.entries = entries;

    public long[] Shape => [.. Numbers("dim").Select(length => (long)length)];

    public ArrayOrder Order
    {
        get
        {
            string[] layout = Required("layout").Split(',', StringSplitOptions.TrimEntries);
            double[] ranks = [.. Numbers("layout").Select(Math.Abs)];
            return ranks.Length == Shape.Length && ranks.Distinct().Count() == ranks.Length
                ? new(
                    [.. Enumerable.Range(0, ranks.Length).OrderBy(axis => ranks[axis])],
                    [.. layout.Select(entry => entry[0] == '-')])
                : throw Damaged("its layout does not name each axis once");
        }
    }

    /// <summary>Masks are often stored as single bits. They are read as bytes.</summary>
    public bool HasBits => Required("datatype").Equals("bit", StringComparison.OrdinalIgnoreCase);

    public NumberType Type
    {
        get
        {
            GroupCollection parts = TypeName().Match(Required("datatype").ToLowerInvariant()).Groups;
            return HasBits ? new('u', 1, false)
                : !parts[0].Success ? throw new UserError(
                    $"is an MRtrix image of the unknown data type {Text.Excerpt(Required("datatype"))}.")
                : new(
                    parts[1].Value[0],
                    int.Parse(parts[2].Value, CultureInfo.InvariantCulture) / (parts[1].Value == "cfloat" ? 4 : 8),
                    parts[3].Value == "be");
        }
    }

    public (double Slope, double Intercept) Scaling =>
        this["scaling"] is null ? (1, 0)
        : Numbers("scaling") is [double intercept, double slope] && double.IsFinite(intercept + slope) ? (slope, intercept)
        : throw Damaged("its scaling is not two finite numbers");

    /// <summary>Without a transform, MRtrix puts the middle of the image at the origin.</summary>
    public Placement? Placement
    {
        get
        {
            double[] rows = this["transform"] is null ? [] : Numbers("transform"), sizes = [.. Numbers("vox"), 1, 1];
            return rows.Length == 0 ? null
                : rows.Length < 12 ? throw Damaged("its transform has fewer than three rows of four numbers")
                : new(
                    [.. Enumerable.Range(0,
                        3).Select(axis =>
                            new[] { rows[axis], rows[4 + axis], rows[8 + axis] }.Select(x => x * sizes[axis]).ToArray())],
                    [rows[3], rows[7], rows[11]]);
        }
    }

    public double[] VoxelSizes => Numbers("vox");

    public long DataOffset => Required("file").Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
    {
        [".", string text] when long.TryParse(text, CultureInfo.InvariantCulture, out long offset)
            && offset <= LongestHeader => offset,
        [".", ..] => throw Damaged("it does not say where its data starts"),
        _ => throw new UserError("is an MRtrix header whose data is in another file. Convert it to .mif with mrconvert."),
    };

    /// <summary>The last value of a key, or null.</summary>
    public string? this[string key] =>
        entries.LastOrDefault(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value;

    public static bool Starts(ReadOnlySpan<byte> head) => head.StartsWith("mrtrix image"u8);

    /// <summary>Leaves the stream at the first value.</summary>
    public static MifHeader Read(Stream stream)
    {
        (List<(string, string)> entries, StringBuilder line, long read) = ([], new(), 0);
        for (string last = ""; last != "END"; read++)
        {
            int next = stream.ReadByte();
            if (next < 0 || read > LongestHeader)
            {
                throw Damaged("its header has no END");
            }

            if (next != '\n')
            {
                line.Append((char)next);
                continue;
            }

            last = line.ToString().Trim(' ', '\t', '\r');
            line.Clear();
            if (last.Split(':', 2) is [string key, string value] && !key.StartsWith('#'))
            {
                entries.Add((key.TrimEnd(' '), value.TrimStart(' ', '\t')));
            }
        }

        MifHeader header = new(entries);
        if (header.Numbers("dim") is { Length: > 16 }
            || header.Numbers("dim").Any(n => !(n is >= 1 and <= int.MaxValue && double.IsInteger(n))))
        {
            throw Damaged("its dimensions are not from 1 to 16 positive lengths");
        }

        byte[] padding = header.DataOffset >= read
            ? new byte[header.DataOffset - read]
            : throw Damaged("its data would start inside its header");
        return stream.ReadAtLeast(padding, padding.Length, throwOnEndOfStream: false) == padding.Length
            ? header
            : throw Damaged("it ends before its data");
    }

    /// <summary>Writes a header with the other entries of <paramref name="source"/>, if there is one.</summary>
    public static void Write(
        Stream stream, MifHeader? source, long[] shape, ArrayOrder order, NumberType type, Placement placement,
        double[] sizes)
    {
        static string Joined(IEnumerable<double> numbers) =>
            string.Join(',', numbers.Select(x => x.ToString(CultureInfo.InvariantCulture)));
        IEnumerable<int> axes = Enumerable.Range(0, shape.Length), spatial = Enumerable.Range(0, 3);
        double VoxelSize(int axis) => axis < 3 ? placement.VoxelSize(axis) : axis < sizes.Length ? sizes[axis] : 1;
        string Rank(int axis) => $"{(order.Backward[axis] ? '-' : '+')}{Array.IndexOf(order.FastestFirst, axis)}";
        string[] lines =
        [
            FirstLine,
            $"dim: {string.Join(',', shape)}",
            $"vox: {Joined(axes.Select(VoxelSize))}",
            $"layout: {string.Join(',', axes.Select(Rank))}",
            $"datatype: {(type.IsComplex ? "C" : "")}Float{8 * type.Size / type.Parts}LE",
            .. spatial.Select(row => "transform: "
                + Joined(
                    [.. spatial.Select(axis => placement.Steps[axis][row] / placement.VoxelSize(axis)),
                        placement.Origin[row]])),
            .. (source?.entries ?? []).Where(
                entry => !OwnKeys.Contains(entry.Key.ToLowerInvariant())).Select(entry => $"{entry.Key}: {entry.Value}"),
        ];

        // Latin-1 gives back the bytes that were read, whatever their encoding.
        string text = string.Join('\n', lines);
        int offset = (text.Length + 32 + 15) / 16 * 16;
        stream.Write(Encoding.Latin1.GetBytes($"{text}\nfile: . {offset}\nEND\n".PadRight(offset, '\0')));
    }

    private static UserError Damaged(string cause) => new($"is a damaged MRtrix image: {cause}.");

    [GeneratedRegex("^(?:(?=u?int(?:8|16|32|64)|c?float(?:32|64))(uint|int|cfloat|float))(8|16|32|64)(le|be)?$")]
    private static partial Regex TypeName();

    private string Required(string key) => this[key] ?? throw Damaged($"it has no {key}");

    /// <summary>From all the lines with this key.</summary>
    private double[] Numbers(string key)
    {
        _ = Required(key);
        return
        [
            .. entries.Where(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase))
                .SelectMany(entry => entry.Value.Split(',', StringSplitOptions.TrimEntries))
                .Select(text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    ? number
                    : throw Damaged($"its {key} holds '{Text.Excerpt(text)}'")),
        ];
    }
}
