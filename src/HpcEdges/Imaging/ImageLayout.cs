namespace HpcEdges;

/// <summary>An array of any rank, stored row by row, seen as a batch of images along two or three of its axes.</summary>
internal sealed class ImageLayout
{
    private const int MaxRank = 32, ShortestSide = 4;

    private readonly int[] shape, axes, strides;

    /// <param name="shape">The lengths of all axes.</param>
    /// <param name="axes">The image's axes, rising.</param>
    private ImageLayout(int[] shape, int[] axes)
    {
        (this.shape, this.axes, strides) = (shape, axes, new int[shape.Length]);
        long length = 1;
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            strides[axis] = (int)length;
            length = Check.InRange(length * shape[axis], 1, int.MaxValue / 2, "the number of values");
        }

        Length = (int)length;
        Size = Spread(axis => shape[axis], 1);
        Strides = Spread(axis => strides[axis], 0);
    }

    public ReadOnlySpan<int> Shape => shape;

    /// <summary>The values in the whole array, of which a complex one counts once.</summary>
    public int Length { get; }

    public Triple Size { get; }

    public int Images => Length / Size.First / Size.Middle / Size.Last;

    private Triple Strides { get; }

    public static ImageLayout Of(ReadOnlySpan<int> shape, IReadOnlyList<int>? axes)
    {
        int rank = Check.InRange(shape.Length, 2, MaxRank, "the number of axes in shape");
        int[] chosen = Normalised(axes, rank);
        if (chosen.Length is not (2 or 3) || chosen.Distinct().Count() < chosen.Length)
        {
            Check.Fail(nameof(axes), $"axes is ({string.Join(", ", axes!)}); it must name two or three different axes.");
        }

        for (int axis = 0; axis < rank; axis++)
        {
            Check.InRange(
                shape[axis], chosen.Contains(axis) ? ShortestSide : 1, Limits.MaxPoints, $"the length of axis {axis}");
        }

        return new(shape.ToArray(), [.. chosen.Order()]);
    }

    /// <summary>Where an axis of the array lies in a <see cref="Triple"/>; -1 if it is not one of the image's.</summary>
    public int SlotOf(int axis)
    {
        int index = Array.IndexOf(axes, axis < 0 ? axis + shape.Length : axis);
        return index == 1 && axes.Length == 2 ? 2 : index;
    }

    public int[] SlotsOf(IReadOnlyList<int>? given) => [.. (given ?? [-2, -1]).Select(SlotOf)];

    public void RequireLength(int numbers, int parts)
    {
        if (numbers != Length * parts)
        {
            Check.Fail("image", $"image holds {numbers} numbers, but its shape needs {Length * parts}.");
        }
    }

    public ImageLayout Upsampled(int factor) =>
        new([.. shape.Select((length, axis) => axes.Contains(axis) ? length * factor : length)], axes);

    public Box Image(int index)
    {
        int origin = 0;
        for (int axis = shape.Length - 1; axis >= 0; axis--)
        {
            if (!axes.AsSpan().Contains(axis))
            {
                origin += index % shape[axis] * strides[axis];
                index /= shape[axis];
            }
        }

        return new(Size, Strides, origin);
    }

    /// <summary>
    /// Copies two-dimensional images, of values that are <paramref name="width"/> doubles each, one after another.
    /// </summary>
    public double[] Gather(ReadOnlySpan<double> array, int width, bool transposed)
    {
        double[] slices = new double[Length * width];
        for (int image = 0, to = 0; image < Images; image++)
        {
            (Box box, int along) = (Image(image), transposed ? 0 : 2);
            for (int line = 0; line < box.LinesAlong(along); line++)
            {
                for (int j = 0, from = box.LineStart(along, line);
                    j < Size[along];
                    j++, from += Strides[along], to += width)
                {
                    array.Slice(from * width, width).CopyTo(slices.AsSpan(to));
                }
            }
        }

        return slices;
    }

    /// <summary>A value's indices, for a message.</summary>
    public string IndicesOf(int place) => string.Join(", ", shape.Select((length, axis) => place / strides[axis] % length));

    private static int[] Normalised(IReadOnlyList<int>? axes, int rank) =>
        [.. (axes ?? [-2, -1]).Select(axis => (Check.InRange(axis, -rank, rank - 1, "an entry of axes") + rank) % rank)];

    private Triple Spread(Func<int, int> of, int missing) =>
        new(of(axes[0]), axes.Length == 3 ? of(axes[1]) : missing, of(axes[^1]));
}
