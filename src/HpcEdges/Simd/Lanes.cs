namespace HpcEdges;

/// <summary>Loads and stores for the last, partly filled vector of a span, and aligned stack memory.</summary>
internal static unsafe class Lanes<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    /// <summary>Extra doubles to allocate so that <see cref="Align"/> stays inside the block.</summary>
    public const int Slack = 8;

    /// <summary>0, 1, 2, ...</summary>
    public static TVec Indices
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            fixed (double* p = (ReadOnlySpan<double>)[0, 1, 2, 3, 4, 5, 6, 7])
            {
                return TVec.Load(p);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static double* Align(double* p) => (double*)(((nint)p + 63) & ~63);

    /// <summary>Reads no more than <paramref name="available"/> values; the other lanes are zero.</summary>
    [MethodImpl(AggressiveInlining)]
    public static TVec Load(double* source, int available) =>
        available >= TVec.Count ? TVec.Load(source) : TVec.LoadFirst(source, available);

    /// <summary>Writes no more than <paramref name="available"/> values.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Store(TVec value, double* destination, int available)
    {
        if (available >= TVec.Count)
        {
            value.Store(destination);
        }
        else
        {
            value.StoreFirst(destination, available);
        }
    }
}
