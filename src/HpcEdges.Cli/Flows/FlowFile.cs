namespace HpcEdges.Cli;

/// <summary>What the user said about the mesh of a flow.</summary>
internal sealed record FlowSettings(GridKind? Grid, string? Order, int? Snapshot, int[] Periodic, int Ghosts);

/// <summary>The mesh of a flow in an archive, and its variables in the order of that mesh.</summary>
internal sealed class FlowFile
{
    private readonly ArrayArchive archive;
    private readonly FlowSettings settings;
    private readonly Action<string> note;
    private readonly Strided[] x;
    private readonly int[] stored;
    private (int Axis, int Index)? snapshot;
    private int[] order;

    /// <summary><paramref name="first"/> is the variable that shows the layout of all.</summary>
    public FlowFile(ArrayArchive archive, FlowNames names, NamedArray first, FlowSettings settings, Action<string> note)
    {
        (this.archive, this.settings, this.note, names.Anchor) = (archive, settings, note, first);
        Strided values = Strided.Of(first);
        int[] longAxes = [.. Enumerable.Range(0, first.Shape!.Length).Where(axis => first.Shape[axis] != 1)];
        NamedArray[] coordinates = Coordinates(names, first, longAxes);
        x = [.. coordinates.Select(Strided.Of).Where(axis => axis.Count > 1)];
        x = x is [{ Shape: [_, 2 or 3] } points] && values.Shape.Length == 1 ? PartsOf(points, 1) : x;
        stored = values.Shape;
        bool areLines = x.All(axis => axis.Shape.Length == 1) && stored.Length > 1 && stored.Length >= x.Length;
        int rank = x.Length == 0 ? Math.Min(stored.Length, 3) : areLines ? x.Length : x[0].Shape.Length;
        int time = Array.FindIndex(longAxes, axis => archive.IsTime(first, axis));
        if (time >= 0 || stored.Length > rank || (settings.Snapshot is not null && x.Length == 0))
        {
            PickSnapshot(first.Name, Math.Max(time, 0));
            (values, longAxes) = (Cut(values), [.. longAxes.Where((_, i) => i != snapshot!.Value.Axis)]);
        }
        else if (settings.Snapshot is not (null or 0 or -1))
        {
            throw UserError.Usage($"--snapshot is {settings.Snapshot}, but {values.Description} is a single snapshot.");
        }

        order = [.. Enumerable.Range(0, values.Shape.Length)];
        NamedArray? cells = names.Find("cells").FirstOrDefault();
        bool isGrid = cells is null && settings.Grid is null && (order.Length > 1 || x.Length <= 1);
        if (isGrid && order.Length > 1 && x.All(axis => axis.Shape.Length == 1))
        {
            order = OrderOf(values, [.. longAxes.Select(axis => first.Dimensions.ElementAtOrDefault(axis))]);
        }

        First = values.Turned(order);
        Mesh = isGrid ? AsGrid() : AsOtherMesh(cells);
        Places = isGrid || x[0].Count == First.Count ? [.. x.Select(axis => axis.Dense())] : [];
        IsGrid = isGrid;
    }

    public Strided First { get; }

    public FlowMesh Mesh { get; }

    public bool IsGrid { get; }

    /// <summary>Each coordinate of the values, along its axis or for each of them; none if they are not known.</summary>
    public double[][] Places { get; }

    public string[] AxisNames => [.. x.Select(axis => NamedArray.ShortOf(axis.Name))];

    public static Strided[] PartsOf(Strided whole, int axis) =>
        [.. Enumerable.Range(0, whole.Shape[axis]).Select(index => whole.At(axis, index))];

    public FlowArray ArrayOf(Strided values) =>
        IsGrid ? new FlowArray(values.Values, values.Strides, values.Origin) : new FlowArray(values.Dense());

    public Strided Variable(NamedArray array) => Laid(Strided.Of(array));

    /// <summary>From an array for each dimension, or one array that has them along its first or last axis.</summary>
    public Strided[] Vector(NamedArray[] arrays, string role)
    {
        Strided[] parts = [.. arrays.Select(Strided.Of)];
        if (parts is [var whole] && whole.Shape.Length == stored.Length + 1)
        {
            parts = PartsOf(whole, whole.Shape.AsSpan(1).SequenceEqual(stored) ? 0 : stored.Length);
        }

        return parts.Length >= Mesh.Dimensions
            ? [.. parts.Take(Mesh.Dimensions).Select(Laid)]
            : throw UserError.Usage(
                $"The flow has {Mesh.Dimensions} dimensions, but the {role} has {parts.Length} part(s). "
                    + $"Name them with --{role} A,B from: {archive.Listing}.");
    }

    private Strided Laid(Strided values) => values.Shape.SequenceEqual(stored)
        ? Cut(values).Turned(order)
        : throw new UserError($"{values.Description} is not of the shape of {First.Name} ({string.Join(" x ", stored)}).");

    private Strided Cut(Strided values) => snapshot is var (axis, index) ? values.At(axis, index) : values;

    /// <summary>By name; or else those of the variable's dimensions, which netCDF lists backwards.</summary>
    private NamedArray[] Coordinates(FlowNames names, NamedArray first, int[] longAxes)
    {
        NamedArray[] found = names.Find("x");
        NamedArray?[] own =
            [.. longAxes.Where(axis => !archive.IsTime(first, axis)).Select(axis => archive.CoordinateOf(first, axis))];
        found = found.Length == 0 && own.All(axis => axis is not null) ? [.. own.OfType<NamedArray>().Reverse()] : found;
        if (found.Length == 0)
        {
            note("the file has no coordinates by a usual name, so places are indices. Name them with --x.");
        }

        return found;
    }

    private void PickSnapshot(string name, int axis)
    {
        int count = stored[axis], index = settings.Snapshot ?? -1;
        snapshot = index >= -count && index < count
            ? (axis, index < 0 ? index + count : index)
            : throw UserError.Usage($"--snapshot is {index}, but {name} has {count}, which count from 0.");
        if (settings.Snapshot is null)
        {
            note($"{name} was read as {count} snapshots, of which the last was used. For another, pass --snapshot.");
        }
    }

    /// <summary>The array's axis for x, y and z: as stated, or by the names or the lengths of its dimensions.</summary>
    private int[] OrderOf(Strided values, string?[] dimensions)
    {
        int[] forward = order, backward = [.. order.Reverse()];
        int[] named = [.. x.Select(axis => Array.IndexOf(dimensions, axis.Name))];
        string letters = "xyz"[..Math.Min(order.Length, 3)], reversed = string.Concat(letters.Reverse());
        if (settings.Order is { } stated)
        {
            return stated.Order().SequenceEqual(letters) && order.Length <= 3
                ? [.. letters.Select(letter => stated.IndexOf(letter, StringComparison.Ordinal))]
                : throw UserError.Usage(
                    $"--order {stated} must list the axes of {values.Description}, such as {reversed}.");
        }

        if (named.Length == order.Length && !named.Contains(-1))
        {
            return named;
        }

        bool Fits(int[] axes) => x.Zip(axes).All(pair => pair.First.Count - values.Shape[pair.Second] is 0 or 1);
        bool isBackward = !Fits(forward) && Fits(backward);
        if (Fits(backward))
        {
            note($"the axes of {values.Name} were read in the order {(isBackward ? reversed : letters)}. "
                + $"To state it, pass --order {letters} or --order {reversed}.");
        }

        return isBackward ? backward : forward;
    }

    private FlowMesh AsGrid()
    {
        int rank = First.Shape.Length;
        if (rank is 0 or > 3 || (x.Length > 0 && x.Length != rank))
        {
            throw new UserError(
                $"{First.Description} is no grid of one to three axes with {x.Length} coordinates. "
                    + "For DG elements, pass --grid.");
        }

        if (settings.Periodic.Any(axis => axis < 0 || axis >= rank))
        {
            throw UserError.Usage($"--periodic-axes must be from 0 to {rank - 1}.");
        }

        for (int axis = 0; axis < x.Length; axis++)
        {
            x[axis] = x[axis].Shape.Length == 1 && x[axis].Count == First.Shape[axis] + 1 ? Centres(x[axis]) : x[axis];
            if (!x[axis].Shape.SequenceEqual(x[axis].Shape.Length == 1 ? [First.Shape[axis]] : First.Shape))
            {
                throw new UserError($"{x[axis].Description} does not fit {First.Description}.");
            }
        }

        return FlowMesh.OfGrid(
            First.Shape, Along(0), Along(1), Along(2), [.. Enumerable.Range(0, rank).Select(settings.Periodic.Contains)],
            [.. Enumerable.Repeat((settings.Ghosts, settings.Ghosts), rank)]);
    }

    private Strided Centres(Strided faces)
    {
        note($"{faces.Name} has one value more than there are cells, and was read as their faces.");
        double[] places = faces.Dense();
        return new(faces.Name, [.. places.Zip(places.Skip(1), (a, b) => a / 2 + b / 2)], [places.Length - 1], [1]);
    }

    private double[] Along(int axis) => axis < x.Length ? x[axis].Dense() : [];

    private FlowMesh AsOtherMesh(NamedArray? cells)
    {
        if (x.Length is 0 or > 3 || settings.Periodic.Length > 0 || settings.Ghosts > 0)
        {
            throw UserError.Usage("A mesh that is no grid needs --x, and takes no --periodic-axes or --ghosts.");
        }

        if (cells is null && x.FirstOrDefault(axis => !axis.Shape.SequenceEqual(First.Shape)) is { } odd)
        {
            throw new UserError($"{odd.Description} does not fit {First.Description}.");
        }

        if (cells is null)
        {
            return settings.Grid is not { } kind ? FlowMesh.OfPoints(Along(0), Along(1), Along(2))
                : First.Shape.Length == x.Length + 1 && First.Shape[1..].Distinct().Count() == 1
                    ? FlowMesh.OfElements(new(kind, First.Shape[1]), Along(0), Along(1), Along(2))
                : throw new UserError(
                    $"With --grid, {First.Description} must be elements by {x.Length} equal axes of nodes.");
        }

        (int[] offsets, int[] nodes) = CellList.Of(Strided.Of(cells), x[0].Count, note);
        return First.Count == x[0].Count || First.Count == offsets.Length - 1
            ? FlowMesh.OfCells(Along(0), Along(1), Along(2), offsets, nodes, valuesInCells: First.Count != x[0].Count)
            : throw new UserError(
                $"{First.Description} fits neither the {x[0].Count} nodes nor the {offsets.Length - 1} cells.");
    }
}
