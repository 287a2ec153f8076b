namespace HpcEdges;

/// <summary>The scratch memory that grows with the fronts. It serves any mesh with the same dimensions.</summary>
internal sealed class FlowWorkspace(int dimensions)
{
    // A point is held as a sighting, a site with its neighbours, and a result, each in a list with room to grow.
    private const int BytesForPoint = 1500;

    public int Dimensions => dimensions;

    public List<Probe> Probes { get; } = [];

    public Linker Linker { get; } = new(dimensions);

    /// <summary>For callers that bring no set of their own.</summary>
    public FrontSet Results { get; } = new();

    public long Bytes => BytesForPoint * (long)Linker.Sightings.Capacity;
}
