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
        points = points.Length < room ? new (Vector3D, int)[room + room / 8] : points;
    }

    public void Add(Vector3D place)
    {
        points[count] = (place, count);
        count++;
    }

    public void Build()
    {
        Leaves = (int)System.Numerics.BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max((count + MostInLeaf - 1) / MostInLeaf, 1));
        bounds = bounds.Length < 2 * Leaves ? new Bounds[2 * Leaves] : bounds;
        Split(1, 0, Leaves, Bounds.Of(points.AsSpan(0, count)));
    }

    public int StartOf(int leaf) => (int)((long)count * leaf / Leaves);

    public Bounds BoundsOf(int leaf) => bounds[Leaves + leaf];

    /// <summary>The positions of the points within some bounds.</summary>
    public void Gather(in Bounds wanted, List<int> found)
    {
        found.Clear();
        for (int node = 1; node > 0;)
        {
            bool meets = bounds[node].Meets(wanted);
            if (meets && node < Leaves)
            {
                node *= 2;
                continue;
            }

            for (int position = meets ? StartOf(node - Leaves) : 0,
                end = meets ? StartOf(node - Leaves + 1) : 0; position < end; position++)
            {
                if (wanted.Holds(points[position].Place))
                {
                    found.Add(position);
                }
            }

            // On to the next subtree to the right, if there is one.
            node >>= System.Numerics.BitOperations.TrailingZeroCount(~node);
            node += node > 0 ? 1 : 0;
        }
    }

    /// <summary>Cuts across the longest side of a box that holds the points, and then shrinks the box to them.</summary>
    private void Split(int node, int first, int last, Bounds box)
    {
        Span<(Vector3D Place, int Index)> own = points.AsSpan(StartOf(first)..StartOf(last));
        if (last - first == 1)
        {
            bounds[node] = Bounds.Of(own);
            return;
        }

        box = (last - first) % 4 == 0 && System.Numerics.BitOperations.Log2((uint)(last - first)) % 2 == 0 ? Bounds.Of(own)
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

    /// <summary>Hoare's selection, which also splits equal values evenly.</summary>
    private static void Select(Span<(Vector3D Place, int Index)> own, int rank, int axis)
    {
        for (int low = 0, high = own.Length - 1, round = 1; low < high; round++)
        {
            // A pivot from a place that moves about defeats no usual order of points.
            double pivot =
                KeyOf(ref own[round % 2 == 1 ? rank : low + (int)(round * 0.6180339887498949 % 1 * (high - low))], axis);
            (int i, int j) = (low, high);
            while (i <= j)
            {
                for (; KeyOf(ref own[i], axis) < pivot; i++)
                {
                }

                for (; KeyOf(ref own[j], axis) > pivot; j--)
                {
                }

                if (i <= j)
                {
                    (own[i], own[j]) = (own[j], own[i]);
                    (i, j) = (i + 1, j - 1);
                }
            }

            (low, high) = (j < rank ? i : low, rank < i ? j : high);
        }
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

    [MethodImpl(AggressiveInlining)]
    public bool Holds(Vector3D place) => Meets(new(place, place));

    [MethodImpl(AggressiveInlining)]
    public bool Meets(in Bounds other) =>
        other.High.X >= Low.X & other.Low.X <= High.X & other.High.Y >= Low.Y & other.Low.Y <= High.Y
        & other.High.Z >= Low.Z & other.Low.Z <= High.Z;
}
