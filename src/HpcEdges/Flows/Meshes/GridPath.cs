namespace HpcEdges;

/// <summary>The face after a node. Its gradient is in the indices, and is 1 along the axis.</summary>
internal readonly record struct GridSeed(Triple Node, int Axis, Channel Channel, Vector3D Gradient, Vector3D Slip);

/// <summary>The nodes of one grid line. Its distances count cells.</summary>
internal ref struct GridPath(GridMesh mesh, Snapshot snapshot) : IPath
{
    // The nodes that are read at once. The first run holds one side of most fronts.
    private const int FirstRun = 9, LaterRun = 3;

    private readonly Snapshot snapshot = snapshot;
    private Triple origin;
    private int axis;
    private Vector3D gradient;

    public void Aim(in GridSeed seed) => (origin, axis, gradient) = (seed.Node, seed.Axis, seed.Gradient);

    public readonly void Prefetch(in GridSeed seed) =>
        snapshot.Prefetch(seed.Node.With(seed.Axis, seed.Node[seed.Axis] + 1 - FirstRun), seed.Axis, 2 * FirstRun);

    public readonly int Read(int position, Span<GasState> states, Span<double> distances)
    {
        int index = mesh.Geometry.Inside(axis, origin[axis] + position);
        if (index < 0)
        {
            states[FlowLimits.Reach + position] = GasState.Solid;
            return position;
        }

        int room = position > 0
            ? Math.Min(mesh.Shape[axis] - index, FlowLimits.Reach + 2 - position)
            : Math.Min(index, FlowLimits.Reach + position) + 1;
        int count = Math.Min(room, position is 0 or 1 ? FirstRun : LaterRun), back = position > 0 ? 0 : count - 1,
            first = position - back;
        snapshot.Read(origin.With(axis, index - back), axis, states.Slice(FlowLimits.Reach + first, count));
        for (int at = first; at < first + count; at++)
        {
            distances[FlowLimits.Reach + at] = at;
        }

        return position > 0 ? first + count - 1 : first;
    }

    public readonly double GammaAt(int position) => snapshot.GammaAt(NodeAt(position));

    public readonly Footing FootingAt(double distance, int position)
    {
        (GridGeometry grid, Triple before, double share) = (mesh.Geometry, NodeAt(position), distance - position);
        Triple nearest = share < 0.5 ? before : NodeAt(position + 1);

        // Across the seam of a period, a place is measured from the nearer end.
        Vector3D step = grid.StepFrom(nearest[axis] < before[axis] ? nearest : before, axis);
        double offset = share < 0.5 ? share : share - 1;
        Vector3D chart = new Vector3D(nearest.First, nearest.Middle, nearest.Last).Plus(Vector3D.Along(axis, offset));
        Vector3D outward = grid.ToGradient(nearest, gradient);
        (double length, double cell) = (1 / outward.Length, gradient.Length);
        return new(
            grid.PlaceOf(nearest).Plus(step, offset), mesh.NodeOf(nearest), chart, gradient.Times(1 / cell),
            outward.Times(length), 1, length, cell);
    }

    private readonly Triple NodeAt(int position) => origin.With(axis, mesh.Geometry.Inside(axis, origin[axis] + position));
}
