using System.Globalization;
using System.Text.RegularExpressions;

namespace HpcEdges.Cli;

/// <summary>Numbers as C, Fortran, NumPy, MATLAB and spreadsheets write them.</summary>
internal static partial class NumberSyntax
{
    /// <summary>
    /// Puts a line's complex numbers and time stamps into one word each, and its typographic signs
    /// and spaces into ASCII.
    /// </summary>
    public static string Tidy(string line)
    {
        line = System.Text.Ascii.IsValid(line)
            ? line
            : line.Replace('\u2212', '-').Replace('\u2013', '-').Replace('\u00A0', ' ').Replace('\u202F', ' ');
        line = line.Contains('(', StringComparison.Ordinal) ? FortranComplex().Replace(line, "$1+$2j") : line;
        line = TimeStamp.Join(line);
        return line.AsSpan().ContainsAny('i', 'j') ? SpacedComplex().Replace(line, "$1$2") : line;
    }

    /// <summary>A finite number, or NaN. Anything else is an error that names the cell.</summary>
    public static (double Real, double Imaginary) Parse(Line line, int index, string cell, bool decimalComma) =>
        TryParse(cell, decimalComma, out double re, out double im) is { } fault
            ? throw new UserError($"line {line.Number}, column {index + 1}: {fault}.")
            : (re, im);

    /// <summary>Returns why the cell is neither a finite number nor NaN, or else null.</summary>
    public static string? TryParse(string cell, bool decimalComma, out double real, out double imaginary)
    {
        string? fault = !TryParseComplex(cell, decimalComma, out real, out imaginary)
                ? (TimeStamp.HasShortYear(cell) ? "is a date with a short year; write it as 2024-03-01" : "is not a number")
            : decimalComma && cell.Contains('.') ? "has a point, but the decimal mark is a comma"
            : double.IsInfinity(real) || double.IsInfinity(imaginary) ? "is not a finite number"
            : null;
        return fault is null ? null : $"'{Text.Excerpt(cell)}' {fault}";
    }

    /// <summary>As R, spreadsheets and databases write a missing value.</summary>
    public static bool IsGap(string cell) =>
        cell.Length == 0
            || (cell[^1] > '9'
                && cell.ToUpperInvariant() is "NA" or "N/A" or "#N/A" or "#NV" or "<NA>" or "NULL" or "NONE" or "NAT");

    /// <summary>NaN and infinity parse, so that the caller can say what is wrong with them.</summary>
    private static bool TryParseComplex(ReadOnlySpan<char> cell, bool decimalComma, out double real, out double imaginary)
    {
        imaginary = 0;
        cell = cell is ['(', .. var inner, ')'] && inner is [.., 'i' or 'j'] ? inner.Trim() : cell;
        if (cell is not [.. var body, 'i' or 'j' or 'I' or 'J'])
        {
            return TryParseReal(cell, decimalComma, out real);
        }

        int split = body.Length - 1;
        while (split > 0 && !(body[split] is '+' or '-' && body[split - 1] is not ('e' or 'E' or 'd' or 'D' or '+')))
        {
            split--;
        }

        real = 0;
        ReadOnlySpan<char> second = body[Math.Max(split, 0)..];
        return (split <= 0 || TryParseReal(body[..split], decimalComma, out real))
            && TryParseReal(second is ['+', '-' or '+', ..] ? second[1..] : second, decimalComma, out imaginary);
    }

    /// <summary>Whether a cell is a number or stands where one failed, as opposed to being a word.</summary>
    public static bool LooksNumeric(ReadOnlySpan<char> cell) => NumberStart().IsMatch(cell);

    private static bool TryParseReal(ReadOnlySpan<char> text, bool decimalComma, out double value)
    {
        if (decimalComma || text.ContainsAny('d', 'D'))
        {
            text = text.ToString().Replace(decimalComma ? ',' : '.', '.').Replace('d', 'e').Replace('D', 'e');
        }

        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        // Fortran drops the letter from an exponent of three digits.
        value = text.TrimStart("+-").Equals("inf", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity : 0;
        return value > 0
            || (BareExponent().IsMatch(text)
                && double.TryParse(
                    $"{text[..^4]}e{text[^4..]}", NumberStyles.Float, CultureInfo.InvariantCulture, out value));
    }

    [GeneratedRegex(
        @"\(\s*([-+]?[0-9]*\.[0-9eEdD+-]*)\s*,\s*([-+]?[0-9]*\.[0-9eEdD+-]*)\s*\)", RegexOptions.NonBacktracking)]
    private static partial Regex FortranComplex();

    [GeneratedRegex(@"(?<=[0-9.])(?> *)([-+])(?> +)((?>[0-9.,]+)(?:[eEdD][-+]?[0-9]{1,3})?[ij])\b")]
    private static partial Regex SpacedComplex();

    [GeneratedRegex(@"^[-+]?[0-9]*\.[0-9]+[-+][0-9]{3}$")]
    private static partial Regex BareExponent();

    [GeneratedRegex(
        @"^(?>[\s""'(\[]*)(?:[-+]?[.,]?[0-9]|[-+]?(?:nan|inf|infinity|n/?a|null|none)(?:$|[\s,;""])"
            + @"|#(?:N/A|DIV/0!|VALUE!|NUM!|REF!|NAME\?|NULL!|NV|WERT!|ZAHL!)|\*{3,}\s*$)",
        RegexOptions.IgnoreCase)]
    private static partial Regex NumberStart();
}
