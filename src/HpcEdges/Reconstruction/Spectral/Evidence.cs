namespace HpcEdges;

/// <summary>Says which correction a spectral fit gives evidence for.</summary>
internal static class Evidence
{
    // On fewer modes, a function's own fine detail cannot be told from noise.
    private const int FewestModesToDenoise = 48;

    // Edges that leave more than this share of the fitted modes' power are a guess at what lies beyond them.
    private const double LeftByEdges = 0.1;

    // A resolved front with detail beside it passes for a filtered jump to about 1% of the modes' size. A solver's
    // shock fits far more closely. This is the square of that share.
    private const double LeftByRinging = 1e-4;

    // Standard errors by which the leading term of the distortion is beyond doubt.
    private const double MeasuredDistortion = 5;

    // This many wavelengths from its edge, a solver's ringing is well below this share of the jump.
    private const double FarWavelengths = 4, DetailShare = 0.05;

    /// <summary>
    /// The full correction changes measured modes, so what it removes must be shown to be a solver's ringing or white
    /// noise. Anything else is the function's own detail. The mild correction only adds the modes that were not measured,
    /// which a jump with damped top modes may not have.
    /// </summary>
    public static Correction Allows(in Findings found, List<Break> breaks, bool isProven, bool isSampled)
    {
        SpectralFit fit = found.Spectral;
        Spectrum data = fit.Data;
        double left = fit.Noise * fit.Noise;
        bool edgesDominate = left < LeftByEdges * data.MeanPower(Math.Clamp(fit.Low, fit.High / 2, fit.High), fit.High);
        bool isDistorted = breaks.Any(b => b.Point.IsDistorted);

        // Samples have borne the edges out already. On modes alone, the terms of a distortion can fit a dozen by chance.
        bool isRinging = isSampled
            ? edgesDominate
            : left < LeftByRinging * data.MeanPower(fit.Low, Math.Max(fit.Low, fit.High))
                && (found.Answer.Diagnostics.IsConclusive || 2 * fit.High >= FewestModesToDenoise);
        bool isNoise = data.Last >= FewestModesToDenoise && fit.Leftover.Reason == Doubt.None;
        bool isShown = (isDistorted && isRinging) || (isNoise && (isSampled || !isDistorted));
        return isProven || isShown || breaks.Any(b => b.Point.IsGiven) ? Correction.Full
            : edgesDominate && !isDistorted ? Correction.Mild
            : Correction.None;
    }

    /// <summary>
    /// A fit may leave out the top modes because of detail that it cannot follow. If the plain edges account for those
    /// modes after all, nothing distorted them, and what is left there is that detail. Distortion that the lower modes
    /// measure stands.
    /// </summary>
    public static bool RefutesDistortion(in SpectralFit fit, List<Break> breaks, double topShareLeft)
    {
        bool isMeasured = breaks.Any(
            b => b.Point.Size(-2) > MeasuredDistortion * b.Point.Error(-2) && b.Point.Size(-2) > 0);
        return fit.High < fit.Data.Last && topShareLeft < LeftByEdges && !isMeasured;
    }

    /// <summary>
    /// What a fit of the lower modes leaves unexplained far from every break is the function's own, and goes
    /// on in the higher ones.
    /// </summary>
    public static bool ShowsDetailElsewhere(in SpectralFit fit, List<Break> breaks)
    {
        if (fit.High == fit.Data.Last || fit.Leftover is not { Reason: Doubt.Unexplained, Angle: double angle })
        {
            return false;
        }

        (Spectrum data, double reach) = (fit.Data, FarWavelengths * 2 * Math.PI / fit.High);
        return fit.Leftover.Size > DetailShare * breaks.Max(b => b.Point.Size(0))
            && breaks.All(b => data.Distance(b.Point.Angle, angle) > reach);
    }

    /// <summary>
    /// Between breaks that are within a few wavelengths, the partial sum does not reach the function's values.
    /// </summary>
    public static bool HasCloseBreaks(in SpectralFit fit, List<Break> breaks)
    {
        Spectrum data = fit.Data;
        return breaks.Count > 1
            && breaks.Zip([.. breaks.Skip(1), breaks[0]], (a, b) => data.Distance(a.Point.Angle, b.Point.Angle))
                .Min() < 4 * Math.PI / data.Last;
    }
}
