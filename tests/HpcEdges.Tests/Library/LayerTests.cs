using System.Text.RegularExpressions;

namespace HpcEdges.Tests;

[Trait("Level", "Best")]
public partial class LayerTests
{
    private static readonly string[] Order =
        ["Simd", "Kernels", "Transforms", "Series", "Concentration", "Detection", "Reconstruction", "Imaging", "Flows"];

    [Fact]
    public void AFolderUsesOnlyThoseBeforeItAndOnlyKernelsAreUnsafe()
    {
        DirectoryInfo root = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "HpcEdges.sln")))
        {
            root = root.Parent!;
        }

        string[] code = [.. Order.Select(folder => Comment().Replace(
            string.Concat(
                Directory.GetFiles(
                    Path.Combine(root.FullName, "src", "HpcEdges", folder), "*.cs", SearchOption.AllDirectories)
                    .Select(File.ReadAllText)),
            ""))];
        string[][] types =
            [.. code.Select(text => Declaration().Matches(text).Select(match => match.Groups[1].Value).ToArray())];
        for (int i = 0; i < code.Length; i++)
        {
            Assert.NotEmpty(types[i]);
            Assert.True(i < 2 || !code[i].Contains("unsafe", StringComparison.Ordinal), Order[i]);
            Assert.DoesNotContain(types.Skip(i + 1).SelectMany(later => later), name => Uses(code[i], name));
        }
    }

    [Theory]
    [InlineData("var a = new Later(1);", true)]
    [InlineData("void Run(Later other)", true)]
    [InlineData("return 2 * Later.Call(x);", true)]
    [InlineData("return point.Later.Count;", false)]
    [InlineData("public int[] Later { get; } int Size => Later.Length;", false)]
    public void AUseIsAConstructionADeclarationOrAStaticCall(string code, bool isUse) =>
        Assert.Equal(isUse, Uses(code, "Later"));

    /// <summary>A name before a dot is a type's, unless a member of that name is declared.</summary>
    private static bool Uses(string code, string name) =>
        Regex.IsMatch(code, $@"new {name}\b|\b{name} [a-z]\w* ?[=;,)]|<{name}>")
        || (Regex.IsMatch(code, $@"(?<![\w.]){name}\.[A-Z]") && !Regex.IsMatch(code, $@"[\w>\]] {name} (?:{{|=>)"));

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|struct|enum|interface|record) ([A-Z]\w*)", RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
