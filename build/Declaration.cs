using System.Text.RegularExpressions;

namespace HpcEdges.Build;

/// <summary>A parameter or a field in hpcedges.h.</summary>
internal sealed partial record Declaration(
    string Text, bool IsConst, string Type, int Stars, string Name, string? Length)
{
    public static Declaration Parse(string source)
    {
        string text = string.Join(' ', source.Split((char[])[' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries));
        GroupCollection parts = Declarator().Match(text).Groups;
        return parts[0].Success
            ? new(
                text, parts[1].Success, parts[2].Value, parts[3].Length,
                parts[4].Value, parts[5].Success ? parts[5].Value : null)
            : throw new BuildFailure(
                $"hpcedges.h declares '{text}', which is not of the form 'const type *name[length]'.");
    }

    [GeneratedRegex(@"^(const )?(\w+) (\**)(\w+)(?:\[(\d+)\])?$")]
    private static partial Regex Declarator();
}
