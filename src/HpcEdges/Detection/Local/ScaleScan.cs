using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>A peak of the concentration kernel on blocks of 2^<paramref name="Level"/> cells.</summary>
/// <param name="Face">Where it is.</param>
/// <param name="Level">The scale.</param>
/// <param name="Size">Its height, which is the jump if a front lies there.</param>
internal readonly record struct Peak(int Face, int Level, double Size)
{
    public int Block => 1 << Level;

    /// <summary>It is sharp, large and far above the noise, so it must be accounted for whatever its outline.</summary>
    public bool IsGlaring { get; init; }

    /// <summary>It is one of a run of steps.</summary>
    public bool IsStep { get; init; }

    /// <summary>The cells up to the next peaks of a like size, which more cells would only run into.</summary>
    public CellRange Apart { get; init; } = new(int.MinValue / 2, int.MaxValue / 2);
}

/// <summary>
/// Applies Gelb and Tadmor's local concentration kernel at one scale after another, measures the noise on what the
/// features found so far leave, and proposes the peaks above it. The kernel is (1, -3, 3, -1) / 2 on the means of four
/// blocks: it gives a jump its size, and any parabola 0. It moves in steps of a quarter block, so all the scales
/// together cost four passes.
/// </summary>
internal sealed class ScaleScan(Cells cells, KernelSet kernels)
{
    private readonly List<Peak> peaks = new(64), rough = new(64);
    private readonly List<TileScan> shares = [];

    public NoiseMap Noise { get; } = new(cells);

    /// <summary>Every peak of the finest level that stands clear of the noise, whatever its outline.</summary>
    public ReadOnlySpan<Peak> Rough => CollectionsMarshal.AsSpan(rough);

    /// <summary>The peaks of a level that may be fronts, by place. Levels must come in order from 0.</summary>
    /// <param name="signal">The row.</param>
    /// <param name="level">The scale.</param>
    /// <param name="explained">The faces of the features that are known, rising. They stay out of the noise.</param>
    /// <param name="leastNoise">The caller's, in the signal's units.</param>
    /// <param name="leastPeak">Lower peaks are of no interest.</param>
    /// <param name="runner">The call.</param>
    public ReadOnlySpan<Peak> Run(
        scoped in Signal signal, int level, List<int> explained, double leastNoise, double leastPeak, Runner runner)
    {
        // The coarse levels read few sums, but each from a cache line of its own.
        Team team = new(runner, cells.Count >> Math.Max(Math.Clamp(level - 2, 0, 2), level - 6));
        int count = Math.Min(team.Workers, Noise.Tiles(level).Length);
        while (shares.Count < count)
        {
            shares.Add(new(cells, Noise, kernels));
        }

        Noise.Frame = Frame.Identity;
        Level job = new(this, signal, level, count, explained, leastNoise, leastPeak, runner);
        team.Run(ref job, count);
        Noise.Finish(level, TileScan.Floor(signal, level, leastNoise));
        peaks.Clear();
        rough.RemoveRange(0, level == 0 ? rough.Count : 0);
        foreach (TileScan share in CollectionsMarshal.AsSpan(shares)[..count])
        {
            foreach (Peak peak in CollectionsMarshal.AsSpan(share.Peaks))
            {
                // The tile judged by its own noise, and the whole row may know better.
                double deviation =
                    Math.Max(Noise.At(level, peak.Face), Noise.At(0, peak.Face)) * Math.Sqrt(2.0 / peak.Block);
                if (peak.Size > Math.Max(Thresholds.FaintScore * deviation, leastPeak))
                {
                    peaks.Add(peak);
                }
            }

            rough.AddRange(CollectionsMarshal.AsSpan(share.Rough));
        }

        Span<Peak> all = CollectionsMarshal.AsSpan(peaks);
        for (int i = 1; i < all.Length; i++)
        {
            (Peak left, Peak right) = (all[i - 1], all[i]);
            int to = 2 * right.Size > left.Size ? right.Face - right.Block / 4 : left.Apart.To;
            int from = 2 * left.Size > right.Size ? left.Face + left.Block / 4 : right.Apart.From;
            all[i - 1] = left with { Apart = new(left.Apart.From, Math.Max(to, left.Face)) };
            all[i] = right with { Apart = new(Math.Min(from, right.Face), right.Apart.To) };
        }

        return CollectionsMarshal.AsSpan(peaks);
    }

    /// <summary>Puts what is kept of the scan in the caller's order.</summary>
    public void Finish(Frame frame)
    {
        Noise.Frame = frame;
        foreach (ref Peak peak in CollectionsMarshal.AsSpan(rough))
        {
            peak = peak with { Face = cells.Wrap((int)frame.CallerPlace(peak.Face)) };
        }
    }

    private readonly struct Level(
        ScaleScan owner, Signal signal, int level, int shares, List<int> explained, double leastNoise, double leastPeak,
        Runner runner) : IRangeJob
    {
        public void Run(int worker, int start, int end)
        {
            int tiles = owner.Noise.Tiles(level).Length;
            for (int share = start; share < end; share++)
            {
                TileScan scan = owner.shares[share];
                scan.Start(level, explained, leastPeak);
                for (int tile = FirstTile(share, tiles), last = FirstTile(share + 1, tiles); tile < last; tile++)
                {
                    if (tile % 1024 == 1023)
                    {
                        runner.PollFrom(worker);
                    }

                    scan.Scan(signal, new Stretch(signal.Cells, level, tile, tiles), leastNoise);
                }
            }
        }

        private int FirstTile(int share, int tiles) =>
            share == shares ? tiles : (int)((long)tiles * share / shares) / TileScan.RunOfTiles * TileScan.RunOfTiles;
    }
}
