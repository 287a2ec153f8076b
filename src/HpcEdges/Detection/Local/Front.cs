namespace HpcEdges;

/// <summary>
/// The smooth level on one side of a front, in one channel: a cubic in the distance from <paramref name="Origin"/>.
/// </summary>
internal readonly record struct Plateau(double Origin, double Value, double Slope, double Quadratic = 0, double Cubic = 0)
{
    /// <summary>The standard error of <see cref="Value"/>.</summary>
    public double Error { get; init; }

    public Plateau In(Frame frame) =>
        this with { Origin = frame.CallerPlace(Origin), Slope = frame.Direction * Slope, Cubic = frame.Direction * Cubic };

    /// <summary>The mean over places with this centre and variance.</summary>
    [MethodImpl(AggressiveInlining)]
    public double At(double place, double spread = 0)
    {
        double t = place - Origin;
        return Value + t * (Slope + t * (Quadratic + t * Cubic)) + spread * (Quadratic + 3 * t * Cubic);
    }
}

/// <summary>The plateaus on both sides of a front, in one channel.</summary>
internal readonly record struct Plateaus(Plateau Left, Plateau Right)
{
    public double Error => Math.Sqrt(Left.Error * Left.Error + Right.Error * Right.Error);

    [MethodImpl(AggressiveInlining)]
    public double JumpAt(double place) => Right.At(place) - Left.At(place);
}

/// <summary>A jump or a smeared front, as the local stage fitted it; or a peak that proved to be none.</summary>
internal struct Front
{
    public Transition Transition;
    public Plateaus Real, Imaginary;
    public Peak Peak;
    public Outcome Outcome;

    /// <summary>Why the outcome could have gone the other way.</summary>
    public Doubt Doubt;

    /// <summary>See <see cref="Decision"/>.</summary>
    public double Margin;

    /// <summary>What the gap between the model and the plateaus adds to the error of the jump.</summary>
    public double Disagreement;

    /// <summary>How roughly the cells lie about it, as they do under ringing.</summary>
    public double Misfit;

    /// <summary>
    /// What its model left well beyond the noise, and <see cref="LocalModel.Sway"/>; as shares of the jump.
    /// </summary>
    public double Leftover, Sway;

    /// <summary>A smeared neighbour in its model leaves it no plateau; and for any cause, none was measured.</summary>
    public bool IsHemmedIn, LacksRoom;

    /// <summary>It or a rival accounts for the values there; and that rival is a cusp or a bump, beyond doubt.</summary>
    public bool IsExplained, IsShape;

    public readonly bool IsBorderline => Doubt != Doubt.None;

    public readonly double Place => Transition.Place;

    public readonly double Width => Transition.Width;

    public readonly CellRange Core => Transition.Core;

    public readonly (double Real, double Imaginary) Jump => (Real.JumpAt(Place), Imaginary.JumpAt(Place));

    /// <summary>
    /// The size of the jump, as of the last <see cref="Sized"/>. It is read far more often than it changes.
    /// </summary>
    public double Size { get; private set; }

    /// <summary>The size of the change of slope.</summary>
    public readonly double Kink =>
        Magnitude(Real.Right.Slope - Real.Left.Slope, Imaginary.Right.Slope - Imaginary.Left.Slope);

    /// <summary>The standard error of the jump if its place were known.</summary>
    public readonly double PlateauError => Math.Max(Real.Error, Imaginary.Error);

    public readonly double JumpError => Magnitude(Math.Max(PlateauError, Disagreement), Kink * Transition.PlaceError);

    public readonly Feature AsFeature
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Width > 0 ? Profile.Rise : Profile.Step, Place, Width, Transition.Shape) { Height = Size };
    }

    /// <summary>The main front of a model of the window, and what the decision makes of it.</summary>
    public static Front Of(in LocalModel model, in Decision decision, Window window)
    {
        (Feature whole, Transition transition) = (model.Whole, Transition.Of(model, window));
        CellRange plateaus = window.Cells.Around(model.Main.Place, model.Main.Width).Widened(Thresholds.LeastPlateau - 1);
        Outcome outcome = decision.Margin <= 0 ? decision.Rival
            : plateaus.Within(window.Range) != plateaus ? Outcome.Crowded
            : Outcome.Kept;
        (double size, double separation) = (Math.Abs(whole.Height), model.SeparationFromSmeared(window.Cells));
        bool isCurved = model.Sway > (model.HasTail ? Thresholds.LargeShare : Thresholds.FirstSwing) * size;
        bool isOpen = outcome == Outcome.Kept
            ? decision.Margin < Thresholds.CloseCall || decision.Hope < 0 || isCurved
            : decision.Hope > 0;

        // Waves that fill the row, and noise that came out high by chance, are no misfit of this front.
        double leftover = Math.Max(model.Excess - (window.Clutter - window.Variance), model.Excess / 4);
        bool mayRing = whole.Width > 0 || (model.Excess > 0 && model.Terms == 2);
        return new Front
        {
            Transition = transition,
            Real = window.PlateausOf(model, 0),
            Imaginary = window.PlateausOf(model, 1),
            Outcome = outcome,
            Margin = decision.Margin,
            Leftover = Math.Sqrt(Math.Max(leftover - Thresholds.CloseCall * window.Noise, 0)) / size,
            Sway = model.Sway / size,
            Misfit = mayRing ? Math.Sqrt(Math.Max(model.Roughness - window.Noise, 0)) : 0,
            IsHemmedIn = separation < Thresholds.PlateauWidths,
            IsExplained = model.Excess == 0 || decision.Hope < 0,
            IsShape = decision is { Rival: Outcome.NoPlateau, Squares: < double.MaxValue, Hope: < 0 },
            Doubt = decision.IsThinPulse
                || (outcome == Outcome.Kept && separation < Thresholds.ClearSeparation) ? Doubt.Merged
                : !isOpen ? Doubt.None
                : Math.Abs(decision.Margin) < Thresholds.CloseCall ? Doubt.Ambiguous
                : Doubt.Unexplained,
        }.Sized();
    }

    /// <summary>A peak that no front could be fitted to.</summary>
    public static Front Rejected(Cells cells, in Peak peak, Outcome outcome) => new()
    {
        Transition = new(cells.Face(peak.Face), peak.Block),
        Real = new(default, new(cells.Face(peak.Face), peak.Size, 0)),
        Size = peak.Size,
        Outcome = outcome,
        Margin = double.NegativeInfinity,
    };

    /// <summary>Values here are near 1, so this needs none of the care that makes double.Hypot slow.</summary>
    public static double Magnitude(double a, double b) => Math.Sqrt(a * a + b * b);

    public readonly Front Sized() => this with { Size = Magnitude(Real.JumpAt(Place), Imaginary.JumpAt(Place)) };

    /// <summary>Moves it from the frame of a search to the caller's.</summary>
    public void MoveTo(Frame frame)
    {
        Transition = Transition with
        {
            Place = frame.CallerPlace(Place),
            Core = frame.CallerRange(Core),
            Inner = frame.CallerRange(Transition.Inner),
        };
        for (int c = 0; c < 2; c++)
        {
            (Plateau left, Plateau right) = (Channel(c).Left.In(frame), Channel(c).Right.In(frame));
            SetChannel(c, frame.Direction > 0 ? new(left, right) : new(right, left));
        }
    }

    public void SetChannel(int channel, in Plateaus plateaus) => (channel == 0 ? ref Real : ref Imaginary) = plateaus;

    public readonly Tails Tails(int channel) =>
        new(new(Place, Width, Transition.Shape), Transition.IsLopsided ? 0 : Channel(channel).JumpAt(Place));

    public readonly Plateaus Channel(int channel) => channel == 0 ? Real : Imaginary;
}
