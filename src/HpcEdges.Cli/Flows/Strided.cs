namespace HpcEdges.Cli;

/// <summary>A view of an array of real numbers, which can be cut and turned without a copy.</summary>
internal sealed record Strided(string Name, double[] Values, int[] Shape, int[] Strides, int Origin = 0)
{
    public int Count => Shape.Aggregate(1, (a, b) => a * b);

    public string Description => $"{Name} ({(Shape.Length == 0 ? "one number" : string.Join(" x ", Shape))})";

    /// <summary>Without its axes of length 1.</summary>
    public static Strided Of(NamedArray array)
    {
        ArrayValues values = array.Read();
        if (values.Type.IsComplex || values.Count == 0)
        {
            throw new UserError($"{array.Name} {(values.Count == 0 ? "is empty" : "is complex")}.");
        }

        int[] shape = [.. values.Shape.Where(length => length != 1).Select(length => (int)length)];
        return Of(array.Name, values.ToArray(), shape, values.IsFortranOrder);
    }

    public static Strided Of(string name, double[] values, int[] shape, bool isFortranOrder = false)
    {
        int StrideOf(int axis) => (isFortranOrder ? shape[..axis] : shape[(axis + 1)..]).Aggregate(1, (a, b) => a * b);
        return new(name, values, shape, [.. Enumerable.Range(0, shape.Length).Select(StrideOf)]);
    }

    public Strided At(int axis, int index) => new(
        Name, Values, [.. Shape[..axis], .. Shape[(axis + 1)..]], [.. Strides[..axis], .. Strides[(axis + 1)..]],
        Origin + index * Strides[axis]);

    /// <summary>Axis i of the result is axis order[i] of this.</summary>
    public Strided Turned(int[] order) =>
        this with { Shape = Array.ConvertAll(order, i => Shape[i]), Strides = Array.ConvertAll(order, i => Strides[i]) };

    /// <summary>Its values, row by row.</summary>
    public double[] Dense()
    {
        double[] dense = new double[Count];
        for (int i = 0; i < dense.Length; i++)
        {
            int place = Origin;
            for (int axis = Shape.Length - 1, rest = i; axis >= 0; axis--)
            {
                (rest, int index) = Math.DivRem(rest, Shape[axis]);
                place += index * Strides[axis];
            }

            dense[i] = Values[place];
        }

        return dense;
    }
}
