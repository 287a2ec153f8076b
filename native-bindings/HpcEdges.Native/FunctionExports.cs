using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>The calls for reconstructed functions. They are documented in hpcedges.h.</summary>
internal static unsafe class FunctionExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcedges_reconstruct")]
    public static Status Reconstruct(
        CShape* shape, double* coefficients, long length, double* edges, long edgeCount, COptions* options, nint* function)
    {
        try
        {
            ref nint handle = ref Required(function, nameof(function));
            Series series = new(Buffer(coefficients, length, nameof(coefficients)), Required(shape, nameof(shape)).Shape());
            RunOptions run = COptions.Read(options).Run();
            handle = Handles.Add(edgeCount == -1 ? series.Reconstruct(run) : series.Reconstruct(Buffer(edges, edgeCount, nameof(edges)), run));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_evaluate")]
    public static Status FunctionEvaluate(nint function, CPoints* points, double* output, long outputLength, COptions* options)
    {
        try
        {
            COptions settings = COptions.Read(options);
            PiecewiseFunction target = Handles.Get<PiecewiseFunction>(function, nameof(function));
            target.Evaluate(
                Required(points, nameof(points)).All(target.Shape.Domain),
                Buffer(output, outputLength, nameof(output)),
                settings.DerivativeOrder(),
                settings.LeftLimit == 0 ? Side.Right : Side.Left,
                settings.Run());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_edges")]
    public static Status FunctionEdges(nint function, CEdges* results, double* errorEstimate)
    {
        try
        {
            PiecewiseFunction target = Handles.Get<PiecewiseFunction>(function, nameof(function));
            Required(errorEstimate, "error_estimate") = target.ErrorEstimate;
            Deliver(target.Edges, Required(results, nameof(results)).Room(), out results->Count, "results edges");
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_destroy")]
    public static Status FunctionDestroy(nint function)
    {
        try
        {
            Handles.Get<PiecewiseFunction>(function, nameof(function), remove: true);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }
}
