namespace HpcEdges;

/// <summary>The largest sizes accepted. Anything larger is refused before memory is allocated.</summary>
public static class Limits
{
    /// <summary>The highest mode of a series: 2^26.</summary>
    public static int MaxDegree => 1 << 26;

    /// <summary>The samples of one grid or call, the pixels of one image, and the rows of one batch: 2^27.</summary>
    public static int MaxPoints => 1 << 27;

    /// <summary>The highest derivative.</summary>
    public static int MaxDerivative => 16;
}
