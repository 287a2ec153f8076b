using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace HpcEdges;

/// <summary>Argument checks. Every message names the argument, and the index where there is one.</summary>
internal static class Check
{
    [DoesNotReturn]
    public static void Fail(string name, FormattableString message) =>
        throw new ArgumentException(message.ToString(CultureInfo.InvariantCulture), name);

    [DoesNotReturn]
    public static void Fail(string name, FormattableString cause, FormattableString rule) =>
        throw new ArgumentException($"{FormattableString.Invariant(cause)} {FormattableString.Invariant(rule)}", name);

    public static int InRange(long value, long least, long most, string name) =>
        value >= least && value <= most
            ? (int)value
            : throw new ArgumentOutOfRangeException(
                name, FormattableString.Invariant($"{name} is {value}; it must be from {least} to {most}."));

    public static double Above(double value, double bound, string name) =>
        value > bound && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name, FormattableString.Invariant($"{name} is {value}; it must be finite and above {bound}."));

    public static int FirstNotFinite(ReadOnlySpan<double> values) =>
        KernelSet.Current.FirstOutside(values, double.NegativeInfinity, double.PositiveInfinity);

    /// <summary><paramref name="width"/> is 2 for complex values, whose index is then that of the pair.</summary>
    public static void Finite(ReadOnlySpan<double> values, string name, int width = 1)
    {
        int bad = FirstNotFinite(values);
        if (bad >= 0)
        {
            Fail(name, $"{name}[{bad / width}] is {values[bad]}; every value must be finite.");
        }
    }

    public static void NoOverflow(ReadOnlySpan<double> results, string name)
    {
        if (FirstNotFinite(results) >= 0)
        {
            Overflow(name);
        }
    }

    [DoesNotReturn]
    public static void Overflow(string name) =>
        Fail(name, $"The result overflows: {name} are too large for this basis and domain. Scale them down.");

    public static void Holds(int length, long needed, string name)
    {
        if (length < needed)
        {
            Fail(name, $"{name} holds {length} values, but {needed} are needed.");
        }
    }

    public static void Apart(
        ReadOnlySpan<double> input, string inputName, ReadOnlySpan<double> output, bool inPlaceAllowed = false)
    {
        if (input.Overlaps(output, out int offset) && !(inPlaceAllowed && offset == 0))
        {
            Fail(
                "output",
                $"output overlaps {inputName}{(inPlaceAllowed ? " without being exactly the same memory" : "")}.");
        }
    }
}
