using System.Buffers.Binary;

namespace HpcEdges.Cli;

/// <summary>
/// How a binary file stores one number, in NumPy's terms: a kind of b, i, u, f or c, and a size in bytes.
/// </summary>
internal readonly record struct NumberType(char Kind, int Size, bool IsBigEndian)
{
    public bool IsComplex => Kind == 'c';

    /// <summary>The numbers in one value: 2 if it is complex.</summary>
    public int Parts => IsComplex ? 2 : 1;

    /// <summary>The real number at an index, where each part of a complex value counts as one.</summary>
    public double Read(ReadOnlySpan<byte> bytes, int index)
    {
        ReadOnlySpan<byte> item = bytes.Slice(index * (Size / Parts), Size / Parts);
        ulong bits = item.Length switch
        {
            1 => item[0],
            2 => IsBigEndian ? BinaryPrimitives.ReadUInt16BigEndian(item) : BinaryPrimitives.ReadUInt16LittleEndian(item),
            4 => IsBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(item) : BinaryPrimitives.ReadUInt32LittleEndian(item),
            _ => IsBigEndian ? BinaryPrimitives.ReadUInt64BigEndian(item) : BinaryPrimitives.ReadUInt64LittleEndian(item),
        };
        int unused = 64 - 8 * item.Length;
        return (Kind, item.Length) switch
        {
            ('i', _) => (double)((long)(bits << unused) >> unused),
            ('u' or 'b', _) => (double)bits,
            (_, 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            (_, 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
    }

    /// <summary>Stores numbers; as integers, only those that fit.</summary>
    public void Write(ReadOnlySpan<double> values, Span<byte> bytes)
    {
        int size = Size / Parts;
        for (int i = 0; i < values.Length; i++)
        {
            Span<byte> item = bytes.Slice(i * size, size);
            if (Kind is 'i' or 'u')
            {
                BitConverter.GetBytes((long)values[i]).AsSpan(0, size).CopyTo(item);
            }
            else if (size == sizeof(float))
            {
                BinaryPrimitives.WriteSingleLittleEndian(item, (float)values[i]);
            }
            else
            {
                BinaryPrimitives.WriteDoubleLittleEndian(item, values[i]);
            }

            if (IsBigEndian)
            {
                item.Reverse();
            }
        }
    }
}
