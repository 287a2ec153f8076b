namespace HpcEdges;

/// <summary>Work on a range of items, whose results do not depend on how the range is cut.</summary>
internal interface IRangeJob
{
    void Run(int worker, int start, int end);
}

/// <summary>
/// Shares the loops of one large problem among a call's threads. A small problem stays on the calling thread.
/// </summary>
/// <param name="runner">The call.</param>
/// <param name="size">The values that each loop passes over.</param>
internal readonly struct Team(Runner runner, long size)
{
    // Starting a thread costs about as much as a pass over a tenth of this many values.
    private const int SmallestShare = 1 << 19;

    private readonly int pieces = (int)Math.Clamp(size / SmallestShare, 1, Runner.MaxThreads);

    public int Workers => runner.WorkersFor(pieces);

    public void Run<TJob>(ref TJob job, int count)
        where TJob : struct, IRangeJob, allows ref struct
    {
        if (pieces == 1)
        {
            job.Run(0, 0, count);
            return;
        }

        int cuts = Math.Min(count, pieces);
        Ranges<TJob> ranges = new(job, count, cuts);
        runner.RunPart(ref ranges, cuts, Workers);
    }

    private ref struct Ranges<TJob>(TJob job, int count, int pieces) : IJob
        where TJob : struct, IRangeJob, allows ref struct
    {
        private TJob job = job;

        public void Run(int worker, int piece) =>
            job.Run(worker, (int)((long)count * piece / pieces), (int)((long)count * (piece + 1) / pieces));
    }
}
