namespace HpcEdges;

/// <summary>
/// Where the local stage's values lie: cells in a row, on an axis of its own on which the mean cell is 1 long. A periodic
/// row repeats, so any index is a cell. A named grid is even in its angle, so it counts as even cells.
/// </summary>
internal sealed class Cells
{
    // All null for even cells.
    private readonly double[]? faces, centres, centreSums;
    private readonly double[]? gridPoints;
    private readonly double origin, stretch;

    /// <summary>Samples on a named grid.</summary>
    public Cells(Grid grid, Domain domain)
    {
        (Count, IsPeriodic, Domain) = (grid.Count, grid.IsPeriodic, domain);
        stretch = domain.Length / grid.Cells;
        origin = domain.Lower - stretch / 2;
        gridPoints = grid.IsEquispaced ? null : grid.GetPoints(domain);
    }

    /// <summary>Samples at rising <paramref name="points"/>, or means between rising faces.</summary>
    /// <param name="points">The places of the samples, or the faces.</param>
    /// <param name="perElement">0 for samples; otherwise the number of cells that one element was cut into.</param>
    /// <param name="isPeriodic">Whether the last face is the first again.</param>
    /// <param name="parts">Cuts each gap between evenly spaced faces into this many cells.</param>
    public Cells(ReadOnlySpan<double> points, int perElement, bool isPeriodic, int parts = 1)
    {
        (PerElement, IsPeriodic, Domain) = (perElement, isPeriodic, new(points[0], points[^1]));
        Count = AreMeans ? (points.Length - 1) * parts : points.Length;
        stretch = Domain.Length / ((points.Length - 1) * parts);
        origin = Domain.Lower - (AreMeans ? 0 : stretch / 2);
        if (parts > 1 || Spacing.IsEven(points))
        {
            return;
        }

        (faces, centres, centreSums) = (new double[Count + 1], new double[Count], new double[Count + 1]);
        for (int i = 1; i < Count; i++)
        {
            faces[i] = ((AreMeans ? points[i] : points[i - 1] / 2 + points[i] / 2) - origin) / stretch;
        }

        faces[Count] = Count;
        for (int i = 0; i < Count; i++)
        {
            centres[i] = AreMeans ? (faces[i] + faces[i + 1]) / 2 : (points[i] - origin) / stretch;
            centreSums[i + 1] = centreSums[i] + centres[i];
        }
    }

    private Cells(Cells other)
    {
        (Count, IsPeriodic, Domain, PerElement) = (other.Count, other.IsPeriodic, other.Domain, other.PerElement);
        (origin, stretch, centreSums) = (other.origin, other.stretch, new double[Count + 1]);
        faces = [.. Enumerable.Reverse(other.faces!).Select(face => Count - face)];
        centres = [.. Enumerable.Reverse(other.centres!).Select(centre => Count - centre)];
        for (int i = 0; i < Count; i++)
        {
            centreSums[i + 1] = centreSums[i] + centres[i];
        }
    }

    public int Count { get; }

    public bool IsPeriodic { get; }

    public Domain Domain { get; }

    /// <summary>The cells in one element of a mesh; 0 if the values are point samples.</summary>
    public int PerElement { get; }

    /// <summary>Whether each value is the mean over its cell.</summary>
    public bool AreMeans => PerElement > 0;

    public bool IsUneven => faces is not null;

    /// <summary>For uneven cells.</summary>
    public Cells Mirrored() => new(this);

    /// <summary>The index from 0 to Count - 1 that stands for any other in a periodic row.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Wrap(int index) => (uint)index < (uint)Count ? index : (index % Count + Count) % Count;

    [MethodImpl(AggressiveInlining)]
    public double Face(int index) => faces is null ? index : faces[Wrap(index)] + (index - Wrap(index));

    [MethodImpl(AggressiveInlining)]
    public double Centre(int index) => centres is null ? index + 0.5 : centres[Wrap(index)] + (index - Wrap(index));

    /// <summary>The distance between the centres on the two sides of a face.</summary>
    [MethodImpl(AggressiveInlining)]
    public double Gap(int face) => centres is null ? 1 : Centre(face) - Centre(face - 1);

    /// <summary>The gap at the face that is nearest to a place.</summary>
    public double GapAt(double place) => Gap(IsPeriodic ? FaceAt(place) : Math.Clamp(FaceAt(place), 1, Count - 1));

    public double Distance(double one, double other) =>
        Math.Abs(IsPeriodic ? Math.IEEERemainder(one - other, Count) : one - other);

    public int FaceAt(double place) => (int)Math.Round(IndexOf(place));

    /// <summary>The cells within some distance of a place.</summary>
    public CellRange Around(double place, double reach) =>
        new((int)Math.Round(IndexOf(place - reach)), (int)Math.Round(IndexOf(place + reach)));

    /// <summary>
    /// The mean and the variance of the places that the cells from <paramref name="from"/> up to
    /// <paramref name="to"/> stand for.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public (double Centre, double Spread) Block(int from, int to)
    {
        int count = to - from;
        if (!IsUneven)
        {
            return ((from + to) / 2.0, ((double)count * count - (AreMeans ? 0 : 1)) * (1.0 / 12));
        }

        double length = Face(to) - Face(from), gaps = AreMeans ? 0 : length * length / ((double)count * count);
        double centre = centres is null ? (from + to) / 2.0
            : count == 1 ? Centre(from)
            : (CentreSum(to) - CentreSum(from)) / count;
        return (centre, (length * length - gaps) / 12);
    }

    /// <summary>The sum of the centres before an index, for uneven cells.</summary>
    public double CentreSum(int index)
    {
        if ((uint)index <= (uint)Count)
        {
            return centreSums![index];
        }

        int rest = Wrap(index);
        double shift = index - rest, periods = shift / Count;
        return periods * centreSums![Count] + (periods - 1) * shift / 2 * Count + centreSums[rest] + shift * rest;
    }

    /// <summary>A place as a fractional index, where faces are whole numbers.</summary>
    public double IndexOf(double place)
    {
        if (faces is null)
        {
            return place;
        }

        double shift = IsPeriodic ? Count * Math.Floor(place / Count) : 0;
        int found = faces.AsSpan().BinarySearch(place - shift);
        int cell = Math.Clamp(found >= 0 ? found : ~found - 1, 0, Count - 1);
        return shift + cell + Math.Clamp((place - shift - faces[cell]) / (faces[cell + 1] - faces[cell]), -Count, Count);
    }

    /// <summary>
    /// An element that holds part of a front rings throughout, and only its whole integral is right.
    /// So a core takes it whole, if it fits.
    /// </summary>
    public CellRange WholeElements(CellRange core, CellRange bounds)
    {
        if (PerElement <= 1)
        {
            return core;
        }

        CellRange whole = new(core.From - Wrap(core.From) % PerElement, core.To + Wrap(-core.To) % PerElement);
        return whole == whole.Within(bounds) ? whole : core;
    }

    /// <summary>A place in the caller's x, not wrapped.</summary>
    public double ToX(double place)
    {
        if (gridPoints is null)
        {
            return origin + stretch * place;
        }

        int before = Math.Clamp((int)(place - 0.5), 0, Count - 2);
        return double.Lerp(gridPoints[before], gridPoints[before + 1], place - 0.5 - before);
    }

    /// <summary>A place in the caller's domain. One on the seam of a period is its lower end.</summary>
    public double ToLocation(double place)
    {
        double x = ToX(place);
        bool isOnSeam = IsPeriodic
            && Math.Abs(Math.IEEERemainder(x - Domain.Lower, Domain.Length)) < Thresholds.OnFace * stretch;
        return isOnSeam ? Domain.Lower : IsPeriodic ? Domain.Wrap(x) : x;
    }

    /// <summary>A length around a place, in the caller's x.</summary>
    public double ToLength(double place, double length) =>
        gridPoints is null ? stretch * length : ToX(place + length / 2) - ToX(place - length / 2);
}
