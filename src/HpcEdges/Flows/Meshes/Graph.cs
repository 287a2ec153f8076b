namespace HpcEdges;

/// <summary>
/// The places of an unstructured mesh's values and their neighbours, in an order in which neighbours lie close.
/// </summary>
/// <param name="Places">Of each node.</param>
/// <param name="Sources">The caller's index of each.</param>
/// <param name="Starts">Node i has the neighbours from Starts[i] up to Starts[i + 1].</param>
/// <param name="Links">The neighbours.</param>
internal sealed record Graph(Vector3D[] Places, int[] Sources, int[] Starts, int[] Links)
{
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<int> Around(int node) => Links.AsSpan(Starts[node], Starts[node + 1] - Starts[node]);

    public static PointTree TreeOf(Vector3D[] places)
    {
        PointTree tree = new();
        tree.Clear(places.Length);
        Array.ForEach(places, tree.Add);
        tree.Build();
        return tree;
    }

    /// <summary><paramref name="link"/> adds the neighbours of each position of the tree in turn, as positions.</summary>
    public static Graph Of(PointTree tree, int count, Action<int, List<int>> link)
    {
        Vector3D[] places = LargeArray.Allocate<Vector3D>(count);
        (int[] sources, int[] starts, List<int> own) = (new int[count], new int[count + 1], []);

        // Pages that are never written cost nothing.
        int[] links = LargeArray.Allocate<int>(Math.Min(count, 1 << 26) * 16);
        for (int node = 0; node < count; node++)
        {
            (places[node], sources[node]) = tree[node];
            own.Clear();
            link(node, own);
            starts[node + 1] = Check.InRange((long)starts[node] + own.Count, 0, Array.MaxLength, "the number of links");
            if (starts[node + 1] > links.Length)
            {
                Array.Resize(ref links, (int)Math.Min(2L * starts[node + 1], Array.MaxLength));
            }

            own.CopyTo(links, starts[node]);
        }

        return new(places, sources, starts, links);
    }

    /// <summary>The position in a tree of each of the caller's indices.</summary>
    public static int[] PositionsIn(PointTree tree, int count)
    {
        int[] positions = new int[count];
        for (int position = 0; position < count; position++)
        {
            positions[tree[position].Index] = position;
        }

        return positions;
    }
}
