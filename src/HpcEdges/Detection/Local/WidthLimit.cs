namespace HpcEdges;

/// <summary>
/// The widest front that is wanted: the caller's, or by default the largest of a share of the domain, a few cells, and
/// the square root of the number of cells, which is how a contact spreads.
/// </summary>
internal readonly struct WidthLimit(Cells cells, DetectionOptions options)
{
    private readonly double longest = Math.Max(Thresholds.WidestShare * cells.Domain.Length, options.MaxWidth ?? 0);
    private readonly double mostCells = Math.Max(FewCells(cells), Math.Sqrt(cells.Count));

    public static bool IsFewCells(Cells cells, in Feature front) =>
        cells.Around(front.Place, front.Width / 2).Count <= FewCells(cells);

    /// <summary>
    /// A width over the limit. A caller's limit that is below the default counts as the default here and is applied in the
    /// report, so that a front is still known to be one.
    /// </summary>
    public double Ratio(double place, double width)
    {
        double cellsInRise = cells.IndexOf(place + width / 2) - cells.IndexOf(place - width / 2);
        return Math.Min(cells.ToLength(place, width) / longest, cellsInRise / mostCells);
    }

    /// <summary>
    /// A front a little beyond the limit is still fitted, so that it can be named. One far beyond it is background.
    /// </summary>
    public bool IsHopeless(in Feature front) => Ratio(front.Place, front.Width) > Thresholds.PlateauWidths;

    /// <summary>A front whose width may be within the limit gets the benefit of the doubt.</summary>
    public bool Excludes(in Front front) =>
        Ratio(front.Place, front.Width - Math.Min(front.Transition.WidthError, Thresholds.WidthGrace * front.Width)) > 1;

    private static double FewCells(Cells cells) => Math.Max(Thresholds.WidestCells, 2 * cells.PerElement);
}
