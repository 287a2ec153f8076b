using System.CommandLine;
using System.Text;

namespace HpcEdges.Cli;

/// <summary>What every command shares: a file to read, and where and how its results go.</summary>
internal abstract class FileCommand : Command
{
    private const int MostThreads = 1024;

    private readonly Argument<string> file;
    private readonly Option<string> output = new("--output", "-o") { Description = "Write the results to this file." };
    private readonly Option<string> plot = new("--plot") { Description = "Draw a picture into this .png or .svg file." };
    private readonly Option<int> threads = new("--threads")
    {
        Description = "The most threads to use.",
        DefaultValueFactory = _ => 1,
    };

    protected FileCommand(string name, string description, string input, Terminal terminal)
        : base(name, description)
    {
        (Terminal, file) = (terminal, new("file") { Description = input });
        Add(file);
        SetAction(Start);
    }

    protected Terminal Terminal { get; }

    protected Option<string> Format { get; } = CommonOptions.Choice<OutputFormat>(
        "--format", "How results are written. [default: table]");

    protected Option[] OutputOptions => [output, plot, threads];

    /// <summary>Puts the file's name before what is wrong with its content.</summary>
    protected static T Blaming<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw new UserError($"{path}: is a damaged archive: {error.Message}");
        }
        catch (UserError error) when (error.ExitCode == Program.BadInput && !error.Message.Split(' ')[0].EndsWith(':'))
        {
            throw new UserError($"{path}: {error.Message}");
        }
    }

    protected void AddAll(params Option[] options) => Array.ForEach(options, Add);

    /// <summary>
    /// Reads the input and writes every result through <paramref name="files"/>, which are put in place afterwards.
    /// </summary>
    protected abstract void Run(ParseResult parsed, string input, OutputFiles files, RunOptions run);

    /// <summary>The files that the command writes.</summary>
    protected virtual IEnumerable<string?> Outputs(ParseResult parsed) => [parsed.GetValue(output), parsed.GetValue(plot)];

    protected string? OutputPath(ParseResult parsed) => parsed.GetValue(output);

    protected bool WantsPicture(ParseResult parsed) => parsed.GetValue(plot) is not null;

    protected OutputFormat FormatOf(ParseResult parsed) =>
        Names.Parse<OutputFormat>(parsed.GetValue(Format)) ?? OutputFormat.Table;

    protected void WritePicture(ParseResult parsed, OutputFiles files, Func<Picture> draw)
    {
        if (parsed.GetValue(plot) is { } path)
        {
            files.Write(path, stream => draw().Save(stream, IsSvg(path)));
        }
    }

    protected void WriteReports(ParseResult parsed, OutputFiles files, params Report[] reports)
    {
        if (parsed.GetValue(output) is not { } path || path == "-")
        {
            Report.Write(Terminal.Output, FormatOf(parsed), reports);
            return;
        }

        files.Write(path, stream =>
        {
            using StreamWriter writer = new(stream, new UTF8Encoding(false), leaveOpen: true);
            Report.Write(writer, FormatOf(parsed), reports);
        });
    }

    private static bool IsSvg(string path) => Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".png" => false,
        ".svg" => true,
        _ => throw UserError.Usage($"--plot {path} must end in .png or .svg."),
    };

    private void Start(ParseResult parsed)
    {
        string input = parsed.GetRequiredValue(file);
        string[] paths =
        [
            .. Outputs(parsed).Append(input).OfType<string>()
                .Where(path => path != "-")
                .SelectMany(ImageName.FilesOf)
                .Select(path => UserError.AsUsage(() => OutputFiles.Resolve(path))),
        ];
        if (paths.Distinct().Count() < paths.Length)
        {
            throw UserError.Usage("The input and the outputs must be different files.");
        }

        _ = parsed.GetValue(plot) is { } picture && IsSvg(picture);
        if (parsed.GetValue(threads) is < 1 or > MostThreads)
        {
            throw UserError.Usage($"--threads is {parsed.GetValue(threads)}; it must be from 1 to {MostThreads}.");
        }

        using OutputFiles files = new();
        Run(
            parsed, input, files,
            new()
            {
                Threads = parsed.GetValue(threads),
                Progress = Terminal.Progress,
                Cancellation = Terminal.Cancellation,
            });
        files.Commit();
    }
}
