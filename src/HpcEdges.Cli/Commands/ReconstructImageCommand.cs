using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class ReconstructImageCommand : ImageCommand
{
    private readonly Option<string> quality = CommonOptions.Choice<ImageQuality>(
        "--quality", "Best takes about nine times as long. [default: fast]");
    private readonly Option<int> upsample = new("--upsample")
    {
        Description = "Divide each pixel into this many a side.",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> mask = new("--mask")
    {
        Description = "Leave the pixels as they are where this image is zero.",
    };
    private readonly Option<string> difference = new("--difference")
    {
        Description = "Write the input less the result to this file.",
    };
    private readonly Option<string> phase = new("--phase")
    {
        Description = "Join the phase in this file to the magnitude. The result is then a better magnitude.",
    };
    private readonly Option<bool> complex = new("--complex") { Description = "With --phase, write complex values." };
    private readonly BandOptions band;

    public ReconstructImageCommand(Terminal terminal)
        : base("reconstruct-image", "Removes the Gibbs ringing from an image or a volume.", terminal)
    {
        band = new(terminal.Note);
        AddAll([quality, .. band.All, upsample, mask, phase, complex, difference]);
    }

    protected override bool TakesVolumes => true;

    protected override IEnumerable<string?> Outputs(ParseResult parsed) =>
        [.. base.Outputs(parsed), parsed.GetValue(difference), parsed.GetValue(mask), parsed.GetValue(phase)];

    protected override void Run(ParseResult parsed, ImageInput input, OutputFiles files, RunOptions run)
    {
        string path =
            OutputPath(parsed) ?? throw UserError.Usage("Name the result with -o: a .npy, .nii, .img or .mif file.");
        (ImageReader reader, string? differencePath) = (input.Reader, parsed.GetValue(difference));
        bool isComparable = parsed.GetValue(upsample) == 1 && input.Form <= ImageForm.Complex;
        if (!isComparable && (differencePath ?? parsed.GetValue(mask)) is not null)
        {
            throw UserError.Usage(
                "--difference and --mask need the input's own pixels, so they go with neither --fourier nor --upsample.");
        }

        reader.UseOrder(ImageWriter.OrderFor(reader, [path, differencePath ?? path]));
        using ImageReader? angles = OpenPhase(parsed, input, out double unit);
        input = angles is null ? input : input with { Form = ImageForm.Complex };
        ImageBlocks blocks =
            new(reader, input.Axes, input.Form != ImageForm.Real) { Phase = angles is null ? null : (angles, unit) };
        Func<long, bool>? inside = parsed.GetValue(mask) is { } maskPath
            ? Blaming(maskPath, () => ReadMask(maskPath, reader))
            : null;
        ImageReconstructionOptions settled = blocks.Survey(Choices(parsed, input, blocks), run.Cancellation);
        band.Describe(settled, input);
        if (reader.Mif?["dw_scheme"] is not null && ImageName.Of(path).Format != ScanFormat.Mif)
        {
            Terminal.Note("only a .mif file can keep the gradient table and the other entries of the header.");
        }

        bool writesSizes = angles is not null && !parsed.GetValue(complex);
        ResultLayout layout = new(reader, input.Axes, settled.Upsample, blocks.Parts == 2 && !writesSizes);
        ImageWriter.Write(files, path, layout, result =>
        {
            if (differencePath is null)
            {
                Process(result, null);
            }
            else
            {
                ImageWriter.Write(files, differencePath, layout, changes => Process(result, changes));
            }
        });

        void Process(ImageWriter result, ImageWriter? changes)
        {
            (ImageReconstructionPlan plan, long fallbacks) = (new(blocks.Shape, settled), 0);
            (double[] before, double[] after) = (new double[blocks.Length], new double[plan.OutputLength]);
            for (long index = 0; index < blocks.Count; index++)
            {
                blocks.Read(before);
                Rebuild(
                    plan, before, after,
                    inside is null ? null : i => inside((index * blocks.Length + i) / blocks.Parts),
                    blocks.Part(run, index));
                fallbacks += plan.Fallbacks;
                if (index == blocks.Count / 2)
                {
                    WritePicture(parsed, files, () => ImageFigure.Comparison(
                        isComparable ? blocks.Middle(before, blocks.Shape).Pixels : null,
                        blocks.Middle(after, plan.OutputShape).Pixels));
                }

                Span<double> written = writesSizes ? Sizes(after) : after, given = writesSizes ? Sizes(before) : before;
                result.Write(written);
                for (int i = 0; changes is not null && i < given.Length; i++)
                {
                    given[i] -= written[i];
                }

                changes?.Write(given);
            }

            reader.Finish();
            if (fallbacks > 0)
            {
                Terminal.Note(
                    $"warning: that band changed {fallbacks} image(s) by more than ringing explains, "
                        + "so they kept all their modes.");
            }
        }
    }

    private static void Rebuild(
        ImageReconstructionPlan plan, double[] before, double[] after, Func<int, bool>? isInside, RunOptions run)
    {
        plan.Execute(
            isInside is null ? before : [.. before.Select((value, i) => isInside(i) ? value : double.NaN)], after, run);
        for (int i = 0; isInside is not null && i < after.Length; i++)
        {
            after[i] = isInside(i) ? after[i] : before[i];
        }
    }

    /// <summary>Overwrites the first half of some complex values with their sizes.</summary>
    private static Span<double> Sizes(double[] pairs)
    {
        for (int i = 0; i < pairs.Length / 2; i++)
        {
            pairs[i] = double.Hypot(pairs[2 * i], pairs[2 * i + 1]);
        }

        return pairs.AsSpan(0, pairs.Length / 2);
    }

    private ImageReader? OpenPhase(ParseResult parsed, ImageInput input, out double unit)
    {
        unit = 0;
        if (parsed.GetValue(phase) is not { } path)
        {
            return parsed.GetValue(complex) ? throw UserError.Usage("--complex goes with --phase.") : null;
        }

        ImageReader angles = input.Form == ImageForm.Real
            ? Blaming(path, () => ImageReader.Open(path, Terminal))
            : throw UserError.Usage("--phase goes with a magnitude, not with complex or Fourier data.");
        unit = Blaming(path, () => Companions.PreparePhase(angles, input.Reader, Terminal.Note));
        return angles;
    }

    private ImageReconstructionOptions Choices(ParseResult parsed, ImageInput input, ImageBlocks blocks)
    {
        (MeasuredBand?[]? bands, PartialFourier? partial) = (band.Bands(parsed, input), band.Partial(parsed, input));
        return UserError.AsUsage(() => new ImageReconstructionOptions
        {
            Form = input.Form,
            Axes = blocks.Axes,
            Bands = bands,
            PartialFourier = partial is { } given
                ? given with { Axis = blocks.Axes[Array.IndexOf(input.Axes, given.Axis)] }
                : null,
            Quality = Names.Parse<ImageQuality>(parsed.GetValue(quality)) ?? ImageQuality.Fast,
            Upsample = parsed.GetValue(upsample),
        });
    }

    private Func<long, bool> ReadMask(string path, ImageReader image)
    {
        using ImageReader reader = ImageReader.Open(path, Terminal);
        return Companions.ReadMask(reader, image, Terminal.Note);
    }
}
