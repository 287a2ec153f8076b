using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace HpcEdges;

/// <summary>Work in independent pieces. What a piece computes must not depend on the worker that takes it.</summary>
internal interface IJob
{
    void Run(int worker, int piece);
}

/// <summary>Runs one public call: its threads, cancellation and progress.</summary>
internal sealed class Runner
{
    public const int MaxThreads = 1024;
    private static readonly long ReportTicks = Stopwatch.Frequency / 50;

    private RunOptions options;
    private long lastReport;
    private double done;

    public int Threads => Math.Max(options.Threads, 1);

    /// <summary>The stretch of the parent's progress that this part's own fills.</summary>
    public (double Start, double Length) Share { get; set; }

    private Runner? Parent { get; set; }

    public void Start(RunOptions run)
    {
        if (run.Threads is < 0 or > MaxThreads)
        {
            throw new ArgumentOutOfRangeException("threads", $"threads is {run.Threads}; it must be from 1 to {MaxThreads}.");
        }

        run.Cancellation.ThrowIfCancellationRequested();
        (options, done) = (run, 0);
        lastReport = run.Progress is null ? 0 : Stopwatch.GetTimestamp();
    }

    /// <summary>Starts a part of the parent's call. Only the part on the calling thread may report.</summary>
    public void StartWithin(Runner parent, bool onCallingThread)
    {
        options = new() { Cancellation = parent.options.Cancellation };
        Parent = onCallingThread ? parent : null;
    }

    public void Finish()
    {
        IProgress<double>? progress = options.Progress;
        options = default;
        progress?.Report(1);
    }

    /// <summary>A point at which a long computation may stop or report.</summary>
    public void Poll(double fraction = 0)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        if (Parent is not null)
        {
            Parent.Poll(Share.Start + Share.Length * fraction);
        }
        else if (options.Progress is { } progress && Stopwatch.GetTimestamp() - lastReport >= ReportTicks)
        {
            progress.Report(done = Math.Max(done, fraction));
            lastReport = Stopwatch.GetTimestamp();
            options.Cancellation.ThrowIfCancellationRequested();
        }
    }

    public int WorkersFor(int pieces) => Math.Clamp(pieces, 1, Threads);

    /// <summary>Runs every piece. If several fail, the first in order is the one reported, whatever the thread count.</summary>
    public void Run<TJob>(ref TJob job, int pieces)
        where TJob : struct, IJob, allows ref struct
    {
        if (WorkersFor(pieces) > 1)
        {
            new Team<TJob>(this, pieces).Run(ref job);
            return;
        }

        for (int piece = 0; piece < pieces; piece++)
        {
            if (piece > 0)
            {
                Poll((double)piece / pieces);
            }

            job.Run(0, piece);
        }
    }

    /// <summary>Threads that live for one call. A pool would hang in a forked child, which inherits it without its threads.</summary>
    private sealed unsafe class Team<TJob>(Runner runner, int pieces)
        where TJob : struct, IJob, allows ref struct
    {
        private readonly Lock gate = new();
        private volatile ExceptionDispatchInfo? failure;
        private int failedPiece = int.MaxValue, taken = -1;
        private void* shared;

        public void Run(ref TJob job)
        {
            // The job stays on this stack until every helper has been joined.
            shared = Unsafe.AsPointer(ref job);
            List<Thread> helpers = new(runner.WorkersFor(pieces));
            try
            {
                for (int i = 1; i < runner.WorkersFor(pieces); i++)
                {
                    int worker = i;
                    Thread helper = new(() => Work(worker)) { IsBackground = true };
                    helper.Start();
                    helpers.Add(helper);
                }
            }
            catch (OutOfMemoryException)
            {
                // The system has no more threads to give; those that started share the work.
            }

            Work(0);
            helpers.ForEach(helper => helper.Join());
            failure?.Throw();
        }

        private void Work(int worker)
        {
            int piece = 0;
            try
            {
                while (failure is null && (piece = Interlocked.Increment(ref taken)) < pieces)
                {
                    Unsafe.AsRef<TJob>(shared).Run(worker, piece);
                    if (worker == 0)
                    {
                        runner.Poll((double)piece / pieces);
                    }
                }
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    if (piece < failedPiece)
                    {
                        (failedPiece, failure) = (piece, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }
    }
}
