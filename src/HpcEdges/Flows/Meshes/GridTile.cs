namespace HpcEdges;

/// <summary>
/// Dense copies of a few lines in four planes, through which a sweep rolls. A line has a row for each variable,
/// as <see cref="FlowKernels"/> takes them. The slots 0, 1 and 2 stand for the axes of planes, lines and columns.
/// </summary>
internal sealed class GridTile
{
    // Two planes of this size stay in the second-level cache.
    public const int MostLines = 16, MostColumns = 256;

    // A face needs one node before it and two after.
    private const int Margin = 3;

    // A row starts on a cache line, after this much room for its margin.
    private const int Lead = 8;

    // A front at 45 degrees may be taken along either axis, and must not be left to neither.
    private const double SteepestSlope = 1.05;

    private readonly AlignedBuffer values;
    private readonly double[] ratios;
    private readonly int[] changes, ridges;
    private readonly int dimensions, pitch, lineStep, planeStep;

    public GridTile(int dimensions, int columns)
    {
        (this.dimensions, pitch) = (dimensions, (columns + Margin + 2 * Lead - 1) / Lead * Lead);
        ratios = new double[pitch + Lead];
        lineStep = (2 + dimensions) * pitch;
        planeStep = (dimensions == 3 ? MostLines + Margin : 1) * lineStep;
        (values, changes, ridges) = (new(4 * planeStep + lineStep), new int[columns + 1], new int[2 * columns + 2]);
    }

    public List<GridSeed> Seeds { get; } = [];

    /// <summary>Copies one line with its margins, which wrap round or are NaN.</summary>
    public void Load(
        in Snapshot snapshot, GridGeometry grid, Triple axes, Triple first, int columns, (int Plane, int Line) at)
    {
        Span<double> rows = values.Span[(Offset(at.Plane, at.Line) - 1)..];
        int plane = grid.Inside(axes.First, first.First + at.Plane),
            line = grid.Inside(axes.Middle, first.Middle + at.Line);
        if (plane < 0 || line < 0)
        {
            rows[..lineStep].Fill(double.NaN);
            return;
        }

        Triple index = default(Triple).With(axes.First, plane).With(axes.Middle, line);
        (int from, int to) = (Math.Max(first.Last - 1, 0), Math.Min(first.Last + columns + 2, grid.Shape[axes.Last]));
        int nextAxis = dimensions == 3 ? axes.Middle : axes.First;
        snapshot.CopyLine(
            index.With(axes.Last, from), axes.Last, nextAxis, to - from, rows[(from - first.Last + 1)..], pitch, ratios);
        foreach (int column in (ReadOnlySpan<int>)[first.Last - 1, first.Last + columns, first.Last + columns + 1])
        {
            if (column < from || column >= to)
            {
                int inside = grid.Inside(axes.Last, column), own = column - first.Last + 1;
                GasState state = inside < 0 ? GasState.Solid : snapshot.At(index.With(axes.Last, inside));
                (rows[own], rows[own + pitch]) = (state.Density, state.Pressure);
                for (int axis = 0; axis < dimensions; axis++)
                {
                    rows[own + (2 + axis) * pitch] = state.Velocity[axis];
                }
            }
        }
    }

    /// <summary>The parts of a line in which anything changes.</summary>
    public ReadOnlySpan<int> Changes(int plane, int line, int columns, int velocities, double least)
    {
        int own = Offset(plane, line);
        (int, int, int) next = (dimensions > 1 ? Offset(plane + 1, line) - own : 0, dimensions > 2 ? lineStep : 0, 1);
        return changes.AsSpan(0, FlowKernels.FindChanges(values, own, next, pitch, columns, velocities, least, changes));
    }

    /// <summary>The columns in those parts that are solid or have a bad value.</summary>
    public ReadOnlySpan<int> Unsound(int plane, int line, int columns, int velocities, ReadOnlySpan<int> parts) =>
        ridges.AsSpan(
            0, FlowKernels.FindUnsound(values.Span[Offset(plane, line)..], pitch, columns, velocities, parts, ridges));

    /// <summary>The faces of those parts, after their nodes along a slot, as 4 times the column plus the channel.</summary>
    public ReadOnlySpan<int> Ridges(
        int plane, int line, int columns, int velocities, double least, int slot, ReadOnlySpan<int> parts)
    {
        (int, int, int, int) lines =
            (Along(plane, line, slot, -1), Offset(plane, line), Along(plane, line, slot, 1), Along(plane, line, slot, 2));
        return ridges.AsSpan(0, FlowKernels.FindRidges(values, lines, pitch, columns, velocities, least, parts, ridges));
    }

    /// <summary>The change of the velocity over a face.</summary>
    public Vector3D SlipAt(Triple face, int slot)
    {
        (int own, int next) =
            (Offset(face.First, face.Middle) + face.Last, Along(face.First, face.Middle, slot, 1) + face.Last);
        return VelocityIn(values.Span[next..]).Minus(VelocityIn(values.Span[own..]));
    }

    /// <summary>
    /// The slope of a channel along another slot, over that along a face's own; null if it is the steeper. Summed over
    /// four nodes of the line, this gives the slope of even a sharp front.
    /// </summary>
    public double? SlopeAcross(Triple face, int slot, int other, Channel channel, Vector3D slip)
    {
        (double rise, double across) = (0, 0);
        ReadOnlySpan<double> row = values.Span[((channel == Channel.Pressure ? pitch : 0) + face.Last)..];
        int centre = Offset(face.First, face.Middle);
        int back = Along(face.First, face.Middle, other, -1) - centre,
            on = Along(face.First, face.Middle, other, 1) - centre;
        for (int i = -1; i <= 2; i++)
        {
            int at = Along(face.First, face.Middle, slot, i);
            (double own, double before, double after) = channel != Channel.Velocity
                ? (row[at], row[at + back], row[at + on])
                : (VelocityIn(row[at..]).Dot(slip), VelocityIn(row[(at + back)..]).Dot(slip),
                    VelocityIn(row[(at + on)..]).Dot(slip));

            // Beside an end or a body, the difference is one-sided.
            double step =
                !double.IsNaN(after - before) ? (after - before) / 2 : double.IsNaN(after) ? own - before : after - own;
            (rise, across) = (rise + (i > 0 ? own : -own), across + (i is 0 or 1 ? 1.5 : 0.5) * step);
        }

        return Math.Abs(across) <= SteepestSlope * Math.Abs(rise) ? across / rise : null;
    }

    [MethodImpl(AggressiveInlining)]
    private int Offset(int plane, int line) => (plane & 3) * planeStep + (dimensions == 3 ? line + 1 : 0) * lineStep + Lead;

    [MethodImpl(AggressiveInlining)]
    private int Along(int plane, int line, int slot, int steps) =>
        slot == 0 ? Offset(plane + steps, line) : Offset(plane, line) + steps * (slot == 1 ? lineStep : 1);

    [MethodImpl(AggressiveInlining)]
    private Vector3D VelocityIn(ReadOnlySpan<double> node) =>
        new(node[2 * pitch], dimensions > 1 ? node[3 * pitch] : 0, dimensions > 2 ? node[4 * pitch] : 0);
}
