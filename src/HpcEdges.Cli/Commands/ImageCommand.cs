using System.CommandLine;
using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>What the commands on images share: the file, its axes, and what its numbers are.</summary>
internal abstract class ImageCommand : FileCommand
{
    private readonly Option<string> axes = new("--axes")
    {
        Description = "The two or three axes of one image, from 0, as 0,1 or 0 1. [default: a scan's slice axes, or else "
            + "its first two; a .npy file's last two]",
    };

    private readonly Option<string> fourier = CommonOptions.OneOf(
        "--fourier", "The file holds Fourier data of this layout.", "fft", "centred", "centered", "k-space");

    private readonly Option<string> dataset = new("--dataset") { Description = "Use this array of an .npz or HDF5 file." };

    protected ImageCommand(string name, string description, Terminal terminal)
        : base(name, description, ".npy, NIfTI, .hdr and .img, or .mif, gzipped or not; or .npz or HDF5.", terminal) =>
        AddAll([axes, fourier, dataset, .. OutputOptions]);

    protected virtual int ShortestSide => 4;

    /// <summary>Whether a volume that was acquired as a whole is taken as one image.</summary>
    protected virtual bool TakesVolumes => false;

    protected abstract void Run(ParseResult parsed, ImageInput input, OutputFiles files, RunOptions run);

    protected sealed override void Run(ParseResult parsed, string input, OutputFiles files, RunOptions run)
    {
        using ImageReader reader = Blaming(input, () => ImageReader.Open(input, Terminal, parsed.GetValue(dataset)));
        ImageForm form = parsed.GetValue(fourier) switch
        {
            null => reader.Type.IsComplex ? ImageForm.Complex : ImageForm.Real,
            "fft" => ImageForm.Fourier,
            "k-space" => ImageForm.KSpace,
            _ => ImageForm.CentredFourier,
        };
        Blaming(input, () =>
        {
            Acquisition acquisition = new(input, reader, Terminal.Note);
            int[] chosen = AxesOf(parsed, reader, acquisition);
            if (chosen.FirstOrDefault(axis => reader.Shape[axis] < ShortestSide, -1) is >= 0 and int axis)
            {
                throw new UserError(
                    $"axis {axis} has only {reader.Shape[axis]} values, but each axis of an image needs {ShortestSide}. "
                        + "Name the image's axes with --axes.");
            }

            Run(parsed, new(reader, chosen, form, acquisition), files, run);
            return true;
        });
    }

    private int[] AxesOf(ParseResult parsed, ImageReader reader, Acquisition acquisition)
    {
        int rank = reader.Shape.Length >= 2
            ? reader.Shape.Length
            : throw new UserError("has one axis, but an image needs two. For a series, use detect.");
        if (parsed.GetValue(axes) is not { } text)
        {
            return rank == 2 ? [0, 1] : UsualAxes(reader, acquisition);
        }

        int[] chosen =
        [
            .. text.Split(',').Select(entry => !int.TryParse(entry, CultureInfo.InvariantCulture, out int axis) ? rank
                : axis < 0 ? axis + rank
                : axis),
        ];
        bool areValid = chosen.All(axis => axis >= 0 && axis < rank) && chosen.Distinct().Count() == chosen.Length;
        return areValid && chosen.Length is 2 or 3
            ? chosen
            : throw UserError.Usage($"--axes {text} must name two or three different ones of the file's {rank} axes.");
    }

    private int[] UsualAxes(ImageReader reader, Acquisition acquisition)
    {
        int rank = reader.Shape.Length;
        bool isWhole = TakesVolumes && acquisition.IsVolume && reader.Shape[..3].Min() >= ShortestSide;
        (int[] usual, string why) = isWhole ? ([0, 1, 2], $"MRAcquisitionType in {acquisition.Source} says so")
            : acquisition.SliceAxis is int across
                ? ([.. Enumerable.Range(0, 3).Where(axis => axis != across)],
                    $"SliceEncodingDirection in {acquisition.Source} says so")
            : reader.Nifti?.SliceAxes is { } named ? (named, "The header says so")
            : (reader.IsScan ? [0, 1] : [rank - 2, rank - 1], "For others, pass --axes");
        Terminal.Note(
            $"the {(isWhole ? "volumes" : "slices")} of this {string.Join(" x ", reader.Shape)} array lie along axes "
                + $"{string.Join(", ", usual[..^1])} and {usual[^1]}. {why}.");
        return usual;
    }
}

/// <summary>An open file, with the axes of one image as the file counts them.</summary>
internal sealed record ImageInput(ImageReader Reader, int[] Axes, ImageForm Form, Acquisition Acquisition);
