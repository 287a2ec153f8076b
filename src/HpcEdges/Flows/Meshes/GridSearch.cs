namespace HpcEdges;

/// <summary>
/// Screens a grid tile by tile, in the order of its memory. Each front is probed along the grid line that crosses it most
/// steeply, so no value is interpolated.
/// </summary>
internal sealed class GridSearch(GridMesh mesh) : MeshSearch
{
    // A tile's lines for four planes stay in the second-level cache.
    private const int Planes = 32, Lines = 12, Columns = 256;

    // A face needs one node before it and two after.
    private const int Margin = 3, Pitch = Columns + 16, Variables = 5;

    private readonly List<(double[] Tile, int[] Found)> scratch = [];
    private readonly GridGeometry grid = mesh.Geometry;
    private Triple axes, tiles;
    private double limit;

    public override int Start(in Snapshot snapshot, double seedLimit, Runner runner)
    {
        limit = seedLimit;

        // In a plane, the slower axis rolls and a tile has one line.
        axes = snapshot.AxesInMemory;
        axes = mesh.Dimensions == 2 ? new(axes.Middle, axes.First, axes.Last) : axes;
        tiles = new(Cuts(axes.First, Planes), Cuts(axes.Middle, Lines), Cuts(axes.Last, Columns));
        int count = tiles.First * tiles.Middle * tiles.Last;
        while (scratch.Count < runner.WorkersFor(count))
        {
            scratch.Add(
                (new double[(Offset(3, LinesInTile + Margin - 1) + (Variables + 1) * Pitch)], new int[2 * Columns + 1]));
        }

        return count;
    }

    public override void Search(in Snapshot snapshot, int worker, int piece, Probe probe)
    {
        (double[] tile, int[] found) = scratch[worker];
        (int firstPlane, int planes) = Span(axes.First, piece / tiles.Last / tiles.Middle, tiles.First);
        (int firstLine, int lines) = Span(axes.Middle, piece / tiles.Last % tiles.Middle, tiles.Middle);
        (int firstColumn, int columns) = Span(axes.Last, piece % tiles.Last, tiles.Last);
        (int behind, int ahead) = mesh.Dimensions > 1 ? (1, 2) : (0, 0);
        for (int plane = -behind; plane < planes + ahead; plane++)
        {
            bool hasSides = mesh.Dimensions == 3 && plane >= 0 && plane < planes;
            for (int line = hasSides ? -1 : 0; line < lines + (hasSides ? 2 : 0); line++)
            {
                Load(snapshot, firstPlane + plane, firstLine + line, (firstColumn, columns),
                    tile.AsSpan(Offset(plane, line + 1)));
            }

            for (int line = 0, own = plane - ahead; own >= 0 && line < lines; line++)
            {
                Triple start = IndexOf(firstPlane + own, firstLine + line, firstColumn);
                for (int slot = 0; slot < 3; slot++)
                {
                    int count = axes[slot] >= mesh.Dimensions ? 0 : FlowKernels.FindRidges(
                        tile, LinesAlong(slot, own, line + 1), Pitch, columns, snapshot.IsGas ? mesh.Dimensions : 0, limit,
                            found);
                    foreach (int entry in found.AsSpan(0, count))
                    {
                        GridPath.Try(mesh, snapshot, start.With(axes.Last, firstColumn + entry / 4), axes[slot],
                            (Channel)(entry % 4), probe);
                    }
                }
            }
        }
    }

    private int LinesInTile => mesh.Dimensions == 3 ? Lines : 1;

    private int Cuts(int axis, int most) => (mesh.Shape[axis] - 1) / most + 1;

    private (int First, int Count) Span(int axis, int tile, int count)
    {
        int first = (int)((long)mesh.Shape[axis] * tile / count);
        return (first, (int)((long)mesh.Shape[axis] * (tile + 1) / count) - first);
    }

    private int Offset(int plane, int line) => ((plane & 3) * (LinesInTile + Margin) + line) * Variables * Pitch;

    private Triple IndexOf(int plane, int line, int column) =>
        default(Triple).With(axes.First, plane).With(axes.Middle, line).With(axes.Last, column);

    private (int, int, int, int) LinesAlong(int slot, int plane, int line)
    {
        int own = Offset(plane, line) + 1, step = slot == 1 ? Variables * Pitch : 1;
        return slot == 0
            ? (Offset(plane - 1, line) + 1, own, Offset(plane + 1, line) + 1, Offset(plane + 2, line) + 1)
            : (own - step, own, own + step, own + 2 * step);
    }

    /// <summary>One line with its margins, which wrap round or are NaN.</summary>
    private void Load(in Snapshot snapshot, int plane, int line, (int First, int Count) columns, Span<double> rows)
    {
        (plane, line) = (grid.Inside(axes.First, plane), grid.Inside(axes.Middle, line));
        if (plane < 0 || line < 0)
        {
            rows[..(Variables * Pitch)].Fill(double.NaN);
            return;
        }

        (int from, int to) =
            (Math.Max(columns.First - 1, 0), Math.Min(columns.First + columns.Count + 2, mesh.Shape[axes.Last]));
        snapshot.CopyLine(IndexOf(plane, line, from), axes.Last, to - from, rows[(from - columns.First + 1)..], Pitch);
        foreach (int column in (ReadOnlySpan<int>)[columns.First - 1, columns.First + columns.Count,
            columns.First + columns.Count + 1])
        {
            if (column < from || column >= to)
            {
                int inside = grid.Inside(axes.Last, column), at = column - columns.First + 1;
                GasState state = inside < 0 ? GasState.Solid : snapshot.At(IndexOf(plane, line, inside));
                (rows[at], rows[at + Pitch]) = (state.Density, state.Pressure);
                (rows[at + 2 * Pitch], rows[at + 3 * Pitch], rows[at + 4 * Pitch]) = state.Velocity;
            }
        }
    }
}
