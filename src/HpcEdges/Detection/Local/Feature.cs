namespace HpcEdges;

/// <summary>One part of a <see cref="LocalModel"/>, on the axis of the <see cref="Cells"/>. A step has no width.</summary>
internal record struct Feature(Profile Profile, double Place, double Width = 0, double Shape = 0)
{
    public double Height { get; set; }

    /// <summary>The variances of the height, the place and the width, if each block has a variance of 1.</summary>
    public (double Height, double Place, double Width) Leverage { get; set; }

    public readonly bool IsFront => Profile is Profile.Step or Profile.Rise;

    /// <summary>
    /// The distance between two fronts, in units of the least at which they are two: their rises from 10% to 90% do not
    /// overlap, and the plateau is longer than bad samples or the ringing inside one element. A small front needs twice
    /// that beside a large smeared one, whose overshoot it might be.
    /// </summary>
    public static double Separation(in Feature one, in Feature other, Cells cells)
    {
        double gap = Math.Min(cells.GapAt(one.Place), cells.GapAt(other.Place));
        double least = (Math.Max(Thresholds.LeastPlateau, cells.PerElement) - 0.5) * gap;
        bool isMinor = (other.Width > 0 && !one.IsMajorBeside(other)) || (one.Width > 0 && !other.IsMajorBeside(one));
        return Math.Abs(one.Place - other.Place) / Math.Max((one.Width + other.Width) / 2, least) / (isMinor ? 2 : 1);
    }

    public readonly bool IsMajorBeside(in Feature other) =>
        Math.Abs(Height) > Thresholds.MinorShare * Math.Abs(other.Height);

    public readonly bool IsFlankWith(in Feature other) =>
        IsFront && Height * other.Height < 0 && IsMajorBeside(other) && other.IsMajorBeside(this);

    /// <summary>Whether Gauss-Newton steps seek the place (1), the width (2) or the shape (3).</summary>
    public readonly bool Seeks(int unknown) => Profile switch
    {
        Profile.Step or Profile.Spike => false,
        Profile.Tail => unknown == 2,
        Profile.Bump => unknown < 3,
        _ => true,
    };

    /// <summary>The part of a front's height that is reached at a place.</summary>
    public readonly double Reached(double place) => Height * Profile switch
    {
        Profile.Rise => new Rise(Place, Width, Shape).At(place),
        Profile.Tail => 0.5 + Shape * (0.5 - Math.Exp(-Rise.LogNine * Math.Max(Shape * (place - Place), 0) / Width)),
        Profile.Step => place >= Place ? 1 : 0,
        _ => 0,
    };
}
