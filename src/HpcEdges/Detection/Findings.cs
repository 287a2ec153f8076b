namespace HpcEdges;

/// <summary>What the search found in one series, in the angles and units of its whole <see cref="Spectrum"/>.</summary>
internal sealed class Findings
{
    public List<Singularity> Points { get; } = new(64);

    /// <summary>The standard deviation of the residual in each number.</summary>
    public double Noise { get; set; }

    /// <summary>The modes that were fitted.</summary>
    public int Low { get; set; }

    public int High { get; set; }

    /// <summary>The last mode before any zero padding.</summary>
    public int Bandwidth { get; set; }

    public int JumpCount
    {
        get
        {
            int count = 0;
            foreach (Singularity point in Points)
            {
                count += point.IsConfirmed && point.Lead == 0 ? 1 : 0;
            }

            return count;
        }
    }

    public void TakeFrom(Findings other)
    {
        Points.Clear();
        Points.AddRange(other.Points);
        (Noise, Low, High, Bandwidth) = (other.Noise, other.Low, other.High, other.Bandwidth);
    }
}
