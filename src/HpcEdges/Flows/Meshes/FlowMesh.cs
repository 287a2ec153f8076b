namespace HpcEdges;

/// <summary>
/// Where the values of a flow lie, in one to three dimensions. It keeps what is needed to search them, so make it once for
/// all the snapshots. It is never changed, and plans may share it.
/// </summary>
public abstract class FlowMesh
{
    private protected FlowMesh(int dimensions, Triple shape) => (Dimensions, Shape) = (dimensions, shape);

    /// <summary>From 1 to 3.</summary>
    public int Dimensions { get; }

    /// <summary>The number of values in one variable.</summary>
    public int Count => Shape.First * Shape.Middle * Shape.Last;

    /// <summary>A grid's lengths, or the number of values and two ones.</summary>
    internal Triple Shape { get; }

    /// <summary>The length of a period along each axis of the chart in which points are linked, or 0.</summary>
    internal virtual Vector3D Periods => default;

    /// <summary>Whether that chart turns the other way than the caller's coordinates.</summary>
    internal virtual bool IsMirrored => false;

    /// <summary>A structured grid, whose axes are the array's.</summary>
    /// <param name="shape">Its one to three lengths.</param>
    /// <param name="x">
    /// The first coordinate: along the first axis, or at every node of a curved grid. By default the index.
    /// </param>
    /// <param name="y">The second.</param>
    /// <param name="z">The third.</param>
    /// <param name="periodic">For each axis, whether its last node is followed by its first.</param>
    /// <param name="ghosts">
    /// For each axis, the layers before and after the caller's own nodes. They are read, but hold no reported point.
    /// </param>
    public static FlowMesh OfGrid(
        ReadOnlySpan<int> shape, FlowArray x = default, FlowArray y = default, FlowArray z = default,
        ReadOnlySpan<bool> periodic = default, ReadOnlySpan<(int Before, int After)> ghosts = default) =>
        new GridMesh(new GridGeometry(shape, new(x, y, z), periodic), ghosts);

    /// <summary>Bare points in any order, such as particles or the leaves of an adaptive mesh.</summary>
    public static FlowMesh OfPoints(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y = default, ReadOnlySpan<double> z = default)
    {
        (Vector3D[] places, int dimensions) = PlacesOf(x, y, z);
        return new GraphMesh(dimensions, PointGraph.Of(places, dimensions));
    }

    /// <summary>Nodes and cells of any kind. No front is sought across a wall, where cells share no nodes.</summary>
    /// <param name="x">The first coordinate of each node.</param>
    /// <param name="y">The second, or empty.</param>
    /// <param name="z">The third, or empty.</param>
    /// <param name="offsets">Cell i has the nodes from offsets[i] up to offsets[i + 1], in any order.</param>
    /// <param name="nodes">The nodes of one cell after another, from 0.</param>
    /// <param name="valuesInCells">Whether there is a value for each cell, and not for each node.</param>
    public static FlowMesh OfCells(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z, ReadOnlySpan<int> offsets,
        ReadOnlySpan<int> nodes, bool valuesInCells = false)
    {
        (Vector3D[] places, int dimensions) = PlacesOf(x, y, z);
        return new GraphMesh(dimensions, new CellGraph(places, dimensions, offsets, nodes).Build(valuesInCells));
    }

    /// <summary>
    /// Tensor-product elements, which may be curved or hanging. Every array is [element, node, ..., node].
    /// </summary>
    /// <param name="grid">The nodes along each axis of an element, such as Gauss' or Lobatto's, and their number.</param>
    /// <param name="x">The first coordinate of each node.</param>
    /// <param name="y">The second, or empty.</param>
    /// <param name="z">The third, or empty.</param>
    public static FlowMesh OfElements(
        Grid grid, ReadOnlySpan<double> x, ReadOnlySpan<double> y = default, ReadOnlySpan<double> z = default)
    {
        (Vector3D[] places, int dimensions) = PlacesOf(x, y, z);
        SubCells cells = new(grid, dimensions, places.Length);
        return new GraphMesh(dimensions, cells.Graph(places), cells);
    }

    internal abstract MeshSearch CreateSearch();

    /// <summary>Takes a normal from the chart in which points are linked to the caller's coordinates.</summary>
    internal virtual Vector3D ToNormal(int node, Vector3D normal) => normal;

    internal virtual bool IsOwn(int node) => true;

    internal virtual string IndicesOf(Triple index) => FormattableString.Invariant($"{index.First}");

    private static (Vector3D[] Places, int Dimensions) PlacesOf(
        ReadOnlySpan<double> x, ReadOnlySpan<double> y, ReadOnlySpan<double> z)
    {
        int dimensions = !z.IsEmpty ? 3 : !y.IsEmpty ? 2 : 1;
        Vector3D[] places =
            LargeArray.Allocate<Vector3D>(Check.InRange(x.Length, 2, Limits.MaxPoints, "the number of points"));
        for (int axis = 0; axis < dimensions; axis++)
        {
            ReadOnlySpan<double> own = axis == 0 ? x : axis == 1 ? y : z;
            if (own.Length != x.Length)
            {
                Check.Fail("x", $"x[{axis}] holds {own.Length} values, but x[0] holds {x.Length}.");
            }

            Check.Finite(own, $"x[{axis}]");
        }

        for (int i = 0; i < places.Length; i++)
        {
            places[i] = new(x[i], dimensions > 1 ? y[i] : 0, dimensions > 2 ? z[i] : 0);
        }

        return (places, dimensions);
    }
}

/// <summary>
/// A plan's own part of a mesh: it finds the seeds of one snapshot, and hands each to a <see cref="Probe"/>.
/// </summary>
internal abstract class MeshSearch
{
    /// <summary>Checks and prepares a snapshot. Returns the number of pieces that its search is cut into.</summary>
    public abstract int Start(in Snapshot snapshot, double seedLimit, Runner runner);

    public abstract void Search(in Snapshot snapshot, int worker, int piece, Probe probe);
}

/// <summary>
/// A path of nodes through a seed, across the front. Position 0 lies just before the seed, and 1 just after.
/// </summary>
internal interface IPath
{
    /// <summary>
    /// Writes the state and the distance at a position, and perhaps at some beyond it, at the position plus
    /// <see cref="FlowLimits.Reach"/>. The state is solid if there is no node. Positions are asked for outwards from the
    /// seed. Returns the outermost one that was written.
    /// </summary>
    int Read(int position, Span<GasState> states, Span<double> distances);

    double GammaAt(int position);

    /// <summary>Where a distance lies, which is between a position and the next.</summary>
    Footing FootingAt(double distance, int position);
}

/// <summary>Where a front crosses a path.</summary>
/// <param name="Place">In the caller's coordinates.</param>
/// <param name="Node">The nearest value.</param>
/// <param name="Chart">
/// The place in the chart in which points are linked: a grid's indices, or else the coordinates.
/// </param>
/// <param name="Normal">The unit normal in that chart, on the side that the path runs to.</param>
/// <param name="Outward">The same in the caller's coordinates.</param>
/// <param name="Size">The distance between neighbouring points in that chart.</param>
/// <param name="Length">The caller's length along the normal, for a unit of the path's distance.</param>
/// <param name="Cell">The size of a cell along the normal, in units of the path's distance.</param>
internal readonly record struct Footing(
    Vector3D Place, int Node, Vector3D Chart, Vector3D Normal, Vector3D Outward, double Size, double Length, double Cell);
