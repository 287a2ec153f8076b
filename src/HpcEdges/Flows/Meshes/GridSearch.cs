using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Screens a grid tile by tile, in the order of its memory. Each front is probed along the grid line that crosses it most
/// steeply, so no value is interpolated.
/// </summary>
internal sealed class GridSearch(GridMesh mesh) : MeshSearch
{
    // Three more planes are read around these.
    private const int MostPlanes = 64;

    private readonly List<GridTile> scratch = [];
    private Triple axes, tiles;
    private double limit;

    public override int Start(in Snapshot snapshot, double seedLimit, Runner runner)
    {
        limit = seedLimit;

        // In two dimensions, the slower axis rolls and a plane has one line.
        axes = snapshot.AxesInMemory;
        axes = mesh.Dimensions == 2 ? new(axes.Middle, axes.First, axes.Last) : axes;
        int columns = mesh.Dimensions == 3 ? GridTile.MostColumns : GridTile.MostColumns * GridTile.MostLines / 2;
        tiles = new(Cuts(axes.First, MostPlanes), Cuts(axes.Middle, GridTile.MostLines), Cuts(axes.Last, columns));
        int count = tiles.First * tiles.Middle * tiles.Last;
        while (scratch.Count < runner.WorkersFor(count))
        {
            (int first, int middle, int last) = mesh.Shape;
            scratch.Add(new(mesh.Dimensions, Math.Min(Math.Max(Math.Max(first, middle), last), columns)));
        }

        return count;
    }

    public override void Search(in Snapshot snapshot, int worker, int piece, Probe probe)
    {
        GridTile tile = scratch[worker];
        (int firstPlane, int planes) = Span(axes.First, piece / tiles.Last / tiles.Middle, tiles.First);
        (int firstLine, int lines) = Span(axes.Middle, piece / tiles.Last % tiles.Middle, tiles.Middle);
        (int firstColumn, int columns) = Span(axes.Last, piece % tiles.Last, tiles.Last);
        Triple first = new(firstPlane, firstLine, firstColumn);
        (int behind, int ahead) = mesh.Dimensions > 1 ? (1, 2) : (0, 0);
        (int left, int right) = mesh.Dimensions > 2 ? (1, 2) : (0, 0);
        tile.Seeds.Clear();
        for (int plane = -behind; plane < planes + ahead; plane++)
        {
            // A line is screened as soon as its neighbours are there, so that sums overlap with the waits for memory.
            for (int line = -left; line < lines + right; line++)
            {
                tile.Load(snapshot, mesh.Geometry, axes, first, columns, (plane, line));
                if (plane >= ahead && line >= right)
                {
                    Screen(snapshot, tile, first, plane - ahead, line - right, columns);
                }
            }
        }

        GridPath path = new(mesh, snapshot);
        ReadOnlySpan<GridSeed> seeds = CollectionsMarshal.AsSpan(tile.Seeds);
        for (int i = 0; i < seeds.Length; i++)
        {
            if (i + 1 < seeds.Length && seeds[i + 1].Axis != axes.Last)
            {
                path.Prefetch(seeds[i + 1]);
            }

            path.Aim(seeds[i]);
            probe.Run(ref path, seeds[i].Channel, Probe.WeightsOf(seeds[i].Channel, new(0, seeds[i].Slip, 0)));
        }
    }

    private void Screen(in Snapshot snapshot, GridTile tile, Triple first, int plane, int line, int columns)
    {
        int velocities = snapshot.IsGas ? mesh.Dimensions : 0;
        ReadOnlySpan<int> changes = tile.Changes(plane, line, columns, velocities, limit);
        foreach (int column in tile.Unsound(plane, line, columns, velocities, changes))
        {
            _ = snapshot.Checked(NodeOf(first, new(plane, line, column)));
        }

        for (int slot = 0; slot < 3 && !changes.IsEmpty; slot++)
        {
            foreach (int entry in IsUsed(slot) ? tile.Ridges(plane, line, columns, velocities, limit, slot, changes) : [])
            {
                Try(tile, first, new(plane, line, entry / 4), slot, (Channel)(entry % 4));
            }
        }
    }

    /// <summary>Notes the face after a node, unless another axis crosses the front there more steeply.</summary>
    private void Try(GridTile tile, Triple first, Triple face, int slot, Channel channel)
    {
        Vector3D slip = channel == Channel.Velocity ? tile.SlipAt(face, slot) : default;
        Vector3D gradient = Vector3D.Along(axes[slot]);
        for (int other = 0; other < 3; other++)
        {
            double? slope = other == slot || !IsUsed(other) ? 0 : tile.SlopeAcross(face, slot, other, channel, slip);
            if (slope is null)
            {
                return;
            }

            gradient = gradient.Plus(Vector3D.Along(axes[other], slope.Value));
        }

        Triple node = NodeOf(first, face);
        if (channel != Channel.Velocity || Probe.IsSlip(slip, mesh.Geometry.ToGradient(node, gradient)))
        {
            tile.Seeds.Add(new(node, axes[slot], channel, gradient, slip));
        }
    }

    private Triple NodeOf(Triple first, Triple inTile) => default(Triple)
        .With(axes.First, first.First + inTile.First)
        .With(axes.Middle, first.Middle + inTile.Middle)
        .With(axes.Last, first.Last + inTile.Last);

    private bool IsUsed(int slot) => axes[slot] < mesh.Dimensions;

    private int Cuts(int axis, int most) => (mesh.Shape[axis] - 1) / most + 1;

    private (int First, int Count) Span(int axis, int tile, int count)
    {
        int first = (int)((long)mesh.Shape[axis] * tile / count);
        return (first, (int)((long)mesh.Shape[axis] * (tile + 1) / count) - first);
    }
}
