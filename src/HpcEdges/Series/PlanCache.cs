namespace HpcEdges;

/// <summary>
/// The plans that one-line calls leave behind, so that such calls in a loop do not plan again. All threads share them.
/// </summary>
public static class PlanCache
{
    private const long LargeRelease = 32 << 20;

    private static readonly int Slots = 16 + 2 * Environment.ProcessorCount;
    private static readonly List<Entry> Recent = new(Slots + 1);
    private static readonly Lock Gate = new();
    private static long bytes;

    /// <summary>The most memory that is kept: 256 MiB. A larger plan lasts for one call.</summary>
    public static long MaxBytes => 256 << 20;

    /// <summary>An estimate of the memory that is kept now.</summary>
    public static long Bytes => Volatile.Read(ref bytes);

    /// <summary>
    /// Where the runtime is ours alone, nothing else would make it collect, and the host would never
    /// get the memory back.
    /// </summary>
    internal static Action? AfterLargeRelease { get; set; }

    /// <summary>Drops every plan that is not in use.</summary>
    public static void Clear()
    {
        lock (Gate)
        {
            Recent.Clear();
            bytes = 0;
        }
    }

    /// <summary>The plan leaves the cache while it is lent, so other threads, and callbacks, make their own.</summary>
    internal static Lease<TPlan> Borrow<TKey, TPlan>(TKey key, Func<TKey, TPlan> create)
        where TKey : IEquatable<TKey>
    {
        long before = Runner.AllocatedBytes;
        return new(Remove<TKey, TPlan>(key) ?? new Entry<TKey, TPlan>(key) { Plan = create(key) }, before);
    }

    /// <summary>The same for longer than a call. The taker says how large it has become when it gives it back.</summary>
    internal static TPlan? Take<TKey, TPlan>(TKey key)
        where TKey : IEquatable<TKey>
        where TPlan : class => Remove<TKey, TPlan>(key)?.Plan;

    internal static void Give<TKey, TPlan>(TKey key, TPlan plan, long size) =>
        new Lease<TPlan>(new Entry<TKey, TPlan>(key) { Plan = plan }, Runner.AllocatedBytes - size).Dispose();

    private static Entry<TKey, TPlan>? Remove<TKey, TPlan>(TKey key)
        where TKey : IEquatable<TKey>
    {
        lock (Gate)
        {
            for (int i = Recent.Count - 1; i >= 0; i--)
            {
                if (Recent[i] is Entry<TKey, TPlan> entry && entry.Key.Equals(key))
                {
                    Recent.RemoveAt(i);
                    bytes -= entry.Bytes;
                    return entry;
                }
            }
        }

        return null;
    }

    /// <summary>Returns the bytes of the plans that had to go, which may be the new one.</summary>
    private static long Keep(Entry entry)
    {
        if (entry.Bytes > MaxBytes)
        {
            return entry.Release();
        }

        long released = 0;
        lock (Gate)
        {
            Recent.Add(entry);
            bytes += entry.Bytes;
            while (Recent.Count > Slots || bytes > MaxBytes)
            {
                bytes -= Recent[0].Bytes;
                released += Recent[0].Release();
                Recent.RemoveAt(0);
            }
        }

        return released;
    }

    internal readonly struct Lease<TPlan>(Entry<TPlan> entry, long allocatedBefore) : IDisposable
    {
        public TPlan Plan => entry.Plan!;

        public void Dispose()
        {
            entry.Note(Runner.AllocatedBytes - allocatedBefore);
            if (Keep(entry) > LargeRelease)
            {
                AfterLargeRelease?.Invoke();
            }
        }
    }

    internal abstract class Entry
    {
        private long first, later;

        /// <summary>A plan holds about what its first call allocated, and what the hungriest later call added.</summary>
        public long Bytes => first + later;

        public void Note(long allocated) =>
            (first, later) = first == 0 ? (allocated, 0) : (first, Math.Max(later, allocated));

        public abstract long Release();
    }

    internal class Entry<TPlan> : Entry
    {
        public TPlan? Plan { get; set; }

        public override long Release()
        {
            Plan = default;
            return Bytes;
        }
    }

    private sealed class Entry<TKey, TPlan>(TKey key) : Entry<TPlan>
    {
        public TKey Key => key;
    }
}
