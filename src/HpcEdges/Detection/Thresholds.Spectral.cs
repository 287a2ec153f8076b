namespace HpcEdges;

/// <summary>The constants of the spectral stage and its check.</summary>
internal static partial class Thresholds
{
    /// <summary>
    /// Tuned: from 64 to 1,024 modes with noise s, a lone jump between curved pieces is found in about nine rows of ten
    /// once it is this many times s / N^(1/4).
    /// </summary>
    public const double HiddenInModes = 26;

    // ---- The spectrum ----

    /// <summary>
    /// Derived: a transform leaves a few ulps of the largest mode in each; a residual below this many is not searched.
    /// </summary>
    public const double ModeRoundingUlps = 32;

    /// <summary>
    /// Derived: coefficients that are each rounded to their own size carry far less than an ulp of the largest.
    /// </summary>
    public const double ModeNoiseUlps = 1 / 16.0;

    /// <summary>Derived: a jump whose top mode is within this many ulps of the largest is rounding.</summary>
    public const double SmallestJumpUlps = 256;

    /// <summary>
    /// Derived: the top modes have died out below this share of the power of the rest; a jump leaves them 0.1.
    /// </summary>
    public const double SpentPower = 1e-4;

    /// <summary>
    /// Derived: edges keep k times the modes level up to their interference, which cannot lift two modes five
    /// times above all others.
    /// </summary>
    public const double TonePower = 25;

    /// <summary>Tuned: a shorter series has too few modes to tell a tone from an edge.</summary>
    public const int FewestModesForTones = 48;

    /// <summary>
    /// Derived: an edge keeps k times the modes level; a fall by this much from each quarter to the next
    /// leaves no room for one.
    /// </summary>
    public const double SmoothFall = 6;

    /// <summary>Derived: the rounding of a sum of up to 32 modes, each times k.</summary>
    public const double ScreenRounding = 1e-13;

    // ---- Fitting ----

    /// <summary>
    /// Derived: with 2 log N, what noise saves by one more point somewhere in about one search of a thousand.
    /// </summary>
    public const double PointSurcharge = 6;

    /// <summary>Derived: a fit of the top modes to a millionth shows that nothing has touched them.</summary>
    public const double ExactFit = 1e-6;

    /// <summary>Derived: a term is there if it is this many standard errors from 0.</summary>
    public const double TermScore = 3;

    /// <summary>
    /// Derived: a term that holds to three digits when the model changes is there, however the others compare.
    /// </summary>
    public const double ExactScore = 1000;

    /// <summary>
    /// Tuned: under noise, points keep this many wavelengths apart.
    /// Closer than that, each one's terms can mimic the other.
    /// </summary>
    public const double Separation = 0.75;

    /// <summary>
    /// Derived: spectral viscosities and filters of order 4 or more leave this share of the modes nearly alone.
    /// </summary>
    public const double UndistortedShare = 0.41;

    /// <summary>
    /// Tuned: picking the best of many bands makes a fit quieter by up to this many times the scatter of its variance.
    /// </summary>
    public const double QuieterScore = 3.5;

    /// <summary>
    /// Derived: the fragments of one filtered jump lie within this many wavelengths; Lanczos' filter
    /// makes it exactly one.
    /// </summary>
    public const double FragmentWavelengths = 1.4;

    // ---- Close and crowded jumps in exact data ----

    /// <summary>
    /// Tuned: modes that a recurrence predicts to this share are exact enough for its roots to be worth a fit.
    /// </summary>
    public const double PredictionError = 1e-5;

    /// <summary>
    /// Tuned: a root within this many wavelengths of the circle may be an edge; the spare ones lie
    /// ten times as far off.
    /// </summary>
    public const double RootDistance = 0.05;

    /// <summary>Derived: below this many wavelengths, doubles cannot carry the higher orders of two points apart.</summary>
    public const double ExactSeparation = 0.04;

    /// <summary>
    /// Tuned: an exact reading replaces another if it leaves this share of its residual, and this
    /// share of the top modes.
    /// </summary>
    public const double ExactGain = 0.1, NearlyExactFit = 1e-4;

    /// <summary>Tuned: points within this many wavelengths can stand in for each other's terms.</summary>
    public const double PairWavelengths = 1.6;

    /// <summary>
    /// Tuned: the right model of exact data ends within this factor of rounding, and a wrong one ten
    /// times higher or more.
    /// </summary>
    public const double SettledRounding = 100;

    /// <summary>
    /// Derived: up to this many modes, edges that fill the domain cannot be told from noise by how their modes fall.
    /// </summary>
    public const int FewModesForNoise = 128;

    // ---- Long spectra ----

    /// <summary>Tuned: a point that is measured to a tenth, on undistorted modes, is a clean edge.</summary>
    public const double CleanScore = 10;

    /// <summary>
    /// Tuned: doubtful points this many times the size of the cleanest edge are the fragments of a distorted one.
    /// </summary>
    public const double UncleanRatio = 3;

    /// <summary>
    /// Derived: a jump gives the modes around 0.3 N nine times the power of the top quarter, and a kink 81 times.
    /// </summary>
    public const double DampedPower = 30;

    /// <summary>Tuned: from this many edges on, they may hide one another.</summary>
    public const int CrowdedEdges = 8;

    /// <summary>Derived: the standard error of a jump in a window is about this times the noise and sqrt(N).</summary>
    public const double WindowJumpError = 6;

    /// <summary>Derived: with 2 log N, the squared score at which a window is sure to find a jump.</summary>
    public const double VisibleSurcharge = 16;

    // ---- The check of a spectral fit ----

    /// <summary>Derived: a residual of fewer modes has too few places to take a median over.</summary>
    public const int FewestModesToCheck = 12;

    /// <summary>
    /// Derived: one unexplained point gives a peak of its own size, so a residual this much louder is many.
    /// </summary>
    public const double CrowdOverPeak = 2;

    /// <summary>
    /// Tuned: a cusp that is fitted as a jump shows a kink of at least this share of it at the top mode, and of the
    /// larger share on exact data.
    /// </summary>
    public const double CuspKink = 0.04, CornerKink = 0.2;

    /// <summary>Derived: a square root alone fits the modes of a cusp to 3%, which is this share of their power.</summary>
    public const double CuspMisfit = 1e-3;

    /// <summary>
    /// Derived: over three octaves a cusp misses a jump's modes by 7% of their power.
    /// A third of that leaves the matter open.
    /// </summary>
    public const double CuspRival = 0.025;

    /// <summary>Tuned: a cusp that is fitted as a jump has never been measured to this many standard errors.</summary>
    public const double ClearOfCusp = 100;

    /// <summary>
    /// Derived: aliasing raises a sampled jump's top mode by pi^2 / 24 of it in the first distortion term.
    /// </summary>
    public const double AliasingGain = 0.411;

    /// <summary>
    /// Derived: a merged pair that raises the top mode by less than this lies within a seventh of a
    /// cell of the one jump.
    /// </summary>
    public const double MergedGain = 0.1;

    /// <summary>
    /// Tuned: a solver's corner passes for a jump of its change of slope over this many cells, and more
    /// beside a stronger jump.
    /// </summary>
    public const double CornerCells = 3, MostCornerCells = 8;

    /// <summary>
    /// Derived: even opposite jumps a wavelength apart leave 0.7 of their size in the low modes, so a tenth is safe.
    /// </summary>
    public const double LowModeShare = 0.1;

    /// <summary>Derived: only a fit that is good to this share of a cell can rule out aliasing in samples.</summary>
    public const double UnaliasedCells = 0.01;

    /// <summary>
    /// Tuned: a viscosity or a filter changes the low modes by about this share, in ways that no fit can see.
    /// </summary>
    public const double DistortedBias = 0.005;

    /// <summary>
    /// Tuned: on a coarse grid a solver's smearing, which is of first order, biases a jump by this over N.
    /// </summary>
    public const double SmearingBias = 0.25;

    /// <summary>
    /// Tuned: a point that was dropped casts doubt from twice the notable size on, since its fitted
    /// jump is mostly misfit.
    /// </summary>
    public const double DroppedPointWeight = 0.5;

    /// <summary>Tuned: an answer is in doubt if the noise exceeds this share of the standard deviation.</summary>
    public const double NoisyModes = 0.1;

    /// <summary>Derived: with fewer modes, what a fit leaves is the function's own detail more often than noise.</summary>
    public const int FewModes = 24;

    /// <summary>
    /// Chosen: a fit this far below the top modes is not limited by noise, so those modes could only spoil it.
    /// </summary>
    public const double SpoiltFit = 0.2;
}
