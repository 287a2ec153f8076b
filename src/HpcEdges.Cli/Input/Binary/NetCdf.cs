using PureHDF;
using PureHDF.VOL.Native;

namespace HpcEdges.Cli;

/// <summary>What netCDF-4 adds to HDF5: named dimensions, packed values, and marks for those that are missing.</summary>
internal sealed class NetCdf
{
    private readonly NativeFile file;
    private readonly string[] scales;
    private readonly HashSet<string?> bounds;
    private readonly bool hasDefaultFill;

    public NetCdf(NativeFile file, (string Name, IH5Dataset Dataset)[] datasets)
    {
        hasDefaultFill = file.AttributeExists("_NCProperties")
            || datasets.Any(each => each.Dataset.AttributeExists("_Netcdf4Dimid"));
        bounds = [.. datasets.Select(each => TextOf(each.Dataset, "bounds"))];
        (this.file, scales) = (file, [.. datasets.Where(each => IsScale(each.Dataset)).Select(each => each.Name)]);
    }

    /// <summary>A dimension that has no variable is still stored as a dataset, of zeros.</summary>
    public static bool IsBareDimension(IH5Dataset dataset) =>
        TextOf(dataset, "NAME")?.StartsWith("This is a netCDF dimension but not", StringComparison.Ordinal) is true;

    public static string? TextOf(IH5Dataset dataset, string name) =>
        dataset.AttributeExists(name)
            && dataset.Attribute(name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } text
            && text.Space.Type != H5DataspaceType.Null
            ? text.Read<string[]>().FirstOrDefault()
            : null;

    public NamedArray Describe(IH5Dataset dataset, NamedArray array) => array with
    {
        Dimensions = IsScale(dataset) ? [array.Name] : DimensionsOf(dataset, array.Name),
        IsCoordinate = IsScale(dataset) || bounds.Contains(array.ShortName),
        IsMarkedAsTime = IsScale(dataset)
            && (TextOf(dataset, "axis") == "T"
                || TextOf(dataset, "units")?.Contains(" since ", StringComparison.Ordinal) is true),
    };

    public ArrayValues Apply(IH5Dataset dataset, ArrayValues values)
    {
        NumberType stored = values.Type;
        bool isUnsigned = stored.Kind == 'i' && TextOf(dataset, "_Unsigned")?.ToUpperInvariant() == "TRUE";

        // A mark is compared in the variable's own type, whatever that of its attribute.
        double AsStored(double mark) => stored is { Kind: 'f', Size: 4 } ? (float)mark
            : isUnsigned && mark < 0 ? mark + Math.ScaleB(1, 8 * stored.Size)
            : mark;
        double[] Marks(string name) => [.. NumbersOf(dataset, name).Select(AsStored)];
        double[] fill = Marks("_FillValue") is { Length: > 0 } own ? own : [.. DefaultFill(stored).Select(AsStored)];
        double lowest = Marks("valid_min").FirstOrDefault(double.NegativeInfinity);
        double highest = Marks("valid_max").FirstOrDefault(double.PositiveInfinity);
        double[] range = Marks("valid_range") is [_, _] both ? both : [lowest, highest];
        Packing packing = new(
            NumbersOf(dataset, "scale_factor").FirstOrDefault(1), NumbersOf(dataset, "add_offset").FirstOrDefault(0),
            [.. fill, .. Marks("missing_value")], range[0], range[1]);
        bool isPlain = stored.IsComplex || packing is (1, 0, [], double.NegativeInfinity, double.PositiveInfinity);
        return values with { Type = isUnsigned ? stored with { Kind = 'u' } : stored, Packing = isPlain ? null : packing };
    }

    private static bool IsScale(IH5Dataset dataset) => TextOf(dataset, "CLASS") == "DIMENSION_SCALE";

    private static double[] NumbersOf(IH5Dataset dataset, string name)
    {
        if (!dataset.AttributeExists(name))
        {
            return [];
        }

        IH5Attribute attribute = dataset.Attribute(name);
        if (Hdf5File.TypeOf(attribute.Type) is not { IsComplex: false } type)
        {
            throw new UserError($"the attribute {name} of {dataset.Name} is not a number.");
        }

        byte[] bytes = type.Size switch
        {
            8 => Hdf5File.AsBytes(attribute.Read<ulong[]>()),
            4 => Hdf5File.AsBytes(attribute.Read<uint[]>()),
            2 => Hdf5File.AsBytes(attribute.Read<ushort[]>()),
            _ => attribute.Read<byte[]>(),
        };
        return new ArrayValues(type, [], false, bytes).ToArray();
    }

    /// <summary>What the netCDF library writes where no value was. Single bytes have no value to spare for it.</summary>
    private double[] DefaultFill(NumberType type) => (hasDefaultFill, type.Kind, type.Size) switch
    {
        (true, 'f', 4 or 8) => [9.9692099683868690e+36],
        (true, 'i', > 1) => [1 - Math.ScaleB(1, 8 * type.Size - 1)],
        (true, 'u', > 1) => [Math.ScaleB(1, 8 * type.Size) - 1],
        _ => [],
    };

    private string[] DimensionsOf(IH5Dataset dataset, string name) => dataset.AttributeExists("DIMENSION_LIST")
        ?
        [
            .. dataset.Attribute("DIMENSION_LIST").Read<NativeObjectReference1[]?[]>()
                .Select(attached => attached is [var first, ..] ? ScaleOf(file.Get(first).Name, name) : ""),
        ]
        : [];

    /// <summary>A reference gives only the last part of a name. Of several such, the nearest group's holds.</summary>
    private string ScaleOf(string shortName, string variable) =>
        scales.Where(scale => NamedArray.ShortOf(scale) == shortName)
            .MaxBy(scale => scale.AsSpan().CommonPrefixLength(variable)) ?? "";
}
