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
        tile.Seeds.Clear();
        (int firstPlane, int planes) = Span(axes.First, piece / tiles.Last / tiles.Middle, tiles.First);
        (int firstLine, int lines) = Span(axes.Middle, piece / tiles.Last % tiles.Middle, tiles.Middle);
        (int firstColumn, int columns) = Span(axes.Last, piece % tiles.Last, tiles.Last);
        Triple first = new(firstPlane, firstLine, firstColumn);
        (int behind, int ahead) = mesh.Dimensions > 1 ? (1, 2) : (0, 0);
        (int left, int right) = mesh.Dimensions > 2 ? (1, 2) : (0, 0);
        int velocities = snapshot.IsGas ? mesh.Dimensions : 0;
        for (int plane = -behind; plane < planes + ahead; plane++)
        {
            for (int line = -left; line < lines + right; line++)
            {
                tile.Load(snapshot, mesh.Geometry, axes, first, columns, (plane, line));
            }

            for (int line = 0, own = plane - ahead; own >= 0 && line < lines; line++)
            {
                ReadOnlySpan<int> changes = tile.Changes(own, line, columns, velocities, limit);
                for (int slot = 0; slot < 3 && !changes.IsEmpty; slot++)
                {
                    foreach (int entry in IsUsed(slot) ? tile.Ridges(own, line, columns, velocities, limit, slot, changes)
                        : [])
                    {
                        Try(tile, first, new(own, line, entry / 4), slot, (Channel)(entry % 4));
                    }
                }
            }
        }

        // By now the sweep has brought most of what the probes read into the cache.
        GridPath path = new(mesh, snapshot);
        foreach (ref readonly GridSeed seed in CollectionsMarshal.AsSpan(tile.Seeds))
        {
            path.Aim(seed);
            probe.Run(ref path, seed.Channel, Probe.WeightsOf(seed.Channel, new(0, seed.Slip, 0)));
        }
    }

    /// <summary>Notes the face after a node, unless another axis crosses the front there more steeply.</summary>
    private void Try(GridTile tile, Triple first, Triple face, int slot, Channel channel)
    {
        Vector3D slip = channel == Channel.Velocity ? tile.SlipAt(face, slot) : default,
            gradient = Vector3D.Along(axes[slot]);
        for (int other = 0; other < 3; other++)
        {
            if ((other == slot || !IsUsed(other) ? 0
                : tile.SlopeAcross(face, slot, other, channel, slip)) is not double slope)
            {
                return;
            }

            gradient = gradient.Plus(Vector3D.Along(axes[other], slope));
        }

        Triple node = default(Triple)
            .With(axes.First, first.First + face.First)
            .With(axes.Middle, first.Middle + face.Middle)
            .With(axes.Last, first.Last + face.Last);
        tile.Seeds.Add(new(node, axes[slot], channel, gradient, slip));
    }

    private bool IsUsed(int slot) => axes[slot] < mesh.Dimensions;

    private int Cuts(int axis, int most) => (mesh.Shape[axis] - 1) / most + 1;

    private (int First, int Count) Span(int axis, int tile, int count)
    {
        int first = (int)((long)mesh.Shape[axis] * tile / count);
        return (first, (int)((long)mesh.Shape[axis] * (tile + 1) / count) - first);
    }
}
