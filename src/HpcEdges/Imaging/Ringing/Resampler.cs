using System.Numerics;
using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>What happens to the modes of one axis on the way to another grid.</summary>
/// <param name="Length">The points of the new grid.</param>
/// <param name="Band">The modes that are kept.</param>
internal readonly record struct AxisFilter(int Length, MeasuredBand Band)
{
    /// <summary>The standard deviation of a Gaussian blur, as a share of the axis.</summary>
    public double Blur { get; init; }

    /// <summary>The mode that the blur leaves whole.</summary>
    public double Carrier { get; init; }

    /// <summary>Whether each new point is the mean over its cell.</summary>
    public bool Averages { get; init; }

    /// <summary>The modes beyond this one are doubled, unless it is 0.</summary>
    public int DoubledAfter { get; init; }

    /// <summary>How far the first new point lies from the first old one, as a share of the axis.</summary>
    public double Shift { get; init; }

    public Complex WeightOf(int mode)
    {
        double cycles = (double)mode / Length, spread = Math.PI * Blur * (mode - Carrier);
        double size = (Averages && mode != 0
            ? double.SinPi(cycles) / (Math.PI * cycles)
            : 1) * (Blur > 0 ? Math.Exp(-2 * spread * spread) : 1);
        size *= DoubledAfter > 0 && Math.Abs(mode) > DoubledAfter ? 2 : 1;
        return Shift == 0 ? size : Complex.FromPolarCoordinates(size, 2 * Math.PI * mode * Shift);
    }
}

/// <summary>Takes a periodic image to a finer or coarser grid through its modes, one axis at a time.</summary>
internal sealed class Resampler(bool isComplex)
{
    private readonly Field[] stages = [new(isComplex), new(isComplex)];
    private readonly List<Dictionary<int, LineTransform>> transforms = [[]];
    private readonly List<ModeTerm> map = [];

    /// <summary>A transform for the calling thread's own use.</summary>
    public LineTransform TransformOf(int length, int worker = 0) =>
        CollectionsMarshal.GetValueRefOrAddDefault(transforms[worker], length, out _) ??= new(length);

    public void Resample(Field source, ReadOnlySpan<AxisFilter> filters, Field target, Team team)
    {
        while (transforms.Count < team.Workers)
        {
            transforms.Add([]);
        }

        // The strided axes go while the image is at its smallest.
        bool grows = filters[2].Length > source.Box.Size.Last;
        for (int turn = 0; turn < 3; turn++)
        {
            int axis = grows ? turn : 2 - turn;
            if (filters[axis].Length > 1)
            {
                Field next = turn == 2 ? target : stages[turn];
                next.Reserve(Box.Padded(source.Box.Size.With(axis, filters[axis].Length)));
                FillMap(source.Box.Size[axis], filters[axis]);
                Lines job = new(this, source, next, axis);
                team.Run(ref job, LineTransform.Count(source, axis));
                source = next;
            }
        }
    }

    private void FillMap(int length, in AxisFilter filter)
    {
        map.Clear();

        // On an even grid the top mode has both signs, and half goes to each.
        bool sharesTop = filter.Band.Highest - filter.Band.Lowest == length;
        for (int mode = filter.Band.Lowest; mode <= filter.Band.Highest; mode++)
        {
            double share = sharesTop && 2 * Math.Abs(mode) == length ? 0.5 : 1;
            int to = (mode % filter.Length + filter.Length) % filter.Length;
            map.Add(new(mode < 0 ? mode + length : mode, to, filter.WeightOf(mode) * (share / length)));
        }
    }

    private readonly struct Lines(Resampler owner, Field source, Field target, int axis) : IRangeJob
    {
        public void Run(int worker, int start, int end)
        {
            LineTransform from = owner.TransformOf(source.Box.Size[axis], worker);
            LineTransform to = owner.TransformOf(target.Box.Size[axis], worker);
            for (int line = start; line < end; line++)
            {
                from.Analyze(source, axis, line);
                to.Synthesize(from, CollectionsMarshal.AsSpan(owner.map), target, axis, line);
            }
        }
    }
}
