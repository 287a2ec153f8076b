using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Demo
{
    private const string Folder = "artifacts/demo";

    public static void Run()
    {
        Artifacts("demo");
        Show("examples/ShockTube", "sod", [], ["--sharpen"]);
        Show("examples/Burgers", "burgers", ["--grid", "periodic"], []);
        string flow = $"{Folder}/quadrants";
        Shell.Run("dotnet", [Dotnet.Build("examples/Quadrants"), $"{flow}.npz"]);
        Tool(["detect-shocks", $"{flow}.npz", "--order", "xy", "-o", $"{flow}.vtp", "--plot", $"{flow}.png"]);
        Console.WriteLine($"The pictures are in {Folder}.");
    }

    /// <summary>The tutorials' pictures are drawn by their own code.</summary>
    public static void Pictures()
    {
        Run();
        Copy(
            [At(Folder, "sod-edges.png"), At(Folder, "burgers.png"), At(Folder, "quadrants.png")],
            At("docs", "pictures"));
        Python.RunStaged(Python.Require("numpy", "scipy", "matplotlib"), ["docs/pictures/draw.py"]);
    }

    private static void Show(string solver, string name, string[] input, string[] rebuilding)
    {
        (string csv, string exact) = Quietly("dotnet", Dotnet.Build(solver));
        string file = $"{Folder}/{name}";
        File.WriteAllText(At($"{file}.csv"), csv);
        Console.WriteLine(exact);
        Tool(["detect", $"{file}.csv", .. input, "--plot", $"{file}-edges.png"]);
        Tool(["reconstruct", $"{file}.csv", .. input, .. rebuilding, "--plot",
            $"{file}.png", "--format", "csv", "-o", $"{file}-clean.csv"]);
    }

    private static void Tool(string[] arguments)
    {
        Console.WriteLine($"$ hpcedges {string.Join(' ', arguments)}");
        Shell.Run("dotnet", [Dotnet.Tool, .. arguments]);
        Console.WriteLine();
    }
}
