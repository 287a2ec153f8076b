using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>
/// A k-d tree that puts points in an order in which neighbours lie close, and gathers those around a whole leaf at once.
/// Its memory is kept from one set of points to the next.
/// </summary>
internal sealed class PointTree
{
    private const int MostInLeaf = 12;

    private (Vector3D Place, int Index)[] points = [];
    private Bounds[] bounds = [];
    private int count;

    /// <summary>A power of two. Each is a range of the tree's order.</summary>
    public int Leaves { get; private set; }

    /// <summary>The place at a position of the tree's order, and the index that it was added with.</summary>
    public ref readonly (Vector3D Place, int Index) this[int position] => ref points[position];

    public void Clear(int room)
    {
        count = 0;
        points = points.Length < room ? LargeArray.Allocate<(Vector3D, int)>(room + room / 8) : points;
    }

    public void Add(Vector3D place)
    {
        points[count] = (place, count);
        count++;
    }

    public void Build()
    {
        Leaves = (int)BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max((count + MostInLeaf - 1) / MostInLeaf, 1));
        bounds = bounds.Length < 2 * Leaves ? new Bounds[2 * Leaves] : bounds;
        Split(1, 0, Leaves, Bounds.Of(points.AsSpan(0, count)));
    }

    public int StartOf(int leaf) => (int)((long)count * leaf >> BitOperations.Log2((uint)Leaves));

    public Bounds BoundsOf(int leaf) => bounds[Leaves + leaf];

    /// <summary>The positions of the points within some bounds.</summary>
    public void Gather(in Bounds wanted, List<int> found)
    {
        (Vector256<double> low, Vector256<double> high, int total) = (Lanes(wanted.Low), Lanes(wanted.High), 0);
        CollectionsMarshal.SetCount(found, found.Capacity);
        for (int node = 1; node > 0;)
        {
            bool meets = Meets(Lanes(bounds[node].Low), Lanes(bounds[node].High), low, high);
            if (meets && node < Leaves)
            {
                node *= 2;
                continue;
            }

            if (meets)
            {
                (int from, int to) = (StartOf(node - Leaves), StartOf(node - Leaves + 1));
                CollectionsMarshal.SetCount(found, Math.Max(found.Count, total + to - from));
                Span<int> room = CollectionsMarshal.AsSpan(found);

                // Each is written, and kept by counting it, since a branch here would often be mispredicted.
                for (int position = from; position < to; position++)
                {
                    room[total] = position;
                    Vector256<double> place = Lanes(points[position].Place);
                    total += Meets(place, place, low, high) ? 1 : 0;
                }
            }

            // On to the next subtree to the right, if there is one.
            node >>= BitOperations.TrailingZeroCount(~node);
            node += node > 0 ? 1 : 0;
        }

        CollectionsMarshal.SetCount(found, total);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Lanes(in Vector3D place) => Vector256.Create(place.X, place.Y, place.Z, 0);

    /// <summary>Whether two boxes overlap.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool Meets(
        Vector256<double> low, Vector256<double> high, Vector256<double> from, Vector256<double> to) =>
        (Vector256.LessThan(high, from) | Vector256.GreaterThan(low, to)).ExtractMostSignificantBits() == 0;

    /// <summary>Cuts across the longest side of a box that holds the points, and then shrinks the box to them.</summary>
    private void Split(int node, int first, int last, Bounds box)
    {
        Span<(Vector3D Place, int Index)> own = points.AsSpan(StartOf(first)..StartOf(last));
        if (last - first == 1)
        {
            bounds[node] = Bounds.Of(own);
            return;
        }

        box = (last - first) % 4 == 0 && BitOperations.Log2((uint)(last - first)) % 2 == 0 ? Bounds.Of(own)
            : box;
        Vector3D sides = box.High.Minus(box.Low);
        (int axis, int middle) =
            (sides.X >= sides.Y && sides.X >= sides.Z ? 0 : sides.Y >= sides.Z ? 1 : 2, (first + last) / 2);
        int rank = StartOf(middle) - StartOf(first);
        Select(own, rank, axis);
        double cut = own[rank].Place[axis];
        Split(2 * node, first, middle, box with { High = box.High.Plus(Vector3D.Along(axis, cut - box.High[axis])) });
        Split(2 * node + 1, middle, last, box with { Low = box.Low.Plus(Vector3D.Along(axis, cut - box.Low[axis])) });
        bounds[node] = bounds[2 * node].With(bounds[2 * node + 1].Low).With(bounds[2 * node + 1].High);
    }

    /// <summary>Moves the point of a rank to its place, with none after it that is lower along an axis.</summary>
    private static void Select(Span<(Vector3D Place, int Index)> own, int rank, int axis)
    {
        for (int round = 1; own.Length > 1; round++)
        {
            // A pivot from places that move about defeats no usual order of points.
            int other = (int)(unchecked((uint)round * 2654435769u) * (ulong)own.Length >> 32);
            (double a, double b) = (KeyOf(ref own[rank], axis), KeyOf(ref own[other], axis));
            double c = KeyOf(ref own[^(other + 1)], axis);
            double pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            int lower = Partition(own, pivot, axis);
            if (rank < lower)
            {
                own = own[..lower];
                continue;
            }

            // If none is lower, the points that equal the pivot are taken off instead.
            int done = lower > 0 ? lower : Partition(own, Math.BitIncrement(pivot), axis);
            own = rank < done ? [] : own[done..];
            rank -= done;
        }
    }

    /// <summary>Moves the points below a bound to the front. Swapping every one costs less than a branch would.</summary>
    private static int Partition(Span<(Vector3D Place, int Index)> own, double bound, int axis)
    {
        int lower = 0;
        for (int i = 0; i < own.Length; i++)
        {
            int isLower = KeyOf(ref own[i], axis) < bound ? 1 : 0;
            (own[i], own[lower]) = (own[lower], own[i]);
            lower += isLower;
        }

        return lower;
    }

    [MethodImpl(AggressiveInlining)]
    private static double KeyOf(ref (Vector3D Place, int Index) point, int axis) =>
        axis == 0 ? point.Place.X : axis == 1 ? point.Place.Y : point.Place.Z;
}

/// <summary>A box along the axes.</summary>
internal readonly record struct Bounds(Vector3D Low, Vector3D High)
{
    public static Bounds Of(ReadOnlySpan<(Vector3D Place, int Index)> points)
    {
        Bounds box = new(
            new(double.MaxValue, double.MaxValue, double.MaxValue), new(double.MinValue, double.MinValue, double.MinValue));
        foreach (ref readonly (Vector3D Place, int Index) point in points)
        {
            box = box.With(point.Place);
        }

        return box;
    }

    [MethodImpl(AggressiveInlining)]
    public Bounds With(Vector3D place) => new(
        new(double.MinNative(Low.X, place.X), double.MinNative(Low.Y, place.Y), double.MinNative(Low.Z, place.Z)),
        new(double.MaxNative(High.X, place.X), double.MaxNative(High.Y, place.Y), double.MaxNative(High.Z, place.Z)));

    public Bounds Widened(double margin) =>
        new(Low.Minus(new(margin, margin, margin)), High.Plus(new(margin, margin, margin)));
}
