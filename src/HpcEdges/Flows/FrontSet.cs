using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>What a front of a flow is.</summary>
public enum FrontKind
{
    /// <summary>A jump of a single variable.</summary>
    Front,

    /// <summary>It compresses the gas that passes through it.</summary>
    Shock,

    /// <summary>A contact or a slip line. No gas passes it.</summary>
    Contact,
}

/// <summary>One point of a front. Such points lie about a cell apart.</summary>
public readonly record struct FrontPoint
{
    /// <summary>Where it is.</summary>
    public Vector3D Place { get; init; }

    /// <summary>
    /// A unit vector into the gas that a shock has not reached, or else towards the lower density or value.
    /// </summary>
    public Vector3D Normal { get; init; }

    /// <summary>A shock's normal Mach number; otherwise NaN.</summary>
    public double Mach { get; init; }

    /// <summary>The front's speed along its normal; NaN for a single variable.</summary>
    public double Speed { get; init; }

    /// <summary>From 10% to 90% along the normal.</summary>
    public double Width { get; init; }

    /// <summary>The standard error of the place along the normal.</summary>
    public double PlaceError { get; init; }

    /// <summary>The standard error of the Mach number.</summary>
    public double MachError { get; init; }

    /// <summary>The state that the normal points to.</summary>
    public GasState Ahead { get; init; }

    /// <summary>The state on the other side.</summary>
    public GasState Behind { get; init; }

    /// <summary>
    /// The nearest of the mesh's values, counted row by row. Together these make a mask that is one cell thick.
    /// </summary>
    public int Node { get; init; }

    /// <summary>A shock, a contact, or a front of a single variable.</summary>
    public FrontKind Kind { get; init; }

    /// <summary>The connected piece that it lies on, counted from 0.</summary>
    public int Label { get; init; }

    /// <summary>Of the density or the value: ahead less behind.</summary>
    public double Jump => Ahead.Density - Behind.Density;
}

/// <summary>
/// The fronts of one snapshot. Pass the same set to a plan again and it is overwritten, without allocating once it is
/// large enough.
/// </summary>
public sealed class FrontSet
{
    /// <summary>That of the mesh.</summary>
    public int Dimensions { get; private set; } = 1;

    /// <summary>The points.</summary>
    public ReadOnlySpan<FrontPoint> Points => CollectionsMarshal.AsSpan(PointList);

    /// <summary>
    /// Indices of points, <see cref="Dimensions"/> at a time: the segments or triangles, each of one kind. A triangle's
    /// corners run anticlockwise as seen from ahead. In one dimension there are none.
    /// </summary>
    public ReadOnlySpan<int> Connections => CollectionsMarshal.AsSpan(ConnectionList);

    internal List<FrontPoint> PointList { get; } = [];

    internal List<int> ConnectionList { get; } = [];

    /// <summary>Flags the value nearest to each point, and clears all others.</summary>
    public void FillMask(Span<bool> mask)
    {
        foreach (ref readonly FrontPoint point in Points)
        {
            Check.Holds(mask.Length, point.Node + 1L, nameof(mask));
        }

        mask.Clear();
        foreach (ref readonly FrontPoint point in Points)
        {
            mask[point.Node] = true;
        }
    }

    /// <summary>Writes VTK's XML poly data, a .vtp file, with every field.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        PolyData.Write(stream, Dimensions, Points, Connections);
    }

    internal void Clear(int dimensions)
    {
        Dimensions = dimensions;
        PointList.Clear();
        ConnectionList.Clear();
    }
}
