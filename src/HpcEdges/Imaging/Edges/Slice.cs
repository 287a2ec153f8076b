namespace HpcEdges;

/// <summary>
/// One image as the ridge search sees it: finite pixels, scaled by <see cref="Unit"/>, with the
/// same scale on both axes.
/// </summary>
internal readonly ref struct Slice
{
    // Ringing at d pixels from a jump is up to a tenth of it over d. That of two rims, or of a curved one, adds up to this.
    private const double RingingShare = 0.25;

    // Even beside its jump, the ripples on a magnitude's dark side average less than this share of it.
    private const double Darkest = 0.1;

    public int Rows { get; init; }

    public int Columns { get; init; }

    public ReadOnlySpan<double> Real { get; init; }

    /// <summary>Empty if the image is real.</summary>
    public ReadOnlySpan<double> Imaginary { get; init; }

    /// <summary>Which pixels were NaN; empty if none were.</summary>
    public ReadOnlySpan<bool> Background { get; init; }

    /// <summary>A power of two near the largest pixel.</summary>
    public double Unit { get; init; }

    public bool IsMagnitude { get; init; }

    public double Scale { get; init; }

    public (bool Rows, bool Columns) Wraps { get; init; }

    public bool IsBackground(int row, int column) => !Background.IsEmpty && Background[row * Columns + column];

    /// <summary>
    /// Whether a pixel that was NaN lies so near that the fill, not the data, may have made an edge here.
    /// </summary>
    public bool IsNearBackground(int row, int column)
    {
        int reach = Background.IsEmpty ? -1 : (int)Math.Ceiling(Scale);
        for (int r = Math.Max(row - reach, 0); r <= Math.Min(row + reach, Rows - 1); r++)
        {
            int first = Math.Max(column - reach, 0), last = Math.Min(column + reach, Columns - 1);
            if (Background[(r * Columns + first)..(r * Columns + last + 1)].Contains(true))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether this part of a magnitude is no brighter than the ringing of what lies along its row and column. Taking
    /// the magnitude folds that ringing into streaks, which no window removes. Beside exact zeros nothing rings.
    /// </summary>
    public bool IsFoldedRinging(int row, int column, double jump)
    {
        double here = Real[row * Columns + column], level = Math.Max(here, jump / 2), largest = 2 * Unit;
        if (!IsMagnitude || level > Darkest * largest / 2)
        {
            return false;
        }

        bool isOutshone = false, touchesZero = false;
        for (int d = 1; RingingShare * Scale * largest > d * level && d < Math.Max(Rows, Columns) && !touchesZero; d++)
        {
            (double up, double under) = (At(row - d, column), At(row + d, column));
            (double left, double right) = (At(row, column - d), At(row, column + d));
            touchesZero = d <= 3 && Math.Min(Math.Min(up, under), Math.Min(left, right)) == 0;
            isOutshone |= d > 2 * Scale
                && RingingShare * Scale * Math.Max(Math.Max(up, under), Math.Max(left, right)) > d * level;
            if (isOutshone && d >= 3)
            {
                break;
            }
        }

        return isOutshone && !touchesZero;
    }

    private double At(int row, int column) =>
        Real[Math.Clamp(row, 0, Rows - 1) * Columns + Math.Clamp(column, 0, Columns - 1)];
}
