namespace HpcEdges.Cli;

/// <summary>Writes each file beside its target and moves them all into place at the end, so a failed run changes none.</summary>
internal sealed class OutputFiles : IDisposable
{
    private readonly List<(string Draft, string Target)> drafts = [];

    /// <summary>The file that a path leads to, through any link.</summary>
    public static string Resolve(string path) => (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);

    public void Write(string path, Action<Stream> write)
    {
        // A device cannot be replaced, and holds nothing to lose.
        bool device = Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal);
        string target = device ? path : Resolve(path), folder = Path.GetDirectoryName(target) ?? "";
        if (Directory.Exists(target) || !Directory.Exists(folder))
        {
            throw new UserError($"{path}: cannot be written, since {(Directory.Exists(target) ? "it is a folder" : "its folder does not exist")}.");
        }

        string draft = device ? path : Path.Combine(folder, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using FileStream stream = new(draft, device ? FileMode.Open : FileMode.CreateNew, FileAccess.Write);
            if (!device)
            {
                drafts.Add((draft, target));
            }

            if (!device && !OperatingSystem.IsWindows() && File.Exists(target))
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            write(stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UserError($"{path}: cannot be written: {error.Message.Replace(draft, target, StringComparison.Ordinal)}");
        }
    }

    public void Commit() => drafts.ForEach(file => File.Move(file.Draft, file.Target, overwrite: true));

    public void Dispose() => drafts.ForEach(file => File.Delete(file.Draft));
}
