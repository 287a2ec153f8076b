namespace HpcEdges.Cli;

/// <summary>Knows the columns that ParaView adds when it saves the data of a line.</summary>
internal static class ParaViewLine
{
    private const string Mask = "vtkValidPointMask", Length = "arc_length";

    public static bool IsOwn(string? name) => name is Mask or Length or "Points_Magnitude" or "Point ID" || IsPoint(name);

    /// <summary>Sets its own columns aside. A point outside the mesh is a gap, whatever was written for it.</summary>
    public static List<Column> Settle(List<Column> columns)
    {
        if (!columns.Exists(column => column.Name == Mask || IsPoint(column.Name)))
        {
            return columns;
        }

        double[]? valid = columns.Find(column => column.Name == Mask)?.Real;
        return columns.ConvertAll(column => IsOwn(column.Name) || column.Name is "Time" or "TimeStep"
            ? column with { IsAside = true, IsAxis = column.Name == Length }
            : valid is null ? column
            : Masked(column, valid));
    }

    public static bool IsPoint(string? name) =>
        name is "Points:0" or "Points:1" or "Points:2" or "Points_0" or "Points_1" or "Points_2";

    private static Column Masked(Column column, double[] valid)
    {
        bool hasNaN = column.Real.Where((value, i) => double.IsNaN(value) && valid[i] != 0).Any();
        return column with
        {
            Real = [.. column.Real.Select((value, i) => valid[i] == 0 ? MissingValues.Mark : value)],
            FirstNaN = hasNaN ? column.FirstNaN : null,
        };
    }
}
