using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// The checked arrays of one call, read as primitive states. A single variable stands in for the density.
/// </summary>
internal readonly ref struct Snapshot
{
    private static readonly string[] Primitive = ["density", "velocity[0]", "velocity[1]", "velocity[2]", "pressure"];
    private static readonly string[] Conserved = ["density", "momentum[0]", "momentum[1]", "momentum[2]", "energy"];

    private readonly FlowArray density, x, y, z, pressure, gammas;
    private readonly double gamma;
    private readonly bool isConserved;
    private readonly FlowMesh mesh;

    public Snapshot(FlowMesh mesh, FlowArray field)
    {
        this.mesh = mesh;
        density = field.Over(mesh.Shape, nameof(field));
    }

    public Snapshot(FlowMesh mesh, scoped in Flow flow)
    {
        (this.mesh, IsGas, isConserved) = (mesh, true, flow.IsConserved);
        (string[] names, int dimensions) = (Names, mesh.Dimensions);
        density = flow.Density.Over(mesh.Shape, names[0]);
        x = flow.VelocityX.Over(mesh.Shape, names[1]);
        y = dimensions > 1 ? flow.VelocityY.Over(mesh.Shape, names[2]) : default;
        z = dimensions > 2 ? flow.VelocityZ.Over(mesh.Shape, names[3]) : default;
        pressure = flow.Pressure.Over(mesh.Shape, names[4]);
        gammas = flow.GammaField.IsEmpty ? default : flow.GammaField.Over(mesh.Shape, "gamma");
        gamma = gammas.IsEmpty ? Check.Above(flow.Gamma, 1, "gamma") : 0;
    }

    public bool IsGas { get; }

    /// <summary>The axes by the size of their step in memory, from the largest.</summary>
    public Triple AxesInMemory
    {
        get
        {
            Span<int> axes = [0, 1, 2];
            Span<long> keys = stackalloc long[3];
            for (int axis = 0; axis < 3; axis++)
            {
                keys[axis] =
                    mesh.Shape[axis] == 1 ? long.MinValue + axis : -4 * Math.Abs((long)density.Strides[axis]) + axis;
            }

            keys.Sort(axes);
            return new(axes[0], axes[1], axes[2]);
        }
    }

    private string[] Names => isConserved ? Conserved : Primitive;

    public double GammaAt(Triple index) => gammas.IsEmpty ? gamma : gammas.At(index);

    [MethodImpl(AggressiveInlining)]
    public GasState At(Triple index) => !IsGas ? new(density.At(index), default, 0) : PrimitiveOf(
        new(density.At(index), new(x.At(index), y.IsEmpty ? 0 : y.At(index), z.IsEmpty ? 0 : z.At(index)),
            pressure.At(index)),
        index);

    /// <summary>The states along an axis. Reading one variable at a time lets the waits for memory overlap.</summary>
    public void Read(Triple index, int axis, Span<GasState> states)
    {
        const int Pitch = 5;
        Span<double> values = MemoryMarshal.Cast<GasState, double>(states);
        if (z.IsEmpty)
        {
            states.Clear();
        }

        density.Copy(index, axis, values, Pitch, states.Length);
        if (!IsGas)
        {
            return;
        }

        pressure.Copy(index, axis, values[4..], Pitch, states.Length);
        x.Copy(index, axis, values[1..], Pitch, states.Length);
        if (!y.IsEmpty)
        {
            y.Copy(index, axis, values[2..], Pitch, states.Length);
        }

        if (!z.IsEmpty)
        {
            z.Copy(index, axis, values[3..], Pitch, states.Length);
        }

        for (int i = 0; i < states.Length; i++)
        {
            if (isConserved || states[i].HasNaN)
            {
                states[i] = PrimitiveOf(states[i], index.With(axis, index[axis] + i));
            }
        }
    }

    /// <summary>The same as <see cref="At"/>, after checking the values.</summary>
    [MethodImpl(AggressiveInlining)]
    public GasState Checked(Triple index)
    {
        GasState state = At(index);
        bool isGood = IsGas
            ? state is { Density: > 0, Pressure: > 0 }
                && double.IsFinite(state.Density + state.Pressure + state.Velocity.Square)
                && GammaAt(index) is > 1 and < double.PositiveInfinity
            : double.IsFinite(state.Density);
        if (!isGood)
        {
            RefuseUnlessSolid(index, state);
        }

        return isGood ? state : GasState.Solid;
    }

    public void CopyValues(Triple index, int axis, Span<double> values) => density.CopyRow(index, axis, axis, values);

    /// <summary>
    /// Copies primitive values along an axis, into rows that lie <paramref name="pitch"/> apart.
    /// </summary>
    public void CopyLine(Triple index, int axis, int nextAxis, int count, Span<double> rows, int pitch, Span<double> ratios)
    {
        density.CopyRow(index, axis, nextAxis, rows[..count]);
        if (IsGas)
        {
            pressure.CopyRow(index, axis, nextAxis, rows.Slice(pitch, count));
            x.CopyRow(index, axis, nextAxis, rows.Slice(2 * pitch, count));
        }

        if (!y.IsEmpty)
        {
            y.CopyRow(index, axis, nextAxis, rows.Slice(3 * pitch, count));
        }

        if (!z.IsEmpty)
        {
            z.CopyRow(index, axis, nextAxis, rows.Slice(4 * pitch, count));
        }

        if (!gammas.IsEmpty)
        {
            gammas.CopyRow(index, axis, nextAxis, ratios[..count]);
            for (int i = 0; i < count; i++)
            {
                // The screen does not see gamma, but stops at a NaN.
                rows[i] = ratios[i] is > 1 and < double.PositiveInfinity ? rows[i] : double.NaN;
            }
        }
        else if (isConserved)
        {
            ratios[..count].Fill(gamma);
        }

        if (isConserved)
        {
            FlowLoadKernels.ToPrimitive(rows, pitch, count, mesh.Dimensions, ratios);
        }
    }

    /// <summary>Asks for the memory of some states along an axis.</summary>
    public void Prefetch(Triple index, int axis, int count)
    {
        density.Prefetch(index, axis, count);
        pressure.Prefetch(index, axis, count);
        x.Prefetch(index, axis, count);
        y.Prefetch(index, axis, count);
        z.Prefetch(index, axis, count);
    }

    [MethodImpl(AggressiveInlining)]
    private GasState PrimitiveOf(in GasState given, Triple index)
    {
        if (!isConserved || given.HasNaN)
        {
            return given.HasNaN ? GasState.Solid : given;
        }

        Vector3D velocity = given.Velocity.Times(1 / given.Density);
        return new(given.Density, velocity, (GammaAt(index) - 1) * (given.Pressure - velocity.Dot(given.Velocity) / 2));
    }

    private void RefuseUnlessSolid(Triple index, in GasState state)
    {
        ReadOnlySpan<double> given = IsGas
            ? [density.At(index), x.At(index), y.IsEmpty ? 0 : y.At(index), z.IsEmpty ? 0 : z.At(index), pressure.At(index),
                GammaAt(index)]
            : [density.At(index)];
        if (given.Contains(double.NaN))
        {
            return;
        }

        string where = mesh.IndicesOf(index);
        for (int i = 0; i < given.Length; i++)
        {
            (string name, double least) =
                !IsGas ? ("field", double.MinValue) : i == 5 ? ("gamma", 1) : (Names[i], i % 4 == 0 ? 0 : double.MinValue);
            if (!(given[i] > least && double.IsFinite(given[i])))
            {
                string rule = least < 0 ? "finite" : least == 0 ? "positive and finite" : "above 1";
                Check.Fail(name, $"{name}[{where}] is {given[i]}; it must be {rule}, or NaN in a solid body.");
            }
        }

        if (state.Pressure <= 0)
        {
            Check.Fail("energy",
                $"energy[{where}] is {given[4]}, which leaves the pressure {state.Pressure}; that must be positive.");
        }

        Check.Fail("density", $"The state at [{where}] overflows. Scale the variables down.");
    }
}
