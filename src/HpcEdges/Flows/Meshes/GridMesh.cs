namespace HpcEdges;

/// <summary>
/// A structured grid. Its points are linked in the space of its indices, where every cell is a unit cube.
/// </summary>
internal sealed class GridMesh : FlowMesh
{
    private readonly (int Before, int After)[] ghosts = new (int, int)[3];
    private readonly bool hasGhosts;

    public GridMesh(GridGeometry geometry, ReadOnlySpan<(int Before, int After)> layers)
        : base(geometry.Dimensions, geometry.Shape)
    {
        Geometry = geometry;
        if (!layers.IsEmpty && layers.Length != Dimensions)
        {
            Check.Fail("ghosts", $"ghosts has {layers.Length} entries, but the grid has {Dimensions} axes.");
        }

        layers.CopyTo(ghosts);
        for (int axis = 0; axis < layers.Length; axis++)
        {
            (int before, int after) = layers[axis];
            hasGhosts |= layers[axis] != default;
            if (Math.Min(before, after) < 0 || (long)before + after >= Shape[axis])
            {
                Check.Fail(
                    "ghosts", $"ghosts[{axis}] is {before} and {after}, which leaves none of the {Shape[axis]} layers.");
            }

            if (before + after > 0 && geometry.IsPeriodic(axis))
            {
                Check.Fail("ghosts",
                    $"Axis {axis} has ghosts and is periodic. Ghosts hold the other end already, so give only them.");
            }
        }
    }

    public GridGeometry Geometry { get; }

    internal override Vector3D Periods => new(PeriodOf(0), PeriodOf(1), PeriodOf(2));

    internal override bool IsMirrored => Geometry.IsMirrored;

    public int NodeOf(Triple index) => (index.First * Shape.Middle + index.Middle) * Shape.Last + index.Last;

    internal override MeshSearch CreateSearch() => new GridSearch(this);

    internal override Vector3D ToNormal(int node, Vector3D normal) => Geometry.ToGradient(IndexOf(node), normal).Unit;

    internal override string IndicesOf(Triple index) => Geometry.IndicesOf(index);

    internal override bool IsOwn(int node)
    {
        (Triple index, bool isOwn) = (hasGhosts ? IndexOf(node) : default, true);
        for (int axis = 0; hasGhosts && axis < Dimensions; axis++)
        {
            isOwn &= index[axis] >= ghosts[axis].Before && index[axis] < Shape[axis] - ghosts[axis].After;
        }

        return isOwn;
    }

    private Triple IndexOf(int node)
    {
        (int row, int last) = Math.DivRem(node, Shape.Last);
        return new(row / Shape.Middle, row % Shape.Middle, last);
    }

    private double PeriodOf(int axis) => Geometry.IsPeriodic(axis) ? Shape[axis] : 0;
}
