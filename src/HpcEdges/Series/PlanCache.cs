namespace HpcEdges;

/// <summary>The last few plans of each thread, so that one-line calls in a loop do not plan again.</summary>
internal static class PlanCache<TKey, TPlan>
    where TKey : IEquatable<TKey>
    where TPlan : class
{
    private const int Slots = 4;

    // Larger plans hold hundreds of megabytes, which a cache should not keep alive.
    private const int LargestKept = 1 << 21;

    [ThreadStatic]
    private static List<(TKey Key, TPlan Plan)>? recent;

    /// <summary>The plan leaves the cache while it is lent, so a callback may call the library again.</summary>
    public static Lease Borrow(TKey key, int size, Func<TKey, TPlan> create)
    {
        recent ??= new(Slots);
        for (int i = recent.Count - 1; i >= 0; i--)
        {
            if (recent[i].Key.Equals(key))
            {
                TPlan plan = recent[i].Plan;
                recent.RemoveAt(i);
                return new(key, plan, true);
            }
        }

        return new(key, create(key), size <= LargestKept);
    }

    public readonly struct Lease(TKey key, TPlan plan, bool keep) : IDisposable
    {
        public TPlan Plan => plan;

        public void Dispose()
        {
            if (keep)
            {
                if (recent!.Count == Slots)
                {
                    recent.RemoveAt(0);
                }

                recent.Add((key, plan));
            }
        }
    }
}
