using System.CommandLine;
using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>The options that say what was measured of an image, and the notes on what was found.</summary>
internal sealed class BandOptions(Action<string> note)
{
    private readonly Option<string> band = new("--band")
    {
        Description =
            "What was measured on each axis, with commas between: auto, a number of lines, or modes such as -16:31.",
    };
    private readonly Option<string> partial = new("--partial-fourier")
    {
        Description =
            "The fraction of k-space that a magnitude came from, and its axis, such as 6/8,1; or 1 for all of it. "
            + "[default: from the BIDS sidecar]",
    };

    public Option[] All => [band, partial];

    public MeasuredBand?[]? Bands(ParseResult parsed, ImageInput input)
    {
        MeasuredBand?[]? bands = parsed.GetValue(band)?.Split(',').Select(BandOf).ToArray();
        return bands is null
            || (bands.Length == input.Axes.Length && !bands.Any(each => each is { Lowest: >= 0 } or { Highest: <= 0 }))
            ? bands
            : throw UserError.Usage(
                $"--band needs {input.Axes.Length} entries, one for each axis, each with modes on both sides of 0.");
    }

    /// <summary>
    /// Its axis is the file's. Complex data shows its partial Fourier itself, so a sidecar is not needed there.
    /// </summary>
    public PartialFourier? Partial(ParseResult parsed, ImageInput input)
    {
        int? usualAxis = input.Acquisition.PhaseAxis ?? input.Reader.Nifti?.PhaseAxis;
        if (parsed.GetValue(partial) is { } text)
        {
            return Stated(text, usualAxis, input);
        }

        if (input.Form != ImageForm.Real || input.Acquisition.PartialFourier is not double fraction)
        {
            return null;
        }

        bool isUsable = usualAxis is int known && input.Axes.Contains(known);
        note(FormattableString.Invariant($"PartialFourier is {fraction} in {input.Acquisition.Source}") + (isUsable
            ? $", along the phase axis {usualAxis}. To leave that out, pass --partial-fourier 1."
            : ", but none of the image's axes is named as that of the phase. To use it, pass --partial-fourier."));
        return isUsable ? new(fraction, usualAxis!.Value) : null;
    }

    public void Describe(ImageReconstructionOptions settled, ImageInput input)
    {
        IEnumerable<string> parts = settled.Bands!.Zip(input.Axes, (own, axis) =>
        {
            (int lowest, int highest) = own!.Value;
            long length = input.Reader.Shape[axis];
            return highest - lowest + 1 >= length
                ? $"all {length} lines of axis {axis}"
                : $"{highest - lowest + 1} of the {length} lines of axis {axis} (modes {lowest}:{highest})";
        });
        note($"the band is {string.Join(" and ", parts)}. To state another, pass --band.");
        if (settled.PartialFourier is { IsZeroFilled: bool isZeroFilled })
        {
            note(isZeroFilled
                ? "the lines that partial Fourier left out were zero-filled, and their blur was undone."
                : "the spectrum shows no zero-filled partial Fourier there, so only its ripple was damped.");
        }
    }

    private PartialFourier? Stated(string text, int? usualAxis, ImageInput input)
    {
        string[] parts = text.Split(',');
        double[] terms =
        [
            .. parts[0].Split('/').Select(
                term =>
                    double.TryParse(term, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : 0),
        ];
        double fraction = terms switch { [double whole] => whole, [double over, double under] => over / under, _ => 0 };
        if (fraction is not (> 0.5 and <= 1) || parts.Length > 2)
        {
            throw UserError.Usage(
                $"--partial-fourier {text} needs a fraction above 1/2 and up to 1, and an axis, as in 6/8,1.");
        }

        int? axis = parts.Length == 1 ? usualAxis
            : int.TryParse(parts[1], CultureInfo.InvariantCulture, out int given) ? given
            + (given < 0 ? input.Reader.Shape.Length : 0)
            : null;
        if (fraction < 1 && parts.Length == 1 && axis is not null)
        {
            note($"partial Fourier was taken along axis {axis}, which the file names as that of the phase.");
        }

        return fraction == 1 ? null
            : axis is int chosen && input.Axes.Contains(chosen) ? new(fraction, chosen)
            : throw UserError.Usage(
                $"--partial-fourier {text} needs one of the image's axes, {string.Join(" or ", input.Axes)}, "
                    + $"as in 6/8,{input.Axes[1]}.");
    }

    private static MeasuredBand? BandOf(string text)
    {
        int?[] ends =
        [
            .. text.Split(
                ':').Select(end => int.TryParse(end, CultureInfo.InvariantCulture, out int mode) ? mode : (int?)null),
        ];
        return ends switch
        {
            [int lines] => MeasuredBand.Centred(lines),
            [int lowest, int highest] => new MeasuredBand(lowest, highest),
            _ => text == "auto"
                ? null
                : throw UserError.Usage($"--band has the entry '{text}', which is not auto, a number or two with a colon."),
        };
    }
}
