using System.CommandLine;
using System.Globalization;

namespace HpcEdges.Cli;

internal sealed class DetectShocksCommand : FlowCommand
{
    private const double Air = 1.4;

    private readonly Option<double?> minMach = CommonOptions.Number("--min-mach", "Leave out weaker shocks.");

    public DetectShocksCommand(Terminal terminal)
        : base("detect-shocks", "Finds the shocks and contacts of a gas flow in one to three dimensions.", terminal)
    {
        AddArray("density", "The density.");
        AddArray("velocity", "The velocity: one array, or its parts as U,V.");
        AddArray("pressure", "The pressure.");
        AddArray("momentum", "The momentum, in place of the velocity.");
        AddArray("energy", "The total energy in a unit of volume, in place of the pressure.");
        AddArray("gamma", "The ratio of specific heats: a number or an array; 1.4 if there is none.");
        Add(minMach);
    }

    protected override bool IsGas => true;

    protected override NamedArray FirstVariable(ArrayArchive archive, FlowNames names) => names.Require("density")[0];

    protected override FrontSet Detect(
        ParseResult parsed, FlowFile flow, FlowNames names, FlowOptions options, RunOptions run)
    {
        // An energy beside a velocity may be the internal one, so it is taken only if it is named.
        bool hasMomentum = names.Find("momentum").Length > 0;
        bool isConserved = !names.IsGiven("pressure")
            && (names.IsGiven("energy") || (hasMomentum && names.Find("pressure").Length == 0));
        bool usesMomentum = hasMomentum && !names.IsGiven("velocity")
            && (isConserved || names.IsGiven("momentum") || names.Find("velocity").Length == 0);
        (string moving, string last) = (usesMomentum ? "momentum" : "velocity", isConserved ? "energy" : "pressure");
        (NamedArray[] parts, NamedArray scalar) = (names.Require(moving), names.Require(last)[0]);
        Strided[] vector = flow.Vector(parts, moving);
        if (usesMomentum != isConserved)
        {
            vector = Array.ConvertAll(vector, part => Converted(part, flow.First, toMomentum: isConserved));
        }

        (double gamma, Strided? gammas) = GammaOf(parsed, flow, names);
        string partNames = string.Join(", ", vector.Select(part => part.Name).Distinct());
        Terminal.Note(
            $"the density is {flow.First.Name}, the {moving} {partNames}, "
                + $"the {last} {scalar.Name}, and gamma {gammas?.Name ?? Rounding.ToDigits(gamma, 6).Text}.");
        Flow gas = new()
        {
            Density = flow.ArrayOf(flow.First),
            VelocityX = flow.ArrayOf(vector[0]),
            VelocityY = vector.Length > 1 ? flow.ArrayOf(vector[1]) : default,
            VelocityZ = vector.Length > 2 ? flow.ArrayOf(vector[2]) : default,
            Pressure = flow.ArrayOf(flow.Variable(scalar)),
            Gamma = gamma,
            GammaField = gammas is null ? default : flow.ArrayOf(gammas),
            IsConserved = isConserved,
        };
        options = UserError.AsUsage(() => options with { MinMach = parsed.GetValue(minMach) });
        return new FlowPlan(flow.Mesh).DetectShocks(gas, null, options, run);
    }

    private static Strided Converted(Strided part, Strided density, bool toMomentum) => Strided.Of(
        part.Name, [.. part.Dense().Zip(density.Dense(), (value, rho) => toMomentum ? value * rho : value / rho)],
        part.Shape);

    private static (double Number, Strided? Field) GammaOf(ParseResult parsed, FlowFile flow, FlowNames names)
    {
        string? text = parsed.GetValue<string>("--gamma");
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double given))
        {
            return (given, null);
        }

        return names.Find("gamma") is not [var array, ..] ? (Air, null)
            : array.Shape?.All(length => length == 1) is true ? (array.Read()[0], null)
            : (Air, flow.Variable(array));
    }
}
