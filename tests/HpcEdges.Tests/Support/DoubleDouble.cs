namespace HpcEdges.Tests;

/// <summary>About 32 digits, for reference values.</summary>
internal readonly record struct DoubleDouble(double High, double Low = 0)
{
    public static readonly DoubleDouble Pi = new(Math.PI, 1.2246467991473532e-16);

    public static implicit operator DoubleDouble(double value) => new(value);

    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble high = Sum(a.High, b.High);
        return Sum(high.High, high.Low + a.Low + b.Low);
    }

    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        return Sum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + a.High * b.Low + a.Low * b.High);
    }

    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double first = a.High / b.High;
        return Sum(first, (a - b * first).High / b.High);
    }

    /// <summary>By Taylor's series, of an angle in turns.</summary>
    public static (DoubleDouble Cos, DoubleDouble Sin) CosSin(DoubleDouble turns)
    {
        DoubleDouble angle = (turns - Math.Round(turns.High)) * Pi * 2, term = 1, cos = 0, sin = 0;
        for (int n = 0; n < 60; n += 2)
        {
            cos += term;
            sin += term = term * angle / (n + 1);
            term = term * angle / -(n + 2.0);
        }

        return (cos, sin);
    }

    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b, part = sum - a;
        return new(sum, a - (sum - part) + (b - part));
    }
}
