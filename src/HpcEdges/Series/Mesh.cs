using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>Finds a plan again for a mesh that is described anew in each call, as it is in a solver's time loop.</summary>
internal readonly record struct MeshKey(Mesh Mesh)
{
    public bool Equals(MeshKey other) => Mesh.IsSameAs(other.Mesh);

    public override int GetHashCode() => Mesh.Count;
}

/// <summary>
/// Where piecewise data lies: elements between faces, each with Legendre modes of one degree; or plain points.
/// It is immutable, so threads may share it. Complex numbers are (re, im) pairs.
/// </summary>
public sealed class Mesh
{
    private readonly double[] places;

    private Mesh(double[] places, int? degree, bool isComplex)
    {
        (this.places, Degree, IsComplex) = (places, degree, isComplex);
        Domain = new(places[0], places[^1]);
    }

    /// <summary>The highest degree of an element: 32.</summary>
    public static int MaxDegree => 32;

    /// <summary>From the first face or the lowest point to the last.</summary>
    public Domain Domain { get; }

    /// <summary>The number of elements, or of points.</summary>
    public int Count => places.Length - (Degree is null ? 0 : 1);

    /// <summary>The degree of each element; null for plain points.</summary>
    public int? Degree { get; }

    /// <summary>Whether the last face is the first again.</summary>
    public bool IsPeriodic { get; private init; }

    /// <summary>
    /// Whether it holds points that are evenly spaced to the precision of their x. They are then taken as exactly so.
    /// </summary>
    public bool IsEven { get; private init; }

    /// <summary>Whether the values are complex.</summary>
    public bool IsComplex { get; }

    /// <summary>Whether mode k multiplies sqrt(k + 1/2) P_k, which has norm 1 on [-1, 1], instead of P_k.</summary>
    public bool IsOrthonormal { get; private init; }

    /// <summary>The number of doubles in one row: the modes of one element after another, or one value a point.</summary>
    public int Length => Layout.Length;

    /// <summary>The faces, or the points by rising x.</summary>
    internal ReadOnlySpan<double> Places => places;

    /// <summary>The points were given by falling x, and so are the values.</summary>
    internal bool IsFalling { get; private init; }

    internal int Channels => IsComplex ? 2 : 1;

    /// <summary>The modes of one element.</summary>
    internal int Modes => (Degree ?? 0) + 1;

    internal RowLayout Layout => new(Count * Modes, Channels, Degree is null ? "values" : "coefficients");

    /// <summary>A series with the same domain and kind of values, for what is described by a shape.</summary>
    internal SeriesShape Outline => new(IsPeriodic ? Basis.Fourier : Basis.Legendre, Modes - 1, Domain, IsComplex);

    /// <summary>Elements between rising faces, of degree 0 to <see cref="MaxDegree"/>. Degree 0 holds cell means.</summary>
    public static Mesh OfElements(
        ReadOnlySpan<double> faces, int degree, bool isPeriodic = false, bool isComplex = false, bool isOrthonormal = false)
    {
        Check.InRange(degree, 0, MaxDegree, nameof(degree));
        Check.InRange(faces.Length, 2, Limits.MaxPoints / (degree + 1), "the number of faces");
        Check.Finite(faces, nameof(faces));
        if (FirstOutOfOrder(faces, 1) is int i)
        {
            string cause = faces[i] == faces[i - 1] ? $"so element {i - 1} has no width" : "but the faces must rise";
            Check.Fail(nameof(faces), $"faces[{i}] is {faces[i]} and faces[{i - 1}] is {faces[i - 1]}, {cause}.");
        }

        return new(Resolvable(faces.ToArray(), nameof(faces)), degree, isComplex)
        {
            IsPeriodic = isPeriodic,
            IsOrthonormal = isOrthonormal,
        };
    }

    /// <summary>Samples at any rising or falling x, evenly spaced or not. Even x may be rounded, also to ties.</summary>
    public static Mesh OfPoints(ReadOnlySpan<double> x, bool isComplex = false)
    {
        Check.InRange(x.Length, 4, Limits.MaxPoints, "the number of points");
        Check.Finite(x, nameof(x));
        bool isFalling = x[^1] < x[0];
        bool isEven = Spacing.IsEven(x);
        if (FirstOutOfOrder(x, isFalling ? -1 : 1, mayTie: isEven) is int i)
        {
            string hint = x[i] == x[i - 1] ? " The repeated x of a DG solver's output makes elements, not points." : "";
            Check.Fail(
                nameof(x), $"x[{i}] is {x[i]} and x[{i - 1}] is {x[i - 1]}, but x must rise or fall throughout.{hint}");
        }

        double[] rising = x.ToArray();
        if (isFalling)
        {
            Array.Reverse(rising);
        }

        return new(
            isEven ? rising : Resolvable(rising, nameof(x)), null, isComplex)
        { IsFalling = isFalling, IsEven = isEven };
    }

    /// <summary>What mode k is multiplied by to give the coefficient of P_k.</summary>
    internal double Norm(int k) => IsOrthonormal ? Math.Sqrt(k + 0.5) : 1;

    internal Mesh RequireElements() =>
        Degree is null ? throw new ArgumentException("mesh holds plain points, but this needs elements.", "mesh") : this;

    /// <summary>
    /// Refuses a single row that is longer than the mesh too, since counts that disagree mean another mesh.
    /// </summary>
    internal void CheckLength(int length, Batch? batch)
    {
        if (batch is null && length != Length)
        {
            string what = Degree is null ? $"{Count} points" : $"{Count} elements of degree {Degree}";
            Check.Fail(Layout.Name, $"{Layout.Name} holds {length} doubles, but a mesh of {what} has {Length}.");
        }
    }

    internal bool IsSameAs(Mesh other) =>
        (Degree, IsPeriodic, IsComplex) == (other.Degree, other.IsPeriodic, other.IsComplex)
        && (IsOrthonormal, IsFalling) == (other.IsOrthonormal, other.IsFalling)
        && (this == other || MemoryMarshal.AsBytes(Places).SequenceEqual(MemoryMarshal.AsBytes(other.Places)));

    private static int? FirstOutOfOrder(ReadOnlySpan<double> places, int direction, bool mayTie = false)
    {
        for (int i = 1; i < places.Length; i++)
        {
            if (direction * places[i] < direction * places[i - 1] || (places[i] == places[i - 1] && !mayTie))
            {
                return i;
            }
        }

        return null;
    }

    /// <summary>
    /// Places are measured from the first one, so gaps must stay well above the rounding of the whole length.
    /// </summary>
    private static double[] Resolvable(double[] places, string name)
    {
        const double SmallestGap = 1e-12;
        double least = SmallestGap * new Domain(places[0], places[^1]).Length;
        for (int i = 1; i < places.Length; i++)
        {
            if (places[i] - places[i - 1] < least)
            {
                Check.Fail(
                    name,
                    $"{name} has {places[i - 1]} and {places[i]}, which are closer than {SmallestGap} of the domain.");
            }
        }

        return places;
    }
}
