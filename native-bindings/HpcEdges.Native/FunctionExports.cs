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
            handle = Handles.Add(
                edgeCount == -1
                    ? series.Reconstruct(run)
                    : series.Reconstruct(Buffer(edges, edgeCount, nameof(edges)), run));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_reconstruct_points")]
    public static Status ReconstructPoints(
        CMesh* mesh, double* values, long length, double* edges, long edgeCount, COptions* options, nint* function)
    {
        try
        {
            ref nint handle = ref Required(function, nameof(function));
            handle = Handles.Add(Required(mesh, nameof(mesh)).Mesh().ReconstructAt(
                Buffer(values, length, nameof(values)), Buffer(edges, edgeCount, nameof(edges)),
                COptions.Read(options).Run()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_evaluate")]
    public static Status FunctionEvaluate(
        nint function, CPoints* points, double* output, long outputLength, COptions* options)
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
            DeliverMirrored(target.Edges, Required(results, nameof(results)).Room(), out results->Count, "results edges");
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_smallest_jump")]
    public static Status FunctionSmallestJump(nint function, double* jump)
    {
        try
        {
            Required(jump, nameof(jump)) =
                Handles.Get<PiecewiseFunction>(function, nameof(function)).Diagnostics.SmallestJump;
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

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_reconstruct_batch")]
    public static Status ReconstructBatch(
        CShape* shape, double* input, long length, CBatch* batch, COptions* options, nint* functions, long capacity)
    {
        try
        {
            COptions settings = COptions.Read(options);
            SeriesShape series = Required(shape, nameof(shape)).Shape();
            RequireInput(settings.LayoutOf(series), length, batch);
            Span<nint> handles = RoomForRows(functions, capacity, batch);
            ReadOnlySpan<double> rows = Buffer(input, length, nameof(input));
            using var lease = ReconstructionPlan.Borrow(series, settings.Reconstruction());
            PiecewiseFunction[] made = settings.AsSamples == 0
                ? lease.Plan.Execute(rows, CBatch.Convert(batch), settings.Run())
                : lease.Plan.ExecuteOnSamples(rows, CBatch.Convert(batch), settings.Run());
            made.Select(Handles.Add).ToArray().CopyTo(handles);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_reconstruct_mesh")]
    public static Status ReconstructMesh(
        CMesh* mesh, double* input, long length, CBatch* batch, COptions* options, nint* functions, long capacity)
    {
        try
        {
            COptions settings = COptions.Read(options);
            Span<nint> handles = RoomForRows(functions, capacity, batch);
            using var lease = ReconstructionPlan.Borrow(Required(mesh, nameof(mesh)).Mesh(), settings.Reconstruction());
            PiecewiseFunction[] made = lease.Plan.Execute(
                Buffer(input, length, nameof(input)), CBatch.Convert(batch), settings.Run());
            made.Select(Handles.Add).ToArray().CopyTo(handles);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_function_report")]
    public static Status FunctionReport(nint function, CReport* report, CPiece* pieces, long capacity, long* count)
    {
        try
        {
            PiecewiseFunction target = Handles.Get<PiecewiseFunction>(function, nameof(function));
            ref CReport results = ref Required(report, nameof(report));
            Span<CPiece> room = Buffer(pieces, capacity, nameof(pieces));
            Required(count, nameof(count)) = target.Pieces.Length;
            results.Validate();
            EdgeSet found = new();
            found.AddRow(new(target.Edges, [], target.Diagnostics));
            results.Deliver(found);
            DeliverMirrored(target.Pieces, room, out *count, nameof(pieces));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    private static Span<nint> RoomForRows(nint* functions, long capacity, CBatch* batch)
    {
        Batch rows = CBatch.Convert(batch) ?? new(1);
        Span<nint> handles = Buffer(functions, capacity, nameof(functions));
        Check.Holds(handles.Length, (long)rows.Outer * rows.Inner, nameof(functions));
        return handles;
    }
}
