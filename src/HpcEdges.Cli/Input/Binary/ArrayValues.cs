using System.Runtime.InteropServices;

namespace HpcEdges.Cli;

/// <summary>The numbers of an array as a file stores them, and how they are to be unpacked.</summary>
internal sealed record ArrayValues(NumberType Type, long[] Shape, bool IsFortranOrder, ArraySegment<byte> Bytes)
{
    public Packing? Packing { get; init; }

    public int Count => Bytes.Count / Type.Size;

    /// <summary>The real number at an index, where each part of a complex value counts as one. A gap is NaN.</summary>
    public double this[int index] => Packing is null ? Type.Read(Bytes, index) : Packing.Unpack(Type.Read(Bytes, index));

    public Table AsTable() => Table.Of(
        Shape, IsFortranOrder, Type.Parts, index => this[index], index => Packing?.IsGap(Type.Read(Bytes, index)) is true);

    /// <summary>The content of a .npy file of these values, unpacked.</summary>
    public MemoryStream AsNpy()
    {
        MemoryStream stream = new();
        bool isPlain = Packing is null && !Type.IsBigEndian;
        NumberType type = isPlain ? Type : new(Type.IsComplex ? 'c' : 'f', 8 * Type.Parts, false);
        new NpyHeader(type, Shape, IsFortranOrder).Write(stream);
        stream.Write(isPlain ? Bytes : MemoryMarshal.AsBytes(ToArray().AsSpan()));
        stream.Position = 0;
        return stream;
    }

    public double[] ToArray()
    {
        double[] values = new double[Count * Type.Parts];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = this[i];
        }

        return values;
    }
}

/// <summary>The conventions of netCDF. The marks and the valid range apply to the stored numbers.</summary>
internal sealed record Packing(double Scale, double Offset, double[] Marks, double Lowest, double Highest)
{
    public bool IsGap(double stored) => stored < Lowest || stored > Highest || Array.IndexOf(Marks, stored) >= 0;

    public double Unpack(double stored) => IsGap(stored) ? MissingValues.Mark : stored * Scale + Offset;
}
