namespace HpcEdges.Build;

/// <summary>
/// Writes the Fortran module that mirrors hpcedges.h. Fortran has one name space and ignores case, so each struct's name
/// ends in _t. Every struct starts from zeros, and a pointer that is left out of a call is null.
/// </summary>
internal static class FortranBindings
{
    public static string Write(
        string notice, (string Name, string Value)[] constants, (string Name, Declaration[] Fields)[] structs,
        (string Name, Declaration[] Parameters)[] functions)
    {
        List<string> lines =
            [$"! {notice}", "module hpcedges_c", "    use, intrinsic :: iso_c_binding", "    implicit none", ""];
        lines.AddRange(constants.Select(each => $"    integer, parameter :: HPCEDGES_{each.Name} = {each.Value}"));
        foreach ((string name, Declaration[] fields) in structs)
        {
            lines.AddRange(["", $"    type, bind(c) :: {name}_t", .. fields.Select(Field), "    end type"]);
        }

        lines.AddRange(["", "    interface"]);
        lines.AddRange(Function("abi_version", "integer(c_int32_t)", []));
        lines.AddRange([.. Function("last_error", "type(c_ptr)", []), .. Function("core_name", "type(c_ptr)", [])]);
        lines.AddRange(functions.SelectMany(each => Function(each.Name, "integer(c_int32_t)", each.Parameters)));
        return string.Join('\n', [.. lines, "    end interface", "end module hpcedges_c", ""]);
    }

    private static string[] Function(string name, string result, Declaration[] parameters) =>
    [
        $"        {result} function hpcedges_{name}( &",
        .. parameters.Chunk(6).Select((some, i) =>
            $"                {(i > 0 ? ", " : "")}{string.Join(", ", some.Select(each => each.Name))} &"),
        "                ) bind(c)",
        "            import",
        .. parameters.Select((each, i) => $"            {Parameter(each, parameters.ElementAtOrDefault(i + 1))}"),
        "        end function",
    ];

    private static string Field(Declaration field)
    {
        string type = field.Stars > 0 ? "type(c_ptr)" : TypeOf(field);
        string zero = type switch
        {
            "type(c_ptr)" => "c_null_ptr",
            "type(c_funptr)" => "c_null_funptr",
            _ => type.StartsWith("type(", StringComparison.Ordinal) ? $"{field.Type}_t()" : "0",
        };
        return $"        {type} :: {field.Name}{(field.Length is null ? "" : $"({field.Length})")} = {zero}";
    }

    /// <summary>A pointer is to an array if its size follows it, or if it is to numbers that are only read.</summary>
    private static string Parameter(Declaration parameter, Declaration? next)
    {
        string type = parameter.Stars == 2 ? "type(c_ptr)" : TypeOf(parameter);
        if (parameter.Stars == 0 || (parameter.Stars == 1 && type == "type(c_ptr)"))
        {
            return $"{type}, value :: {parameter.Name}";
        }

        bool isOwnStruct = type.StartsWith("type(hpcedges", StringComparison.Ordinal);
        string[] sizes = isOwnStruct ? ["capacity"] : ["capacity", "length", "count"];
        bool isArray = (next is { Stars: 0 } && sizes.Any(size => next.Name.EndsWith(size, StringComparison.Ordinal)))
            || (parameter is { IsConst: true, Stars: 1 } && !isOwnStruct);
        string intent = parameter is { IsConst: true, Stars: 1 } ? "in" : "inout";
        return $"{type}, intent({intent}), optional :: {parameter.Name}{(isArray ? "(*)" : "")}";
    }

    private static string TypeOf(Declaration declaration) => declaration.Type switch
    {
        "double" => "real(c_double)",
        "int32_t" or "int64_t" => $"integer(c_{declaration.Type})",
        "char" => "character(kind=c_char)",
        "void" or "hpcedges_plan" or "hpcedges_function" => "type(c_ptr)",
        "hpcedges_progress" or "hpcedges_sigma" => "type(c_funptr)",
        _ => $"type({declaration.Type}_t)",
    };
}
