namespace HpcEdges;

/// <summary>A vector of doubles. Every kernel is written once against this, and compiled for each width.</summary>
internal unsafe interface IVector<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    static abstract int Count { get; }

    /// <summary>True with 32 vector registers, false with 16. Decides how many chains fit without spills.</summary>
    static abstract bool ManyRegisters { get; }

    /// <summary>Whether MulAdd rounds once.</summary>
    static abstract bool Fused { get; }

    static abstract TVec Of(double value);

    static abstract TVec Load(double* source);

    /// <summary>Reads fewer values than the vector holds, none if the count is negative. The other lanes are zero.</summary>
    static abstract TVec LoadFirst(double* source, int count);

    static abstract TVec operator +(TVec a, TVec b);

    static abstract TVec operator -(TVec a, TVec b);

    static abstract TVec operator *(TVec a, TVec b);

    static abstract TVec operator /(TVec a, TVec b);

    /// <summary>c + a b.</summary>
    static abstract TVec MulAdd(TVec a, TVec b, TVec c);

    /// <summary>c + a b, with b read by the instruction itself, which takes no register.</summary>
    static abstract TVec MulAdd(TVec a, double* b, TVec c);

    /// <summary>c - a b.</summary>
    static abstract TVec NegMulAdd(TVec a, TVec b, TVec c);

    static abstract TVec Sqrt(TVec a);

    static abstract TVec Abs(TVec a);

    static abstract TVec Round(TVec a);

    static abstract TVec Max(TVec a, TVec b);

    static abstract TVec Min(TVec a, TVec b);

    /// <summary>a to the power <paramref name="exponent"/>, for a &gt; 0.</summary>
    static abstract TVec Pow(TVec a, double exponent);

    /// <summary>Lane by lane, a &lt; b ? <paramref name="then"/> : <paramref name="otherwise"/>.</summary>
    static abstract TVec IfLess(TVec a, TVec b, TVec then, TVec otherwise);

    /// <summary>One bit a lane, set where a &lt; b.</summary>
    static abstract uint LessBits(TVec a, TVec b);

    static abstract double Sum(TVec a);

    static abstract TVec Reverse(TVec a);

    /// <summary>The first half of a0 b0 a1 b1 ...</summary>
    static abstract TVec ZipLow(TVec a, TVec b);

    /// <summary>The second half of a0 b0 a1 b1 ...</summary>
    static abstract TVec ZipHigh(TVec a, TVec b);

    /// <summary>The even lanes of a, then those of b.</summary>
    static abstract TVec Evens(TVec a, TVec b);

    /// <summary>The odd lanes of a, then those of b.</summary>
    static abstract TVec Odds(TVec a, TVec b);

    void Store(double* destination);

    /// <summary>Writes fewer values than the vector holds.</summary>
    void StoreFirst(double* destination, int count);
}
