using System.Buffers.Text;
using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

internal static partial class Packages
{
    public static void PackAll()
    {
        Array.ForEach(Directory.GetFiles(Artifacts()).Where(IsPackage).ToArray(), File.Delete);
        Say("Packing the NuGet library and the tool");
        Quietly("dotnet", "pack", "src/HpcEdges", "-c", "Release", "-o", Artifacts());
        Quietly(
            "dotnet", "pack", "src/HpcEdges.Cli", "-c", "Release", $"-p:Notices={Notices.ForTool()}", "-o", Artifacts());
        List<NativeTarget> targets = [NativeTarget.Host];
        if (NativeTarget.Host is ("linux", "x64")
            && Checks.CanRun("The linux-arm64 packages", NativeTarget.LinuxArm.Missing))
        {
            targets.Add(NativeTarget.LinuxArm);
        }

        foreach (NativeTarget target in targets)
        {
            Archive(target);
            Wheel(target, Artifacts());
        }

        Array.ForEach(
            [.. Directory.GetFiles(Artifacts()).Order()], file => Console.WriteLine(Path.GetRelativePath(Root, file)));
    }

    /// <summary>Lays out the Python package with its libraries, and returns the folder to import it from.</summary>
    public static string StagePython(NativeTarget target)
    {
        string libraries = target.Build(), folder = Emptied("python", target.Runtime);
        Copy(Directory.GetFiles(At("native-bindings", "python", "hpcedges")), Path.Combine(folder, "hpcedges"));
        Copy(
            Directory.GetFiles(At("native-bindings", "python", "hpcedges", "plugins")),
            Path.Combine(folder, "hpcedges", "plugins"));
        Copy(
            Directory.GetFiles(libraries).Where(file => !file.EndsWith(".lib", StringComparison.Ordinal)),
            Path.Combine(folder, "hpcedges", "lib"));
        File.WriteAllText(Path.Combine(folder, "hpcedges", "lib", "VERSION"), Shell.Version);
        return folder;
    }

    /// <summary>An editable wheel only points at the sources, beside which the libraries are put.</summary>
    public static void Wheel(NativeTarget target, string destination, bool isEditable = false)
    {
        string folder = StagePython(target);
        string tag = $"py3-none-{PlatformTag(target)}";
        string info = Path.Combine(folder, $"hpcedges-{Shell.Version}.dist-info");
        if (isEditable)
        {
            Copy(
                Directory.GetFiles(Path.Combine(folder, "hpcedges", "lib")),
                At("native-bindings", "python", "hpcedges", "lib"));
            Directory.Delete(Path.Combine(folder, "hpcedges"), recursive: true);
            File.WriteAllLines(Path.Combine(folder, "hpcedges.pth"), [At("native-bindings", "python")]);
        }

        Copy([At("LICENSE"), Notices.ForCores()], Path.Combine(info, "licenses"));
        Fill(At("native-bindings", "python", "METADATA"), info);
        File.AppendAllText(Path.Combine(info, "METADATA"), "\n" + File.ReadAllText(At("docs", "package.md")));
        File.WriteAllText(
            Path.Combine(info, "WHEEL"),
            $"Wheel-Version: 1.0\nGenerator: hpcedges-build\nRoot-Is-Purelib: false\nTag: {tag}\n");
        string Name(string file) => Path.GetRelativePath(folder, file).Replace('\\', '/');
        string record = Path.Combine(info, "RECORD");
        string wheel = Path.Combine(destination, $"hpcedges-{Shell.Version}-{tag}.whl");
        IEnumerable<string> lines =
            from file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order()
            let bytes = File.ReadAllBytes(file)
            select $"{Name(file)},sha256={Base64Url.EncodeToString(SHA256.HashData(bytes))},{bytes.Length}";
        File.WriteAllLines(record, [.. lines, $"{Name(record)},,"]);
        File.Delete(wheel);
        using ZipArchive zip = ZipFile.Open(wheel, ZipArchiveMode.Create);
        foreach (string file in Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .OrderBy(file => file.StartsWith(info, StringComparison.Ordinal)))
        {
            zip.CreateEntryFromFile(file, Name(file));
        }
    }

    private static void Archive(NativeTarget target)
    {
        string name = $"hpcedges-{Shell.Version}-{target.Runtime}";
        string folder = Emptied("archives", name);
        string lib = Path.Combine(folder, "lib");
        Copy(Directory.GetFiles(target.Build()), lib);
        if (target.System == "linux")
        {
            // Programs that were linked before the name had a number ask for the link.
            File.Move(Path.Combine(lib, "libhpcedges.so"), Path.Combine(lib, NativeTarget.SharedObjectName));
            File.CreateSymbolicLink(Path.Combine(lib, "libhpcedges.so"), NativeTarget.SharedObjectName);
        }

        Copy([At("LICENSE"), Notices.ForCores()], folder);
        Copy([At("native-bindings", "c", "hpcedges.h")], Path.Combine(folder, "include"));
        Copy(Directory.GetFiles(At("examples", "c")), Path.Combine(folder, "example"));
        Copy(Directory.GetFiles(At("examples", "fortran")), Path.Combine(folder, "example-fortran"));

        // One file needs no order of compilation.
        File.WriteAllLines(Path.Combine(folder, "include", "hpcedges.f90"), Checks.FortranSources.Select(File.ReadAllText));
        Fill(At("native-bindings", "c", "hpcedges.pc"), Path.Combine(lib, "pkgconfig"));
        Array.ForEach(
            Directory.GetFiles(At("native-bindings", "c"), "*.cmake"),
            file => Fill(file, Path.Combine(lib, "cmake", "hpcedges")));
        using GZipStream packed = new(File.Create(Path.Combine(Artifacts(), $"{name}.tar.gz")), CompressionLevel.Optimal);
        TarFile.CreateFromDirectory(folder, packed, includeBaseDirectory: true);
    }

    private static bool IsPackage(string file) =>
        Path.GetFileName(file).StartsWith("hpcedges", StringComparison.OrdinalIgnoreCase);

    private static void Fill(string template, string folder) => File.WriteAllText(
        Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(template)),
        File.ReadAllText(template).Replace("@VERSION@", Shell.Version, StringComparison.Ordinal));

    /// <summary>On Linux, the newest glibc symbol that any library asks for; they link to nothing else.</summary>
    private static string PlatformTag(NativeTarget target)
    {
        bool arm = target.Processor == "arm64";
        int glibc = Directory.GetFiles(target.Build()).SelectMany(
            file => GlibcVersion().Matches(Encoding.Latin1.GetString(File.ReadAllBytes(file))))
            .Select(match => int.Parse(match.Groups[1].Value, null)).DefaultIfEmpty().Max();
        return target.System switch
        {
            "win" => arm ? "win_arm64" : "win_amd64",
            "osx" => $"macosx_12_0_{(arm ? "arm64" : "x86_64")}",
            _ => $"{(glibc > 0 ? $"manylinux_2_{Math.Max(glibc, 17)}" : "linux")}_{(arm ? "aarch64" : "x86_64")}",
        };
    }

    [GeneratedRegex(@"GLIBC_2\.([0-9]+)")]
    private static partial Regex GlibcVersion();
}
