namespace HpcEdges.Cli;

/// <summary>Finds the variables of a flow in an archive, by the names that were given or by their usual ones.</summary>
internal sealed class FlowNames(ArrayArchive archive, IReadOnlyDictionary<string, string?> given)
{
    // In lower case, without spaces or marks. A vector's parts are its name with x, y, z or 1, 2, 3.
    private static readonly Dictionary<string, string[]> Usual = new()
    {
        ["density"] = ["density", "rho", "dens", "den", "d"],
        ["pressure"] = ["pressure", "p", "pres", "press", "prs", "staticpressure"],
        ["energy"] = ["energy", "totalenergy", "rhoe", "e", "ener", "etot", "energystagnationdensity", "energydensity"],
        ["velocity"] = ["velocity", "u", "vel", "v"],
        ["momentum"] = ["momentum", "rhou", "mom", "rhov", "m"],
        ["gamma"] = ["gamma"],
        ["cells"] = ["cells", "triangles", "connectivity", "elements", "tetrahedra"],
    };

    private static readonly Dictionary<string, string[][]> Letters = new()
    {
        ["velocity"] = [["u", "v", "w"]],
        ["momentum"] = [["rhou", "rhov", "rhow"]],
        ["x"] = [["x", "y", "z"], ["x1", "x2", "x3"], ["xc", "yc", "zc"], ["coordinatex", "coordinatey", "coordinatez"]],
    };

    /// <summary>The variable whose group the others are sought in first.</summary>
    public NamedArray? Anchor { get; set; }

    public bool IsGiven(string role) => given.GetValueOrDefault(role) is not null;

    /// <summary>The arrays for a role such as "density": one, or the parts of a vector, or none.</summary>
    public NamedArray[] Find(string role)
    {
        if (given.GetValueOrDefault(role) is { } names)
        {
            return [.. names.Split(',').Select(name => archive.Find(name, $"--{role}"))];
        }

        string[] stems = Usual.GetValueOrDefault(role) ?? ["points", "coordinates", "nodes"];
        IEnumerable<string[]> spellings = stems.Select(stem => new[] { stem });
        if (Letters.TryGetValue(role, out string[][]? letters))
        {
            string[] Parts(string marks, Func<char, string> name) => [.. marks.Select(name)];
            spellings =
            [
                [stems[0]],
                .. stems.SelectMany(stem => new[] { Parts("xyz", c => stem + c), Parts("123", c => stem + c) }),
                .. stems.Select(stem => Parts("xyz", c => c + stem)), .. letters, .. spellings,
            ];
        }

        return spellings
            .Select(keys => keys.Select(Named).TakeWhile(array => array is not null).OfType<NamedArray>().ToArray())
            .FirstOrDefault(parts => parts.Length > 0) ?? [];
    }

    public NamedArray[] Require(string role) => Find(role) is { Length: > 0 } found
        ? found
        : throw UserError.Usage($"The file has no {role} by a usual name. Pick with --{role} from: {archive.Listing}.");

    private static string KeyOf(NamedArray array) =>
        string.Concat(array.ShortName.ToLowerInvariant().Where(char.IsLetterOrDigit));

    private NamedArray? Named(string key)
    {
        NamedArray[] named = Array.FindAll(archive.Arrays, array => array.Shape is not null && KeyOf(array) == key);
        named = Anchor is null ? named : archive.Beside(Anchor, named);
        return named.Length <= 1
            ? named.FirstOrDefault()
            : throw UserError.Usage(
                $"The file has several arrays called {key}. Name one, as with --density, from: {archive.Listing}.");
    }
}
