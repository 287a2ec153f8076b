namespace HpcEdges.Cli;

/// <summary>Reads a mask or a phase so that its values go with an image's, by where they lie in the scanner.</summary>
internal static class Companions
{
    /// <summary>
    /// Whether each of the image's values, in the order in which they are read, is inside. A mask has a scan's first axes,
    /// or a .npy array's last ones, and is repeated along the others.
    /// </summary>
    public static Func<long, bool> ReadMask(ImageReader mask, ImageReader image, Action<string> note)
    {
        (int Axis, bool IsBackward)?[] matches = Match(mask, image, "mask", note);
        (long origin, long[] own) = mask.Order.Strides(mask.Shape);
        long[] steps =
            [.. matches.Select(match => match is var (axis, isBackward) ? (isBackward ? -1 : 1) * own[axis] : 0)];
        origin += matches.Sum(match => match is (int axis, true) ? (mask.Shape[axis] - 1) * own[axis] : 0);
        bool[] inside = [.. mask.ReadAll().Select(value => value != 0 && !double.IsNaN(value))];
        return place => inside[image.Order.Translate(place, image.Shape, (origin, steps))];
    }

    /// <summary>Puts the phase in the image's order, and returns the radians in one of its units.</summary>
    public static double PreparePhase(ImageReader phase, ImageReader image, Action<string> note)
    {
        (int Axis, bool IsBackward)?[] matches = Match(phase, image, "phase", note);
        if (phase.Shape.Length != image.Shape.Length || matches.Contains(null))
        {
            throw Misfit(phase, image, "phase");
        }

        bool[] backward = new bool[matches.Length];
        for (int axis = 0; axis < matches.Length; axis++)
        {
            backward[matches[axis]!.Value.Axis] = matches[axis]!.Value.IsBackward != image.Order.Backward[axis];
        }

        phase.UseOrder(new([.. image.Order.FastestFirst.Select(axis => matches[axis]!.Value.Axis)], backward));
        (double least, double most) = RangeOf(phase);
        (double unit, string name) = (least, most) switch
        {
            ( >= -2 * Math.PI - 0.01, <= 2 * Math.PI + 0.01) => (1, "radians"),
            ( >= -180 and < -170, > 170 and <= 180) or ( >= 0, > 350 and <= 360) => (Math.PI / 180, "degrees"),
            ( >= -3142 and < -3100, > 3100 and <= 3142) => (1e-3, "milliradians"),
            ( >= -4096 and < -4000, > 4000 and <= 4096) => (Math.PI / 4096, "8192 steps to a turn"),
            ( >= 0 and < 96, > 4000 and <= 4096) => (Math.PI / 2048, "4096 steps to a turn"),
            _ => throw new UserError(FormattableString.Invariant(
                $"is a phase from {least:G6} to {most:G6}, which is in no known unit. Scale it to radians.")),
        };
        note(FormattableString.Invariant($"the phase runs from {least:G4} to {most:G4}, and was read as {name}."));
        return unit;
    }

    /// <summary>For each of the image's axes, the other file's that runs along it.</summary>
    private static (int Axis, bool IsBackward)?[] Match(
        ImageReader other, ImageReader image, string role, Action<string> note)
    {
        int rank = other.Shape.Length, skipped = image.IsScan ? 0 : image.Shape.Length - rank;
        (int Axis, bool IsBackward)[] spatial = [];
        if (image.Placement is { } here && other.Placement is { IsUnit: false } there)
        {
            spatial = here.Match(image.Shape, there, other.Shape) ?? throw new UserError(
                $"is a {role} of {string.Join(" x ", other.Shape)} voxels that do not lie where the image's "
                    + $"{string.Join(" x ", image.Shape)} do. Resample it to the image's grid.");
        }
        else if (image.Placement is { IsUnit: false })
        {
            note($"the {role} has no geometry, so it was matched by its indices.");
        }

        (int Axis, bool IsBackward)?[] matches =
        [
            .. image.Shape.Select(
                (_, axis) => axis < spatial.Length ? spatial[axis] : (Axis: axis - skipped, IsBackward: false))
                .Select(match => match.Axis >= 0 && match.Axis < rank ? match : ((int, bool)?)null),
        ];
        bool fits = matches.Select(
            (match, axis) => match is not var (own, _) || other.Shape[own] == image.Shape[axis]).All(each => each);
        bool isWhole = other.Shape.Where((_, own) => !matches.Any(match => match?.Axis == own)).All(length => length == 1);
        return fits && isWhole && !other.Type.IsComplex ? matches : throw Misfit(other, image, role);
    }

    private static UserError Misfit(ImageReader other, ImageReader image, string role) =>
        new($"is a {role} of {string.Join(" x ", other.Shape)} {(other.Type.IsComplex ? "complex " : "")}values, "
            + $"which does not fit {string.Join(" x ", image.Shape)}.");

    private static (double Least, double Most) RangeOf(ImageReader reader)
    {
        (double least, double most, double[] block) = (double.MaxValue, double.MinValue, new double[1 << 16]);
        for (long rest = reader.Count; rest > 0; rest -= block.Length)
        {
            Span<double> part = block.AsSpan(0, (int)Math.Min(rest, block.Length));
            reader.Read(part);
            foreach (double value in part)
            {
                (least, most) = (double.MinNumber(least, value), double.MaxNumber(most, value));
            }
        }

        reader.Finish();
        reader.Rewind();
        return (least, most);
    }
}
