namespace HpcEdges.Cli;

/// <summary>Takes series, and their x, from the arrays of an archive.</summary>
internal static class ArchiveSeries
{
    /// <summary>The columns of the arrays that the user named, or of the only one; with any x first.</summary>
    public static List<Column> Read(ArrayArchive archive, InputSettings settings, Action<string> note)
    {
        NamedArray[] usable = [.. archive.Arrays.Where(array => array.Shape is { Length: > 0 } shape && shape.Max() > 1)];
        NamedArray[] values = [.. usable.Where(array => !IsAxis(array))];
        NamedArray[] chosen =
            settings.Datasets.Length > 0 ? [.. settings.Datasets.Select(name => archive.Find(name, "--dataset"))]
            : usable.Length == 1 ? usable
            : values.Length == 1 ? values
            : throw UserError.Usage(
                $"The file holds {usable.Length} arrays of numbers. Pick with --dataset from: {archive.Listing}.");
        Layout?[] layouts = [.. chosen.Select(array => settings.Layout ?? AlongSpace(archive, array, note))];
        List<Column> columns = [.. chosen.Zip(layouts, Columns).SelectMany(own => own)];
        if (columns.Find(column => column.Real.Length != columns[0].Real.Length) is { } odd)
        {
            throw new UserError(
                $"{odd.Label} has {odd.Real.Length} values and {columns[0].Label} has {columns[0].Real.Length}; "
                    + "they must be of one length.");
        }

        bool wantsX = settings.Basis is null && settings.XColumn != "none" && !chosen.Any(IsAxis);
        NamedArray[] fitting = [.. usable.Except(chosen).Where(array => array.Length == columns[0].Real.Length)];
        if (wantsX && AxisOf(archive, chosen[0], layouts[0], fitting, settings.XColumn) is { } x)
        {
            columns.Insert(0, Columns(x, null)[0] with { Name = settings.XColumn ?? x.Name, IsAxis = true });
        }

        return [.. columns.Select((column, i) => column with { Number = i + 1 })];
    }

    private static bool IsAxis(NamedArray array) => array.IsCoordinate || ColumnRoles.IsAxisName(array.ShortName);

    private static int[] LongAxes(NamedArray array) =>
        [.. Enumerable.Range(0, array.Shape?.Length ?? 0).Where(axis => array.Shape![axis] > 1)];

    /// <summary>Of a time axis and another, the series run along the other.</summary>
    private static Layout? AlongSpace(ArrayArchive archive, NamedArray array, Action<string> note)
    {
        if (LongAxes(array) is not [int first, int second] || archive.IsTime(array, first) == archive.IsTime(array, second))
        {
            return null;
        }

        bool areRows = archive.IsTime(array, first);
        note($"{array.Name} was read as a series along {NamedArray.ShortOf(array.Dimensions[areRows ? second : first])} "
            + $"for each time. For series in time, pass --layout {(areRows ? "columns" : "rows")}.");
        return areRows ? Layout.Rows : Layout.Columns;
    }

    private static NamedArray? AxisOf(
        ArrayArchive archive, NamedArray array, Layout? layout, NamedArray[] fitting, string? given)
    {
        if (given is null && array.Dimensions.Length > 0 && layout != Layout.Wrapped)
        {
            int[] axes = LongAxes(array);
            bool areRows = axes.Length > 1
                && (layout ?? Table.Usual((int)array.Shape![axes[0]], (int)array.Shape[axes[1]])) == Layout.Rows;
            int along = axes.ElementAtOrDefault(areRows ? 1 : 0);
            if (archive.CoordinateOf(array, along) is { } own)
            {
                return fitting.Contains(own) ? own : null;
            }

            fitting = [.. fitting.Where(other => other.Dimensions.All(name => name == array.Dimensions[along]))];
        }

        if (given is not null && given.Contains('/'))
        {
            return Array.Find(fitting, other => other.Name == given.TrimStart('/'));
        }

        bool IsWanted(NamedArray other) =>
            given is null ? ColumnRoles.IsAxisName(other.ShortName) : other.ShortName == given;
        NamedArray[] near = archive.Beside(array, fitting.Where(IsWanted));
        near = near.Length > 1 ? Array.FindAll(near, other => other.ShortName == "x") : near;
        return near.Length == 1 ? near[0] : null;
    }

    private static List<Column> Columns(NamedArray array, Layout? layout)
    {
        Table table = array.Read().AsTable();
        List<Column> columns = table.Columns(table.RowCount == 1 || table.ColumnCount == 1 ? null : layout);
        string NameOf(int index) => columns.Count == 1 ? array.ShortName : $"{array.ShortName}[{index}]";
        return [.. columns.Select((column, i) => column with { Name = NameOf(i) })];
    }
}
