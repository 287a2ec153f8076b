using System.Runtime.InteropServices;
using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

/// <summary>The native library for one platform: the loader, and a core for each instruction set.</summary>
internal sealed record NativeTarget(string System, string Processor)
{
    /// <summary>Its number never rises, since the interface only grows.</summary>
    public const string SharedObjectName = "libhpcedges.so.1";

    public static NativeTarget Host { get; } = new(
        OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux",
        RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "arm64" : "x64");

    public static NativeTarget LinuxArm { get; } = new("linux", "arm64");

    public string Runtime => $"{System}-{Processor}";

    public string Compiler =>
        this != Host ? "aarch64-linux-gnu-gcc" : System == "win" ? "cl" : Environment.GetEnvironmentVariable("CC") ?? "cc";

    /// <summary>What this machine lacks for building this target, or null.</summary>
    public string? Missing =>
        this != Host
            ? (Works(Compiler, "--version") && Works("clang", "--version") ? null : "clang and gcc-aarch64-linux-gnu")
        : Works(Compiler, System == "win" ? [] : ["--version"]) ? null
        : System == "win" ? "Visual Studio's C++ tools (run from a developer prompt)"
        : "a C compiler (clang or gcc, as cc)";

    private string Suffix => System switch { "win" => ".dll", "osx" => ".dylib", _ => ".so" };

    private string Prefix => System == "win" ? "" : "lib";

    /// <summary>Builds what is out of date, and returns the folder of libraries.</summary>
    public string Build()
    {
        if (Missing is { } missing)
        {
            throw new BuildFailure($"The native library for {Runtime} needs {missing}.");
        }

        string folder = Artifacts("native", Runtime, "lib"), loader = Path.Combine(folder, $"{Prefix}hpcedges{Suffix}");
        if (IsFresh(loader, "src/HpcEdges", "native-bindings/HpcEdges.Native", "native-bindings/c", "build"))
        {
            return folder;
        }

        foreach (string core in Processor == "arm64" ? ["neon"] : new[] { "sse", "avx2", "avx512" })
        {
            Say($"Compiling the {core} core for {Runtime}");
            string published = Artifacts("native", Runtime, core);
            string[] cross = this == Host ? [] : ["-p:ObjCopyName=aarch64-linux-gnu-objcopy"];
            Quietly(
                "dotnet",
                ["publish", "native-bindings/HpcEdges.Native", "-c", "Release", "-r",
                    Runtime, $"-p:Core={core}", "-o", published, .. cross]);
            File.Copy(
                Path.Combine(published, $"hpcedges_core{Suffix}"),
                Path.Combine(folder, $"{Prefix}hpcedges_core_{core}{Suffix}"),
                overwrite: true);
        }

        string[] sources = Directory.GetFiles(At("native-bindings", "c"), "*.c");
        string[] unix = [.. Checks.CFlags, "-O2", "-fPIC", "-fvisibility=hidden", .. sources, "-o", loader];
        Quietly(Compiler, System switch
        {
            "win" =>
            [
                "/nologo", "/O2", "/W4", "/WX", "/LD", $"/Fo{Artifacts("native", Runtime, "obj")}/",
                $"/Fe{loader}", .. sources, "/link", "/NOEXP",
            ],
            "osx" => [.. unix, "-dynamiclib", "-install_name", "@rpath/libhpcedges.dylib", "-mmacosx-version-min=12.0"],
            _ => [.. unix, "-shared", $"-Wl,-soname,{SharedObjectName}", "-Wl,-z,nodelete", "-ldl", "-lpthread", "-lm"],
        });
        return folder;
    }
}
