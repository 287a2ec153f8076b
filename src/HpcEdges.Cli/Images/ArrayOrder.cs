namespace HpcEdges.Cli;

/// <summary>The order in which a file stores an array's values.</summary>
/// <param name="FastestFirst">The array's axes, from the one whose index runs fastest.</param>
/// <param name="Backward">For each of the array's axes, whether it is stored from its last index to its first.</param>
internal sealed record ArrayOrder(int[] FastestFirst, bool[] Backward)
{
    public bool IsFortran => FastestFirst.SequenceEqual(FastestFirst.Order());

    public static ArrayOrder Plain(int rank, bool isFortran) =>
        new([.. Enumerable.Range(0, rank).Select(axis => isFortran ? axis : rank - 1 - axis)], new bool[rank]);

    public bool Matches(ArrayOrder other) =>
        FastestFirst.SequenceEqual(other.FastestFirst) && Backward.SequenceEqual(other.Backward);

    /// <summary>Where the value at all indices 0 is stored, and the step along each axis.</summary>
    public (long Origin, long[] Steps) Strides(long[] shape)
    {
        (long origin, long step, long[] steps) = (0, 1, new long[shape.Length]);
        foreach (int axis in FastestFirst)
        {
            steps[axis] = Backward[axis] ? -step : step;
            origin += Backward[axis] ? (shape[axis] - 1) * step : 0;
            step *= shape[axis];
        }

        return (origin, steps);
    }

    /// <summary>Takes the place of a value in this order to that of the same indices under other strides.</summary>
    public long Translate(long place, long[] shape, (long Origin, long[] Steps) other)
    {
        long result = other.Origin;
        foreach (int axis in FastestFirst)
        {
            (place, long index) = Math.DivRem(place, shape[axis]);
            result += (Backward[axis] ? shape[axis] - 1 - index : index) * other.Steps[axis];
        }

        return result;
    }
}
