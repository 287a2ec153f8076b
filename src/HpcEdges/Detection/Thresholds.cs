namespace HpcEdges;

/// <summary>
/// Every constant that decides something in detection. The value of a derived one follows from its reason.
/// A tuned one was chosen on the seeded corpus of tests/python, inside the range that its reason allows.
/// </summary>
internal static partial class Thresholds
{
    // ---- Samples and their noise ----

    /// <summary>Tuned: samples made from coefficients carry a few dozen ulps of their largest value.</summary>
    public const double RoundingUlps = 64;

    /// <summary>
    /// Tuned: a sample this close to its neighbours, in units of the largest, is rounding and not a spike.
    /// </summary>
    public const double LeastSpike = 1e-13;

    /// <summary>
    /// Tuned: the top of a corner lies two steps above the median of its neighbours, so a spike needs clearly more.
    /// </summary>
    public const double SpikeOverSteps = 3.5;

    /// <summary>Derived: noise that is measured on m blocks scatters by about this over sqrt(m).</summary>
    public const double NoiseScatter = 1.6;

    /// <summary>Tuned: fewer blocks than this measure the noise no better than to a fifth.</summary>
    public const int LeastNoiseBlocks = 10;

    /// <summary>
    /// Tuned: under autoregressive noise, the log of the rise from one level to the next shrinks by about this factor.
    /// </summary>
    public const double NoiseGrowthDecay = 0.8;

    /// <summary>Tuned: from one level to the next, noise grows by up to 2 and a smooth function by 11.</summary>
    public const double SmoothGrowth = 3;

    // ---- Peaks of the concentration kernel ----

    /// <summary>Tuned: a front's side lobes are half its peak, and a corner's or a bump's are equal to it.</summary>
    public const double SideLobeShare = 0.8;

    /// <summary>Tuned: a front below this share of a peak cannot have caused it, even by its side lobes.</summary>
    public const double MinorShare = 0.25;

    /// <summary>
    /// Tuned: a run of faint steps is proposed from this many deviations; lower, and noise floods the fits.
    /// </summary>
    public const double FaintScore = 3.5;

    // ---- The comparison of models, in units of chi-squared ----

    /// <summary>Tuned: the price of a width or a term of the background. Noise pays it in one window of 200.</summary>
    public const double TermPrice = 8;

    /// <summary>By definition: a lead below this is a close call, with odds under 20 to 1.</summary>
    public const double CloseCall = 6;

    /// <summary>Tuned: a lead that no wider window and no neighbour has been seen to overturn.</summary>
    public const double Decisive = 200;

    /// <summary>Tuned: a fit ends when its next step would gain less than this, which is well inside its errors.</summary>
    public const double Converged = 0.25;

    /// <summary>Tuned: no profile fits a solver's front more closely than this share of the window's spread.</summary>
    public const double ShapeTolerance = 0.01;

    /// <summary>
    /// Tuned: a rounded or overshot corner passes for a jump of up to this many times the sway of its sides.
    /// </summary>
    public const double CornerSways = 2.5;

    /// <summary>
    /// By definition: a change of this share of the range or of a jump is large, and is never left unsaid.
    /// </summary>
    public const double LargeShare = 0.05;

    // ---- One front ----

    /// <summary>Derived: the <see cref="Rise"/> with this shape is the nearest to an error function.</summary>
    public const double UsualShape = 0.05;

    /// <summary>Tuned: a window reaches this many widths to each side: two for the tails, and one of plateau.</summary>
    public const double PlateauWidths = 3;

    /// <summary>Tuned: fronts that are fewer widths apart than this lose over 3% of the level between them.</summary>
    public const double ClearSeparation = 1.7;

    /// <summary>Tuned: a window has at least this many cells on each side, so that a cubic leaves a residual.</summary>
    public const int LeastReach = 8;

    /// <summary>Derived: three cells are the fewest that show a level and check it. One or two are bad samples.</summary>
    public const int LeastPlateau = 3;

    /// <summary>
    /// Tuned: for each degree past the first, a window must be this many times as long as the
    /// distance that it is carried.
    /// </summary>
    public const double LengthPerDegree = 1.25;

    /// <summary>
    /// Derived: a higher degree shifts the level by this many deviations by chance in one plateau of eighty.
    /// </summary>
    public const double BiasScore = 2.5;

    /// <summary>
    /// Derived: a longer window's level differs from a shorter one's by this many errors by chance once in 400.
    /// </summary>
    public const double WindowScore = 3;

    /// <summary>Tuned: once a window's squared error is this many times the best, longer ones do not recover.</summary>
    public const double HopelessWindow = 30;

    /// <summary>
    /// Tuned: cells that lag by less than this share of the jump lie outside its rise from 10% to
    /// 90% by a wide margin.
    /// </summary>
    public const double LeastTail = 0.02;

    /// <summary>Tuned: a narrower rise, in cells, holds at most one value, which a true jump explains as well.</summary>
    public const double ResolvedWidth = 1.1;

    /// <summary>
    /// Tuned: a jump below this many errors is measured roughly; clean samples of a true one give hundreds.
    /// </summary>
    public const double RoughScore = 20;

    // ---- The check of a local fit ----

    /// <summary>
    /// By definition: the widest front that samples report, as a share of the domain and in cells.
    /// </summary>
    public const double WidestShare = 1 / 30.0, WidestCells = 6;

    /// <summary>Tuned: a width is given its standard error as grace, up to this share of itself.</summary>
    public const double WidthGrace = 0.15;

    /// <summary>
    /// Tuned: a place within this many cells of a face is on it; conservation places no edge more closely.
    /// </summary>
    public const double OnFace = 1e-6;

    /// <summary>
    /// Tuned: a solver's start-up errors and reflections stay below this share of its largest smeared front.
    /// </summary>
    public const double RippleShare = 1e-3;

    /// <summary>Tuned: rounding makes steps of one quantum, and a fit on a slope may add half of one.</summary>
    public const double RoundingSteps = 1.75;

    /// <summary>Tuned: a signal with fewer levels than this is not taken for rounded values.</summary>
    public const double LeastLevels = 8;

    /// <summary>
    /// Tuned: a staircase changes once for each edge; twice as many changes are something else, rounded.
    /// </summary>
    public const double RoundingChanges = 2;

    /// <summary>
    /// Tuned: a leftover below this share of the standard deviation, about 1.5% of the range, does not show in a plot.
    /// </summary>
    public const double NotableShare = 0.05;

    /// <summary>Tuned: ringing gives the kernel up to this many times the jump, over the distance in cells.</summary>
    public const double RingingReach = 1.5;

    /// <summary>
    /// Tuned: the window with the least error is often one whose error came out low, by about this factor.
    /// </summary>
    public const double SelectionBias = 1.25;

    /// <summary>
    /// Tuned: the same for the jump of a smeared front, whose plateaus are carried across its core, so that a bend too weak
    /// to show shifts them more.
    /// </summary>
    public const double CarriedBias = 1.6;

    // ---- Ringing, and the choice between the stages ----

    /// <summary>Derived: a partial sum overshoots by 9% of its jump and then falls 5% short, so it swings by 14%.</summary>
    public const double FirstSwing = 0.14;

    /// <summary>
    /// Tuned: the first swing of ringing is 14% of the jump, and about a fifth of that under a strong filter.
    /// </summary>
    public const double RingingShare = 0.025;

    /// <summary>
    /// Derived: noise swings by this many deviations beside one front in 10,000, and turns back by the smaller number.
    /// </summary>
    public const double RingingScore = 6, TurnScore = 2;

    /// <summary>
    /// Tuned: ringing decays like one over the distance, so its second swing is well above this share of the first.
    /// </summary>
    public const double SwingShare = 0.1;

    /// <summary>Derived: an overshoot and one swing back may be a corner's; a third lobe is ringing.</summary>
    public const int LeastSwings = 3;

    /// <summary>
    /// Tuned: ringing is at least this many times as strong beside its front as a few wavelengths on; a tone is level.
    /// </summary>
    public const double RingingFade = 1.5;

    /// <summary>
    /// Tuned: the ringing of a partial sum is 2.2 times as long as its rise; twice that allows for dispersion.
    /// </summary>
    public const double RingingWavelengths = 4.5;

    /// <summary>Tuned: up to this many samples, the spectral stage takes a few milliseconds.</summary>
    public const int ShortRow = 512;

    /// <summary>Tuned: a fit of the modes explains a solver's ringing down to this share of the largest jump.</summary>
    public const double RingingLeft = 0.02;

    /// <summary>Tuned: two stages' jumps at one place are the same edge if they agree to this share.</summary>
    public const double SameJump = 0.25;

    /// <summary>Derived: two estimates of one value differ by more than this many standard errors once in 15,000.</summary>
    public const double AgreementScore = 4;

    /// <summary>
    /// Derived: a variance with this many degrees of freedom comes out larger by this factor about once in a hundred.
    /// </summary>
    public static double VarianceByChance(double freedom) => 1 + 3 * Math.Sqrt(2 / freedom);

    /// <summary>
    /// Derived: the largest of n normal values is near sqrt(2 log n).
    /// Peaks are only proposals, so this lets a few through.
    /// </summary>
    public static double PeakScore(int cells) => Math.Sqrt(2 * Math.Log(cells) + 1);

    /// <summary>
    /// Tuned: the score that noise reaches somewhere among n cells, on some window, in about one row of a thousand.
    /// </summary>
    public static double Price(int cells) => 2 * Math.Log(cells) + 11;

    /// <summary>
    /// Tuned: the flank of a cusp passes for an edge that fits badly. A jump that is known no better than this share of
    /// itself is not confirmed.
    /// </summary>
    public const double VagueJump = 0.1;
}
