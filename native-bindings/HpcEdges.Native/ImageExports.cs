using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

/// <summary>The exports for arrays of images. They are documented in hpcedges.h.</summary>
internal static unsafe class ImageExports
{
    [UnmanagedCallersOnly(EntryPoint = "hpcedges_detect_image_array")]
    public static Status DetectImageArray(
        CImage* image, long* shape, long rank, long rowAxis, long columnAxis, double* data, long length,
        EdgePoint* points, long capacity, long* count, COptions* options)
    {
        try
        {
            COptions settings = COptions.Read(options);
            (_, _, ImageOptions described) = Required(image, nameof(image)).Convert(settings);
            Span<EdgePoint> buffer = Buffer(points, capacity, nameof(points));
            ref long total = ref Required(count, nameof(count));
            (int, int) axes = (CArray.AxisOf(rowAxis), CArray.AxisOf(columnAxis));
            ImageEdges found = ImagePlan.Detect(
                Buffer(data, length, nameof(data)), CArray.ShapeOf(shape, rank), axes, described, settings.Run());
            Deliver(found.Points, buffer, out total, nameof(points));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_reconstruct_image")]
    public static Status ReconstructImage(
        CArray* array, void* data, long length, void* output, long outputLength, COptions* options)
    {
        try
        {
            CArray described = Required(array, nameof(array));
            using var lease = PlanCache.Borrow(
                described.Key(), _ => new RingingPlan(described.Plan(), described.IsFloat != 0));
            lease.Plan.Execute(data, length, output, outputLength, COptions.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_survey_band")]
    public static Status SurveyBand(
        CArray* array, void* data, long length, double* evidence, long evidenceLength, CBand* band, COptions* options)
    {
        try
        {
            CArray described = Required(array, nameof(array));
            ref CBand result = ref Required(band, nameof(band));
            BandSurvey survey = new(
                CArray.ShapeOf(described.Shape, described.Rank),
                described.Options() with { PartialFourier = COptions.Read(options).Partial() });
            Span<double> sums = evidence is null ? survey.Evidence : Buffer(evidence, evidenceLength, nameof(evidence));
            Check.Holds(sums.Length, survey.Evidence.Length, nameof(evidence));
            Check.Finite(sums, nameof(evidence));
            sums[..survey.Evidence.Length].CopyTo(survey.Evidence);
            if (length != 0 && described.IsFloat != 0)
            {
                survey.Add(Buffer((float*)data, length, nameof(data)));
            }
            else if (length != 0)
            {
                survey.Add(Buffer((double*)data, length, nameof(data)));
            }

            result = CBand.Of(survey.Settled, 0);
            survey.Evidence.CopyTo(sums);
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_plan_reconstruct_image")]
    public static Status PlanReconstructImage(CArray* array, nint* plan)
    {
        try
        {
            ref nint handle = ref Required(plan, nameof(plan));
            handle = Handles.Add(new RingingPlan(Required(array, nameof(array)).Plan(), array->IsFloat != 0));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_execute_reconstruct_image")]
    public static Status ExecuteReconstructImage(
        nint plan, void* data, long length, void* output, long outputLength, COptions* options)
    {
        try
        {
            Handles.Get<RingingPlan>(plan, nameof(plan))
                .Execute(data, length, output, outputLength, COptions.Read(options));
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }
}
