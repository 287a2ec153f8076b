using System.CommandLine;

namespace HpcEdges.Cli;

/// <summary>The options of detection that `detect` and `reconstruct` share.</summary>
internal sealed class SearchOptions
{
    private readonly ConcentrationOptions concentration = new();
    private readonly Option<double?> noiseLevel = CommonOptions.Number(
        "--noise-level", "The root mean square of the noise, if known.");
    private readonly Option<double?> minJump = CommonOptions.Number("--min-jump", "Leave out smaller jumps.");
    private readonly Option<int?> maxEdges = new("--max-edges")
    {
        Description = "Report only this many of the largest jumps.",
    };
    private readonly Option<double?> maxWidth =
        CommonOptions.Number(
            "--max-width",
            "The widest front to report; 0 for true jumps alone. "
                + "[default: the largest of 1/30 of the domain, 6 cells and sqrt(n) cells; 0 for coefficients]");

    public Option[] All => [noiseLevel, minJump, maxEdges, maxWidth, .. concentration.All];

    public DetectionOptions Read(ParseResult parsed)
    {
        DetectionOptions options = UserError.AsUsage(() => new DetectionOptions
        {
            NoiseLevel = parsed.GetValue(noiseLevel) ?? 0,
            MinJump = parsed.GetValue(minJump) ?? 0,
            MaxEdges = parsed.GetValue(maxEdges),
            MaxWidth = parsed.GetValue(maxWidth),
            Factor = concentration.Factor(parsed),
            Enhancement = concentration.Enhancement(parsed),
        });
        bool usesJumpFunction = options.Factor is not null || options.Enhancement is not null;
        return usesJumpFunction && (options.NoiseLevel > 0 || options.MaxWidth > 0)
            ? throw UserError.Usage("--factor, -p and -J take no --noise-level or --max-width.")
            : options;
    }
}
