namespace HpcEdges.Native;

/// <summary>Calls the user's functions through the loader, which gives them the user's floating-point state.</summary>
internal static unsafe class Callbacks
{
    private static delegate* unmanaged<void*, double, void*, int> progressCaller;
    private static delegate* unmanaged<void*, double, void*, double> sigmaCaller;

    [UnmanagedCallersOnly(EntryPoint = "hpcedges_core_set_callers")]
    public static void SetCallers(
        delegate* unmanaged<void*, double, void*, int> progress, delegate* unmanaged<void*, double, void*, double> sigma)
    {
        progressCaller = progress;
        sigmaCaller = sigma;
    }

    public static int Progress(void* callback, double fraction, void* context) =>
        progressCaller(callback, fraction, context);

    public static double Sigma(void* callback, double xi, void* context) => sigmaCaller(callback, xi, context);
}
