namespace HpcEdges.Cli;

/// <summary>The tables of the fronts of a flow.</summary>
internal static class FrontReports
{
    /// <summary>A line for each connected piece, the largest first, with its medians and the box around it.</summary>
    public static Report Pieces(FrontSet fronts, bool isGas)
    {
        List<(string Name, Func<FrontPoint[], object?> Read)> fields =
        [
            ("label", piece => piece[0].Label), ("kind", piece => Names.Of(piece[0].Kind)),
            ("points", piece => piece.Length),
        ];
        for (int index = 0; index < fronts.Dimensions; index++)
        {
            int axis = index;
            Shown Limit(FrontPoint[] piece, Func<IEnumerable<double>, double> pick) =>
                Rounding.ToError(pick(piece.Select(point => point.Place[axis])), Median(piece, point => point.Width));
            fields.Add(($"{"xyz"[axis]}_min", piece => Limit(piece, Enumerable.Min)));
            fields.Add(($"{"xyz"[axis]}_max", piece => Limit(piece, Enumerable.Max)));
        }

        if (isGas)
        {
            Shown Mach(double number, double error) => Rounding.ToError(number, Math.Min(error, number));
            fields.Add(("mach", piece => Mach(Median(piece, p => p.Mach), Median(piece, p => p.MachError))));
            fields.Add(("mach_error", piece => Median(piece, p => p.MachError)));
            fields.Add(("speed", piece => Rounding.ToDigits(Median(piece, p => p.Speed), 3)));
        }

        fields.Add(("jump", piece => Rounding.ToDigits(Median(piece, p => p.Jump), 3)));
        fields.Add(("width", piece => Rounding.ToDigits(Median(piece, p => p.Width), 2)));
        FrontPoint[][] pieces =
        [
            .. fronts.Points.ToArray().GroupBy(point => point.Label).Select(piece => piece.ToArray())
                .OrderByDescending(piece => piece.Length),
        ];
        return Build("pieces", pieces, fields);
    }

    /// <summary>A line for each point, with the columns of Python's to_dict.</summary>
    public static Report Points(FrontSet fronts, bool isGas)
    {
        List<(string Name, Func<FrontPoint, object?> Read)> fields = [];
        void AddParts(string prefix, Func<FrontPoint, Vector3D> read) => fields.AddRange(
            Enumerable.Range(0, fronts.Dimensions)
                .Select(axis => (prefix + "xyz"[axis], (Func<FrontPoint, object?>)(point => read(point)[axis]))));
        void AddState(string side, Func<FrontPoint, GasState> read)
        {
            fields.Add(($"{side}_{(isGas ? "density" : "value")}", point => read(point).Density));
            if (isGas)
            {
                AddParts($"{side}_velocity_", point => read(point).Velocity);
                fields.Add(($"{side}_pressure", point => read(point).Pressure));
            }
        }

        AddParts("", point => point.Place);
        AddParts("normal_", point => point.Normal);
        fields.AddRange(
        [
            ("kind", p => Names.Of(p.Kind)), ("label", p => p.Label), ("jump", p => p.Jump), ("mach", p => p.Mach),
            ("speed", p => p.Speed), ("width", p => p.Width), ("place_error", p => p.PlaceError),
            ("mach_error", p => p.MachError),
        ]);
        AddState("ahead", point => point.Ahead);
        AddState("behind", point => point.Behind);
        return Build("points", fronts.Points.ToArray(), fields);
    }

    private static double Median(FrontPoint[] piece, Func<FrontPoint, double> read) =>
        piece.Select(read).Order().ElementAt(piece.Length / 2);

    private static Report Build<T>(string name, T[] items, List<(string Name, Func<T, object?> Read)> fields) => new(
        name, [.. fields.Select(field => field.Name)],
        items.Select(item => fields.Select(field => field.Read(item)).ToArray()));
}
