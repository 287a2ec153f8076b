namespace HpcEdges;

/// <summary>
/// What a grid does to a true jump. Every grid is nearly even in the angle, with a step h. Samples move the jump to the
/// face between two cells, and multiply its modes by (w h / 2) / sin(w h / 2).
/// </summary>
internal sealed class Sampling
{
    private readonly double step, firstFace, shift;

    public Sampling(Grid grid, Geometry geometry, Domain domain)
    {
        shift = geometry.Shift;
        step = (grid.IsPeriodic ? 2 : 1) * Math.PI / (grid.Cells + shift);
        firstFace = grid.IsPeriodic ? geometry.Angle(domain.Lower) + step / 2 : step * ((grid.HasBothEnds ? 0.5 : 0) + shift / 2);
    }

    /// <summary>The factor that undoes the aliasing of a jump in mode k.</summary>
    public double Weight(int k) => Math.Sin((k + shift) * step / 2) / ((k + shift) * step / 2);

    public void Unalias(Spectrum data, int last)
    {
        for (int k = 1; k <= last; k++)
        {
            data.Multiply(k, Weight(k));
        }
    }

    /// <summary>Within a tenth of a cell, as one in five of a solver's shocks would be by chance.</summary>
    public bool IsOnFace(double angle) => Math.Abs(Math.IEEERemainder(angle - firstFace, step)) < step / 10;
}
