using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>What an hpcedges_plan handle stands for.</summary>
internal abstract class Plan;

internal delegate void Compute(
    ReadOnlySpan<double> input, ReadOnlySpan<double> points, Span<double> output, Batch? batch, RunOptions run);

/// <summary>A plan whose output is doubles.</summary>
internal sealed class ArrayPlan(Compute compute, bool takesPoints, bool takesBatch = true) : Plan
{
    public static ArrayPlan Of(SeriesPlan plan) => new(plan.Execute, takesPoints: true);

    public static ArrayPlan Of(CoefficientPlan plan) =>
        new((input, _, output, batch, run) => plan.Execute(input, output, batch, run), takesPoints: false);

    public static ArrayPlan Of(ExponentialFilter plan) =>
        new((input, _, output, batch, run) => plan.Execute(input, output, batch, run), takesPoints: false);

    public static ArrayPlan Mollifier(in CGrid grid, double width, bool squared, Enhancement? enhancement)
    {
        Mollifier kernel = new(grid.Grid(), width, grid.Domain());
        return new(
            squared
                ? (values, points, output, _, run) => kernel.QuadraticFilter(values, points, output, enhancement, run)
                : (values, points, output, _, run) => kernel.JumpFunction(values, points, output, enhancement, run),
            takesPoints: true,
            takesBatch: false);
    }

    public static unsafe ArrayPlan Tensor(CShape* shapes, CPoints* grids, long rank, long axis, in COptions options)
    {
        Check.InRange(rank, 1, 8, nameof(rank));
        TensorJumpPlan plan = new(
            [.. Buffer(shapes, rank, nameof(shapes)).ToArray().Select(shape => shape.Shape())],
            [.. Buffer(grids, rank, nameof(grids)).ToArray().Select(grid => grid.ToGrid())],
            Narrow(axis, nameof(axis)),
            options.Factor(),
            options.Enhancement());
        return new((input, _, output, _, run) => plan.Execute(input, output, run), takesPoints: false, takesBatch: false);
    }

    public void Execute(
        ReadOnlySpan<double> input, ReadOnlySpan<double> points, Span<double> output, Batch? batch, RunOptions run)
    {
        if ((!takesPoints && !points.IsEmpty) || (!takesBatch && batch is not null))
        {
            Check.Fail("plan", $"plan takes no {(takesPoints || points.IsEmpty ? "batch" : "points")}.");
        }

        compute(input, points, output, batch, run);
    }
}

internal sealed class EdgePlan(DetectionPlan plan, bool takesSamples) : Plan
{
    private readonly EdgeSet found = new();
    private readonly Exclusive exclusive = new();

    /// <summary>With a plan from the calling thread's cache.</summary>
    public static unsafe void ExecuteOnce<TSink>(
        SeriesShape shape, ReadOnlySpan<double> input, ref TSink results, CBatch* batch, in COptions options)
        where TSink : struct, IEdgeSink
    {
        RequireInput(options.LayoutOf(shape), input.Length, batch);
        using var lease = DetectionPlan.Borrow(shape, options.Detection());
        new EdgePlan(lease.Plan, options.AsSamples != 0).Execute(input, ref results, CBatch.Convert(batch), options);
    }

    public unsafe void Execute<TSink>(ReadOnlySpan<double> input, ref TSink results, Batch? batch, in COptions options)
        where TSink : struct, IEdgeSink
    {
        RunOptions run = options.Run();
        using Exclusive.Turn turn = exclusive.Enter();
        results.Validate();
        if (takesSamples)
        {
            plan.ExecuteOnSamples(input, found, batch, run);
        }
        else
        {
            plan.Execute(input, found, batch, run);
        }

        results.Deliver(found);
        for (int row = 0; options.SmallestJumps is not null && row < found.Diagnostics.Length; row++)
        {
            options.SmallestJumps[row] = found.Diagnostics[row].SmallestJump;
        }
    }
}

internal sealed class EdgePointPlan(ImagePlan plan) : Plan
{
    private readonly ImageEdges found = new();
    private readonly Exclusive exclusive = new();

    public void Execute(ReadOnlySpan<double> data, Span<EdgePoint> points, ref long count, RunOptions run)
    {
        using Exclusive.Turn turn = exclusive.Enter();
        plan.Execute(data, found, run);
        Deliver(found.Points, points, out count, nameof(points));
    }
}

internal sealed class RingingPlan(ImageReconstructionPlan plan, bool isFloat) : Plan
{
    public unsafe void Execute(void* data, long length, void* output, long outputLength, in COptions options)
    {
        if (isFloat)
        {
            plan.Run<float>(
                Buffer((float*)data, length, nameof(data)), Buffer((float*)output, outputLength, nameof(output)),
                options.Partial(), options.Run());
        }
        else
        {
            plan.Run<double>(
                Buffer((double*)data, length, nameof(data)), Buffer((double*)output, outputLength, nameof(output)),
                options.Partial(), options.Run());
        }

        if (options.Band is not null)
        {
            Required(options.Band, "options band") = CBand.Of(plan.Settled!, plan.Fallbacks);
        }
    }
}
