using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>One jump or front, in the series' own coordinates.</summary>
/// <param name="Location">Where it is; in [a, b) for a periodic series.</param>
/// <param name="Jump">f(x+) - f(x-), or its real part.</param>
/// <param name="JumpImaginary">The imaginary part of the jump; 0 for a real series.</param>
/// <param name="LocationError">The standard error of the location.</param>
/// <param name="JumpError">The standard error of the jump, or of each of its parts.</param>
/// <param name="Derivative">0 for a jump in the value; 1 or 2 for a jump in that derivative.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Edge(
    double Location, double Jump, double JumpImaginary, double LocationError, double JumpError, int Derivative = 0)
{
    /// <summary>The distance over which the function rises from 10% to 90% of the jump; 0 for a true jump.</summary>
    public double Width { get; init; }

    /// <summary>
    /// The standard error of the width. For a true jump, it shows how narrow a front would look the same.
    /// </summary>
    public double WidthError { get; init; }

    /// <summary>The index of the element that holds it, if it was found on a mesh of elements.</summary>
    public int? Element { get; init; }

    internal double Size => JumpImaginary == 0 ? Math.Abs(Jump) : double.Hypot(Jump, JumpImaginary);
}

/// <summary>How far the edges of one series can be trusted.</summary>
/// <param name="NoiseLevel">
/// The root mean square, as a function of x, of white noise as strong as what the fit left.
/// </param>
/// <param name="Residual">The part of the fitted modes that the fit left, from 0 to 1.</param>
/// <param name="FirstMode">The lowest mode that was fitted; 0 if the values themselves were.</param>
/// <param name="LastMode">The highest mode that was fitted.</param>
/// <param name="IsConclusive">
/// True if the edges account for everything that stands out from the noise, and no other reading fits as well.
/// </param>
public readonly record struct Diagnostics(
    double NoiseLevel, double Residual, int FirstMode, int LastMode, bool IsConclusive)
{
    /// <summary>Why the answer is not conclusive.</summary>
    public Doubt Reason { get; init; }

    /// <summary>Where the doubt lies; null if there is none, or if it concerns the whole series.</summary>
    public double? Place { get; init; }

    /// <summary>
    /// About the smallest lone jump that would have been found under this noise.
    /// Wide fronts and close neighbours need more.
    /// </summary>
    public double SmallestJump { get; init; }

    /// <summary>The reason in words, and what to do; empty if the answer is conclusive.</summary>
    public string Advice => Explanations.Of(Reason);

    /// <summary>The first doubt stands.</summary>
    internal Diagnostics Doubting(Doubt reason, double? place = null) =>
        IsConclusive && reason != Doubt.None ? this with { IsConclusive = false, Reason = reason, Place = place } : this;
}
