namespace HpcEdges;

/// <summary>Sets aside up to two single modes that tower over the rest, as hum or a spike in k-space does, since they would swamp the fit.</summary>
internal sealed class Tones
{
    private const int Most = 2;

    // Edges keep k times the modes level up to their interference, which cannot lift two modes five times above all others.
    private const double Towering = 25;

    private readonly double[] saved = new double[4 * Most];
    private readonly int[] modes = new int[Most + 1];
    private int count;

    public void SetAside(Spectrum data, int last)
    {
        // The fit leaves the lowest modes out by itself, and a short series has too few to tell a tone from an edge.
        Span<double> loudest = stackalloc double[Most + 1];
        loudest.Clear();
        for (int k = Math.Max(last / 8, 8); k <= last && last >= 48; k++)
        {
            (double power, int mode) = (data.Power(k) * k * k, k);
            for (int rank = 0; rank <= Most && power > loudest[Most]; rank++)
            {
                if (power > loudest[rank])
                {
                    (loudest[rank], modes[rank], power, mode) = (power, mode, loudest[rank], modes[rank]);
                }
            }
        }

        for (count = 0; count < Most && loudest[count] > Towering * loudest[Most];)
        {
            count++;
        }

        Array.Clear(saved);
        Exchange(data);
    }

    public void PutBack(Spectrum data) => Exchange(data);

    private void Exchange(Spectrum data)
    {
        for (int i = 0; i < count * data.Channels * data.Parts; i++)
        {
            ref double value = ref data.Part(i / count / data.Parts, i / count % data.Parts)[modes[i % count]];
            (value, saved[i]) = (saved[i], value);
        }
    }
}
