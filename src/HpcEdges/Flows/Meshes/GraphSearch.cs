using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Screens an unstructured mesh. A node is a seed if its gradient, by least squares on its neighbours, is steep and peaks
/// there along its own direction.
/// </summary>
internal sealed class GraphSearch(GraphMesh mesh) : MeshSearch
{
    private const int NodesInPiece = 4096;

    // A neighbour lies along the gradient if their squared cosine is above this, which is within 45 degrees.
    private const double Along = 0.5;

    private readonly Graph graph = mesh.Graph;
    private readonly GasState[] states = LargeArray.Allocate<GasState>(mesh.Count);
    private readonly byte[] channels = new byte[mesh.Count];
    private readonly List<GasState[]> elements = [];
    private readonly List<int[]> trails = [];

    // The gradients of the pressure, and of the density or else the slip.
    private readonly Vector3D[] ofPressure = GC.AllocateUninitializedArray<Vector3D>(mesh.Count);
    private readonly Vector3D[] ofContact = GC.AllocateUninitializedArray<Vector3D>(mesh.Count);
    private double limit;

    private int Pieces => (mesh.Count - 1) / NodesInPiece + 1;

    public override int Start(in Snapshot snapshot, double seedLimit, Runner runner)
    {
        while (elements.Count < runner.WorkersFor(Pieces))
        {
            elements.Add(new GasState[mesh.Elements?.PerElement ?? 1]);
            trails.Add(new int[2 * FlowLimits.Reach + 2]);
        }

        limit = seedLimit;
        foreach (bool isLoaded in (ReadOnlySpan<bool>)[false, true])
        {
            Preparing job = new(this, snapshot, isLoaded);
            runner.RunPart(ref job, Pieces, Runner.MaxThreads);
        }

        return Pieces;
    }

    public override void Search(in Snapshot snapshot, int worker, int piece, Probe probe)
    {
        for (int node = piece * NodesInPiece; node < Math.Min((piece + 1) * NodesInPiece, mesh.Count); node++)
        {
            for (Channel channel = Channel.Pressure; channels[node] != 0 && channel <= Channel.Velocity; channel++)
            {
                if ((channels[node] >> (int)channel & 1) == 1 && NormalOfRidge(node, channel) is { } normal)
                {
                    GraphPath path = new(graph, states, snapshot, trails[worker], node, normal, mesh.Dimensions);
                    GasState change = channel == Channel.Velocity ? path.FirstChange() : default;
                    probe.Run(ref path, channel, Probe.WeightsOf(channel, change));
                }
            }
        }
    }

    /// <summary>The gradient summed over a node and its neighbours, or null if one of those along it is steeper.</summary>
    private Vector3D? NormalOfRidge(int node, Channel channel)
    {
        Vector3D[] gradients = channel == Channel.Pressure ? ofPressure : ofContact;
        (Vector3D own, Vector3D sum) = (gradients[node], gradients[node]);
        foreach (int other in graph.Around(node))
        {
            Vector3D theirs = (channels[other] >> (int)channel & 1) == 1 ? gradients[other] : default;
            Vector3D step = graph.Places[other].Minus(graph.Places[node]);
            double product = theirs.Dot(own) * (channel == Channel.Velocity ? Math.Sign(theirs.Dot(own)) : 1),
                ahead = step.Dot(own);
            if (product > own.Square && ahead * ahead > Along * step.Square * own.Square)
            {
                return null;
            }

            sum = sum.Plus(theirs, product > 0 ? Math.Sign(theirs.Dot(own)) : 0);
        }

        return sum.Square > 0 ? sum.Unit : null;
    }

    private void Load(in Snapshot snapshot, int piece, Span<GasState> values)
    {
        int count = mesh.Count / values.Length;
        for (long element = (long)count * piece / Pieces; element < (long)count * (piece + 1) / Pieces; element++)
        {
            int first = (int)element * values.Length;
            if (mesh.Elements is not { } cells)
            {
                // The caller's order may be far from ours, and then each write would wait for memory.
                const int Ahead = 16;
                FlowLoadKernels.Prefetch<GasState>(states, mesh.Positions[Math.Min(first + Ahead, count - 1)], 1, 2);
                states[mesh.Positions[first]] = snapshot.Checked(new(first, 0, 0));
                continue;
            }

            (double density, double pressure) = (double.MaxValue, double.MaxValue);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = snapshot.Checked(new(first + i, 0, 0));
                (density, pressure) = (Math.Min(density, values[i].Density), Math.Min(pressure, values[i].Pressure));
            }

            // Beside a shock the polynomial may swing below zero.
            cells.Resample(values);
            for (int i = 0; i < values.Length; i++)
            {
                states[mesh.Positions[first + i]] = !snapshot.IsGas ? values[i] : values[i] with
                {
                    Density = Math.Max(values[i].Density, density / 2),
                    Pressure = Math.Max(values[i].Pressure, pressure / 2),
                };
            }
        }
    }

    /// <summary>Most nodes change too little for any channel, which the largest change of each variable shows.</summary>
    [MethodImpl(AggressiveInlining)]
    private bool IsQuiet(int node, bool isGas)
    {
        ref readonly GasState own = ref states[node];
        (double density, double pressure, double shear) =
            PointKernels.LargestChanges(MemoryMarshal.Cast<GasState, double>(states), node, graph.Around(node));
        return isGas
            ? density <= limit * own.Density && pressure <= limit * own.Pressure
                && shear * own.Density <= limit * limit * own.Pressure
            : density <= limit;
    }

    /// <summary>The channels in which a node changes, by the rules of <see cref="FlowKernels.FindRidges"/>.</summary>
    private void Screen(int node, bool isGas)
    {
        ref readonly GasState own = ref states[node];
        (double density, double pressure, double shear, Vector3D slip) = (0, 0, 0, default);
        foreach (int other in graph.Around(node))
        {
            GasState change = states[other].Plus(own, -1);
            density = Math.Abs(change.Density) > density ? Math.Abs(change.Density) : density;
            pressure = Math.Abs(change.Pressure) > pressure ? Math.Abs(change.Pressure) : pressure;
            if (change.Velocity.Square > shear && !change.IsSolid)
            {
                (shear, slip) = (change.Velocity.Square, change.Velocity);
            }
        }

        (density, pressure) = isGas ? (density / own.Density, pressure / own.Pressure) : (density, 0);
        double speed = isGas ? shear * own.Density / own.Pressure : 0, largest = Math.Max(density, pressure);
        bool isSlip = speed > Math.Max(limit * limit, 4 * largest * largest), isDense = density > Math.Max(limit, pressure);
        Channel contact = isDense ? Channel.Density : Channel.Velocity;
        channels[node] =
            (byte)((pressure > limit ? 1 << (int)Channel.Pressure : 0) | (isDense || isSlip ? 1 << (int)contact : 0));
        if (channels[node] != 0)
        {
            FitGradients(node, Probe.WeightsOf(contact, new(0, slip, 0)));
        }

        // Where the gas only spreads or gathers, its velocity changes along its own gradient.
        if (isSlip && !isDense && !Probe.IsSlip(slip, ofContact[node]))
        {
            channels[node] &= 1 << (int)Channel.Pressure;
        }
    }

    /// <summary>Each neighbour gives a slope in its direction, and all count alike however far they are.</summary>
    private void FitGradients(int node, in GasState contact)
    {
        (Vector3D a, Vector3D b, Vector3D c, Vector3D first, Vector3D second) =
            (default, default, default, default, default);
        foreach (int other in graph.Around(node))
        {
            GasState change = states[other].Plus(states[node], -1);
            Vector3D step = graph.Places[other].Minus(graph.Places[node]), weighted = step.Times(1 / step.Square);
            if (!change.IsSolid)
            {
                (a, b, c) = (a.Plus(weighted, step.X), b.Plus(weighted, step.Y), c.Plus(weighted, step.Z));
                (first, second) = (first.Plus(weighted, change.Pressure), second.Plus(weighted, change.Dot(contact)));
            }
        }

        // A slight ridge term leaves no gradient in a direction that has no neighbours.
        const double Slight = 1e-6;
        (a, b, c) = (a.Plus(new(Slight)), b.Plus(new(0, Slight)), c.Plus(new(0, 0, Slight)));
        (Vector3D scaled, double determinant) = Vector3D.Solve(a, b, c, first);
        ofPressure[node] = scaled.Times(1 / determinant);
        ofContact[node] = Vector3D.Solve(a, b, c, second).Scaled.Times(1 / determinant);
    }

    private readonly ref struct Preparing(GraphSearch search, Snapshot snapshot, bool isLoaded) : IJob
    {
        private readonly Snapshot snapshot = snapshot;

        public void Run(int worker, int piece)
        {
            if (!isLoaded)
            {
                search.Load(snapshot, piece, search.elements[worker]);
                return;
            }

            for (int node = piece * NodesInPiece; node < Math.Min((piece + 1) * NodesInPiece, search.states.Length); node++)
            {
                search.channels[node] = 0;
                if (!search.IsQuiet(node, snapshot.IsGas))
                {
                    search.Screen(node, snapshot.IsGas);
                }
            }
        }
    }
}
