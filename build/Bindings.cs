using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using static HpcEdges.Build.Shell;

namespace HpcEdges.Build;

/// <summary>
/// Writes the loader's table of functions, and the declarations for ctypes and Fortran, from hpcedges.h.
/// </summary>
internal static partial class Bindings
{
    private const string Notice = "Generated from hpcedges.h by `./build.sh bindings`. Do not edit.";

    private static string Header => Comment().Replace(File.ReadAllText(At("native-bindings", "c", "hpcedges.h")), "");

    private static (string Path, string Text)[] Files =>
    [
        (At("native-bindings", "c", "functions.inc"), Forwarding(Header)),
        (At("native-bindings", "python", "hpcedges", "_abi.py"), Ctypes(Header)),
        (At("native-bindings", "fortran", "hpcedges_c.f90"), Fortran(Header)),
    ];

    public static void Write() => Array.ForEach(Files, file => File.WriteAllText(file.Path, file.Text));

    public static void Verify()
    {
        string[] stale =
        [
            .. Files.Where(file => File.ReadAllText(file.Path) != file.Text).Select(file => Path.GetFileName(file.Path)),
        ];
        if (stale.Length > 0)
        {
            throw new BuildFailure(
                $"hpcedges.h has changed since {string.Join(" and ", stale)} were generated. Run ./build.sh bindings.");
        }
    }

    /// <summary>Those that return a status, which the core implements.</summary>
    private static IEnumerable<(string Name, Declaration[] Parameters)> Functions(string header) =>
        Function().Matches(header).Select(
            match => (match.Groups[1].Value, match.Groups[2].Value.Split(',').Select(Declaration.Parse).ToArray()));

    private static string Forwarding(string header)
    {
        StringBuilder text = new($"/* {Notice}\n * FORWARD(name, handle, parameters, arguments) */\n");
        foreach ((string name, Declaration[] parameters) in Functions(header))
        {
            // A call on a handle goes to the core that made it.
            string handle = parameters[0] is { Type: "hpcedges_plan" or "hpcedges_function", Stars: 1 }
                ? parameters[0].Name
                : "NULL";
            text.Append(
                CultureInfo.InvariantCulture,
                $"FORWARD({name}, {handle},\n    ({string.Join(", ", parameters.Select(p => p.Text))}),\n");
            text.Append(CultureInfo.InvariantCulture, $"    ({string.Join(", ", parameters.Select(p => p.Name))}))\n");
        }

        return text.ToString();
    }

    private static string Fortran(string header) => FortranBindings.Write(
        Notice,
        [.. Constant().Matches(header).Select(match => (match.Groups[1].Value, match.Groups[2].Value))],
        [.. Struct().Matches(header).Select(match => (match.Groups[1].Value, FieldsOf(match)))],
        [.. Functions(header)]);

    private static Declaration[] FieldsOf(Match structure) =>
        [.. structure.Groups[2].Value.Split(';')[..^1].Select(Declaration.Parse)];

    private static string Ctypes(string header)
    {
        Match[] structs = Struct().Matches(header).ToArray();
        HashSet<string> known = [.. structs.Select(match => match.Groups[1].Value)];
        List<string> lines = [$"\"\"\"{Notice}\"\"\"", "", "from __future__ import annotations", ""];
        lines.AddRange(
            ["from ctypes import POINTER, Structure, c_double, c_int32, c_int64, c_void_p", "from typing import Any", ""]);
        lines.Add($"VERSION = {AbiVersion().Match(header).Groups[1].Value}");
        lines.AddRange(Constant().Matches(header).Select(match => $"{match.Groups[1].Value} = {match.Groups[2].Value}"));
        foreach (Match match in structs)
        {
            // A struct that the library only reads is passed by reference; an array that it writes, by address.
            Declaration[] fields = FieldsOf(match);
            lines.AddRange(["", "", $"class {ClassName(match.Groups[1].Value)}(Structure):", "    _fields_ = ["]);
            lines.AddRange(
                [.. fields.Select(field => $"        (\"{field.Name}\", {TypeOf(field, known, isArray: !field.IsConst)}),"),
                    "    ]"]);
        }

        lines.AddRange(["", "", "FUNCTIONS: dict[str, list[Any]] = {"]);
        foreach ((string name, Declaration[] parameters) in Functions(header))
        {
            bool IsArray(int i) =>
                i + 1 < parameters.Length && parameters[i + 1].Name.EndsWith("capacity", StringComparison.Ordinal);
            lines.AddRange(
                [$"    \"{name}\": [", .. parameters.Select((p, i) => $"        {TypeOf(p, known, IsArray(i))},"),
                    "    ],"]);
        }

        return string.Join('\n', [.. lines, "}", ""]);
    }

    private static string TypeOf(Declaration declaration, HashSet<string> structs, bool isArray) => declaration switch
    {
        { Stars: 0, Type: "double" or "int32_t" or "int64_t" } =>
            $"c_{declaration.Type.Replace("_t", "", StringComparison.Ordinal)}"
                + (declaration.Length is null ? "" : $" * {declaration.Length}"),
        { Stars: 0 } when structs.Contains(declaration.Type) => ClassName(declaration.Type),
        { Stars: 1 } when structs.Contains(declaration.Type) && !isArray => $"POINTER({ClassName(declaration.Type)})",
        { Stars: > 0 } or { Type: "hpcedges_progress" or "hpcedges_sigma" } => "c_void_p",
        _ => throw new BuildFailure($"hpcedges.h declares '{declaration.Text}', which has no ctypes type here."),
    };

    private static string ClassName(string type) =>
        string.Concat(type.Split('_').Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]));

    [GeneratedRegex(@"/\*.*?\*/", RegexOptions.Singleline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"HPCEDGES_API hpcedges_status hpcedges_(\w+)\(([^)]*)\)")]
    private static partial Regex Function();

    [GeneratedRegex(@"typedef struct (\w+) \{(.*?)\}", RegexOptions.Singleline)]
    private static partial Regex Struct();

    [GeneratedRegex(@"HPCEDGES_(\w+) = (-?\d+)")]
    private static partial Regex Constant();

    [GeneratedRegex(@"#define HPCEDGES_ABI_VERSION (\d+)")]
    private static partial Regex AbiVersion();
}
