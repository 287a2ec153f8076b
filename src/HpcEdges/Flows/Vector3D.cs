namespace HpcEdges;

/// <summary>A place, a direction or a velocity. The parts beyond a flow's dimensions are 0.</summary>
/// <param name="X">Along the first axis.</param>
/// <param name="Y">Along the second.</param>
/// <param name="Z">Along the third.</param>
public readonly record struct Vector3D(double X, double Y = 0, double Z = 0)
{
    internal double Square
    {
        [MethodImpl(AggressiveInlining)]
        get => Dot(this);
    }

    internal double Length
    {
        [MethodImpl(AggressiveInlining)]
        get => Math.Sqrt(Square);
    }

    internal Vector3D Unit
    {
        [MethodImpl(AggressiveInlining)]
        get => Times(1 / Length);
    }

    /// <summary>The part along axis 0, 1 or 2.</summary>
    public double this[int axis]
    {
        [MethodImpl(AggressiveInlining)]
        get => axis == 0 ? X : axis == 1 ? Y : Z;
    }

    [MethodImpl(AggressiveInlining)]
    internal static Vector3D Along(int axis, double length = 1) =>
        new(axis == 0 ? length : 0, axis == 1 ? length : 0, axis == 2 ? length : 0);

    [MethodImpl(AggressiveInlining)]
    internal Vector3D Plus(Vector3D other, double times = 1) =>
        new(X + times * other.X, Y + times * other.Y, Z + times * other.Z);

    [MethodImpl(AggressiveInlining)]
    internal Vector3D Minus(Vector3D other) => new(X - other.X, Y - other.Y, Z - other.Z);

    [MethodImpl(AggressiveInlining)]
    internal Vector3D Times(double factor) => new(factor * X, factor * Y, factor * Z);

    [MethodImpl(AggressiveInlining)]
    internal double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    [MethodImpl(AggressiveInlining)]
    internal Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>Two unit vectors across a unit one. In the plane, the first lies in it too.</summary>
    [MethodImpl(AggressiveInlining)]
    internal (Vector3D First, Vector3D Second) Tangents()
    {
        Vector3D first = Math.Abs(Z) < 0.9 ? new Vector3D(-Y, X).Unit : new Vector3D(0, -Z, Y).Unit;
        return (first, Cross(first));
    }

    /// <summary>The vector whose products with three others are given, times their determinant; and that.</summary>
    internal static (Vector3D Scaled, double Determinant) Solve(Vector3D a, Vector3D b, Vector3D c, Vector3D products) =>
        (b.Cross(c).Times(products.X).Plus(c.Cross(a), products.Y).Plus(a.Cross(b), products.Z), a.Dot(b.Cross(c)));
}
