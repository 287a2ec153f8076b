using System.IO.Compression;

namespace HpcEdges.Cli;

/// <summary>What a result is, beside the image that it came from.</summary>
internal sealed record ResultLayout(ImageReader Source, int[] Axes, int Factor, bool IsComplex)
{
    public long[] Shape => [.. Source.Shape.Select((length, axis) => Axes.Contains(axis) ? length * Factor : length)];
}

/// <summary>Writes an array a block at a time, in the format that its name asks for.</summary>
internal sealed class ImageWriter
{
    private const int BufferValues = 1 << 13;

    private readonly Stream stream;
    private readonly NumberType type;
    private readonly byte[] buffer = new byte[BufferValues * sizeof(double)];

    private ImageWriter(Stream stream, NumberType type) => (this.stream, this.type) = (stream, type);

    /// <summary>The order nearest to the source's own that all these files can hold.</summary>
    public static ArrayOrder OrderFor(ImageReader source, IEnumerable<string> paths)
    {
        ScanFormat[] formats = [.. paths.Select(FormatOf)];
        (ArrayOrder own, int rank) = (source.Order, source.Shape.Length);
        bool hasNifti = formats.Any(format => format is ScanFormat.Nifti or ScanFormat.Pair);
        return formats.Contains(
            ScanFormat.Npy) ? ArrayOrder.Plain(rank, hasNifti || !own.Matches(ArrayOrder.Plain(rank, false)))
            : hasNifti ? new(
                ArrayOrder.Plain(rank, true).FastestFirst, [.. own.Backward.Select((isBack, axis) => isBack && axis < 3)])
            : own;
    }

    /// <summary>
    /// Writes the header, and then lets <paramref name="fill"/> write the values: doubles if the source has them.
    /// </summary>
    public static void Write(OutputFiles files, string path, ResultLayout result, Action<ImageWriter> fill)
    {
        (ImageReader source, ScanFormat format) = (result.Source, FormatOf(path));
        bool isNifti = format is ScanFormat.Nifti or ScanFormat.Pair;
        NiftiHeader? header = isNifti ? NiftiFor(result, format == ScanFormat.Pair) : null;
        bool isDouble = source.Type is { Kind: 'f', Size: 8 } or { Kind: 'c', Size: 16 };
        NumberType type =
            new(result.IsComplex ? 'c' : 'f', (isDouble ? 8 : 4) * (result.IsComplex ? 2 : 1), header?.IsBigEndian is true);
        header = header?.ForResult(result.Shape, type, result.Axes, result.Factor, format == ScanFormat.Pair);
        string[] paths = ImageName.FilesOf(path);
        if (format == ScanFormat.Pair)
        {
            WritePacked(files, paths[0], header!.Write);
        }

        WritePacked(files, paths[^1], stream =>
        {
            if (format == ScanFormat.Npy)
            {
                new NpyHeader(type, result.Shape, source.Order.IsFortran).Write(stream);
            }
            else if (format == ScanFormat.Mif)
            {
                Placement placement = (source.Placement ?? Scaled(SizesOf(source))).Divided(result.Axes, result.Factor);
                MifHeader.Write(stream, source.Mif, result.Shape, source.Order, type, placement, SizesOf(source));
            }
            else if (format == ScanFormat.Nifti)
            {
                header!.Write(stream);
            }

            fill(new(stream, type));
        });
    }

    public void Write(ReadOnlySpan<double> values)
    {
        for (int start = 0; start < values.Length; start += BufferValues)
        {
            ReadOnlySpan<double> part = values.Slice(start, Math.Min(BufferValues, values.Length - start));
            type.Write(part, buffer);
            stream.Write(buffer, 0, part.Length * type.Size / type.Parts);
        }
    }

    private static ScanFormat FormatOf(string path) =>
        ImageName.Of(
            path).Format ?? throw UserError.Usage($"{path} must end in .npy, .nii, .hdr, .img or .mif, with .gz or not.");

    private static double[] SizesOf(ImageReader source) => source.Nifti?.VoxelSizes ?? source.Mif?.VoxelSizes ?? [];

    private static Placement Scaled(double[] sizes) =>
        Enumerable.Range(
            0, Math.Min(sizes.Length, 3)).Aggregate(Placement.Unit, (unit, axis) => unit.Along(axis, 0, sizes[axis]));

    /// <summary>NIfTI has no backward axes, so those go into its geometry.</summary>
    private static NiftiHeader NiftiFor(ResultLayout result, bool isPair)
    {
        ImageReader source = result.Source;
        if (source.Nifti is { } own && (isPair || !own.IsAnalyze))
        {
            return own;
        }

        Placement? placement = source.Placement ?? (source.Mif is null ? null : Scaled(SizesOf(source)));
        for (int axis = 0; axis < source.Shape.Length; axis++)
        {
            placement = source.Order.Backward[axis] ? placement?.Along(axis, source.Shape[axis] - 1, -1) : placement;
        }

        return NiftiHeader.Of(result.Shape, placement, SizesOf(source));
    }

    private static void WritePacked(OutputFiles files, string path, Action<Stream> write) => files.Write(path, file =>
    {
        using GZipStream? packed = ImageName.Of(path).IsPacked
            ? new(file, CompressionLevel.Fastest, leaveOpen: true)
            : null;
        write(packed ?? file);
    });
}
