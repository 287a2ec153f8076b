namespace HpcEdges;

/// <summary>
/// The nodes nearest to the normal through a seed, each a neighbour of the last, so the path never crosses a wall.
/// Its distances are along that normal. No value is interpolated.
/// </summary>
internal readonly ref struct GraphPath : IPath
{
    // A step must gain this share of its length along the normal; shorter gains would make slopes of noise.
    private const double LeastCosine = 0.45;

    private readonly Graph graph;
    private readonly GasState[] states;
    private readonly Snapshot snapshot;
    private readonly int[] trail;
    private readonly Vector3D origin, normal;
    private readonly int dimensions;

    public GraphPath(
        Graph graph, GasState[] states, Snapshot snapshot, int[] trail, int seed, Vector3D normal, int dimensions)
    {
        this.snapshot = snapshot;
        (this.graph, this.states, this.trail, this.normal, this.dimensions) = (graph, states, trail, normal, dimensions);
        (origin, trail[FlowLimits.Reach]) = (graph.Places[seed], seed);
    }

    public int Read(int position, Span<GasState> read, Span<double> distances)
    {
        (int direction, int at) = (Math.Sign(position), FlowLimits.Reach + position);
        int node = trail[at] = direction == 0 ? NodeAt(0) : Next(NodeAt(position - direction), direction);
        distances[at] = node < 0 ? 0 : graph.Places[node].Minus(origin).Dot(normal);
        read[at] = node < 0 ? GasState.Solid : states[node];
        return position;
    }

    /// <summary>From the seed to the node after it.</summary>
    public GasState FirstChange() =>
        Next(NodeAt(0), 1) is >= 0 and int next ? states[next].Plus(states[NodeAt(0)], -1) : default;

    public double GammaAt(int position) => snapshot.GammaAt(new(graph.Sources[NodeAt(position)], 0, 0));

    public Footing FootingAt(double distance, int position)
    {
        (Vector3D place, int before, int after) = (origin.Plus(normal, distance), NodeAt(position), NodeAt(position + 1));
        int nearest = graph.Places[before].Minus(place).Square < graph.Places[after].Minus(place).Square ? before : after;

        // The mean squares of the steps to the neighbours, along the normal and across it.
        (double along, double all) = (0, 0);
        foreach (int node in (ReadOnlySpan<int>)[before, after])
        {
            foreach (int other in graph.Around(node))
            {
                Vector3D step = graph.Places[other].Minus(graph.Places[node]);
                (along, all) = (along + step.Dot(normal) * step.Dot(normal), all + step.Square);
            }
        }

        double count = graph.Around(before).Length + graph.Around(after).Length;
        double size = Math.Sqrt(dimensions * (dimensions > 1 ? (all - along) / (dimensions - 1) : all) / count);
        return new(place, graph.Sources[nearest], place, normal, normal, size, 1, Math.Sqrt(dimensions * along / count));
    }

    private int NodeAt(int position) => trail[FlowLimits.Reach + position];

    private int Next(int node, int direction)
    {
        if (node < 0)
        {
            return -1;
        }

        ReadOnlySpan<Vector3D> places = graph.Places;
        (Vector3D here, Vector3D start, Vector3D way) = (places[node], origin, normal.Times(direction));
        (int best, double least) = (-1, double.MaxValue);
        foreach (int other in graph.Around(node))
        {
            Vector3D step = places[other].Minus(here);
            Vector3D offset = places[other].Minus(start);
            (double gain, double along, double square) = (step.Dot(way), offset.Dot(way), step.Square);
            double cost = square / 2 + offset.Square - along * along;
            if ((gain * Math.Abs(gain) > LeastCosine * LeastCosine * square) & (cost < least) && !states[other].IsSolid)
            {
                (best, least) = (other, cost);
            }
        }

        return best;
    }
}
