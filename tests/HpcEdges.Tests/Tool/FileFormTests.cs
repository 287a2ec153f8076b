using System.Text;
using static HpcEdges.Tests.ToolRun;

namespace HpcEdges.Tests;

[Trait("Level", "Best")]
public class FileFormTests
{
    private const string Detect = "detect - --format json ", Periodic = "--grid periodic --domain -1 1";
    private static readonly string Column = Lines((_, u) => $"{u}"), Pairs = Lines((x, u) => $"{x},{u}");

    private static readonly Dictionary<string, (string Text, string Options)> Forms = new()
    {
        ["one row with commas"] = (string.Join(',', U), Periodic),
        ["one row with spaces"] = (string.Join("  ", U), Periodic),
        ["a list in brackets"] = ($"[{string.Join(", ", U)}]", Periodic),
        ["x and u rows"] = ($"{string.Join(' ', X)}\n{string.Join(' ', U)}", ""),
        ["x and u, which give the grid"] = (Pairs, ""),
        ["x and u, which agree with the options"] = (Pairs, Periodic),
        ["x rounded to three decimals"] = (Lines((x, u) => $"{x:F3} {u}"), ""),
        ["falling x"] = (string.Join('\n', Pairs.Split('\n').Reverse()), ""),
        ["a repeated end point"] = ($"{Pairs}1,{U[0]}", ""),
        ["a repeated end point on a given grid"] = ($"{Pairs}1,{U[0]}", Periodic),
        ["semicolons"] = (Lines((x, u) => $"{x};{u}"), ""),
        ["tabs"] = (Lines((x, u) => $"{x}\t{u}"), ""),
        ["aligned columns"] = (Lines((x, u) => $"  {x,12:F6}{u,12:F6} "), ""),
        ["quoted cells"] = ("\"x\",\"u, in m\"\n" + Lines((x, u) => $"\"{x}\",\"{u}\""), ""),
        ["trailing separators"] = (Lines((x, u) => $"{x},{u},,"), ""),
        ["decimal commas with semicolons"] = ("sep=;\nx;u\n" + Lines((x, u) => $"{x};{u}").Replace('.', ','), ""),
        ["decimal commas with spaces"] = (Lines((x, u) => $"{x} {u}").Replace('.', ','), ""),
        ["decimal commas in quotes"] = (Lines((x, u) => $"\"{x}\",\"{u}\"").Replace('.', ','), ""),
        ["decimal commas in one column"] = (Column.Replace('.', ','), Periodic),
        ["Fortran exponents"] = (Lines((_, u) => $" {u:0.000000E+00}").Replace('E', 'D'), Periodic),
        ["Fortran's bare exponent"] = (Lines((_, u) => $"{u:0.000000E+000}").Replace("E", ""), Periodic),
        ["a typographic minus"] = (Lines((x, u) => $"{x}\u00A0{u}").Replace('-', '\u2212'), ""),
        ["Windows line ends"] = (Pairs.Replace("\n", "\r\n") + "\x1A", ""),
        ["old Mac line ends"] = (Pairs.Replace('\n', '\r'), ""),
        ["comments and blank rows"] =
            ("# run 7, t = 0.5\n\n% more\n" + Lines((x, u) => $"{x} {u}  # fine", "\n\n! note\n"), ""),
        ["empty spreadsheet rows"] = ("x,u\n,\n" + Lines((x, u) => $"{x},{u}", "\n,\n"), ""),
        ["a title above a header"] = ("Burgers, 64 points, t = 0.5\n\nx,u\n" + Pairs, ""),
        ["a title that starts with a number"] = ("2024 results\nu\n" + Column, Periodic),
        ["a row of units"] = ("x,u\n[m],[m/s]\n" + Pairs, "--column u"),
        ["a pandas index"] = (",x,u\n" + Lines((x, u) => $"{(x + 1) * 32},{x},{u}"), ""),
        ["R's row names"] = ("\"x\" \"u\"\n" + Lines((x, u) => $"\"{(x + 1) * 32 + 1}\" {x} {u}"), ""),
        ["a temperature"] = ("z,T\n" + Pairs, ""),
        ["a column by name"] = ("p;x;u\n" + Lines((x, u) => $"7;{x};{u}"), "--column u"),
        ["a column named in a comment"] = ("# x p u\n" + Lines((x, u) => $"{x} 7 {u}"), "--column u"),
        ["a column by number"] = (Lines((_, u) => $"7 {u} 8"), Periodic + " --column 2"),
        ["a column of remarks, and an empty one"] =
            ("x,remark,u,spare\n" + Lines((x, u) => $"{x},{(x < 0 ? "checked" : "")},{u},"), "--column u"),
    };

    private static readonly Dictionary<string, (string Text, string Options)> Refusals = new()
    {
        ["line 2, column 2: the cell is missing"] = ("0.1 0.5\n0.2\n0.3 0.2\n0.4 0.1\n", Periodic),
        ["line 2: has more cells than line 1"] = ("0.1,0.5\n0.2,0.6,0.7\n0.3,0.1\n", Periodic),
        ["line 3, column 2: the cell is missing, and"] = ("0.1,0.5\n0.2,0.6\n0.3\n0.4,0.1\n", Periodic),
        ["value 3 of column 1 is missing, but none of the coefficients"] = ("0.5\n0.1\nNA\n0.3\n0.9", "--basis legendre"),
        ["line 1, column 1: 'NaN' is not a finite number"] = ("NaN\n" + Column, Periodic),
        ["line 1, column 1: '1.2.3' is not a number"] = ("1.2.3\n" + Column, Periodic),
        ["line 65, column 1: '#DIV/0!' is not a number"] = (Column + "#DIV/0!", Periodic),
        ["line 65, column 1: 'Total' is not a number"] = (Column + "Total", Periodic),
        ["line 65, column 1: '1e999' is not a finite"] = (Column + "1e999", Periodic),
        ["line 65, column 1: '5%' is not a number"] = (Column + "5%", Periodic),
        ["one number with a decimal comma or two columns"] = ("1,5\n2,5\n1,7\n3,1\n", Periodic),
        ["a decimal comma or a thousands separator"] = ("1,500;2\n2,250;3\n1,125;4\n3,100;1\n", Periodic),
        ["also has decimal points"] = ("1,500.5;2\n2.5;3\n1.5;4\n3.1;1\n", Periodic),
        ["line 2, column 1: 'about -1' is not a number"] = ("x,u\nabout " + Lines((x, u) => $"{x},{u}"), Periodic),
        ["has no column of values beside x"] = ("x,u\n" + Lines((x, _) => $"{x},"), Periodic),
        ["line 1, column 2: 'unknown' is not a number"] =
            (Lines((x, u) => x == -1 ? "-1,unknown" : $"{x},{u}"), Periodic),
        ["fits no grid"] = (string.Join('\n', Pairs.Split('\n').Where((_, i) => i != 30)), "--grid periodic"),
        ["contradicts --grid chebyshev-gauss"] = (Pairs, "--grid chebyshev-gauss"),
        ["contradicts --domain 0 1"] = (Pairs, "--domain 0 1"),
        ["does not show whether the data is periodic"] = (Lines((x, u) => $"{(x + 1) * 32} {u}"), ""),
        ["--column v names no column"] = ("x,u\n" + Pairs, "--column v"),
        ["--complex needs pairs"] = (Column, Periodic + " --complex"),
        ["holds no numbers"] = ("# nothing\n", Periodic),
        ["holds only 2 value(s)"] = ("1.0\n2.0\n", Periodic),
        ["neither text nor a .npy file"] = ("PK\x03\x04\0\0abc", Periodic),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public static TheoryData<string> RefusalNames => [.. Refusals.Keys];

    private static string Clean => Of(Column, Detect + Periodic).Output;

    [Fact]
    public void TheCleanFileHasItsOneEdge()
    {
        var edge = Assert.Single(Of(Column, Detect + Periodic).Edges);
        Assert.Equal(-0.36, edge.GetProperty("location").GetDouble(), 1 / 64.0);
        Assert.Equal(1.5, edge.GetProperty("jump").GetDouble(), 0.01);
    }

    [Theory]
    [MemberData(nameof(FormNames))]
    public void EachFormGivesTheCleanResult(string name) => IsClean(Of(Forms[name].Text, Detect + Forms[name].Options));

    [Theory]
    [MemberData(nameof(RefusalNames))]
    public void WhatCannotBeReadIsRefusedWithItsCause(string message)
    {
        ToolRun run = Of(Refusals[message].Text, Detect + Refusals[message].Options);
        Assert.Contains(message, run.Error);
        Assert.Equal((1, ""), (run.Code, run.Output));
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void EveryEncodingIsRead(string name, bool marked)
    {
        Encoding encoding = Encoding.GetEncoding(name);
        IsClean(Of(
            [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("x,Größe\n" + Pairs)],
            Detect + "--column Größe"));
    }

    [Fact]
    public void NpyFilesAreReadInEveryLayout()
    {
        IsClean(Of(Npy("<f8", "(64,)", false, U.SelectMany(BitConverter.GetBytes)), Detect + Periodic));
        IsClean(Of(Npy(">f8", "(64, 2)", true, X.Concat(U).SelectMany(v => BitConverter.GetBytes(v).Reverse())), Detect));
        IsClean(Of(Npy("<f8", "(2, 64)", false, X.Concat(U).SelectMany(BitConverter.GetBytes)), Detect));
        Assert.Equal(
            -3,
            Assert.Single(
                Of(
                    Npy("<i2", "(64,)", false, X.SelectMany(x => BitConverter.GetBytes((short)(x < 0 ? 1 : -2)))),
                    Detect + "--grid uniform").Edges)
                .GetProperty("jump")
                .GetDouble(),
            0.05);
        Assert.Equal(
            -1.5,
            Assert.Single(
                Of(
                    Npy("<c8", "(64,)", false, U.SelectMany(u => new[] { 0, (float)-u }).SelectMany(BitConverter.GetBytes)),
                    Detect + Periodic).Edges)
                .GetProperty("jump_imaginary")
                .GetDouble(),
            0.01);
        Assert.Contains(
            "promises 999999999 x 1 values", Of(Npy("<f8", "(999999999,)", false, new byte[8]), Detect + Periodic).Error);
        Assert.Contains(
            "not of one or two axes of integers", Of(Npy("|O", "(4,)", false, new byte[8]), Detect + Periodic).Error);
    }

    [Theory]
    [InlineData("", "{0} {1}", "--complex")]
    [InlineData("re,im\n", "{0},{1}", "")]
    [InlineData("", " ({0:e6}{1:+0.000000e+00;-0.000000e+00}j)", "")]
    [InlineData("", " ({0}+{1}j)", "")]
    [InlineData("", "   {0:F5} {1:+ 0.00000;- 0.00000}i", "")]
    [InlineData("", " ({0:F5},{1:F5})", "")]
    public void ComplexValuesAreReadAsWritten(string header, string format, string options)
    {
        var edge = Assert.Single(
            Of(header + Lines((_, u) => string.Format(null, format, u, -2 * u)), $"{Detect}{Periodic} {options}").Edges);
        Reference.Close(
            [1.5, -3], [edge.GetProperty("jump").GetDouble(), edge.GetProperty("jump_imaginary").GetDouble()], 0.02);
    }

    [Fact]
    public void SeveralColumnsAreABatch()
    {
        var edges = Of("x,a,flat,b\n" + Lines((x, u) => $"{x},{u},1,{-2 * u}"), Detect).Edges;
        Assert.Equal(["a", "b"], edges.Select(edge => edge.GetProperty("series").GetString()));
        Reference.Close([1.5, -3], [.. edges.Select(edge => edge.GetProperty("jump").GetDouble())], 0.02);
    }

    [Theory]
    [InlineData(GridKind.Uniform)]
    [InlineData(GridKind.ChebyshevLobatto)]
    [InlineData(GridKind.ChebyshevGauss)]
    [InlineData(GridKind.LegendreGauss)]
    [InlineData(GridKind.LegendreLobatto)]
    public void AnXColumnGivesEveryGridAndItsDomain(GridKind kind)
    {
        ToolRun run = Of(
            string.Concat(new Grid(kind, 90).GetPoints(new Domain(2, 5)).Select(x => $"{x:F5} {(x > 3 ? x : 0)}\n")),
            Detect);
        Assert.Contains($"{Cli.Names.Of(kind)} grid from 2 to 5.", run.Error);
        Assert.Equal(3, Assert.Single(run.Edges).GetProperty("location").GetDouble(), 0.03);
    }

    [Fact]
    public void CoefficientsAreReadWithOrWithoutModeNumbers()
    {
        double[] c = Reference.Steps(64, (0.25, 2));
        string sawtooth = string.Concat(Enumerable.Range(0, 65).Select(k => $"0 {(k == 0 ? 0 : -1 / (Math.PI * k))}\n"));
        string twoSided = string.Concat(
            Enumerable.Range(-64, 129).Select(k => $"{k} 0 {(k == 0 ? 0 : -1 / (Math.PI * k))}\n"));
        (string Text, string Options, double At)[] cases =
        [
            (string.Join('\n', c), "--basis chebyshev", 0.25),
            (string.Concat(c.Select((value, k) => $"{k} {value}\n")), "--basis chebyshev", 0.25),
            (sawtooth, "--basis fourier", 0),
            (twoSided, "--basis fourier", 0),
        ];
        Assert.All(cases, form => Reference.Close(
            [form.At, 2],
            [.. Of(form.Text, Detect + form.Options).Edges.SelectMany(
                e => new[] { e.GetProperty("location").GetDouble(), e.GetProperty("jump").GetDouble() })],
            1e-10));
    }

    /// <summary>
    /// Damaged copies of every form: each is read or refused, with no crash and no number that is not finite.
    /// </summary>
    [Fact]
    public void FuzzedFilesNeverCrash()
    {
        Random random = new(8);
        byte[][] seeds =
        [
            .. Forms.Values.Concat(Refusals.Values)
                .Select(form => Encoding.UTF8.GetBytes(form.Text[..Math.Min(form.Text.Length, 160)])),
            Npy("<f8", "(3, 4)", true, U[..12].SelectMany(BitConverter.GetBytes)),
            Npy(">c8", "(6,)", false, U[..6].SelectMany(BitConverter.GetBytes)),
        ];
        string[] pieces =
        [
            ",", ";", "\t", " ", "\n", "\"", "-", "e308", "e-320", "j", "(",
            ")", "nan", "#", "\0", "9999999999", ".", "\u00FF",
        ];
        string[] commands =
        [
            "detect - --grid periodic", "detect -", "jump - --basis legendre",
            "reconstruct - --grid uniform", "detect - --basis fourier --complex",
        ];
        int accepted = 0;
        for (int i = 0; i < 20_000; i++)
        {
            List<byte> bytes = [.. seeds[random.Next(seeds.Length)]];
            for (int edits = random.Next(4); edits > 0 && bytes.Count > 0; edits--)
            {
                int at = random.Next(bytes.Count);
                bytes.RemoveRange(at, Math.Min(random.Next(6), bytes.Count - at));
                bytes.InsertRange(
                    at,
                    random.Next(8) == 0
                        ? [(byte)random.Next(256)]
                        : Encoding.Latin1.GetBytes(pieces[random.Next(pieces.Length)]));
            }

            ToolRun run = null!;
            Exception? crash = Record.Exception(
                () => run = Of([.. bytes], commands[i % commands.Length] + " --format json"));
            Assert.True(
                crash is null
                    && (run.Code == 0
                        ? !run.Output.Contains("NaN") && !run.Output.Contains("Infinity")
                        : run.Error.Contains("hpcedges: ")),
                $"{Convert.ToBase64String([.. bytes])}\n{crash}");
            accepted += run.Code == 0 ? 1 : 0;
        }

        Assert.InRange(accepted, 1000, 19_000);
    }

    private static void IsClean(ToolRun run) => Assert.True(run.Output == Clean, run.Error + run.Output);
}
