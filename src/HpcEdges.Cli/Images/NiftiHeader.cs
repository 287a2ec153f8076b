using System.Buffers.Binary;

namespace HpcEdges.Cli;

/// <summary>
/// The header of a NIfTI-1, NIfTI-2 or Analyze image with its extensions, kept byte for byte so that nothing in it is lost.
/// </summary>
internal sealed class NiftiHeader
{
    private const int FirstSize = 348, SecondSize = 540;

    // Each field's offset and type in the two versions.
    private static readonly Field DimInfo = new(39, "u1", 524, "u1"), Dim = new(40, "i2", 16, "i8");
    private static readonly Field DataType = new(70, "i2", 12, "i2"), BitsPerValue = new(72, "i2", 14, "i2");
    private static readonly Field PixDim = new(76, "f4", 104, "f8"), DataOffset = new(108, "f4", 168, "i8");
    private static readonly Field Slope = new(112, "f4", 176, "f8"), Intercept = new(116, "f4", 184, "f8");
    private static readonly Field QFormCode = new(252, "i2", 344, "i4"), SFormCode = new(254, "i2", 348, "i4");
    private static readonly Field Quaternion = new(256, "f4", 352, "f8"), QOffset = new(268, "f4", 376, "f8");
    private static readonly Field SRows = new(280, "f4", 400, "f8"), Units = new(123, "u1", 500, "i4");

    // Extensions hold comments and DICOM fields, which are far smaller.
    private const int LongestHeader = 1 << 26;

    private static readonly (int Code, char Kind, int Size)[] Types =
    [
        (2, 'u', 1), (4, 'i', 2), (8, 'i', 4), (16, 'f', 4), (32, 'c', 8),
        (64, 'f', 8), (256, 'i', 1), (512, 'u', 2), (768, 'u', 4),
        (1024, 'i', 8), (1280, 'u', 8), (1792, 'c', 16),
    ];

    private readonly byte[] bytes;

    private NiftiHeader(byte[] bytes) => this.bytes = bytes;

    public bool IsBigEndian => BinaryPrimitives.ReadInt32BigEndian(bytes) is FirstSize or SecondSize;

    /// <summary>The older format has no magic, and other things where NIfTI keeps its geometry.</summary>
    public bool IsAnalyze => Magic is not [(byte)'n', (byte)'+' or (byte)'i', (byte)'1' or (byte)'2', 0];

    public long[] Shape => [.. Enumerable.Range(1, (int)Get(Dim)).Select(axis => (long)Get(Dim, axis))];

    public NumberType Type => Array.Find(Types, type => type.Code == Get(DataType)) is { Size: > 0 } known
        ? new(known.Kind, known.Size, IsBigEndian)
        : throw new UserError(
            $"is a NIfTI image of data type {Get(DataType)}, but only integers, floats and complex numbers are read.");

    /// <summary>A slope of zero or NaN means that the values stand as they are.</summary>
    public (double Slope, double Intercept) Scaling =>
        Get(Slope) != 0 && double.IsFinite(Get(Slope))
            ? (Get(Slope), double.IsNaN(Get(Intercept)) ? 0 : Get(Intercept))
            : (1, 0);

    /// <summary>The two axes within a slice, if the header names the slice axis or both of the others.</summary>
    public int[]? SliceAxes => (NamedAxis(0), NamedAxis(1), NamedAxis(2)) switch
    {
        (_, _, int slice) => [.. Enumerable.Range(0, 3).Where(axis => axis != slice)],
        (int frequency, int phase, _) when frequency != phase => [Math.Min(frequency, phase), Math.Max(frequency, phase)],
        _ => null,
    };

    public int? PhaseAxis => NamedAxis(1);

    public double[] VoxelSizes =>
        [.. Enumerable.Range(1, 7).Select(axis => Get(PixDim, axis) is > 0 and var size ? size : 1)];

    /// <summary>The sform, or else the qform; null if the header has neither.</summary>
    public Placement? Placement => IsAnalyze ? null : Get(SFormCode) > 0 ? SForm : Get(QFormCode) > 0 ? QForm : null;

    /// <summary>In the .img file of a pair, the bytes before the first value.</summary>
    public long PairOffset => (long)Get(DataOffset);

    private bool IsSecond => bytes[IsBigEndian ? 2 : 1] == SecondSize >> 8;

    private int Size => IsSecond ? SecondSize : FirstSize;

    private Span<byte> Magic => bytes.AsSpan(IsSecond ? 4 : 344, 4);

    private Placement SForm => new(
        [.. Enumerable.Range(0, 3).Select(axis => Three(row => Get(SRows, 4 * row + axis)))], Three(
            row => Get(SRows, 4 * row + 3)));

    private Placement QForm => new(
        [.. Enumerable.Range(0, 3).Select(axis => Three(row => VoxelSizes[axis] * Rotation(row, axis)))], Three(
            row => Get(QOffset, row)));

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head.Length >= 4
            && (BinaryPrimitives.ReadInt32LittleEndian(head) is FirstSize or SecondSize
                || BinaryPrimitives.ReadInt32BigEndian(head) is FirstSize or SecondSize);

    /// <summary>Leaves the stream of a single file at the first value.</summary>
    public static NiftiHeader Read(Stream stream, bool isPair)
    {
        byte[] lead = Take(stream, 4);
        NiftiHeader header = new([.. lead, .. Take(stream, new NiftiHeader(lead).Size - 4)]);
        if (!isPair && (header.IsAnalyze || header.Magic[1] != '+'))
        {
            throw new UserError(
                "is not a single-file NIfTI image, but the header of a pair. Name the two files .hdr and .img.");
        }

        if (header.Get(Dim) is < 1 or > 7 || header.Shape.Any(length => length is < 1 or > int.MaxValue))
        {
            throw Damaged("its dimensions are not from 1 to 7 positive lengths");
        }

        double offset = header.Get(DataOffset);
        if (offset is not (>= 0 and <= LongestHeader) || !double.IsInteger(offset))
        {
            throw Damaged(FormattableString.Invariant($"its data would start at byte {offset}"));
        }

        if (header.Get(BitsPerValue) != 8 * header.Type.Size || !double.IsFinite(header.Scaling.Intercept))
        {
            throw Damaged(
                double.IsFinite(header.Scaling.Intercept)
                ? "its data type and its bits a value disagree"
                : "its scaling is not finite");
        }

        // The standard reads an offset inside the header of a single file as the first byte after it.
        byte[] rest = isPair ? [.. Bytes.ReadAll(stream, 0)] : Take(stream, Math.Max((int)offset - header.Size, 4));
        return new([.. header.bytes, .. rest.Length >= 4 && !header.IsAnalyze ? rest : new byte[4]]);
    }

    /// <summary>For an array from another format. The second version is for sides that the first cannot hold.</summary>
    public static NiftiHeader Of(long[] shape, Placement? placement, double[] sizes)
    {
        int size = shape.Max() > short.MaxValue ? SecondSize : FirstSize;
        NiftiHeader header = new(new byte[size + 4]);
        BinaryPrimitives.WriteInt32LittleEndian(header.bytes, size);
        (header.IsSecond ? "n+2\0\r\n\x1a\n"u8 : "n+1\0"u8).CopyTo(header.bytes.AsSpan(header.IsSecond ? 4 : 344));
        for (int slot = 0; slot < 8; slot++)
        {
            header.Set(PixDim, slot, slot > 0 && slot <= sizes.Length && sizes[slot - 1] > 0 ? sizes[slot - 1] : 1);
        }

        if (placement is not null)
        {
            const int ScannerSpace = 1, Millimetres = 2;
            header.Set(SFormCode, 0, ScannerSpace);
            header.Set(Units, 0, Millimetres);
            header.SetSForm(placement);
        }

        return header;
    }

    /// <summary>
    /// The header of a result, whose pixels were divided by <paramref name="factor"/> along <paramref name="axes"/>.
    /// </summary>
    public NiftiHeader ForResult(long[] shape, NumberType type, int[] axes, int factor, bool isPair)
    {
        if (shape.Length > 7 || (shape.Max() > short.MaxValue && !IsSecond))
        {
            throw new UserError(
                $"has more axes or longer ones than NIfTI-1 holds, which is 7 of {short.MaxValue}. Write a .npy file.");
        }

        NiftiHeader result = new([.. bytes]);
        for (int slot = 0; slot < 8; slot++)
        {
            result.Set(Dim, slot, slot == 0 ? shape.Length : slot <= shape.Length ? shape[slot - 1] : 1);
        }

        result.Set(DataType, 0, Array.Find(Types, known => (known.Kind, known.Size) == (type.Kind, type.Size)).Code);
        result.Set(BitsPerValue, 0, 8 * type.Size);
        result.Set(DataOffset, 0, isPair ? 0 : bytes.Length);
        result.Set(Slope, 0, 1);
        result.Set(Intercept, 0, 0);
        result.Magic[1] = IsAnalyze ? Magic[1] : isPair ? (byte)'i' : (byte)'+';
        if (factor > 1)
        {
            result.Divide(axes, factor);
        }

        return result;
    }

    public void Write(Stream stream) => stream.Write(bytes, 0, IsAnalyze ? FirstSize : bytes.Length);

    private static UserError Damaged(string cause) => new($"is a damaged NIfTI file: {cause}.");

    private static double[] Three(Func<int, double> entry) => [entry(0), entry(1), entry(2)];

    private static byte[] Take(Stream stream, int count)
    {
        byte[] taken = new byte[count];
        return stream.ReadAtLeast(taken, count, throwOnEndOfStream: false) == count
            ? taken
            : throw Damaged("its header is cut off");
    }

    /// <summary>The axis of frequency (0), phase (1) or slices (2).</summary>
    private int? NamedAxis(int role) =>
        !IsAnalyze && ((int)Get(DimInfo) >> (2 * role) & 3) is > 0 and int axis ? axis - 1 : null;

    private void Divide(int[] axes, int factor)
    {
        if (!IsAnalyze && Get(SFormCode) > 0)
        {
            SetSForm(SForm.Divided(axes, factor));
        }

        double[] origin = QForm.Divided(axes, factor).Origin;
        for (int row = 0; row < 3 && !IsAnalyze && Get(QFormCode) > 0; row++)
        {
            Set(QOffset, row, origin[row]);
        }

        Array.ForEach(axes, axis => Set(PixDim, axis + 1, Get(PixDim, axis + 1) / factor));
    }

    private void SetSForm(Placement placement)
    {
        for (int entry = 0; entry < 12; entry++)
        {
            Set(SRows, entry, (entry % 4 == 3 ? placement.Origin : placement.Steps[entry % 4])[entry / 4]);
        }
    }

    private double Rotation(int row, int column)
    {
        double[] v = Three(part => Get(Quaternion, part));
        double squares = v.Sum(part => part * part), scalar = Math.Sqrt(Math.Max(0, 1 - squares));
        double entry = row == column
            ? 1 - 2 * (squares - v[row] * v[row])
            : 2 * (v[row] * v[column] + ((column + 1) % 3 == row ? 1 : -1) * scalar * v[3 - row - column]);
        return column == 2 && Get(PixDim) < 0 ? -entry : entry;
    }

    private double Get(Field field, int index = 0) =>
        TypeOf(field).Read(bytes.AsSpan(IsSecond ? field.Second : field.First), index);

    private void Set(Field field, int index, double value) =>
        TypeOf(field).Write([value], bytes.AsSpan((IsSecond ? field.Second : field.First) + index * TypeOf(field).Size));

    private NumberType TypeOf(Field field)
    {
        string code = IsSecond ? field.SecondType : field.FirstType;
        return new(code[0], code[1] - '0', IsBigEndian);
    }

    private sealed record Field(int First, string FirstType, int Second, string SecondType);
}
