namespace HpcEdges.Cli;

/// <summary>Where an image lies in the scanner: the step along each of its first three axes, and its first voxel.</summary>
internal sealed record Placement(double[][] Steps, double[] Origin)
{
    // In voxels. Headers keep about seven digits, and a grid that is off by more is another grid.
    private const double Tolerance = 0.1;

    public static Placement Unit => new([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [0, 0, 0]);

    /// <summary>Programs write this for an array whose place they do not know.</summary>
    public bool IsUnit =>
        Origin.All(x => x == 0) && Steps.SelectMany(step => step).SequenceEqual(Unit.Steps.SelectMany(s => s));

    public double VoxelSize(int axis) => Distance(Steps[axis], [0, 0, 0]);

    /// <summary>With index 0 where <paramref name="start"/> was, and steps that are so many times as long.</summary>
    public Placement Along(int axis, double start, double scale) =>
        axis > 2 ? this : new(
            [.. Steps.Select((step, i) => i == axis ? [.. step.Select(x => x * scale)] : step)],
            [.. Origin.Zip(Steps[axis], (x, step) => x + start * step)]);

    /// <summary>The smaller voxels fill the same space.</summary>
    public Placement Divided(int[] axes, int factor) =>
        axes.Aggregate(this, (placement, axis) => placement.Along(axis, (1.0 / factor - 1) / 2, 1.0 / factor));

    /// <summary>
    /// For each of this image's three axes, the axis of another that runs along it, and whether backwards.
    /// Null unless both have the same voxels.
    /// </summary>
    public (int Axis, bool IsBackward)[]? Match(long[] shape, Placement other, long[] otherShape)
    {
        double allowed = Tolerance * Enumerable.Range(0, 3).Min(VoxelSize);
        (int Axis, bool IsBackward)[] matches = new (int, bool)[3];
        Placement turned = other;
        for (int axis = 0; axis < 3; axis++)
        {
            long length = shape.ElementAtOrDefault(axis) is > 0 and long given ? given : 1;
            double Miss((int Axis, bool IsBackward) each) =>
                Distance(Steps[axis], [.. other.Steps[each.Axis].Select(x => each.IsBackward ? -x : x)]);
            matches[axis] = Enumerable.Range(0, 6).Select(i => (i / 2, i % 2 == 1)).MinBy(Miss);
            if (Math.Max(otherShape.ElementAtOrDefault(matches[axis].Axis), 1) != length
                || !(Miss(matches[axis]) * length <= allowed))
            {
                return null;
            }

            turned = matches[axis].IsBackward ? turned.Along(matches[axis].Axis, length - 1, -1) : turned;
        }

        return Distance(Origin, turned.Origin) <= allowed && matches.DistinctBy(match => match.Axis).Count() == 3
            ? matches
            : null;
    }

    private static double Distance(double[] a, double[] b) => Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Sum());
}
