using System.Globalization;

namespace HpcEdges.Cli;

/// <summary>Numbers and times as people read them: with the digits that mean something.</summary>
internal static class Rounding
{
    private const int MostDigits = 15;

    /// <summary>To the second digit of its error, which is how far the error is shown. In full if that is 0.</summary>
    public static Shown ToError(double value, double error)
    {
        if (!(error > 0 && double.IsFinite(error + value)) || value == 0)
        {
            return ToDigits(value, 13);
        }

        int size = ExponentOf(value), last = Math.Max(ExponentOf(error) - 1, size + 1 - MostDigits);
        double unit = Math.Pow(10, last), rounded = Math.Round(value / unit) * unit + 0.0;
        bool isPlain = size is >= -4 and < MostDigits || (rounded == 0 && last >= -6);
        string decimals = new('0', Math.Max(size - last, 0));
        return !double.IsFinite(rounded) ? ToDigits(value, 13)
            : isPlain ? new(value, rounded.ToString($"F{Math.Max(-last, 0)}", CultureInfo.InvariantCulture))
            : rounded == 0 ? new(value, "0")
            : new(value, rounded.ToString($"0.{decimals}e+00", CultureInfo.InvariantCulture));
    }

    public static Shown ToDigits(double value, int digits) =>
        new(value, double.IsNaN(value) ? "-" : value.ToString($"g{digits}", CultureInfo.InvariantCulture));

    /// <summary>A place along x, which is a time if x was. An error of 0 is not known.</summary>
    public static Shown Place(double x, double error, TimeKind time) => time == TimeKind.None
        ? (error > 0 ? ToError(x, error) : ToDigits(x, 7))
        : new(x, Stamp(x, time, error > 0 ? Math.Clamp(1 - ExponentOf(error), 0, 6) : 3));

    /// <summary>In ISO form, without the zeros at the end of its fraction.</summary>
    public static string Stamp(double seconds, TimeKind time, int decimals = 3)
    {
        double whole = Math.Floor(seconds), fraction = Math.Round(seconds - whole, decimals);
        long ticks = (long)whole * TimeSpan.TicksPerSecond + (long)Math.Round(fraction * TimeSpan.TicksPerSecond);
        DateTime moment = new(Math.Clamp(DateTime.UnixEpoch.Ticks + ticks, 0, DateTime.MaxValue.Ticks));
        string day = time == TimeKind.Date ? "yyyy-MM-dd'T'" : "";
        return moment.ToString($"{day}HH:mm:ss.FFFFFF", CultureInfo.InvariantCulture);
    }

    private static int ExponentOf(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));
}
