using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

// The structs of hpcedges.h that hold results, field for field. C fills in the buffers and their sizes.
#pragma warning disable CS0649

/// <summary>A C struct that stands for one of the library's records.</summary>
internal interface IMirror<TSelf, TRecord>
    where TSelf : IMirror<TSelf, TRecord>
{
    static abstract TSelf Of(in TRecord record);
}

internal struct CEdge : IMirror<CEdge, Edge>
{
    public double Location, Jump, JumpImaginary, LocationError, JumpError;
    public int Derivative, Reserved;

    public static CEdge Of(in Edge edge) => new()
    {
        Location = edge.Location,
        Jump = edge.Jump,
        JumpImaginary = edge.JumpImaginary,
        LocationError = edge.LocationError,
        JumpError = edge.JumpError,
        Derivative = edge.Derivative,
    };
}

internal struct CFront : IMirror<CFront, Edge>
{
    public double Location, Jump, JumpImaginary, LocationError, JumpError, Width, WidthError;
    public int Derivative, Element;

    public static CFront Of(in Edge edge) => new()
    {
        Location = edge.Location,
        Jump = edge.Jump,
        JumpImaginary = edge.JumpImaginary,
        LocationError = edge.LocationError,
        JumpError = edge.JumpError,
        Width = edge.Width,
        WidthError = edge.WidthError,
        Derivative = edge.Derivative,
        Element = edge.Element ?? -1,
    };
}

internal struct CDiagnostics
{
    public double NoiseLevel, Residual;
    public int FirstMode, LastMode;
    public long IsConclusive;

    public static CDiagnostics Of(in Diagnostics d) =>
        new()
        {
            NoiseLevel = d.NoiseLevel,
            Residual = d.Residual,
            FirstMode = d.FirstMode,
            LastMode = d.LastMode,
            IsConclusive = d.IsConclusive ? 1 : 0,
        };
}

internal struct CVerdict
{
    public double NoiseLevel, Residual;
    public int FirstMode, LastMode;
    public long IsConclusive, Reason;
    public double Place;

    public static CVerdict Of(in Diagnostics d) => new()
    {
        NoiseLevel = d.NoiseLevel,
        Residual = d.Residual,
        FirstMode = d.FirstMode,
        LastMode = d.LastMode,
        IsConclusive = d.IsConclusive ? 1 : 0,
        Reason = (long)d.Reason,
        Place = d.Place ?? double.NaN,
    };
}

internal struct CCandidate
{
    public double Location, Jump, JumpImaginary, Width;
    public int Outcome, Row;

    public static CCandidate Of(in Candidate c, int row) =>
        new()
        {
            Location = c.Location,
            Jump = c.Jump,
            JumpImaginary = c.JumpImaginary,
            Width = c.Width,
            Outcome = (int)c.Outcome,
            Row = row,
        };
}

internal struct CPiece : IMirror<CPiece, Piece>
{
    public double Lower, Upper;
    public long Correction;

    public static CPiece Of(in Piece piece) =>
        new() { Lower = piece.Lower, Upper = piece.Upper, Correction = (long)piece.Correction };
}

internal unsafe struct CBand
{
    public fixed long Lowest[3], Highest[3];
    public long ZeroFilled, Fallbacks;

    public static CBand Of(ImageReconstructionOptions settled, int fallbacks)
    {
        CBand band = new() { ZeroFilled = settled.PartialFourier?.IsZeroFilled is true ? 1 : 0, Fallbacks = fallbacks };
        for (int i = 0; i < settled.Bands!.Count; i++)
        {
            band.Lowest[i] = settled.Bands[i]!.Value.Lowest;
            band.Highest[i] = settled.Bands[i]!.Value.Highest;
        }

        return band;
    }
}

/// <summary>Where a call on a plan for edges writes.</summary>
internal interface IEdgeSink
{
    /// <summary>Refuses buffers that cannot be written, before any work is done.</summary>
    void Validate();

    void Deliver(EdgeSet found);
}

internal unsafe struct CEdges : IEdgeSink
{
    public CEdge* Edges;
    public long Capacity, Count;
    public long* Offsets;
    public CDiagnostics* Diagnostics;

    public readonly Span<CEdge> Room() => Buffer(Edges, Capacity, "results edges");

    public readonly void Validate() => Room();

    public void Deliver(EdgeSet found)
    {
        DeliverMirrored(found.Edges, Room(), out Count, "results edges");
        DeliverOffsets(found, Offsets);
        for (int row = 0; Diagnostics is not null && row < found.Diagnostics.Length; row++)
        {
            Diagnostics[row] = CDiagnostics.Of(found.Diagnostics[row]);
        }
    }
}

internal unsafe struct CReport : IEdgeSink
{
    public CFront* Fronts;
    public long Capacity, Count;
    public long* Offsets;
    public CVerdict* Verdicts;
    public CCandidate* Candidates;
    public long CandidateCapacity, CandidateCount;

    public readonly Span<CFront> Room() => Buffer(Fronts, Capacity, "report fronts");

    public readonly void Validate()
    {
        Room();
        Buffer(Candidates, CandidateCapacity, "report candidates");
    }

    public void Deliver(EdgeSet found)
    {
        // Both counts are set before either buffer is refused, so that one more call is enough.
        (Count, CandidateCount) = (found.Edges.Length, 0);
        for (int row = 0; row < found.Diagnostics.Length; row++)
        {
            CandidateCount += found.Candidates(row).Length;
        }

        RequireRoom(CandidateCapacity, CandidateCount, "report candidates");
        DeliverMirrored(found.Edges, Room(), out Count, "report fronts");
        DeliverOffsets(found, Offsets);
        for (int row = 0, next = 0; row < found.Diagnostics.Length; row++)
        {
            if (Verdicts is not null)
            {
                Verdicts[row] = CVerdict.Of(found.Diagnostics[row]);
            }

            foreach (ref readonly Candidate candidate in found.Candidates(row))
            {
                Candidates[next++] = CCandidate.Of(candidate, row);
            }
        }
    }
}
