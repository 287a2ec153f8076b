namespace HpcEdges.Cli;

/// <summary>Takes an image out of an .npz or HDF5 file.</summary>
internal static class ArchiveImage
{
    /// <summary>The array that was named, or else the only image, as a .npy file. Null for another format.</summary>
    public static MemoryStream? Read(Stream file, string? dataset)
    {
        using ArrayArchive? archive = ArrayArchive.Open(file);
        if (archive is null)
        {
            return dataset is null ? null : throw UserError.Usage("--dataset goes with an .npz, HDF5 or netCDF file.");
        }

        NamedArray[] images = Array.FindAll(
            archive.Arrays, array => array is { Shape.Length: > 1, Length: null, IsCoordinate: false });
        NamedArray image = dataset is not null ? archive.Find(dataset, "--dataset")
            : images.Length == 1 ? images[0]
            : throw UserError.Usage($"The file holds {images.Length} images. Pick with --dataset from: {archive.Listing}.");
        return image.Shape is [] ? throw new UserError($"{image.Name} is a single number.") : image.Read().AsNpy();
    }
}
