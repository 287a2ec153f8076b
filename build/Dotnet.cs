using System.Diagnostics;
using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Dotnet
{
    /// <summary>The tool, compiled ahead of time for this machine.</summary>
    public static string Tool
    {
        get
        {
            string output = Artifacts("tool"), stamp = Path.Combine(output, "built");
            if (!IsFresh(stamp, "src"))
            {
                string[] publish = ["publish", "src/HpcEdges.Cli", "-c", "Release", "-v", "quiet", "-o", output];

                // That compiler is a package of its own, which an offline machine may lack.
                if (!Works("dotnet", [.. publish, "-r", NativeTarget.Host.Runtime, "--no-self-contained"]))
                {
                    Quietly("dotnet", publish);
                }

                File.WriteAllText(stamp, "");
            }

            return Path.Combine(output, "HpcEdges.Cli.dll");
        }
    }

    /// <summary>Builds a project if any source is newer, and returns its assembly.</summary>
    public static string Build(string project)
    {
        string name = Path.GetFileName(project);
        string output = At("artifacts", "build", "bin", name, "release");
        string stamp = Path.Combine(output, "built");
        if (!IsFresh(stamp, "src", "examples", project))
        {
            Quietly("dotnet", "build", project, "-c", "Release", "-v", "quiet");
            File.WriteAllText(stamp, "");
        }

        return Path.Combine(output, $"{name}.dll");
    }

    /// <summary>In the caller's folder and on its streams. Ctrl-C is the tool's to handle.</summary>
    public static int RunTool(string[] arguments)
    {
        using Process tool = Process.Start("dotnet", [Tool, .. arguments]);
        Console.CancelKeyPress += (_, press) => press.Cancel = true;
        tool.WaitForExit();
        return tool.ExitCode;
    }
}
