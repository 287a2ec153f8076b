namespace HpcEdges;

internal readonly ref struct Coordinates(FlowArray x, FlowArray y, FlowArray z)
{
    private readonly FlowArray x = x, y = y, z = z;

    public FlowArray this[int axis] => axis == 0 ? x : axis == 1 ? y : z;
}

/// <summary>The places of a uniform, stretched or curved grid.</summary>
internal sealed class GridGeometry
{
    // Each coordinate is indexed by these strides: one axis for a straight grid, and all of them for a curved one.
    private readonly double[][] coordinates = [[0], [0], [0]];
    private readonly Triple[] strides = new Triple[3];
    private readonly bool[] periodic = new bool[3];
    private readonly bool isCurved;

    public GridGeometry(ReadOnlySpan<int> shape, scoped in Coordinates given, ReadOnlySpan<bool> isPeriodic)
    {
        Dimensions = Check.InRange(shape.Length, 1, 3, "the number of axes of a grid");
        Shape = new(1, 1, 1);
        for (int axis = 0; axis < Dimensions; axis++)
        {
            Shape = Shape.With(axis, Check.InRange(shape[axis], 2, int.MaxValue, $"the length of axis {axis}"));
            Check.InRange((long)Shape.First * Shape.Middle, 0, int.MaxValue, "the number of nodes");
        }

        int count = Check.InRange((long)Shape.First * Shape.Middle * Shape.Last, 0, int.MaxValue, "the number of nodes");
        if (!isPeriodic.IsEmpty && isPeriodic.Length != Dimensions)
        {
            Check.Fail("periodic", $"periodic has {isPeriodic.Length} entries, but the grid has {Dimensions} axes.");
        }

        isPeriodic.CopyTo(periodic);
        for (int axis = 0; axis < Dimensions; axis++)
        {
            bool isWhole = Dimensions > 1 && given[axis].Length > Shape[axis];
            Take(axis, given[axis], isWhole ? Shape : new(Shape[axis], 1, 1), isWhole ? count : Shape[axis]);
            strides[axis] = isWhole ? new(Shape.Middle * Shape.Last, Shape.Last, 1) : default(Triple).With(axis, 1);
            isCurved |= isWhole;
        }

        IsMirrored = (isCurved ? TurnOfCells() : TurnOfLines()) < 0;
    }

    public int Dimensions { get; }

    public Triple Shape { get; }

    public bool IsMirrored { get; }

    public bool IsPeriodic(int axis) => periodic[axis];

    /// <summary>An index within the axis, or -1 beyond an end that is not periodic.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Inside(int axis, int index) =>
        (uint)index < (uint)Shape[axis] ? index : periodic[axis] ? (index % Shape[axis] + Shape[axis]) % Shape[axis] : -1;

    public string IndicesOf(Triple index) => string.Join(", ", Enumerable.Range(0, Dimensions).Select(axis => index[axis]));

    [MethodImpl(AggressiveInlining)]
    public Vector3D PlaceOf(Triple index) => new(Coordinate(0, index), Coordinate(1, index), Coordinate(2, index));

    /// <summary>The step from a node to the next along an axis. From the last node, it is the step before.</summary>
    public Vector3D StepFrom(Triple index, int axis)
    {
        int from = Math.Min(index[axis], Shape[axis] - 2);
        return PlaceOf(index.With(axis, from + 1)).Minus(PlaceOf(index.With(axis, from)));
    }

    /// <summary>The gradient in the caller's coordinates of what has this gradient in the indices.</summary>
    public Vector3D ToGradient(Triple index, Vector3D gradient)
    {
        if (!isCurved)
        {
            return new(gradient.X / Spacing(index.First, 0), gradient.Y / Spacing(index.Middle, 1),
                gradient.Z / Spacing(index.Last, 2));
        }

        (Vector3D scaled, double volume) =
            Vector3D.Solve(Tangent(index, 0), Tangent(index, 1), Tangent(index, 2), gradient);
        return scaled.Times(1 / volume);
    }

    [MethodImpl(AggressiveInlining)]
    private double Coordinate(int axis, Triple index)
    {
        Triple steps = strides[axis];
        return coordinates[axis][index.First * steps.First + index.Middle * steps.Middle + index.Last * steps.Last];
    }

    private double Spacing(int index, int axis)
    {
        double[] own = coordinates[axis];
        (int from, int to) = (Math.Max(index - 1, 0), Math.Min(index + 1, own.Length - 1));
        return axis < Dimensions ? (own[to] - own[from]) * (to - from == 2 ? 0.5 : 1) : 1;
    }

    private Vector3D Tangent(Triple index, int axis)
    {
        (int from, int to) = (Math.Max(index[axis] - 1, 0), Math.Min(index[axis] + 1, Shape[axis] - 1));
        return axis < Dimensions
            ? PlaceOf(index.With(axis, to)).Minus(PlaceOf(index.With(axis, from))).Times(to - from == 2 ? 0.5 : 1)
            : Vector3D.Along(axis);
    }

    private void Take(int axis, FlowArray given, Triple shape, int count)
    {
        double[] values = coordinates[axis] = new double[count];
        FlowArray own = given.IsEmpty ? default : given.Over(shape, $"x[{axis}]");
        for (int i = 0; i < count; i++)
        {
            Triple index = new(i / shape.Last / shape.Middle, i / shape.Last % shape.Middle, i % shape.Last);
            values[i] = own.IsEmpty ? i : own.At(index);
            if (!double.IsFinite(values[i]))
            {
                Check.Fail(
                    "x", $"x[{axis}][{(count > shape.First ? IndicesOf(index) : i)}] is {values[i]}; it must be finite.");
            }
        }
    }

    private int TurnOfLines()
    {
        int turn = 1;
        for (int axis = 0; axis < Dimensions; axis++)
        {
            double[] own = coordinates[axis];
            for (int i = 1; i < own.Length; i++)
            {
                if (Math.Sign(own[i] - own[i - 1]) != (own[1] > own[0] ? 1 : -1))
                {
                    Check.Fail("x", $"x[{axis}][{i}] is {own[i]} after {own[i - 1]}; it must rise or fall throughout.");
                }
            }

            turn *= Math.Sign(own[1] - own[0]);
        }

        return turn;
    }

    /// <summary>All cells must turn the same way. One of no volume may lie on the grid's axis.</summary>
    private int TurnOfCells()
    {
        (Triple cells, int turn) = (new(Shape.First - 1, Math.Max(Shape.Middle - 1, 1), Math.Max(Shape.Last - 1, 1)), 0);
        for (int cell = 0; cell < cells.First * cells.Middle * cells.Last; cell++)
        {
            Triple index = new(cell / cells.Last / cells.Middle, cell / cells.Last % cells.Middle, cell % cells.Last);
            (Vector3D a, Vector3D b) = (StepFrom(index, 0), StepFrom(index, 1));
            Vector3D c = Dimensions == 3 ? StepFrom(index, 2) : Vector3D.Along(2);
            double volume = a.Dot(b.Cross(c));
            int sign = volume * volume > 1e-10 * a.Square * b.Square * c.Square ? Math.Sign(volume) : 0;
            if (sign * turn < 0)
            {
                Check.Fail(
                    "x", $"x folds over at the cell [{IndicesOf(index)}], which turns the other way than those before it.");
            }

            turn = sign == 0 ? turn : sign;
        }

        if (turn == 0)
        {
            Check.Fail("x", $"x gives no cell a volume. Each coordinate must vary along its own axis.");
        }

        return turn;
    }
}
