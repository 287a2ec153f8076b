using HpcEdges.Build;

const string Help = """
    Usage: ./build.sh TARGET
      demo             solve a shock tube, Burgers' equation and a 2-D flow, find their fronts, and draw them
      run ARGS...      run the hpcedges tool
      test             run the C#, C and Python tests
      lint             check formatting, lint and types
      bindings         write functions.inc and the ctypes declarations from hpcedges.h
      pack             put the NuGet packages, the C archives and the wheels into artifacts/
      test-packages    pack, then install and try each package outside the checkout
      bench [GROUP...] time the library against its peers
      accuracy         measure the figures of docs/accuracy.md and docs/paper.md
      pictures         draw the pictures in docs/
      docs             generate the reference for Python, C# and C into artifacts/docs
      wheel FOLDER     build this machine's wheel, as pip does; editable-wheel is for pip install -e
    """;

Shell.Root = Path.GetFullPath(args[0]);
string[] rest = [.. args.Skip(2)];
try
{
    switch (args.ElementAtOrDefault(1))
    {
        case "demo": Demo.Run(); break;
        case "run": return Dotnet.RunTool(rest);
        case "test": Checks.Test(); break;
        case "lint": Checks.Lint(); break;
        case "bindings": Bindings.Write(); break;
        case "pack": Packages.PackAll(); break;
        case "test-packages": Checks.TestPackages(); break;
        case "bench": Measurements.Bench(rest); break;
        case "accuracy": Measurements.Accuracy(rest); break;
        case "pictures": Demo.Pictures(); break;
        case "docs": Reference.Generate(); break;
        case "editable-wheel" when rest.Length == 1:
            Packages.Wheel(
            NativeTarget.Host, Path.GetFullPath(rest[0]), isEditable: true); break;
        case "wheel" when rest.Length == 1: Packages.Wheel(NativeTarget.Host, Path.GetFullPath(rest[0])); break;
        case null or "help" or "--help" or "-h": Console.WriteLine(Help); break;
        default: Console.Error.WriteLine(Help); return 2;
    }

    return 0;
}
catch (BuildFailure failure)
{
    Console.Error.WriteLine($"build: {failure.Message}");
    return 1;
}
