using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>The calls that give widths, reasons and candidates with the edges. They are documented in hpcedges.h.</summary>
internal static unsafe class ReportExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcedges_analyze")]
    public static Status Analyze(
        CShape* shape, double* input, long length, CReport* report, CBatch* batch, COptions* options)
    {
        try
        {
            SeriesShape series = Required(shape, nameof(shape)).Shape();
            EdgePlan.ExecuteOnce(
                series, Buffer(input, length, nameof(input)),
                ref Required(report, nameof(report)), batch, COptions.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_analyze_mesh")]
    public static Status AnalyzeMesh(
        CMesh* mesh, double* input, long length, CReport* report, CBatch* batch, COptions* options)
    {
        try
        {
            COptions settings = COptions.Read(options);
            using var lease = DetectionPlan.Borrow(Required(mesh, nameof(mesh)).Mesh(), settings.Detection());
            EdgePlan plan = new(lease.Plan, takesSamples: false);
            plan.Execute(
                Buffer(input, length, nameof(input)), ref Required(report, nameof(report)),
                CBatch.Convert(batch), settings);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_detect_mesh")]
    public static Status PlanDetectMesh(CMesh* mesh, COptions* options, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            DetectionPlan made = DetectionPlan.ForMesh(
                Required(mesh, nameof(mesh)).Mesh(), COptions.Read(options).Detection());
            handle = Handles.Add(new EdgePlan(made, takesSamples: false));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_analyze")]
    public static Status ExecuteAnalyze(
        nint plan, double* input, long length, CReport* report, CBatch* batch, COptions* options)
    {
        try
        {
            Handles.Get<EdgePlan>(plan, nameof(plan)).Execute(
                Buffer(input, length, nameof(input)), ref Required(report, nameof(report)),
                CBatch.Convert(batch), COptions.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_doubt_text")]
    public static Status DoubtText(long doubt, byte** text)
    {
        try
        {
            Required((nint*)text, nameof(text)) = Texts<Doubt>.At(doubt, nameof(doubt), Explanations.Of);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_outcome_text")]
    public static Status OutcomeText(long outcome, byte** text)
    {
        try
        {
            Required((nint*)text, nameof(text)) = Texts<Outcome>.At(outcome, nameof(outcome), Explanations.Of);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    /// <summary>C strings that live as long as the library.</summary>
    private static class Texts<T>
        where T : struct, Enum
    {
        private static nint[]? all;

        public static nint At(long code, string name, Func<T, string> describe)
        {
            all ??= [.. Enum.GetValues<T>().Select(value => Marshal.StringToCoTaskMemUTF8(describe(value)))];
            return all[Check.InRange(code, 0, all.Length - 1, name)];
        }
    }
}
