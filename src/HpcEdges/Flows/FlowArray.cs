namespace HpcEdges;

/// <summary>
/// The values of one variable on a <see cref="FlowMesh"/>, as doubles or floats, without a copy. They are stored row by
/// row unless strides are given.
/// </summary>
public readonly ref struct FlowArray
{
    private readonly ReadOnlySpan<double> doubles;
    private readonly ReadOnlySpan<float> floats;
    private readonly Triple? strides;
    private readonly int origin;

    /// <summary>Doubles.</summary>
    /// <param name="values">The memory that holds them.</param>
    /// <param name="strides">The step in values along each axis of a grid, or the one step of any other mesh.</param>
    /// <param name="origin">Where the first value is.</param>
    public FlowArray(ReadOnlySpan<double> values, scoped ReadOnlySpan<int> strides = default, int origin = 0)
    {
        doubles = values;
        (this.strides, this.origin) = (StridesOf(strides), origin);
    }

    /// <summary>The same for floats.</summary>
    public FlowArray(ReadOnlySpan<float> values, scoped ReadOnlySpan<int> strides = default, int origin = 0)
    {
        floats = values;
        (this.strides, this.origin) = (StridesOf(strides), origin);
    }

    internal bool IsEmpty => Length == 0;

    internal int Length => doubles.Length + floats.Length;

    internal Triple Strides => strides.GetValueOrDefault();

    private bool HasStrides => strides is not null;

    /// <summary>A dense array of doubles.</summary>
    public static implicit operator FlowArray(double[] values) => new(values);

    /// <summary>A dense array of floats.</summary>
    public static implicit operator FlowArray(float[] values) => new(values);

    /// <summary>With its strides filled in, after checking that it holds all of a shape.</summary>
    internal FlowArray Over(Triple shape, string name)
    {
        long count = (long)shape.First * shape.Middle * shape.Last;
        if (!HasStrides && Length != count + origin)
        {
            Check.Fail(name, $"{name} holds {Length} values, but the mesh has {count}.");
        }

        Triple steps = strides ?? new(shape.Middle * shape.Last, shape.Last, 1);
        (long lowest, long highest) = (origin, origin);
        for (int axis = 0; axis < 3; axis++)
        {
            long reach = (shape[axis] - 1L) * steps[axis];
            (lowest, highest) = (lowest + Math.Min(reach, 0), highest + Math.Max(reach, 0));
        }

        if (lowest < 0 || highest >= Length)
        {
            Check.Fail(name, $"{name} holds {Length} values, but its strides reach from {lowest} to {highest}.");
        }

        return new(doubles, floats, steps, origin);
    }

    [MethodImpl(AggressiveInlining)]
    internal double At(Triple index)
    {
        int place = PlaceOf(index);
        return floats.IsEmpty ? doubles[place] : floats[place];
    }

    /// <summary>
    /// Copies values along an axis, from an index on. The line after it lies along <paramref name="nextAxis"/>.
    /// </summary>
    internal void CopyRow(Triple index, int axis, int nextAxis, Span<double> row)
    {
        if (floats.IsEmpty)
        {
            FlowLoadKernels.CopyRow(doubles, PlaceOf(index), Strides[axis], Strides[nextAxis], row);
        }
        else
        {
            FlowLoadKernels.CopyRow(floats, PlaceOf(index), Strides[axis], Strides[nextAxis], row);
        }
    }

    /// <summary>The same for a few values, into places that lie <paramref name="pitch"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    internal void Copy(Triple index, int axis, Span<double> target, int pitch, int count)
    {
        if (floats.IsEmpty)
        {
            FlowLoadKernels.Copy(doubles, PlaceOf(index), Strides[axis], target, pitch, count);
        }
        else
        {
            FlowLoadKernels.Copy(floats, PlaceOf(index), Strides[axis], target, pitch, count);
        }
    }

    [MethodImpl(AggressiveInlining)]
    internal void Prefetch(Triple index, int axis, int count)
    {
        if (floats.IsEmpty)
        {
            FlowLoadKernels.Prefetch(doubles, PlaceOf(index), Strides[axis], doubles.IsEmpty ? 0 : count);
        }
        else
        {
            FlowLoadKernels.Prefetch(floats, PlaceOf(index), Strides[axis], count);
        }
    }

    private FlowArray(ReadOnlySpan<double> doubles, ReadOnlySpan<float> floats, Triple strides, int origin)
    {
        this.doubles = doubles;
        this.floats = floats;
        (this.strides, this.origin) = (strides, origin);
    }

    private static Triple? StridesOf(scoped ReadOnlySpan<int> steps) =>
        Check.InRange(steps.Length, 0, 3, "the number of strides") == 0
            ? null
            : new(steps[0], steps.Length > 1 ? steps[1] : 0, steps.Length > 2 ? steps[2] : 0);

    [MethodImpl(AggressiveInlining)]
    private int PlaceOf(Triple index) =>
        origin + index.First * Strides.First + index.Middle * Strides.Middle + index.Last * Strides.Last;
}
