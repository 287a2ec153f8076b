namespace HpcEdges;

/// <summary>The nodes of one grid line. Its distances count cells.</summary>
internal readonly ref struct GridPath : IPath
{
    // A front at 45 degrees may be taken along either axis, and must not be left to neither.
    private const double SteepestSlope = 1.1;

    private readonly GridMesh mesh;
    private readonly Snapshot snapshot;
    private readonly Triple origin;
    private readonly int axis;
    private readonly Vector3D gradient;

    private GridPath(GridMesh mesh, Snapshot snapshot, Triple origin, int axis, Vector3D gradient)
    {
        this.snapshot = snapshot;
        (this.mesh, this.origin, this.axis, this.gradient) = (mesh, origin, axis, gradient);
    }

    /// <summary>Probes the face after a node, unless another axis crosses the front there more steeply.</summary>
    public static void Try(GridMesh mesh, in Snapshot snapshot, Triple node, int axis, Channel channel, Probe probe)
    {
        GridGeometry grid = mesh.Geometry;
        Triple next = node.With(axis, grid.Inside(axis, node[axis] + 1));
        GasState weights =
            Probe.WeightsOf(channel, channel == Channel.Velocity ? snapshot.At(next).Plus(snapshot.At(node), -1) : default);

        // Summed over four nodes of the line, the changes across it give the slope of even a sharp front.
        Vector3D gradient = Vector3D.Along(axis);
        Span<Triple> line = [node.With(axis, grid.Inside(axis, node[axis] - 1)), node, next,
            node.With(axis, grid.Inside(axis, node[axis] + 2))];
        double rise = 0;
        for (int i = 0; i < 2; i++)
        {
            rise += snapshot.Weighted(line[3 - i], weights) - snapshot.Weighted(line[i], weights);
        }

        for (int other = 0; other < mesh.Dimensions; other++)
        {
            double slope = 0;
            for (int i = 0; other != axis && i < 4; i++)
            {
                slope += (i is 0 or 3 ? 0.5 : 1.5) * Across(grid, snapshot, line[i], other, weights) / rise;
            }

            if (!(Math.Abs(slope) <= SteepestSlope))
            {
                return;
            }

            gradient = gradient.Plus(Vector3D.Along(other, slope));
        }

        GridPath path = new(mesh, snapshot, node, axis, gradient);
        probe.Run(ref path, channel, weights);
    }

    [MethodImpl(AggressiveInlining)]
    public GasState Read(int position, out double distance)
    {
        int index = mesh.Geometry.Inside(axis, origin[axis] + position);
        distance = position;
        return index < 0 ? GasState.Solid : snapshot.At(origin.With(axis, index));
    }

    public double GammaAt(int position) => snapshot.GammaAt(NodeAt(position));

    public Footing FootingAt(double distance, int position)
    {
        (GridGeometry grid, Triple before, double share) = (mesh.Geometry, NodeAt(position), distance - position);
        Triple nearest = share < 0.5 ? before : NodeAt(position + 1);

        // Across the seam of a period, a place is measured from the nearer end.
        Vector3D step = grid.StepFrom(nearest[axis] < before[axis] ? nearest : before, axis);
        double offset = share < 0.5 ? share : share - 1;
        Vector3D chart = new Vector3D(nearest.First, nearest.Middle, nearest.Last).Plus(Vector3D.Along(axis, offset));
        return new(
            grid.PlaceOf(nearest).Plus(step, offset), mesh.NodeOf(nearest), chart, gradient.Unit, 1,
            1 / grid.ToGradient(nearest, gradient).Length, gradient.Length);
    }

    /// <summary>A central difference, or a one-sided one beside an end or a body.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double Across(GridGeometry grid, in Snapshot snapshot, Triple node, int axis, in GasState weights)
    {
        (int low, int high) = (grid.Inside(axis, node[axis] - 1), grid.Inside(axis, node[axis] + 1));
        double before = low < 0 ? double.NaN : snapshot.Weighted(node.With(axis, low), weights);
        double after = high < 0 ? double.NaN : snapshot.Weighted(node.With(axis, high), weights);
        return !double.IsNaN(after - before) ? (after - before) / 2
            : !double.IsNaN(after) ? after - snapshot.Weighted(node, weights)
            : snapshot.Weighted(node, weights) - before;
    }

    private Triple NodeAt(int position) => origin.With(axis, mesh.Geometry.Inside(axis, origin[axis] + position));
}
