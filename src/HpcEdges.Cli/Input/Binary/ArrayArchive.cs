using System.IO.Compression;

namespace HpcEdges.Cli;

/// <summary>The arrays of an .npz, HDF5, netCDF-4 or MATLAB 7.3 file. Each is read only when it is asked for.</summary>
internal sealed class ArrayArchive(NamedArray[] arrays, IDisposable file) : IDisposable
{
    private const int MostListed = 40;

    public NamedArray[] Arrays => arrays;

    public string Listing =>
        string.Join(", ", arrays.Take(MostListed))
            + (arrays.Length > MostListed ? $", and {arrays.Length - MostListed} more" : "");

    /// <summary>Null if the stream, which can seek, holds another format. It stays the caller's to close.</summary>
    public static ArrayArchive? Open(Stream stream)
    {
        if (Hdf5File.StartOf(stream) is long start)
        {
            return Hdf5File.Open(stream, start);
        }

        if (!Bytes.Peek(stream).StartsWith("PK\u0003\u0004"u8))
        {
            return null;
        }

        ZipArchive zip = new(stream, ZipArchiveMode.Read, leaveOpen: true);
        NamedArray[] arrays = NpyFile.ArraysOf(zip);
        if (arrays.Length > 0)
        {
            return new(arrays, zip);
        }

        zip.Dispose();
        stream.Position = 0;
        return null;
    }

    /// <summary>By its whole name, or else by its last part. <paramref name="option"/> is for the error.</summary>
    public NamedArray Find(string name, string option)
    {
        NamedArray[] named = Array.FindAll(arrays, array => array.Name == name.TrimStart('/'));
        named = named.Length > 0 ? named : Array.FindAll(arrays, array => array.ShortName == name);
        return named.Length == 1
            ? named[0]
            : throw UserError.Usage(
                $"{option} {name} names {(named.Length == 0 ? "no array" : "several arrays")}. Pick from: {Listing}.");
    }

    /// <summary>The coordinate along an axis of an array, if the file names one.</summary>
    public NamedArray? CoordinateOf(NamedArray array, int axis) =>
        Array.Find(arrays, other => other.Name == array.Dimensions.ElementAtOrDefault(axis) && other.Length is not null);

    public bool IsTime(NamedArray array, int axis) =>
        array.Dimensions.Length > axis
            && (NamedArray.ShortOf(array.Dimensions[axis]).ToUpperInvariant() is "T" or "TIME" or "TIMES" or "STEP"
                || CoordinateOf(array, axis) is { IsMarkedAsTime: true });

    /// <summary>
    /// Those of the candidates that lie closest to an array: in its group, or else in the nearest group above it, or else
    /// in a group that has no array of its name, such as one for the grid.
    /// </summary>
    public NamedArray[] Beside(NamedArray array, IEnumerable<NamedArray> candidates)
    {
        int Closeness(NamedArray other) =>
            array.Group.StartsWith(other.Group, StringComparison.Ordinal) ? other.Group.Length
            : Array.Exists(arrays, rival => rival.Name == other.Group + array.ShortName) ? int.MinValue
            : -1;
        return candidates.GroupBy(Closeness).Where(set => set.Key > int.MinValue).MaxBy(set => set.Key)?.ToArray() ?? [];
    }

    public void Dispose() => file.Dispose();
}
