using System.CommandLine;

namespace HpcEdges.Cli;

internal sealed class DetectImageCommand : ImageCommand
{
    private readonly Option<double[]> scale = CommonOptions.Numbers(
        "--scale", "Pixels in the finest detail, 1 to 8, for both axes or for each.");
    private readonly Option<double?> minJump = CommonOptions.Number("--min-jump", "Report no jump smaller than this.");

    public DetectImageCommand(Terminal terminal)
        : base("detect-image", "Lists the edge points of an image, or of each slice of a volume.", terminal) =>
        AddAll(scale, minJump, Format);

    protected override int ShortestSide => 8;

    protected override void Run(ParseResult parsed, ImageInput input, OutputFiles files, RunOptions run)
    {
        (ImageReader reader, int[] axes, ImageForm form, _) = input;
        double[] scales = parsed.GetValue(scale) ?? [];
        if (axes.Length != 2 || scales.Length > 2)
        {
            throw UserError.Usage("Edges are found slice by slice, so --axes and --scale take at most two values.");
        }

        ImageOptions options = UserError.AsUsage(() => new ImageOptions
        {
            Form = form,
            Scale = scales.Length > 0 ? scales[0] : null,
            ColumnScale = scales.Length > 1 ? scales[1] : null,
            MinJump = parsed.GetValue(minJump) ?? 0,
        });

        // Points are given by the file's indices, which a .mif file may store in any order.
        reader.UseOrder(reader.Mif is null ? reader.Order : ArrayOrder.Plain(reader.Shape.Length, isFortran: true));
        ImageBlocks blocks = new(reader, axes, form != ImageForm.Real);
        options = scales.Length == 0 && form == ImageForm.Real ? WithFilling(options, blocks, run) : options;
        (List<EdgePoint> points, double[] block) = ([], new double[blocks.Length]);
        (double[,]? Pixels, int Slice) shown = default;
        for (int index = 0; index < blocks.Count; index++)
        {
            blocks.Read(block);
            ImageEdges found = ImagePlan.Detect(
                block, blocks.Shape, (blocks.Axes[0], blocks.Axes[1]), options, blocks.Part(run, index));
            (int slices, int curves) = (index * blocks.Slices, points.Count > 0 ? points[^1].Curve + 1 : 0);
            points.AddRange(
                found.Points.ToArray()
                    .Select(point => point with { Slice = slices + point.Slice, Curve = curves + point.Curve }));
            if (index == blocks.Count / 2 && WantsPicture(parsed))
            {
                (double[,] pixels, int slice) = blocks.Middle(block, blocks.Shape);
                shown = (form <= ImageForm.Complex ? pixels : null, slices + slice);
            }
        }

        reader.Finish();
        WritePicture(
            parsed, files, () => ImageFigure.Overlay(shown.Pixels, points.Where(point => point.Slice == shown.Slice)));
        WriteReports(parsed, files, Table(points, form != ImageForm.Real));
    }

    /// <summary>One scale for the whole file, if it was zero-filled.</summary>
    private ImageOptions WithFilling(ImageOptions options, ImageBlocks blocks, RunOptions run)
    {
        const double MostScale = 8;
        ImageReconstructionOptions settled = blocks.Survey(new() { Axes = blocks.Axes }, run.Cancellation);
        double[] filling =
            [.. settled.Bands!.Zip(blocks.Axes, (band, axis) => blocks.Shape[axis] / 2 / (double)-band!.Value.Lowest)];
        if (filling.Max() == 1)
        {
            return options;
        }

        Terminal.Note(FormattableString.Invariant(
            $"the images were zero-filled {filling[0]:G3} and {filling[1]:G3} times along their axes.")
            + " To state that, pass --scale.");
        return blocks.Count == 1
            ? options
            : options with { Scale = Math.Min(filling[0], MostScale), ColumnScale = Math.Min(filling[1], MostScale) };
    }

    private static Report Table(List<EdgePoint> points, bool isComplex)
    {
        string[] header = ["slice", "curve", "row", "column", "normal_row", "normal_column", "jump", "jump_imag"];
        int count = isComplex ? header.Length : header.Length - 1;
        return new("points", header[..count], points.Select(p =>
            new object?[]
            {
                p.Slice, p.Curve, p.Row, p.Column, p.NormalRow, p.NormalColumn, p.Jump, p.JumpImaginary,
            }[..count]));
    }
}
