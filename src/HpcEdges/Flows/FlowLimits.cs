namespace HpcEdges;

/// <summary>The constants that decide what is a front of a flow.</summary>
internal static class FlowLimits
{
    /// <summary>The weakest shock changes the pressure by 2.3%, and a scheme spreads that over about 8 cells.</summary>
    public const double WeakestMach = 1.01, SeedShare = 0.003;

    /// <summary>
    /// A solver's start leaves streaks of entropy of a few percent. The same holds for slip, over the speed of sound.
    /// </summary>
    public const double WeakestContact = 0.04;

    /// <summary>
    /// Along a wall and at a run's first jump, those streaks reach this share. So a thin layer, which has no plateau
    /// inside, must be stronger, and as sharp as a shock.
    /// </summary>
    public const double WeakestLayer = 0.25;

    /// <summary>A smaller share of a single variable's range does not show in a plot of it.</summary>
    public const double WeakestShare = 0.01;

    /// <summary>
    /// In cells. A scheme of second order keeps a shock within the first width. A contact spreads to about the second in a
    /// long run, and so does a weak shock, or any in a scheme of first order.
    /// </summary>
    public const double ShockCells = 4, WidestCells = 12;

    /// <summary>
    /// Beside a front, one side varies by less than this share of the jump over the front's own width. Beside a wave's
    /// flank, both come back by over half.
    /// </summary>
    public const double Calm = 0.25;

    /// <summary>Overshoots and unresolved peaks leave the jump conditions off by up to this factor.</summary>
    public const double Mismatch = 1.6;

    /// <summary>White noise makes no step of this many times its mean second difference.</summary>
    public const double NoiseScore = 5;

    /// <summary>The nodes that a probe may read on each side. Halos are a little wider.</summary>
    public const int Reach = 32;

    public static bool Agrees(double ratio) => ratio is > 1 / Mismatch and < Mismatch;
}
