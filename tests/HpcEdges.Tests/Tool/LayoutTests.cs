using static HpcEdges.Tests.ToolRun;

namespace HpcEdges.Tests;

/// <summary>Files whose numbers are plain, but whose arrangement could be misread.</summary>
[Trait("Level", "Best")]
public class LayoutTests
{
    private const string Periodic = "--grid periodic --domain -1 1";

    private static readonly string Pairs = Lines((x, u) => $"{x} {u}");

    private static readonly Dictionary<string, (string Text, string Options)> Files = new()
    {
        ["a count first"] = ("64\n" + Lines((_, u) => $"{u}"), Periodic),
        ["pandas' numbers for names"] = ("0,1\n" + Lines((x, u) => $"{x},{u}"), ""),
        ["Octave's variables"] = (Octave("x", X) + Octave("u", U), ""),
        ["Tecplot's points"] = ("VARIABLES = \"X\", \"U\"\nZONE I=64, F=POINT\n" + Pairs, "--column U"),
        ["Tecplot's blocks"] = ("VARIABLES = \"X\", \"U\"\nZONE I=64, DATAPACKING=BLOCK\n" + Wrapped([.. X, .. U]), ""),
        ["wrapped lines"] = (Wrapped(U), $"{Periodic} --layout wrapped"),
        ["a row of units"] = ("x,rho\nm,kg/m3\n" + Lines((x, u) => $"{x},{u}"), "--column rho"),
        ["a constant column first"] = (Lines((x, u) => $"0.5,{x},{u}"), ""),
        ["settings beside the data"] =
            (string.Concat(X.Select((x, i) => $"{(i < 3 ? $"Setting,{i + 5}" : ",")},{x},{U[i]}\n")), ""),
        ["a missing row"] = (string.Join('\n', Pairs.Split('\n').Where((_, i) => i != 40)), ""),
        ["uneven and falling x"] =
            (string.Concat(Enumerable.Range(0, 90).Select(i => 1 - i / 45.0 + 0.003 * Math.Sin(i)).Select(Pair)), ""),
    };

    public static TheoryData<string> Kinds => [.. Files.Keys];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void TheOneJumpIsFound(string kind) =>
        AssertJumps(Of(Files[kind].Text, $"detect - --format json {Files[kind].Options}"), 1);

    [Theory]
    [InlineData("a missing row", "missing")]
    [InlineData("wrapped lines", "--layout wrapped")]
    [InlineData("a count first", "--header no")]
    public void AGuessComesWithANote(string kind, string note) =>
        Assert.Contains(note, Of(Files[kind].Text, kind == "a missing row" ? "detect -" : $"detect - {Periodic}").Error);

    [Fact]
    public void BlocksAreSnapshots() =>
        AssertJumps(Of($"# t = 0\n{Pairs}\n\n# t = 1\n{Pairs}", "detect - --format json"), 2);

    [Fact]
    public void RowsMayBeTheSeriesAndAHeaderAnyDictLiteral()
    {
        byte[] header = "{\"shape\":(5,64),'fortran_order':True,'descr':'<f8'}\n"u8.ToArray();
        byte[] file =
        [
            0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. header,
            .. U.SelectMany(u => Enumerable.Repeat(u, 5)).SelectMany(BitConverter.GetBytes),
        ];
        AssertJumps(Of(file, $"detect - --format json --layout rows {Periodic}"), 5);
    }

    [Theory]
    [InlineData("")]
    [InlineData("--nodes 3")]
    public void RepeatedXIsAMeshOfElements(string options)
    {
        string nodes = string.Concat(from e in Enumerable.Range(0, 50)
                                     from j in Enumerable.Range(0, 3)
                                     let x = (e + j / 2.0) / 25 - 1
                                     select $"{x} {Sawtooth(x + (1 - j) * 1e-9)}\n");
        ToolRun run = Of(nodes, $"detect - --format json {options}");
        AssertJumps(run, 1);
        Assert.Equal(16, run.Edges[0].GetProperty("element").GetInt32());
    }

    [Fact]
    public void CellCentresRoundedXAndTimeStampsServeAsX()
    {
        Assert.Equal(0, Of(Lines((x, u) => $"{x + 1 / 64.0} {u}"), "detect - --domain -1 1").Code);
        Assert.Contains(
            "grid",
            Of(string.Concat(Enumerable.Range(0, 4096).Select(i => $"{i / 4096.0:F4} {i / 2048}\n")), "detect -").Error);
        string stamped = Lines((x, u) => $"{new DateTime(2024, 3, 1).AddMinutes(32 * (x + 1)):s},{u}");
        Assert.Contains("2024-03-01T00:20:30", Of("time,u\n" + stamped, "detect -").Output);
    }

    [Theory]
    [InlineData("k,c\n0,\n1,\n2,\n3,\n", "--basis chebyshev", 1, "no column of values")]
    [InlineData("x,u\n0,\n1,2\n2,3\n", "", 1, "only 2 value(s) in u")]
    [InlineData("", "--min-jump 0,5", 2, "the decimal mark is a point")]
    [InlineData("", "--max-width -1", 2, "-1")]
    [InlineData("", "--threads 0", 2, "--threads")]
    public void WhatIsWrongIsNamed(string text, string options, int code, string words)
    {
        ToolRun run = Of(text.Length > 0 ? text : Pairs, $"detect - {options}");
        Assert.Equal(code, run.Code);
        Assert.Contains(words, run.Error);
    }

    [Fact]
    public void TheUsageNamesTheToolAndExplainListsCandidates()
    {
        Assert.Contains("hpcedges detect <file>", Of("", "detect --help").Output);
        Assert.Contains("bad sample", Of(Lines((x, u) => $"{x} {(x == 0.5 ? -999 : u)}"), "detect - --explain").Output);
    }

    private static string Pair(double x) => $"{x} {Sawtooth(x)}\n";

    private static string Wrapped(double[] values) =>
        string.Concat(values.Chunk(4).Select(line => string.Join(' ', line) + "\n"));

    private static string Octave(string name, double[] values) =>
        $"# name: {name}\n# type: matrix\n# rows: {values.Length}\n# columns: 1\n {string.Join("\n ", values)}\n\n\n";

    private static void AssertJumps(ToolRun run, int count)
    {
        Assert.Equal(count, run.Edges.Length);
        Assert.All(
            run.Edges,
            edge => Reference.Close(
                [-0.36, 1.5], [edge.GetProperty("location").GetDouble(), edge.GetProperty("jump").GetDouble()], 0.016));
    }
}
