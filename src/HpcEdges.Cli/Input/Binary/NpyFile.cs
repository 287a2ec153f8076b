using System.IO.Compression;

namespace HpcEdges.Cli;

/// <summary>Reads NumPy's .npy and .npz files.</summary>
internal static class NpyFile
{
    private const string Wanted = "one or two axes";

    public static ArrayValues Read(ArraySegment<byte> bytes)
    {
        using MemoryStream stream = new(bytes.Array!, bytes.Offset, bytes.Count);
        NpyHeader header = NpyHeader.Read(stream, Wanted);
        ArraySegment<byte> data = bytes[(int)stream.Position..];
        return header.DataLength == data.Count
            ? new(header.Type, header.Shape, header.IsFortranOrder, data)
            : throw NpyHeader.Damaged($"its header promises {header.Description}, and {data.Count} bytes follow");
    }

    public static NamedArray[] ArraysOf(ZipArchive zip) =>
    [
        .. from entry in zip.Entries
           where entry.FullName.EndsWith(".npy", StringComparison.Ordinal)
           select new NamedArray(entry.FullName[..^4], ShapeOf(entry.Open), () => Read(Content(entry))),
    ];

    /// <summary>The zip reader does not look at the checksum itself.</summary>
    private static ArraySegment<byte> Content(ZipArchiveEntry entry)
    {
        using Stream stream = entry.Open();
        ArraySegment<byte> bytes = Bytes.ReadAll(stream, 0);
        return System.IO.Hashing.Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw new UserError($"is a damaged archive: the checksum of {entry.FullName} is wrong.");
    }

    private static long[]? ShapeOf(Func<Stream> open)
    {
        using Stream stream = open();
        try
        {
            return NpyHeader.Read(stream, Wanted).Shape;
        }
        catch (UserError)
        {
            // A string or an object is listed, and refused only if it is asked for.
            return null;
        }
    }
}
