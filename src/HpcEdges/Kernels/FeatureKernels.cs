using System.Runtime.Intrinsics;

namespace HpcEdges;

/// <summary>
/// A smooth rise from 0 to 1: the logistic function of ln(9) u (1 + shape u^2) / (1 + shape), where u runs from -1 to 1
/// between the 10% and 90% points. Shape 0 is a tanh, 0.07 an error function to 2e-4, and larger ones approach a ramp.
/// </summary>
internal readonly record struct Rise(double Place, double Width, double Shape)
{
    public const double LogNine = 2.1972245773362196;

    public double At(double place)
    {
        double u = 2 * (place - Place) / Width;
        return 1 / (1 + Math.Exp(-LogNine * u * (1 + Shape * u * u) / (1 + Shape)));
    }
}

/// <summary>The profiles that the local model is built from, in u = 2 (x - place) / width.</summary>
internal enum Profile
{
    /// <summary>A true jump. The block that holds it takes its share of both levels.</summary>
    Step,

    /// <summary>See <see cref="HpcEdges.Rise"/>.</summary>
    Rise,

    /// <summary>An exponential approach from the place on; or with a shape of -1, an exponential start up to it.</summary>
    Tail,

    /// <summary>A rounded square root. The shape is an angle that shares it between the two sides.</summary>
    Cusp,

    /// <summary>exp(-u^2).</summary>
    Bump,

    /// <summary>One block that leaves the level of the others.</summary>
    Spike,
}

/// <summary>
/// A small least-squares problem. Its columns lie <see cref="Pitch"/> apart, and are zero from the last row to the end
/// of that row's vector.
/// </summary>
internal readonly ref struct ColumnSet(ReadOnlySpan<double> table, ReadOnlySpan<int> order, int rows)
{
    public const int Pitch = 48;

    public ReadOnlySpan<double> Table { get; } = table;

    /// <summary>The columns of the table that take part. The last one holds the values.</summary>
    public ReadOnlySpan<int> Order { get; } = order;

    public int Rows { get; } = rows;
}

internal static unsafe class FeatureKernels<TVec>
    where TVec : unmanaged, IVector<TVec>
{
    /// <summary>
    /// Writes four columns: a profile, and its derivatives by place / width, log width and shape.
    /// <paramref name="live"/> is 1 for each row and 0 beyond. A step or a spike has only the first column.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void ProfileColumns(
        Profile profile, Rise form, ReadOnlySpan<double> places, ReadOnlySpan<double> live, int rows, Span<double> columns)
    {
        const int Pitch = ColumnSet.Pitch;
        Kernel.Requires(rows <= Pitch && places.Length >= Pitch && live.Length >= Pitch && columns.Length >= 4 * Pitch);
        TVec zero = default, one = TVec.Of(1), half = TVec.Of(0.5), shape = TVec.Of(form.Shape);
        TVec place = TVec.Of(form.Place), stretch = TVec.Of(2 / form.Width), far = TVec.Of(20);
        TVec shapeRate = TVec.Of(1 / (1 + Math.Abs(form.Shape))), rate = TVec.Of(Rise.LogNine) * shapeRate;
        (double sine, double cosine) = profile == Profile.Cusp ? Math.SinCos(form.Shape) : default;
        fixed (double* x = places, mask = live, output = columns)
        {
            for (int i = 0; i < rows; i += TVec.Count)
            {
                TVec u = (TVec.Load(x + i) - place) * stretch, isLive = TVec.Load(mask + i), value, slope, byShape = zero;
                switch (profile)
                {
                    case Profile.Step:
                        (TVec.Min(TVec.Max(TVec.MulAdd(u, half, half), zero), one) * isLive).Store(output + i);
                        continue;
                    case Profile.Spike:
                        TVec.IfLess(TVec.Abs(u), one, isLive, zero).Store(output + i);
                        continue;
                    case Profile.Rise:
                        u = TVec.Max(TVec.Min(u, far), zero - far);
                        TVec square = u * u, argument = rate * u * TVec.MulAdd(shape, square, one);
                        value = one / (one + TVec.Exp(TVec.Min(TVec.Max(zero - argument, zero - far - far), far + far)));
                        TVec steepness = value * (one - value) * rate;
                        slope = steepness * TVec.MulAdd(shape + shape + shape, square, one);
                        byShape = steepness * u * (square - one) * shapeRate;
                        break;
                    case Profile.Tail:
                        TVec decay = TVec.Min(TVec.Max(u * shape, zero), far) * TVec.Of(Rise.LogNine / 2);
                        TVec rest = TVec.Exp(zero - decay);
                        value = TVec.MulAdd(shape, half - rest, half);
                        slope = TVec.IfLess(zero, decay, rest * TVec.Of(Rise.LogNine / 2), zero);
                        break;
                    case Profile.Cusp:
                        // The two parts of sqrt(u + i), whose product is 1/2.
                        TVec size = TVec.Sqrt(TVec.MulAdd(u, u, one)), large = TVec.Sqrt((size + TVec.Abs(u)) * half);
                        TVec right = TVec.IfLess(u, zero, half / large, large), left = half / right;
                        (right, left, byShape) = (
                            TVec.Of(cosine) * right, TVec.Of(sine) * left, TVec.Of(cosine) * left - TVec.Of(sine) * right);
                        (value, slope) = (right + left, (right - left) * half / size);
                        break;
                    default:
                        value = TVec.Exp(zero - TVec.Min(u * u, far + far));
                        slope = zero - (u + u) * value;
                        break;
                }

                slope = zero - slope * isLive;
                (value * isLive).Store(output + i);
                (slope + slope).Store(output + Pitch + i);
                (slope * u).Store(output + 2 * Pitch + i);
                (byShape * isLive).Store(output + 3 * Pitch + i);
            }
        }
    }

    /// <summary>
    /// Factors the columns' products as L D L^T. Row j of the square <paramref name="factors"/> gets the squared norm of
    /// what the earlier columns leave of column j on its diagonal, and after that the multiples of this that the later
    /// columns hold. A column that the earlier ones explain gets zeros. <paramref name="residual"/> is what the first
    /// <paramref name="linear"/> columns leave of the last.
    /// </summary>
    [MethodImpl(Kernel.Standalone)]
    public static void Orthogonalise(ColumnSet set, int linear, Span<double> factors, Span<double> residual)
    {
        const int Pitch = ColumnSet.Pitch;

        // Products lose half the digits, so a column is dependent once this share of its square is left.
        const double Dependent = 1e-13;
        int count = set.Order.Length, rows = set.Rows;
        Kernel.Requires(rows <= Pitch && count <= Pitch && factors.Length >= count * count + 4 && residual.Length >= Pitch);
        double** columns = stackalloc double*[count + 3];
        double* scaled = stackalloc double[count];
        fixed (double* table = set.Table, output = factors, left = residual)
        {
            for (int j = 0; j < count + 3; j++)
            {
                int column = set.Order[Math.Min(j, count - 1)];
                Kernel.Requires((uint)column < set.Table.Length / Pitch);
                columns[j] = table + column * Pitch;
            }

            for (int j = 0; j < count; j++)
            {
                double* row = output + j * count;
                for (int i = 0; i < j; i++)
                {
                    scaled[i] = output[i * count + j] * output[i * count + i];
                }

                double inverse = 0;
                for (int k = j; k < count; k += 4)
                {
                    Vector256<double> rest = Products(columns[j], columns + k, rows);
                    double least = Dependent * rest[0] + 1e-200;
                    for (int i = 0; i < j; i++)
                    {
                        rest -= Vector256.Load(output + i * count + k) * scaled[i];
                    }

                    double norm = rest[0] > least ? rest[0] : 0;
                    inverse = k > j ? inverse : norm > 0 ? 1 / norm : 0;
                    (k > j ? rest * inverse : (rest * inverse).WithElement(0, norm)).Store(row + k);
                }
            }

            for (int j = linear - 1; j >= 0; j--)
            {
                double share = output[j * count + count - 1];
                for (int k = j + 1; k < linear; k++)
                {
                    share -= output[j * count + k] * scaled[k];
                }

                scaled[j] = share;
            }

            for (int i = 0; i < rows; i += TVec.Count)
            {
                TVec rest = TVec.Load(columns[count - 1] + i);
                for (int j = 0; j < linear; j++)
                {
                    rest = TVec.NegMulAdd(TVec.Of(scaled[j]), TVec.Load(columns[j] + i), rest);
                }

                rest.Store(left + i);
            }
        }
    }

    /// <summary>The products of one column with four others.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> Products(double* column, double** others, int rows)
    {
        TVec a = default, b = default, c = default, d = default;
        double* first = others[0], second = others[1], third = others[2], fourth = others[3];
        for (nint i = 0; i < rows; i += TVec.Count)
        {
            TVec own = TVec.Load(column + i);
            a = TVec.MulAdd(own, TVec.Load(first + i), a);
            b = TVec.MulAdd(own, TVec.Load(second + i), b);
            c = TVec.MulAdd(own, TVec.Load(third + i), c);
            d = TVec.MulAdd(own, TVec.Load(fourth + i), d);
        }

        return TVec.Sums(a, b, c, d);
    }
}
