using System.IO.Compression;

namespace HpcEdges.Cli;

/// <summary>
/// An array in a .npy, NIfTI, Analyze or MRtrix file, gzipped or not, whose values are read in the file's order a block at
/// a time.
/// </summary>
internal sealed class ImageReader : IDisposable
{
    // Deflate cannot pack more bytes than this into one.
    private const int MostPacking = 1032;

    private const int BufferBytes = 1 << 16;

    private readonly Stream file;
    private readonly Action<string> note;
    private readonly bool isPacked;
    private readonly byte[] buffer = new byte[BufferBytes];
    private readonly (double Slope, double Intercept) scaling;
    private Stream stream;
    private double[]? held;
    private int position;

    private ImageReader(Stream file, NiftiHeader? ofPair, Action<string> note)
    {
        (this.file, this.note, isPacked) = (file, note, Bytes.IsGzip(Bytes.Peek(file)));

        // The raw values of a pair may start with the two bytes of gzip by chance.
        isPacked &= ofPair is null
            || file.Length != ofPair.PairOffset + new NpyHeader(ofPair.Type, ofPair.Shape, true).DataLength;
        byte[] head = new byte[512];
        Array.Resize(ref head, Unpacked().ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        (stream, Nifti, IsPair) = (Unpacked(), ofPair, ofPair is not null);
        if (IsPair || NiftiHeader.Starts(head))
        {
            Nifti ??= NiftiHeader.Read(stream, isPair: false);
            (Shape, Type, scaling, Order) =
                (Nifti.Shape, Nifti.Type, Nifti.Scaling, ArrayOrder.Plain(Nifti.Shape.Length, true));
        }
        else if (MifHeader.Starts(head))
        {
            Mif = MifHeader.Read(stream);
            (Shape, Type, scaling, Order) = (Mif.Shape, Mif.Type, Mif.Scaling, Mif.Order);
        }
        else if (head.AsSpan().StartsWith(NpyHeader.Magic))
        {
            (Type, Shape, bool isFortran) = NpyHeader.Read(stream, "an array");
            (scaling, Order) = ((1, 0), ArrayOrder.Plain(Shape.Length, isFortran));
        }
        else
        {
            throw new UserError(
                $"is {Formats.Recognise(head)?.Name ?? "of an unknown format"}, "
                    + "but images are read from .npy, .npz, HDF5, NIfTI, .hdr and .img, and .mif files.");
        }

        Int128 needed = new NpyHeader(Type, Shape, true).DataLength / (Mif?.HasBits is true ? 8 : 1);
        if (Shape.Contains(0) || needed > (isPacked ? (Int128)file.Length * MostPacking : file.Length - file.Position))
        {
            string values = $"{string.Join(" x ", Shape)} values of {Type.Size} bytes";
            throw new UserError(
                $"is damaged or empty: its header promises {values}, but the file has {file.Length} bytes.");
        }

        Placement = Nifti?.Placement ?? Mif?.Placement;
        Rewind();
        held = Mif?.HasBits is true ? ReadBits() : null;
    }

    public NiftiHeader? Nifti { get; }

    public MifHeader? Mif { get; }

    /// <summary>Whether the file is a scan, whose first axes are those of space.</summary>
    public bool IsScan => Nifti is not null || Mif is not null;

    public Placement? Placement { get; }

    public long[] Shape { get; }

    public NumberType Type { get; }

    /// <summary>The order of what <see cref="Read"/> gives.</summary>
    public ArrayOrder Order { get; private set; }

    public long Count => Shape.Aggregate((a, b) => a * b);

    private bool IsPair { get; }

    /// <summary><paramref name="dataset"/> picks the array of an archive.</summary>
    public static ImageReader Open(string path, Terminal terminal, string? dataset = null)
    {
        NiftiHeader? ofPair = null;
        if (ImageName.FilesOf(path) is [string header, string values])
        {
            (header, path) = (ImageName.Existing(header), ImageName.Existing(values));
            if (new[] { header, path }.FirstOrDefault(each => !File.Exists(each)) is { } missing)
            {
                throw new UserError($"is one of a pair, and {Path.GetFileName(missing)} is missing.");
            }

            using Stream source = Bytes.Open(header, terminal);
            byte[] content = [.. Bytes.Unpacked(Bytes.ReadAll(source, 0))];
            ofPair = NiftiHeader.Starts(content)
                ? NiftiHeader.Read(new MemoryStream(content), isPair: true)
                : throw new UserError("has a .hdr file that is neither a NIfTI nor an Analyze header.");
        }

        Stream file = Bytes.Open(path, terminal);
        try
        {
            if (!file.CanSeek)
            {
                using Stream pipe = file;
                ArraySegment<byte> content = Bytes.ReadAll(pipe, 0);
                file = new MemoryStream(content.Array!, 0, content.Count);
            }

            if (ofPair is null && ArchiveImage.Read(file, dataset) is { } array)
            {
                file.Dispose();
                file = array;
            }

            return new(file, ofPair, message => terminal.Note($"{path} {message}"));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Goes back to the first value.</summary>
    public void Rewind()
    {
        (stream, position) = (Unpacked(), 0);
        if (IsPair)
        {
            _ = stream.ReadAtLeast(new byte[Nifti!.PairOffset], (int)Nifti.PairOffset, throwOnEndOfStream: false);
        }
        else
        {
            _ = Nifti is not null ? NiftiHeader.Read(stream, isPair: false)
                : Mif is not null ? MifHeader.Read(stream)
                : (object)NpyHeader.Read(stream, "an array");
        }
    }

    /// <summary>
    /// Makes <see cref="Read"/> give this order. If the file has another, that takes the whole array into memory.
    /// </summary>
    public void UseOrder(ArrayOrder order)
    {
        if (order.Matches(Order))
        {
            return;
        }

        double[] stored = ReadAll(), turned = new double[stored.Length];
        (long, long[]) strides = order.Strides(Shape);
        for (long from = 0, count = Count; from < count; from++)
        {
            Array.Copy(stored, from * Type.Parts, turned, Order.Translate(from, Shape, strides) * Type.Parts, Type.Parts);
        }

        (held, Order, position) = (turned, order, 0);
    }

    public double[] ReadAll()
    {
        double[] values = Room();
        Read(values);
        Finish();
        return values;
    }

    /// <summary>Reads the next numbers, scaled as the header says. A complex value is two.</summary>
    public void Read(Span<double> values)
    {
        if (held is not null)
        {
            held.AsSpan(position, values.Length).CopyTo(values);
            position += values.Length;
            return;
        }

        for (int size = Type.Size / Type.Parts; !values.IsEmpty;)
        {
            int count = Math.Min(values.Length, BufferBytes / size);
            Take(buffer.AsSpan(0, count * size));
            for (int i = 0; i < count; i++)
            {
                values[i] = Type.Read(buffer, i) * scaling.Slope + (Type.IsComplex && i % 2 == 1 ? 0 : scaling.Intercept);
            }

            values = values[count..];
        }
    }

    /// <summary>Reading to the end also verifies a gzip file's checksum. Scanners and MRtrix may pad a file.</summary>
    public void Finish()
    {
        const int MostPadding = 16;
        long rest = 0;
        for (int count = held is null ? stream.Read(buffer) : 0; count > 0; count = stream.Read(buffer))
        {
            rest += count;
        }

        string more = $"holds more than the {string.Join(" x ", Shape)} values that its header names";
        if (rest > 0 && !IsScan)
        {
            throw new UserError($"is damaged: it {more}.");
        }

        if (rest >= MostPadding)
        {
            note($"{more}. The last {rest} bytes were left out.");
        }
    }

    public void Dispose() => file.Dispose();

    private Stream Unpacked()
    {
        file.Position = 0;
        return isPacked ? new BufferedStream(new GZipStream(file, CompressionMode.Decompress, leaveOpen: true)) : file;
    }

    private double[] Room() => Count * Type.Parts <= ImageBlocks.MostValues
        ? new double[Count * Type.Parts]
        : throw new UserError(
            $"holds {Count} values, but at most {ImageBlocks.MostValues} numbers are taken into memory at once.");

    private void Take(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw new UserError("is damaged: it ends before its last value.");
        }
    }

    private double[] ReadBits()
    {
        double[] values = Room();
        byte[] bits = new byte[(values.Length + 7) / 8];
        Take(bits);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = bits[i / 8] >> (7 - i % 8) & 1;
        }

        return values;
    }
}
