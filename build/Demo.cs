using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static class Demo
{
    private const string Solution = "artifacts/demo/burgers.csv", Edges = "artifacts/demo/edges.png", BeforeAndAfter = "artifacts/demo/burgers.png";

    public static void Run()
    {
        Artifacts("demo");
        (string csv, string exact) = Quietly("dotnet", Dotnet.Build("examples/Burgers"));
        File.WriteAllText(At(Solution), csv);
        Console.WriteLine(exact);
        Tool("detect", Solution, "--grid", "periodic", "--plot", Edges);
        Console.WriteLine();
        Tool("reconstruct", Solution, "--grid", "periodic", "--plot", BeforeAndAfter, "--format", "csv", "--output", "artifacts/demo/reconstructed.csv");
        Console.WriteLine($"\nThe pictures are {Edges} and {BeforeAndAfter}.");
    }

    public static void Pictures()
    {
        Run();
        Copy([At(Edges), At(BeforeAndAfter)], At("docs"));
    }

    private static void Tool(params string[] arguments)
    {
        Console.WriteLine($"$ hpcedges {string.Join(' ', arguments)}");
        Shell.Run("dotnet", [Dotnet.Tool, .. arguments]);
    }
}
