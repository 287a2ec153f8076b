namespace HpcEdges;

/// <summary>
/// Holds the result of a narrowed band against its input. Removing ringing moves a pixel by less than the measured modes
/// vary around it. A larger change is detail that lay outside the band.
/// </summary>
internal sealed class ChangeCheck(bool isComplex)
{
    // A change below this share of the range does not show, and far ringing may cause it where the image is level.
    private const double Slight = 0.03;

    // A magnitude has modes outside its band, from the folding at its zeros. They make dips, but raise no pixel by
    // this share of the range.
    private const double Folding = 0.25;

    // A noisy magnitude dips by up to this many times the root mean square of what lies outside its band, and peaks by
    // half.
    private const double Scatter = 3;

    private readonly Field measured = new(isComplex);
    private readonly AxisFilter[] filters = new AxisFilter[3];

    /// <summary><paramref name="size"/> leaves out any margin, and <paramref name="refining"/> has the bands.</summary>
    public bool IsRinging(
        Field input, Field result, AxisFilter[] refining, Triple size, double range, Resampler resampler, Team team)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            filters[axis] = new(input.Box.Size[axis], refining[axis].Band);
        }

        resampler.Resample(input, filters, measured, team);
        double noise = Scatter * Outside(input, size);
        int factor = result.Box.Size.Last / input.Box.Size.Last;
        for (int row = 0; row < size.First * size.Middle * input.Parts; row++)
        {
            (int part, Triple at) =
                (row % input.Parts, new(row / input.Parts / size.Middle, row / input.Parts % size.Middle, 0));
            ReadOnlySpan<float> before = input.Part(part)[PlaceOf(input.Box, at, 1)..];
            ReadOnlySpan<float> after = result.Part(part)[PlaceOf(result.Box, at, factor)..];
            ReadOnlySpan<float> inside = measured.Part(part)[PlaceOf(measured.Box, at, 1)..];
            for (int j = 0; j < size.Last; j++)
            {
                double change =
                    Math.Abs(after[j * factor] - before[j]) - Slight * range - (before[j] < inside[j] ? noise : noise / 2);
                bool isDetail = before[j] - inside[j] > Folding * range + noise / 2;
                if (isDetail || (change > 0 && change > RangeAround(at with { Last = j })))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Of the middle one of the smaller pixels that a pixel was divided into.</summary>
    private static int PlaceOf(Box box, Triple at, int factor)
    {
        int place = box.Origin;
        for (int axis = 0; axis < 3; axis++)
        {
            place += box.Size[axis] > 1 ? (at[axis] * factor + factor / 2) * box.Strides[axis] : 0;
        }

        return place;
    }

    private double Outside(Field input, Triple size)
    {
        (Box from, Box to, double squares) = (input.Box with { Size = size }, measured.Box with { Size = size }, 0);
        for (int row = 0; row < from.Rows; row++)
        {
            ReadOnlySpan<float> before =
                input.Real.Slice(from.RowStart(row), size.Last), inside = measured.Real[to.RowStart(row)..];
            for (int j = 0; j < before.Length; j++)
            {
                squares += (before[j] - inside[j]) * (before[j] - inside[j]);
            }
        }

        return Math.Sqrt(squares / from.Rows / size.Last);
    }

    /// <summary>The range of the measured image within a wavelength of its last mode, along each axis.</summary>
    private double RangeAround(Triple at)
    {
        double squares = 0;
        for (int part = 0; part < measured.Parts; part++)
        {
            (float least, float most) = (float.MaxValue, float.MinValue);
            for (int axis = 0; axis < 3; axis++)
            {
                int length = measured.Box.Size[axis], reach = length / Math.Max(filters[axis].Band.Reach, 1);
                for (int j = -reach; j <= reach; j++)
                {
                    float value =
                        measured.Part(part)[PlaceOf(measured.Box, at.With(axis, (at[axis] + j + length) % length), 1)];
                    (least, most) = (Math.Min(least, value), Math.Max(most, value));
                }
            }

            squares += (most - least) * (most - least);
        }

        return Math.Sqrt(squares);
    }
}
