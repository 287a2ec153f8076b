using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>The calls for flows. They are documented in hpcedges.h.</summary>
internal static unsafe class FlowExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcedges_detect_shocks")]
    public static Status DetectShocks(CFlowMesh* mesh, CFlow* flow, CFronts* fronts, COptions* options)
    {
        try
        {
            using FrontPlan plan = new(Required(mesh, nameof(mesh)).Mesh());
            Execute(plan, flow, isGas: true, fronts, options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_detect_fronts")]
    public static Status DetectFronts(CFlowMesh* mesh, CFlow* flow, CFronts* fronts, COptions* options)
    {
        try
        {
            using FrontPlan plan = new(Required(mesh, nameof(mesh)).Mesh());
            Execute(plan, flow, isGas: false, fronts, options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_shocks")]
    public static Status ExecuteShocks(nint plan, CFlow* flow, CFronts* fronts, COptions* options)
    {
        try
        {
            Execute(Handles.Get<FrontPlan>(plan, nameof(plan)), flow, isGas: true, fronts, options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_fronts")]
    public static Status ExecuteFronts(nint plan, CFlow* flow, CFronts* fronts, COptions* options)
    {
        try
        {
            Execute(Handles.Get<FrontPlan>(plan, nameof(plan)), flow, isGas: false, fronts, options);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_flow")]
    public static Status PlanFlow(CFlowMesh* mesh, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            handle = Handles.Add(new FrontPlan(Required(mesh, nameof(mesh)).Mesh()));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_fetch_fronts")]
    public static Status FetchFronts(nint plan, CFronts* fronts)
    {
        try
        {
            Handles.Get<FrontPlan>(plan, nameof(plan)).Fetch(ref Required(fronts, nameof(fronts)));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_save_fronts")]
    public static Status SaveFronts(CFronts* fronts, byte* path)
    {
        try
        {
            Save(Required(fronts, nameof(fronts)),
                Marshal.PtrToStringUTF8((nint)path) ?? throw new ArgumentException("path is null."));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    private static void Execute(FrontPlan plan, CFlow* flow, bool isGas, CFronts* fronts, COptions* options) =>
        plan.Execute(
            Required(flow, nameof(flow)), isGas, ref Required(fronts, nameof(fronts)), COptions.Read(options).Run());

    /// <summary>The whole file is made in memory first, so that bad fronts leave an existing one as it was.</summary>
    private static void Save(in CFronts fronts, string path)
    {
        int dimensions = Check.InRange(fronts.Dimensions, 1, 3, "fronts dimensions");
        Span<FrontPoint> points =
            Buffer(fronts.Points, Check.InRange(fronts.Count, 0, fronts.Capacity, "fronts count"), "fronts points");
        long count = fronts.Connections is null ? 0
            : Check.InRange(fronts.ConnectionCount, 0, fronts.ConnectionCapacity, "connection_count");
        Span<int> connections = Buffer(fronts.Connections, count, "fronts connections");
        if (count % dimensions != 0
            || (count > 0 && (points.IsEmpty || connections.ContainsAnyExceptInRange(0, points.Length - 1))))
        {
            Check.Fail(nameof(fronts), $"fronts has connections that are not {dimensions} of its points each.");
        }

        using MemoryStream content = new();
        PolyData.Write(content, dimensions, points, connections);
        try
        {
            File.WriteAllBytes(path, content.GetBuffer().AsSpan(0, (int)content.Length));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Check.Fail(nameof(path), $"path cannot be written: {error.Message}");
        }
    }
}
