namespace HpcEdges;

/// <summary>
/// One number for each of the three axes of an image. An image in two dimensions has a middle axis of length 1.
/// </summary>
internal readonly record struct Triple(int First, int Middle, int Last)
{
    public int this[int axis]
    {
        [MethodImpl(AggressiveInlining)]
        get => axis == 0 ? First : axis == 1 ? Middle : Last;
    }

    [MethodImpl(AggressiveInlining)]
    public Triple With(int axis, int value) =>
        new(axis == 0 ? value : First, axis == 1 ? value : Middle, axis == 2 ? value : Last);
}

/// <summary>Where the values of one image lie in an array.</summary>
internal readonly record struct Box(Triple Size, Triple Strides, int Origin)
{
    // An odd number of cache lines between planes spreads a column across them over all the cache's sets.
    private const int PlaneGap = 3 * FloatBuffer.Line;

    /// <summary>The rows, each of which runs along the last axis.</summary>
    public int Rows => Size.First * Size.Middle;

    /// <summary>The length of array that it needs.</summary>
    public int Extent => Origin + Size.First * Strides.First;

    /// <summary>
    /// Rows start on a cache line and have one to spare, which also keeps a column out of a single cache set.
    /// </summary>
    public static Box Padded(Triple size)
    {
        int pitch = (size.Last + 2 * FloatBuffer.Line - 1) / FloatBuffer.Line * FloatBuffer.Line;
        int gap = size.Middle % 2 == 0 ? PlaneGap : 0;
        return new(size, new(size.Middle * pitch + gap, pitch, 1), FloatBuffer.Line);
    }

    public int RowStart(int row) => LineStart(2, row);

    public int LinesAlong(int axis) => Size[(axis + 1) % 3] * Size[(axis + 2) % 3];

    /// <summary>Lines are counted in the order of memory.</summary>
    public int LineStart(int axis, int line)
    {
        (int outer, int inner) = (axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
        (int i, int j) = Math.DivRem(line, Size[inner]);
        return Origin + i * Strides[outer] + j * Strides[inner];
    }
}
