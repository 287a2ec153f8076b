namespace HpcEdges.Cli;

/// <summary>Tells a file's format by its content, and reads its columns.</summary>
internal static class Formats
{
    private const string Pack = "Unpack it first.", Images = "See detect-image and reconstruct-image.";
    private const string AsCsv = "Save a spreadsheet as CSV, and an array with numpy.save or numpy.savetxt.";
    private const string AsNetCdf4 =
        "Save it again as netCDF-4: nccopy -k nc4 in.nc out.nc, or format=\"NETCDF4\" in Python.";
    private const string ToParaView = "Pass it to hpcedges.detect_shocks in Python, read by meshio, PyVista or VTK; "
        + "or open it in ParaView, with the HpcEdges filter.";

    private static readonly (int Offset, string Magic, string Name, string Advice)[] Others =
    [
        (0, "BZh", "a bzip2 archive", Pack), (0, "\u00FD7zXZ", "an xz archive", Pack),
        (0, "(\u00B5/\u00FD", "a Zstandard archive", Pack), (0, "7z\u00BC\u00AF", "a 7-Zip archive", Pack),
        (257, "ustar", "a tar archive", Pack),
        (0, "\u00D0\u00CF\u0011\u00E0", "an old or locked Office document", "Save it again as .xlsx or CSV."),
        (0, "MATLAB 5", "a MATLAB file of version 7 or before", "Save it again in MATLAB: save('data.mat', '-v7.3')."),
        (0, "CDF\u0001", "a classic netCDF-3 file", AsNetCdf4), (0, "CDF\u0002", "a classic netCDF-3 file", AsNetCdf4),
        (0, "CDF\u0005", "a classic netCDF-3 file", AsNetCdf4), (0, "\u000E\u0003\u0013\u0001", "an HDF4 file", AsCsv),
        (0, "PAR1", "a Parquet file", AsCsv), (0, "ARROW1", "an Arrow file", AsCsv),
        (0, "SQLite format", "an SQLite database", AsCsv), (0, "SIMPLE  =", "a FITS file", AsCsv),
        (0, "#!TDV", "a binary Tecplot file", AsCsv), (0, "# vtk DataFile", "a VTK file", ToParaView),
        (0, "\u0089PNG", "a PNG picture", AsCsv), (0, "\u00FF\u00D8\u00FF", "a JPEG picture", AsCsv),
        (0, "II*\0", "a TIFF picture", AsCsv), (0, "MM\0*", "a TIFF picture", AsCsv), (0, "%PDF", "a PDF document", AsCsv),
        (8, "WAVE", "a WAV sound", AsCsv), (128, "DICM", "a DICOM image", "Convert it to NIfTI first."),
        (344, "n+1\0", "a NIfTI image", Images), (4, "n+2\0", "a NIfTI-2 image", Images),
        (0, "mrtrix image", "an MRtrix image", Images), (0, "\u0080\u0004\u0095", "a Python pickle", AsCsv),
        (0, "\u0080\u0005\u0095", "a Python pickle", AsCsv), (0, "\u007FELF", "a program", AsCsv),
    ];

    public static List<Column> Read(InputSettings settings, Terminal terminal)
    {
        try
        {
            // An archive may be far larger than the array that is wanted, so it is not read whole.
            using Stream source = Bytes.OpenUnpacked(settings.Path, terminal);
            using ArrayArchive? archive = ArrayArchive.Open(source);
            return archive is not null
                ? ArchiveSeries.Read(archive, settings, terminal.Note)
                : Read(source, settings, terminal.Note);
        }
        catch (InvalidDataException error)
        {
            throw new UserError($"is a damaged archive, or neither text nor a .npy file: {error.Message}");
        }
    }

    /// <summary>A known format that is not read, and what to do about it.</summary>
    public static (string Name, string Advice)? Recognise(ReadOnlySpan<byte> bytes)
    {
        string head = System.Text.Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, 512)]);
        foreach ((int offset, string magic, string name, string advice) in Others)
        {
            if (head.AsSpan(Math.Min(offset, head.Length)).StartsWith(magic, StringComparison.Ordinal))
            {
                return (name, advice);
            }
        }

        return head.Contains("<VTKFile", StringComparison.Ordinal) ? ("a VTK file", ToParaView) : null;
    }

    public static UserError Refusal(string what, string advice = AsCsv) =>
        new($"is {what}: neither text nor a .npy file, .npz, HDF5, netCDF-4 or .xlsx. {advice}");

    private static List<Column> Read(Stream source, InputSettings settings, Action<string> note)
    {
        if (Bytes.Peek(source).StartsWith("PK\u0003\u0004"u8))
        {
            TextLines sheet = Workbook.Read(source, settings.Datasets, note);
            return TextTable.Read(sheet, settings with { DecimalComma = false }, note);
        }

        if (Recognise(Bytes.Peek(source)) is var (name, advice))
        {
            throw Refusal(name, advice);
        }

        if (settings.Datasets.Length > 0)
        {
            throw UserError.Usage("--dataset goes with an .npz, HDF5, netCDF or .xlsx file. For a table, use --column.");
        }

        ArraySegment<byte> bytes = Bytes.ReadAll(source, source.Length);
        if (bytes.AsSpan().StartsWith(NpyHeader.Magic))
        {
            return NpyFile.Read(bytes).AsTable().Columns(settings.Layout);
        }

        TextLines lines = new(bytes, settings.Encoding);
        return SectionedText.Read(lines, note) ?? TextTable.Read(lines, settings, note);
    }
}
