using System.Collections;
using System.Reflection;
using PureHDF;

namespace HpcEdges.Cli;

/// <summary>
/// Refuses the ways of storing a dataset that PureHDF would misread, or cannot read. It does not publish them, so they are
/// looked up by name; the tests hold this against the pinned version.
/// </summary>
internal static class Hdf5Storage
{
    private const string Plainly = "h5repack -f NONE -l CONTI in.h5 out.h5";

    private static readonly Dictionary<int, string> FilterNames = new()
    {
        [4] = "szip",
        [5] = "n-bit",
        [307] = "bzip2",
        [32000] = "lzf",
        [32001] = "Blosc",
        [32004] = "LZ4",
        [32008] = "bitshuffle",
        [32013] = "ZFP",
        [32015] = "Zstandard",
    };

    public static void Check(IH5Dataset dataset, string name)
    {
        if (FaultOf(dataset) is { } fault)
        {
            throw new UserError($"the dataset {name} {fault}");
        }
    }

    private static string? FaultOf(IH5Dataset dataset)
    {
        if (IsBigEndian(Part(dataset, "InternalDataType")!))
        {
            return "is big-endian, which is not read. Save it again in this machine's order, as with astype(\"<f8\") "
                + "or astype(\"<c16\") in Python.";
        }

        // Deflate, shuffle and Fletcher's checksum are the first three, and the sixth scales and offsets.
        object? pipeline = Part(dataset, "InternalFilterPipeline");
        int filter = Each(pipeline, "FilterDescriptions")
            .Select(each => Convert.ToInt32(Part(each, "Identifier"), null))
            .FirstOrDefault(number => number > 3 && number != 6);
        if (filter > 0)
        {
            return $"is compressed with {FilterNames.GetValueOrDefault(filter, $"filter {filter}")}, which is not read. "
                + "Save it again with gzip or without compression: compression=\"gzip\" in h5py.";
        }

        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage
            || Part(dataset, "InternalExternalFileList") is not null)
        {
            return $"has its values in other files. Give the file that holds them, or join them: {Plainly}";
        }

        return HasMisreadIndex(dataset)
            ? "was written with libver=\"latest\" and room to grow, which is not read. "
                + $"Save it again without maxshape, or run {Plainly}"
            : null;
    }

    /// <summary>
    /// The newer indexes number the chunks by the largest shape, which the reader ignores, unless two axes are unlimited.
    /// A growing index is split into pages from a number of chunks on, which it misses too.
    /// </summary>
    private static bool HasMisreadIndex(IH5Dataset dataset)
    {
        const double MostUnpagedChunks = 131_060;
        bool isNewer = Part(dataset, "InternalDataLayout")!.GetType().Name == "DataLayoutMessage4";
        int unlimited = dataset.Space.MaxDimensions.Count(length => length == ulong.MaxValue);
        if (!isNewer || dataset.Layout.Class != H5DataLayoutClass.Chunked || unlimited > 1)
        {
            return false;
        }

        double[] Chunks(ulong[] lengths) =>
            [.. lengths.Zip(dataset.Layout.Chunks, (length, chunk) => Math.Ceiling((double)length / chunk))];
        (double[] now, double[] most) = (Chunks(dataset.Space.Dimensions), Chunks(dataset.Space.MaxDimensions));
        return !now.AsSpan(1).SequenceEqual(most.AsSpan(1))
            || (unlimited == 1 && now.Aggregate((a, b) => a * b) > MostUnpagedChunks);
    }

    private static bool IsBigEndian(object type) =>
        Has(Part(type, "BitField")!, "ByteOrder")
            ? Part(Part(type, "BitField")!, "ByteOrder")!.ToString() != "LittleEndian" && (uint)Part(type, "Size")! > 1
            : Each(type, "Properties").Any(member => IsBigEndian(Part(member, "MemberTypeMessage")!));

    private static IEnumerable<object> Each(object? owner, string name) =>
        owner is null ? [] : ((IEnumerable)Part(owner, name)!).Cast<object>();

    private static bool Has(object owner, string name) => PropertyOf(owner, name) is not null;

    private static object? Part(object owner, string name) =>
        (PropertyOf(owner, name) ?? throw new MissingMemberException(owner.GetType().Name, name)).GetValue(owner);

    private static PropertyInfo? PropertyOf(object owner, string name) =>
        owner.GetType().GetProperty(name, BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
}
