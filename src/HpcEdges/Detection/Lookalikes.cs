namespace HpcEdges;

/// <summary>Withdraws the jumps that the whole series shows to be something else.</summary>
internal static class Lookalikes
{
    /// <summary>
    /// A solver rounds a corner off and may overshoot it, which looks like a jump of the slope's change times a few cells.
    /// Start-up errors of a stronger jump in the same run displace it further, in proportion.
    /// </summary>
    public static void DropCorners(Spectrum data, Span<Singularity> points)
    {
        const double LeastCells = 3, MostCells = 8;
        double largest = 0;
        foreach (ref Singularity point in points)
        {
            largest = Math.Max(largest, point.IsConfirmed && point.Lead == 0 ? point.Size(0) : 0);
        }

        foreach (ref Singularity point in points)
        {
            double cells = Math.Min(LeastCells * largest / point.Size(0), MostCells), slope = point.Size(1) * point.Reference * Math.PI / data.Last;

            // Samples of a true jump are exempt. They show it by their aliasing, (k h / 2) / sin(k h / 2), whose k^2 term is known.
            double curvature = -point.Along(-2, 0) / point.Size(0) * Math.Pow(data.Top / point.Reference, 2) * 24 / (Math.PI * Math.PI);
            bool sampled = data.MayBeAliased && Math.Abs(curvature - 1) < 0.3;

            // Noise does the same to a corner, when it leaves the jump within twice of what would be significant.
            bool blurred = point.IsDistorted || (point.Size(0) < 2 * point.Significance * point.Error(0) && point.Size(1) > 3 * point.Error(1));
            point.IsConfirmed &= sampled || !(blurred && point.Lead == 0 && point.Size(0) < cells * slope);
        }
    }

    /// <summary>Once the top modes are gone, a wave packet can pass for filtered jumps. But no filter takes a jump's low modes away.</summary>
    public static void DropWavePackets(Spectrum data, Span<Singularity> points)
    {
        if (!data.IsSpent)
        {
            return;
        }

        double loudest = 0;
        for (int k = 1; k <= Math.Max(data.Last / 8, 3); k++)
        {
            loudest = Math.Max(loudest, data.Power(k) * k * k);
        }

        // Even opposite jumps a wavelength apart leave 0.7 of their size there, so a tenth is safe.
        bool isPacket = false;
        foreach (ref Singularity point in points)
        {
            isPacket |= point.IsConfirmed && point.Lead == 0 && Math.Sqrt(loudest) < point.Size(0) / 10;
        }

        foreach (ref Singularity point in points)
        {
            point.IsConfirmed &= !isPacket;
        }
    }
}
