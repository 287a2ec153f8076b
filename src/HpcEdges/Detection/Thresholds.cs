namespace HpcEdges;

/// <summary>
/// Every constant that decides something in detection. A derived one follows from the stated reason.
/// A tuned one was chosen on the seeded corpus of tests/python, inside the range that its reason allows.
/// </summary>
internal static partial class Thresholds
{
    // ---- Samples and their noise ----

    /// <summary>Derived: samples made from coefficients carry a few dozen ulps of their largest value.</summary>
    public const double RoundingUlps = 64;

    /// <summary>
    /// Derived: a sample this close to its neighbours, in units of the largest, is rounding and not a spike.
    /// </summary>
    public const double LeastSpike = 1e-13;

    /// <summary>
    /// Tuned: the top of a corner lies two steps above the median of its neighbours, so a spike needs clearly more.
    /// </summary>
    public const double SpikeOverSteps = 3.5;

    /// <summary>Derived: noise that is measured on m blocks scatters by about this over sqrt(m).</summary>
    public const double NoiseScatter = 1.6;

    /// <summary>Derived: fewer blocks than this measure the noise no better than to a fifth.</summary>
    public const int LeastNoiseBlocks = 10;

    /// <summary>
    /// Tuned: under autoregressive noise, the log of the rise from one level to the next shrinks by about this factor.
    /// </summary>
    public const double NoiseGrowthDecay = 0.8;

    /// <summary>Derived: from one level to the next, noise grows by up to 2 and a smooth function by 11.</summary>
    public const double SmoothGrowth = 3;

    // ---- Peaks of the concentration kernel ----

    /// <summary>Derived: a front's side lobes are half its peak, and a corner's or a bump's are equal to it.</summary>
    public const double SideLobeShare = 0.8;

    /// <summary>
    /// Derived: a front gives the kernel over half its jump at some scale, so a peak below this share of the smallest
    /// jump wanted is none.
    /// </summary>
    public const double WantedShare = 0.3;

    /// <summary>Tuned: a front below this share of a peak cannot have caused it, even by its side lobes.</summary>
    public const double MinorShare = 0.25;

    // ---- One front ----

    public const double TermPrice = 8, DoubtfulSway = 0.15, CornerSways = 2.5, CloseCall = 6, Decisive = 200, ShapeTolerance = 0.01, Converged = 0.1, UsualShape = 0.05, PlateauWidths = 3, LargeShare = 0.05, FaintScore = 3.5, PriorBlocks = 16;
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
    /// Tuned: a core ends where the tail meets the noise, but within these shares of the jump,
    /// which is 0.8 to 2 widths.
    /// </summary>
    public const double SmallestTail = 2e-4, LargestTail = 0.03;

    /// <summary>
    /// Tuned: the tails of the fitted rise are subtracted from the plateaus, and trusted to this share of themselves.
    /// </summary>
    public const double TailDoubt = 0.5;

    /// <summary>
    /// Derived: cells that lag by less than this share of the jump lie outside its rise from 10% to
    /// 90% by a wide margin.
    /// </summary>
    public const double LeastTail = 0.02;

    /// <summary>Derived: a narrower rise, in cells, holds at most one value, which a true jump explains as well.</summary>
    public const double ResolvedWidth = 1.1;

    /// <summary>
    /// Tuned: a jump below this many errors is measured roughly; clean samples of a true one give hundreds.
    /// </summary>
    public const double RoughScore = 20;

    // ---- The check of a local fit ----

    /// <summary>
    /// By definition: the widest front that samples report, as a share of the domain, in cells, and in whole elements.
    /// </summary>
    public const double WidestShare = 1 / 30.0, WidestCells = 6;

    /// <summary>Tuned: a width is given its standard error as grace, up to this share of itself.</summary>
    public const double WidthGrace = 0.15;

    /// <summary>
    /// Derived: a place within this many cells of a face is on it; conservation places no edge more closely.
    /// </summary>
    public const double OnFace = 1e-6;

    /// <summary>
    /// Tuned: a solver's start-up errors and reflections stay below this share of its largest smeared front.
    /// </summary>
    public const double RippleShare = 1e-3;

    /// <summary>Derived: rounding makes steps of one quantum, and a fit on a slope may add half of one.</summary>
    public const double RoundingSteps = 1.75;

    /// <summary>Tuned: a signal with fewer levels than this is not taken for rounded values.</summary>
    public const double LeastLevels = 8;

    /// <summary>
    /// Derived: a staircase changes once for each edge; twice as many changes are something else, rounded.
    /// </summary>
    public const double RoundingChanges = 2;

    /// <summary>
    /// Tuned: a leftover below this share of the standard deviation, about 1.5% of the range, does not show in a plot.
    /// </summary>
    public const double NotableShare = 0.05;

    /// <summary>Derived: ringing gives the kernel up to this many times the jump, over the distance in cells.</summary>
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

    /// <summary>
    /// Tuned: the first swing of ringing is 14% of the jump, and about a fifth of that under a strong filter.
    /// </summary>
    public const double RingingShare = 0.025;

    /// <summary>
    /// Derived: noise swings by this many deviations beside one front in 10,000, and turns back by the smaller number.
    /// </summary>
    public const double RingingScore = 6, TurnScore = 2;

    /// <summary>
    /// Derived: ringing decays like one over the distance, so its second swing is well above this share of the first.
    /// </summary>
    public const double SwingShare = 0.1;

    /// <summary>Derived: an overshoot and one swing back may be a corner's; a third lobe is ringing.</summary>
    public const int LeastSwings = 3;

    /// <summary>
    /// Tuned: ringing is at least this many times as strong beside its front as a few wavelengths on; a tone is level.
    /// </summary>
    public const double RingingFade = 1.5;

    /// <summary>
    /// Derived: the ringing of a partial sum is 2.2 times as long as its rise; twice that allows for dispersion.
    /// </summary>
    public const double RingingWavelengths = 4.5;

    /// <summary>Derived: up to this many samples, the spectral stage takes a few milliseconds.</summary>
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
    /// Derived: the score that noise reaches somewhere among n cells, on some window, in about one row of a thousand.
    /// </summary>
    public static double Price(int cells) => 2 * Math.Log(cells) + 11;

    /// <summary>
    /// Tuned: the flank of a cusp passes for an edge that fits badly. One whose jump is known no better than the first
    /// share, or whose width of several cells is known no better than the second, leaves the answer in doubt.
    /// </summary>
    public const double VagueJump = 0.1;
}
