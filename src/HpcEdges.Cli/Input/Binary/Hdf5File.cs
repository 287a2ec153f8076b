using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.VOL.Native;

namespace HpcEdges.Cli;

/// <summary>Reads the datasets of an HDF5 file, as solvers, netCDF-4 and MATLAB 7.3 write them.</summary>
internal static class Hdf5File
{
    // Links can make a cycle, and a damaged file can list anything.
    private const int DeepestGroup = 16, MostObjects = 100_000;

    /// <summary>
    /// Where the file's own content starts, or null for another format. A block of the user's may come first, of 512 bytes
    /// or a power of two times that.
    /// </summary>
    public static long? StartOf(Stream stream)
    {
        byte[] head = new byte[8];
        long? found = null;
        for (long start = 0; found is null && start + head.Length <= stream.Length; start = Math.Max(512, 2 * start))
        {
            stream.Position = start;
            stream.ReadExactly(head);
            found = head is [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A] ? start : null;
        }

        stream.Position = 0;
        return found;
    }

    public static ArrayArchive Open(Stream stream, long start) => Guarded(() =>
    {
        NativeFile file = H5File.Open(start == 0 ? stream : new SuperblockFirst(stream, start), leaveOpen: true);
        (string Name, IH5Dataset Dataset)[] datasets =
        [
            .. from each in Walk(file, "", 0).Take(MostObjects)
               where each.Item is IH5Dataset
               select (each.Name, (IH5Dataset)each.Item),
        ];
        NetCdf conventions = new(file, datasets);
        NamedArray[] arrays =
        [
            .. from each in datasets
               where !NetCdf.IsBareDimension(each.Dataset)
               select conventions.Describe(each.Dataset, Describe(each.Dataset, each.Name, conventions)),
        ];
        return arrays.Length > 0
            ? new ArrayArchive(arrays, file)
            : throw new UserError("is an HDF5 file with no dataset in it.");
    });

    /// <summary>h5py stores a complex number as two floats called r and i.</summary>
    public static NumberType? TypeOf(IH5DataType stored) => stored switch
    {
        { Class: H5DataTypeClass.FloatingPoint, Size: 2 or 4 or 8 } => new('f', stored.Size, false),
        { Class: H5DataTypeClass.FixedPoint, Size: 1 or 2 or 4 or 8 } =>
            new(stored.FixedPoint.IsSigned ? 'i' : 'u', stored.Size, false),
        { Class: H5DataTypeClass.Compound, Size: 8 or 16 }
            when stored.Compound.Members is [{ Name: "r" or "real", Offset: 0 } re, { Name: "i" or "imag" } im]
                && re.Type.Class == H5DataTypeClass.FloatingPoint
                && im.Type.Class == H5DataTypeClass.FloatingPoint
                && (re.Type.Size, im.Type.Size) == (stored.Size / 2, stored.Size / 2) => new('c', stored.Size, false),
        _ => null,
    };

    public static byte[] AsBytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (UserError or OperationCanceledException))
        {
            // The reader throws many kinds for a damaged file.
            throw new UserError($"is an HDF5 file that could not be read: {error.GetBaseException().Message}");
        }
    }

    /// <summary>MATLAB keeps the parts of its cells and objects in groups whose names start with #.</summary>
    private static IEnumerable<(string Name, IH5Object Item)> Walk(IH5Group group, string prefix, int depth) =>
        group.Children().SelectMany(child =>
            (child is IH5Group inner && depth < DeepestGroup && child.Name is not ("#refs#" or "#subsystem#")
                ? Walk(inner, $"{prefix}{child.Name}/", depth + 1)
                : []).Prepend((prefix + child.Name, child)));

    /// <summary>MATLAB stores its matrices column by column, and so lists their lengths backwards.</summary>
    private static NamedArray Describe(IH5Dataset dataset, string name, NetCdf conventions)
    {
        bool isMatlab = dataset.AttributeExists("MATLAB_class");
        long[] shape = [.. dataset.Space.Dimensions.Select(length => (long)Math.Min(length, long.MaxValue))];
        shape = isMatlab ? [.. shape.Reverse()] : shape;
        NumberType? type = isMatlab && NetCdf.TextOf(dataset, "MATLAB_class") == "char" ? null : TypeOf(dataset.Type);
        return new(name, type is null ? null : shape, () => Guarded(() =>
        {
            NumberType known = type ?? throw new UserError($"the dataset {name} does not hold numbers.");
            if (new NpyHeader(known, shape, false).DataLength > Bytes.MaxLength)
            {
                throw new UserError($"the dataset {name} is larger than the limit of {Bytes.MaxLength} bytes.");
            }

            Hdf5Storage.Check(dataset, name);
            return conventions.Apply(dataset, new(known, shape, isMatlab, BytesOf(dataset, known)));
        }));
    }

    private static byte[] BytesOf(IH5Dataset dataset, NumberType type) => (type.IsComplex, type.Size) switch
    {
        (_, 16) => AsBytes(dataset.Read<(double, double)[]>()),
        (true, _) => AsBytes(dataset.Read<(float, float)[]>()),
        (_, 8) => AsBytes(dataset.Read<ulong[]>()),
        (_, 4) => AsBytes(dataset.Read<uint[]>()),
        (_, 2) => AsBytes(dataset.Read<ushort[]>()),
        _ => dataset.Read<byte[]>(),
    };
}
