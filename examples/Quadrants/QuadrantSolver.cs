namespace HpcEdges.Examples;

/// <summary>
/// Euler's equations on the unit square, from four constant states that part in four shocks (Lax and Liu's third
/// configuration). The scheme is MUSCL-Hancock with HLLC fluxes, swept along each axis in turn.
/// </summary>
internal sealed class QuadrantSolver(int count)
{
    private const double Gamma = 1.4, Centre = 0.8, End = 0.8, Courant = 0.8;

    // The density, the two velocities and the pressure of the cell [i, j] start at 4 (i count + j).
    private readonly double[] cells =
        [.. Enumerable.Range(0, count * count).SelectMany(k => Start(k / count, k % count, count))];

    /// <summary>Each variable at the end, row by row: the density, the two velocities and the pressure.</summary>
    public double[][] Solve()
    {
        (double time, int first) = (0, 0);
        while (time < End)
        {
            double step = Math.Min(Courant / count / Fastest(), End - time);
            Parallel.For(0, count, line => Sweep(first, line, step * count));
            Parallel.For(0, count, line => Sweep(1 - first, line, step * count));
            (time, first) = (time + step, 1 - first);
        }

        return [.. Enumerable.Range(0, 4).Select(v => cells.Where((_, i) => i % 4 == v).ToArray())];
    }

    private static double[] Start(int i, int j, int count) => (i + 0.5 > Centre * count, j + 0.5 > Centre * count) switch
    {
        (true, true) => [1.5, 0, 0, 1.5],
        (false, true) => [0.5323, 1.206, 0, 0.3],
        (true, false) => [0.5323, 0, 1.206, 0.3],
        _ => [0.138, 1.206, 1.206, 0.029],
    };

    private static State Flux(State left, State right)
    {
        double low = Math.Min(left.U - left.Sound, right.U - right.Sound);
        double high = Math.Max(left.U + left.Sound, right.U + right.Sound);
        (double massLeft, double massRight) = (left.Rho * (low - left.U), right.Rho * (high - right.U));
        double contact = (right.P - left.P + massLeft * left.U - massRight * right.U) / (massLeft - massRight);
        (State side, double wave, double mass) = contact >= 0 ? (left, low, massLeft) : (right, high, massRight);
        State own = side.Conserved, flux = side.U * own + new State(0, side.P, 0, side.U * side.P);
        double energy = own.P / side.Rho + (contact - side.U) * (contact + side.P / mass);
        State star = mass / (wave - contact) * new State(1, contact, side.V, energy);
        return low >= 0 || high <= 0 ? flux : flux + wave * (star - own);
    }

    /// <summary>Half of van Leer's limited slope.</summary>
    private static double Half(double before, double after) => before * after > 0 ? before * after / (before + after) : 0;

    private double Fastest()
    {
        double fastest = 0;
        for (int i = 0; i < cells.Length; i += 4)
        {
            double speed = Math.Max(Math.Abs(cells[i + 1]), Math.Abs(cells[i + 2]));
            fastest = Math.Max(fastest, speed + Math.Sqrt(Gamma * cells[i + 3] / cells[i]));
        }

        return fastest;
    }

    private void Sweep(int axis, int line, double ratio)
    {
        (int start, int stride) = axis == 0 ? (4 * line, 4 * count) : (4 * line * count, 4);
        int Place(int i) => start + stride * Math.Clamp(i, 0, count - 1);
        State At(int i) =>
            new(cells[Place(i)], cells[Place(i) + 1 + axis], cells[Place(i) + 2 - axis], cells[Place(i) + 3]);
        Span<State> fluxes = stackalloc State[count + 1];
        (State previous, State own, State left) = (At(0), At(0), At(0));
        for (int i = 0; i <= count; i++)
        {
            State next = At(i + 1), a = own - previous, b = next - own;
            State s = new(Half(a.Rho, b.Rho), Half(a.U, b.U), Half(a.V, b.V), Half(a.P, b.P));
            State middle = own - ratio * (own.U * s + new State(own.Rho * s.U, s.P / own.Rho, 0, Gamma * own.P * s.U));
            fluxes[i] = Flux(left, middle - s);
            (previous, own, left) = (own, next, middle + s);
        }

        for (int i = 0; i < count; i++)
        {
            State w = (At(i).Conserved - ratio * (fluxes[i + 1] - fluxes[i])).Primitive;
            int place = Place(i);
            (cells[place], cells[place + 1 + axis], cells[place + 2 - axis], cells[place + 3]) = w;
        }
    }

    /// <summary>U lies along the sweep. As conserved variables, U and V are momenta and P is the energy.</summary>
    private readonly record struct State(double Rho, double U, double V, double P)
    {
        public double Sound => Math.Sqrt(Gamma * P / Rho);

        public State Conserved => new(Rho, Rho * U, Rho * V, P / (Gamma - 1) + Rho * (U * U + V * V) / 2);

        public State Primitive => new(Rho, U / Rho, V / Rho, (Gamma - 1) * (P - (U * U + V * V) / Rho / 2));

        public static State operator +(State a, State b) => new(a.Rho + b.Rho, a.U + b.U, a.V + b.V, a.P + b.P);

        public static State operator -(State a, State b) => new(a.Rho - b.Rho, a.U - b.U, a.V - b.V, a.P - b.P);

        public static State operator *(double k, State a) => new(k * a.Rho, k * a.U, k * a.V, k * a.P);
    }
}
