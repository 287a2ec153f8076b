namespace HpcEdges.Cli;

/// <summary>Tells a file's format by its content, and reads its columns.</summary>
internal static class Formats
{
    private static readonly (int Offset, string Magic, string Name)[] Others =
    [
        (0, "BZh", "a bzip2 archive"), (0, "\u00FD7zXZ", "an xz archive"), (0, "(\u00B5/\u00FD", "a Zstandard archive"),
        (0, "7z\u00BC\u00AF", "a 7-Zip archive"), (257, "ustar", "a tar archive"),
        (0, "\u00D0\u00CF\u0011\u00E0", "an old Office document"),
        (0, "MATLAB 5", "a MATLAB file of version 7 or before (save it with -v7.3)"),
        (0, "CDF\u0001", "a classic netCDF file"),
        (0, "CDF\u0002", "a classic netCDF file"), (0, "CDF\u0005", "a classic netCDF file"),
        (0, "\u000E\u0003\u0013\u0001", "an HDF4 file"),
        (0, "PAR1", "a Parquet file"), (0, "ARROW1", "an Arrow file"), (0, "SQLite format", "an SQLite database"),
        (0, "SIMPLE  =", "a FITS file"), (0, "#!TDV", "a binary Tecplot file"), (0, "# vtk DataFile", "a VTK file"),
        (0, "\u0089PNG", "a PNG picture"), (0, "\u00FF\u00D8\u00FF", "a JPEG picture"), (0, "II*\0", "a TIFF picture"),
        (0, "MM\0*", "a TIFF picture"), (0, "%PDF", "a PDF document"),
        (8, "WAVE", "a WAV sound"), (128, "DICM", "a DICOM image"),
        (344, "n+1\0", "a NIfTI image (see detect-image and reconstruct-image)"),
        (4, "n+2\0", "a NIfTI-2 image (see detect-image and reconstruct-image)"),
        (0, "mrtrix image", "an MRtrix image (see detect-image and reconstruct-image)"),
        (0, "\u0080\u0004\u0095", "a Python pickle"),
        (0, "\u0080\u0005\u0095", "a Python pickle"), (0, "\u007FELF", "a program"),
    ];

    public static List<Column> Read(InputSettings settings, Terminal terminal)
    {
        // An HDF5 file may be far larger than the dataset that is wanted, so it is not read whole.
        using Stream source = Bytes.Open(settings.Path, terminal);
        if (source.CanSeek && IsHdf5(Bytes.Peek(source)))
        {
            return Hdf5File.Read(source, settings, terminal.Note);
        }

        try
        {
            return Read(Bytes.Unpacked(Bytes.ReadAll(source, source.CanSeek ? source.Length : 0)), settings, terminal.Note);
        }
        catch (InvalidDataException error)
        {
            throw new UserError($"is a damaged archive, or neither text nor a .npy file: {error.Message}");
        }
    }

    /// <summary>The name of a known format that is not read.</summary>
    public static string? NameOf(ReadOnlySpan<byte> bytes)
    {
        string head = System.Text.Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 512)]);
        return Others.FirstOrDefault(
            format => head.AsSpan(Math.Min(format.Offset, head.Length))
                .StartsWith(format.Magic, StringComparison.Ordinal)).Name;
    }

    public static UserError Refusal(string what) =>
        new($"is {what}: neither text nor a .npy file, .npz or HDF5. "
            + "Save a spreadsheet as CSV, and an array with numpy.save or numpy.savetxt.");

    /// <summary>MATLAB puts 512 bytes of its own in front.</summary>
    private static bool IsHdf5(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> magic = [0x89, (byte)'H', (byte)'D', (byte)'F'];
        return bytes.StartsWith(magic) || (bytes.Length > 512 && bytes[512..].StartsWith(magic));
    }

    private static List<Column> Read(ArraySegment<byte> bytes, InputSettings settings, Action<string> note)
    {
        if (IsHdf5(bytes))
        {
            return Hdf5File.Read(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count), settings, note);
        }

        if (bytes.AsSpan().StartsWith("PK\u0003\u0004"u8))
        {
            return NpyFile.ReadArchive(bytes, settings, note);
        }

        if (settings.Datasets.Length > 0)
        {
            throw UserError.Usage("--dataset goes with an .npz or HDF5 file. For a table, use --column.");
        }

        return bytes.AsSpan().StartsWith(NpyHeader.Magic) ? NpyFile.Read(bytes).Columns(settings.Layout)
            : NameOf(bytes) is { } name ? throw Refusal(name)
            : ReadText(new TextLines(bytes, settings.Encoding), settings, note);
    }

    private static List<Column> ReadText(TextLines lines, InputSettings settings, Action<string> note) =>
        SectionedText.Read(lines, note) ?? TextTable.Read(lines, settings, note);
}
