using System.IO.Compression;

namespace HpcEdges.Cli;

/// <summary>Reads a file or standard input whole, within a limit.</summary>
internal static class Bytes
{
    /// <summary>Forty million values at full precision.</summary>
    public const int MaxLength = 1_000_000_000;

    public static Stream Open(string path, Terminal terminal) =>
        path == "-" ? terminal.OpenInput()
        : File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
        : throw new UserError($"{(Directory.Exists(path) ? "is a folder, not a file" : "no such file")}.");

    /// <summary>A stream that can seek. A pipe, and the content of a gzip file, are taken into memory for that.</summary>
    public static Stream OpenUnpacked(string path, Terminal terminal)
    {
        Stream stream = Open(path, terminal);
        if (stream.CanSeek && !IsGzip(Peek(stream)))
        {
            return stream;
        }

        using (stream)
        {
            ArraySegment<byte> content = Unpacked(ReadAll(stream, stream.CanSeek ? stream.Length : 0));
            return new MemoryStream(content.Array!, content.Offset, content.Count, writable: false, publiclyVisible: true);
        }
    }

    /// <summary>The first bytes of a stream that can seek, which is left at its start.</summary>
    public static ReadOnlySpan<byte> Peek(Stream stream)
    {
        byte[] head = new byte[1024];
        int count = stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        stream.Position = 0;
        return head.AsSpan(0, count);
    }

    public static bool IsGzip(ReadOnlySpan<byte> bytes) => bytes is [0x1F, 0x8B, ..];

    /// <summary><paramref name="expected"/> saves growing the buffer, and is 0 if the length is not known.</summary>
    public static ArraySegment<byte> ReadAll(Stream stream, long expected)
    {
        if (stream is MemoryStream { Position: 0 } memory && memory.TryGetBuffer(out ArraySegment<byte> held))
        {
            return held;
        }

        // One byte more than is expected shows the end without growing.
        const int Least = 1 << 16;
        byte[] content = GC.AllocateUninitializedArray<byte>(
            expected <= MaxLength ? Math.Max((int)expected + 1, Least) : throw TooLarge());
        int length = stream.ReadAtLeast(content, content.Length, throwOnEndOfStream: false);
        while (length == content.Length)
        {
            Array.Resize(ref content, length <= MaxLength ? Math.Min(2 * length, MaxLength + 1) : throw TooLarge());
            length += stream.ReadAtLeast(content.AsSpan(length), content.Length - length, throwOnEndOfStream: false);
        }

        return new(content, 0, length);
    }

    /// <summary>The content of a gzip file; any other as it is.</summary>
    public static ArraySegment<byte> Unpacked(ArraySegment<byte> bytes)
    {
        if (!IsGzip(bytes))
        {
            return bytes;
        }

        using GZipStream stream = new(
            new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), CompressionMode.Decompress);
        return ReadAll(stream, 0);
    }

    private static UserError TooLarge() => new($"is larger than the limit of {MaxLength} bytes.");
}
