using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>The calls that make, run and destroy plans. They are documented in hpcedges.h.</summary>
internal static unsafe class PlanExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_evaluate")]
    public static Status PlanEvaluate(CShape* shape, CPoints* points, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            SeriesShape series = Required(shape, nameof(shape)).Shape();
            handle = Handles.Add(
                ArrayPlan.Of(
                    new EvaluationPlan(
                        series,
                        Required(points, nameof(points)).Target(series),
                        COptions.Read(options).DerivativeOrder())));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_jump_function")]
    public static Status PlanJumpFunction(CShape* shape, CPoints* points, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            COptions settings = COptions.Read(options);
            SeriesShape series = Required(shape, nameof(shape)).Shape();
            handle = Handles.Add(
                ArrayPlan.Of(
                    new JumpPlan(
                        series, Required(points, nameof(points)).Target(series),
                        settings.Factor(), settings.Enhancement())));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_tensor_jump_function")]
    public static Status PlanTensorJumpFunction(
        CShape* shapes, CPoints* grids, long rank, long axis, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            handle = Handles.Add(ArrayPlan.Tensor(shapes, grids, rank, axis, COptions.Read(options)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_coefficients")]
    public static Status PlanCoefficients(long form, CGrid* grid, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            ref CGrid where = ref Required(grid, nameof(grid));
            handle = Handles.Add(
                ArrayPlan.Of(new CoefficientPlan((InputForm)Narrow(form, nameof(form)), where.Grid(), where.Domain())));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_mollify")]
    public static Status PlanMollify(CGrid* grid, double width, long squared, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            handle = Handles.Add(
                ArrayPlan.Mollifier(
                    Required(grid, nameof(grid)), width, squared != 0, COptions.Read(options).Enhancement()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_filter")]
    public static Status PlanFilter(CShape* shape, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            COptions settings = COptions.Read(options);
            handle = Handles.Add(
                ArrayPlan.Of(
                    new ExponentialFilter(
                        Required(shape, nameof(shape)).Shape(), settings.FilterOrder, settings.FilterStrength)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_detect")]
    public static Status PlanDetect(CShape* shape, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            COptions settings = COptions.Read(options);
            handle = Handles.Add(
                new EdgePlan(new(Required(shape, nameof(shape)).Shape(), settings.Detection()), settings.AsSamples != 0));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_detect_image")]
    public static Status PlanDetectImage(CImage* image, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            COptions settings = COptions.Read(options);
            (int rows, int columns, ImageOptions described) = Required(image, nameof(image)).Convert(settings);
            handle = Handles.Add(new EdgePointPlan(new(rows, columns, described)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute")]
    public static Status Execute(
        nint plan, double* input, long length, double* x, long pointCount, double* output, long outputLength, CBatch* batch,
        COptions* options)
    {
        try
        {
            Handles.Get<ArrayPlan>(plan, nameof(plan)).Execute(
                Buffer(input, length, nameof(input)),
                Buffer(x, pointCount, nameof(x)),
                Buffer(output, outputLength, nameof(output)),
                CBatch.Convert(batch), COptions.Read(options).Run());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_detect")]
    public static Status ExecuteDetect(
        nint plan, double* coefficients, long length, CEdges* results, CBatch* batch, COptions* options)
    {
        try
        {
            Handles.Get<EdgePlan>(plan, nameof(plan)).Execute(
                Buffer(coefficients, length, nameof(coefficients)), ref Required(results, nameof(results)),
                CBatch.Convert(batch), COptions.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_detect_image")]
    public static Status ExecuteDetectImage(
        nint plan, double* data, long length, EdgePoint* points, long capacity, long* count, COptions* options)
    {
        try
        {
            Handles.Get<EdgePointPlan>(plan, nameof(plan)).Execute(
                Buffer(data, length, nameof(data)),
                Buffer(points, capacity, nameof(points)),
                ref Required(count, nameof(count)),
                COptions.Read(options).Run());
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_destroy")]
    public static Status PlanDestroy(nint plan)
    {
        try
        {
            (Handles.Get<Plan>(plan, nameof(plan), remove: true) as IDisposable)?.Dispose();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }
}
