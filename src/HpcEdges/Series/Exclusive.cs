namespace HpcEdges;

/// <summary>Turns two calls at once on one plan, which would mix their scratch memory, into an error.</summary>
internal sealed class Exclusive
{
    private int busy;

    public Turn Enter() =>
        Interlocked.Exchange(ref busy, 1) == 0
            ? new Turn(this)
            : throw new InvalidOperationException("plan is in use by another call. Give each thread a plan of its own.");

    public readonly struct Turn(Exclusive owner) : IDisposable
    {
        public void Dispose() => Volatile.Write(ref owner.busy, 0);
    }
}
