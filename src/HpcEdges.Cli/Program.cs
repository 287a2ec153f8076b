using System.CommandLine;
using System.Globalization;
using System.Text;

namespace HpcEdges.Cli;

/// <summary>Something that the user can put right. Its message is all that is shown.</summary>
internal sealed class UserError(string message, int exitCode = Program.BadInput) : Exception(message)
{
    public int ExitCode => exitCode;

    public static UserError Usage(string message) => new(message, Program.BadUsage);

    /// <summary>
    /// Makes a value from options. If the library refuses it, the fault is in the usage, not in the file.
    /// </summary>
    public static T AsUsage<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException error)
        {
            throw Usage(error.Message);
        }
    }
}

/// <summary>The streams of one run.</summary>
internal sealed record Terminal(
    Func<Stream> OpenInput, TextWriter Output, TextWriter Error,
    IProgress<double>? Progress = null, CancellationToken Cancellation = default)
{
    public void Note(string message) => Error.WriteLine($"hpcedges: note: {Text.Printable(message)}");
}

internal static class Program
{
    public const int BadInput = 1, BadUsage = 2;
    private const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal)
    {
        // A RootCommand would take its name from the assembly.
        Command root = new("hpcedges", "Finds jumps, fronts and shocks, and removes the Gibbs ringing.")
        {
            new System.CommandLine.Help.HelpOption(),
            new VersionOption(),
            new DetectCommand(terminal),
            new JumpCommand(terminal),
            new ReconstructCommand(terminal),
            new DetectShocksCommand(terminal),
            new DetectFrontsCommand(terminal),
            new DetectImageCommand(terminal),
            new ReconstructImageCommand(terminal),
        };
        try
        {
            ParseResult parsed = root.Parse(Joined(args), new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                var faults = parsed.Errors.Select(e => e.Message.ReplaceLineEndings("").Replace('\t', ' '));
                throw UserError.Usage($"{string.Join(" ", faults)} See hpcedges --help.");
            }

            int code = parsed.Invoke(
                new() { Output = terminal.Output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Output.Flush();
            return code;
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
        catch (Exception error) when (error is UserError or ArgumentException or InvalidOperationException
            or IOException or UnauthorizedAccessException or OutOfMemoryException)
        {
            string message = error is OutOfMemoryException
                ? "There is not enough memory for this input."
                : error.Message.Split(" (Parameter '")[0];
            terminal.Error.WriteLine($"hpcedges: {Text.Printable(message)}");
            return (error as UserError)?.ExitCode ?? BadInput;
        }
    }

    /// <summary>
    /// Joins the whole numbers after an option that takes a list with commas. The parser itself would take the name of the
    /// file for one more of them.
    /// </summary>
    private static List<string> Joined(string[] args)
    {
        List<string> joined = [];
        foreach (string word in args)
        {
            bool isInList = joined is [.., "--axes" or "--partial-fourier" or "--periodic-axes", _];
            if (isInList && int.TryParse(word, CultureInfo.InvariantCulture, out _))
            {
                joined[^1] += $",{word}";
            }
            else
            {
                joined.Add(word);
            }
        }

        return joined;
    }

    private static int Main(string[] args)
    {
        if (args is ["detect" or "reconstruct", ..] && Environment.ProcessorCount > 1)
        {
            new Thread(WarmUp.LoadDetector) { IsBackground = true }.Start();
        }

        using CancellationTokenSource interrupt = new();
        ProgressBar? bar = Console.IsErrorRedirected ? null : new(Console.Error);

        // While the library works, Ctrl-C stops it cleanly.
        // At other times there is nothing to protect, and it ends the process.
        Console.CancelKeyPress += (_, press) =>
        {
            press.Cancel = bar?.IsShown == true && !interrupt.IsCancellationRequested;
            interrupt.Cancel();
            bar?.Report(1);
        };
        return Run(
            args,
            new(
                Console.OpenStandardInput, new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false)),
                Console.Error, bar, interrupt.Token));
    }
}
