namespace HpcEdges.Cli;

internal enum ScanFormat
{
    Npy,
    Nifti,
    Pair,
    Mif,
}

/// <summary>The parts of an image file's name. The ending is as it was typed, without any .gz.</summary>
internal sealed record ImageName(string Stem, string Ending, string Packing)
{
    public ScanFormat? Format => Ending.ToLowerInvariant() switch
    {
        ".npy" => ScanFormat.Npy,
        ".nii" => ScanFormat.Nifti,
        ".hdr" or ".img" => ScanFormat.Pair,
        ".mif" => ScanFormat.Mif,
        _ => null,
    };

    public bool IsPacked => Packing.Length > 0;

    public static ImageName Of(string path)
    {
        string packing = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[^3..] : "";
        string rest = path[..^packing.Length], ending = Path.GetExtension(rest);
        return new(rest[..^ending.Length], ending, packing);
    }

    /// <summary>The files that a name stands for: one, or a pair's header and values.</summary>
    public static string[] FilesOf(string path) =>
        Of(path) is { Format: ScanFormat.Pair } name ? [name.With(".hdr"), name.With(".img")] : [path];

    /// <summary>Either file of a pair may be gzipped without the other.</summary>
    public static string Existing(string path) =>
        new[] { path, $"{path}.gz", Of(path).Stem + Of(path).Ending }.FirstOrDefault(File.Exists) ?? path;

    private string With(string ending) => Stem + (Ending.Any(char.IsLower) ? ending : ending.ToUpperInvariant()) + Packing;
}
