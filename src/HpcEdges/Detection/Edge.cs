using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>One jump, in the series' own coordinates.</summary>
/// <param name="Location">Where it is; in [a, b) for a periodic series.</param>
/// <param name="Jump">f(x+) - f(x-), or its real part.</param>
/// <param name="JumpImaginary">The imaginary part of the jump; 0 for a real series.</param>
/// <param name="LocationError">The standard error of the location.</param>
/// <param name="JumpError">The standard error of the jump, or of each of its parts.</param>
/// <param name="Derivative">0 for a jump in the value; 1 or 2 for a jump in that derivative.</param>
[StructLayout(LayoutKind.Sequential)]
public readonly record struct Edge(double Location, double Jump, double JumpImaginary, double LocationError, double JumpError, int Derivative = 0);

/// <summary>How far the edges of one series can be trusted.</summary>
/// <param name="NoiseLevel">The root mean square, as a function of x, of white noise as strong as what the fit left.</param>
/// <param name="Residual">The part of the fitted modes that the fit left, from 0 to 1.</param>
/// <param name="FirstMode">The lowest mode that was fitted.</param>
/// <param name="LastMode">The highest mode that was fitted.</param>
/// <param name="IsConclusive">
/// False if the data is too coarse or too noisy to decide: then there may be edges that were not reported.
/// </param>
public readonly record struct Diagnostics(double NoiseLevel, double Residual, int FirstMode, int LastMode, bool IsConclusive);
