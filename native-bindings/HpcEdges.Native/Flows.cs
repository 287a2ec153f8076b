using static HpcEdges.Native.Boundary;

namespace HpcEdges.Native;

// The structs of hpcedges.h for flows, field for field. C fills them in.
#pragma warning disable CS0649

internal unsafe struct CField
{
    public void* Data;
    public long Length, IsFloat, Origin, IsStrided;
    public fixed long Strides[3];

    public readonly FlowArray Array(string name)
    {
        Span<int> steps = stackalloc int[IsStrided == 0 ? 0 : 3];
        for (int axis = 0; axis < steps.Length; axis++)
        {
            steps[axis] = Check.InRange(Strides[axis], -int.MaxValue, int.MaxValue, "a stride");
        }

        return IsFloat != 0
            ? new(Buffer((float*)Data, Length, name), steps, Narrow(Origin, "origin"))
            : new(Buffer((double*)Data, Length, name), steps, Narrow(Origin, "origin"));
    }

    public readonly ReadOnlySpan<double> Doubles(string name, bool isUsed)
    {
        if (isUsed && (Length == 0 || (IsFloat | Origin | IsStrided) != 0))
        {
            Check.Fail(name, $"{name} must hold dense doubles on a mesh that is no grid.");
        }

        return isUsed ? Buffer((double*)Data, Length, name) : [];
    }
}

internal unsafe struct CFlowMesh
{
    public long Kind, Dimensions;
    public fixed long Shape[3];
    public CField X, Y, Z;
    public fixed long Periodic[3], GhostsBefore[3], GhostsAfter[3];
    public long CellCount;
    public int* Offsets, Nodes;
    public long ElementGrid, ElementNodes;

    public readonly FlowMesh Mesh()
    {
        int kind = Check.InRange(Kind, 0, 4, "mesh kind"), dimensions = Check.InRange(Dimensions, 1, 3, "dimensions");
        if (kind == 0)
        {
            return Grid(dimensions);
        }

        ReadOnlySpan<double> x = X.Doubles("x", true), y = Y.Doubles("y", dimensions > 1),
            z = Z.Doubles("z", dimensions > 2);
        ReadOnlySpan<int> offsets = kind is 2 or 3
            ? Buffer(Offsets, Check.InRange(CellCount, 1, int.MaxValue - 1, "cell_count") + 1, "offsets") : [];
        return kind switch
        {
            1 => FlowMesh.OfPoints(x, y, z),
            4 => FlowMesh.OfElements(
                new((GridKind)Narrow(ElementGrid, "element_grid"), Narrow(ElementNodes, "element_nodes")), x, y, z),
            _ => FlowMesh.OfCells(x, y, z, offsets, Buffer(Nodes, offsets[^1], "nodes"), valuesInCells: kind == 3),
        };
    }

    private readonly FlowMesh Grid(int dimensions)
    {
        (int[] shape, bool[] periodic, (int, int)[] ghosts) =
            (new int[dimensions], new bool[dimensions], new (int, int)[dimensions]);
        for (int axis = 0; axis < dimensions; axis++)
        {
            (shape[axis], periodic[axis]) = (Narrow(Shape[axis], "an entry of shape"), Periodic[axis] != 0);
            ghosts[axis] = (Narrow(GhostsBefore[axis], "ghosts"), Narrow(GhostsAfter[axis], "ghosts"));
        }

        return FlowMesh.OfGrid(shape, X.Array("x"), Y.Array("y"), Z.Array("z"), periodic, ghosts);
    }
}

internal struct CFlow
{
    public CField Density, VelocityX, VelocityY, VelocityZ, Pressure, GammaField;
    public double Gamma;
    public long IsConserved;
    public double MinMach, MinJump, MaxWidth;

    public readonly Flow Flow() => new()
    {
        Density = Density.Array("density"),
        VelocityX = VelocityX.Array("velocity_x"),
        VelocityY = VelocityY.Array("velocity_y"),
        VelocityZ = VelocityZ.Array("velocity_z"),
        Pressure = Pressure.Array("pressure"),
        GammaField = GammaField.Array("gamma_field"),
        Gamma = Gamma == 0 ? 1.4 : Gamma,
        IsConserved = IsConserved != 0,
    };

    /// <summary>The last options are kept while they are the same, so that a repeated call allocates nothing.</summary>
    public readonly FlowOptions Options(FlowOptions last) =>
        (last.MinMach ?? 0, last.MinJump ?? 0, last.MaxWidth ?? 0) == (MinMach, MinJump, MaxWidth)
            ? last
            : new()
            {
                MinMach = MinMach == 0 ? null : MinMach,
                MinJump = MinJump == 0 ? null : MinJump,
                MaxWidth = MaxWidth == 0 ? null : MaxWidth
            };
}

internal unsafe struct CFronts
{
    public FrontPoint* Points;
    public long Capacity, Count;
    public int* Connections;
    public long ConnectionCapacity, ConnectionCount, Dimensions;

    public readonly void Validate()
    {
        Buffer(Points, Capacity, "fronts points");
        Buffer(Connections, ConnectionCapacity, "fronts connections");
    }

    public void Deliver(FrontSet found)
    {
        (ConnectionCount, Dimensions) = (found.Connections.Length, found.Dimensions);
        Boundary.Deliver(found.Points, Buffer(Points, Capacity, "fronts points"), out Count, "fronts points");
        if (Connections is not null)
        {
            Span<int> room = Buffer(Connections, ConnectionCapacity, "fronts connections");
            Boundary.Deliver(found.Connections, room, out ConnectionCount, "fronts connections");
        }
    }
}

/// <summary>
/// Touching fresh memory costs as much as finding the fronts, so a plan that is done leaves its workspace for the next.
/// </summary>
internal sealed class FrontPlan : Plan, IDisposable
{
    private readonly FlowPlan plan;
    private readonly Exclusive exclusive = new();
    private FlowWorkspace? workspace;
    private FlowOptions options = FlowOptions.Default;

    public FrontPlan(FlowMesh mesh)
    {
        workspace = PlanCache.Take<int, FlowWorkspace>(mesh.Dimensions) ?? new(mesh.Dimensions);
        workspace.Results.Clear(mesh.Dimensions);
        plan = new(mesh, workspace);
    }

    private FrontSet Found => workspace?.Results ?? throw new StatusException(Status.InvalidHandle, "plan is destroyed.");

    public void Execute(in CFlow flow, bool isGas, ref CFronts fronts, RunOptions run)
    {
        using Exclusive.Turn turn = exclusive.Enter();
        fronts.Validate();
        options = flow.Options(options);
        fronts.Deliver(isGas
            ? plan.DetectShocks(flow.Flow(), Found, options, run)
            : plan.DetectFronts(flow.Density.Array("field"), Found, options, run));
    }

    public void Fetch(ref CFronts fronts)
    {
        using Exclusive.Turn turn = exclusive.Enter();
        fronts.Deliver(Found);
    }

    public void Dispose()
    {
        try
        {
            using Exclusive.Turn turn = exclusive.Enter();
            PlanCache.Give(workspace!.Dimensions, workspace, workspace.Bytes);
            workspace = null;
        }
        catch (InvalidOperationException)
        {
            // A call that is still running keeps the workspace.
        }
    }
}
