namespace HpcEdges;

/// <summary>A sighting, or its copy beyond the seam of a period, with only what linking needs.</summary>
internal record struct Site(
    Vector3D Place, Vector3D Normal, double Size, double Thickness, double Rank, int Sighting, int Node, FrontKind Kind)
{
    public bool IsCopy { get; init; }

    /// <summary>How far its neighbours may lie.</summary>
    public double Reach { get; init; }
}

/// <summary>
/// Finds each site's neighbours on its own front, and drops the sites that repeat another or stand alone. Every rule looks
/// only a few cells far, so a part of a grid gives the same points as the whole.
/// </summary>
internal sealed class Neighbours(int dimensions)
{
    /// <summary>In cells: past the diagonal of a cube, and far enough to bridge one missing point along an axis.</summary>
    public const double Radius = 2.3;

    // Two sites that are closer along the front than this share of a cell are one.
    private const double Repeat = 0.55;

    // A surface has about 17 points within the radius, and some that were dropped.
    private const int Most = 28;

    // Normals within 40 degrees belong to one front.
    private const double LikeNormals = 0.77;

    private readonly PointTree tree = new();
    private readonly List<Candidates> gathered = [];
    private Site[] sites = [];
    private int[] lists = [], counts = [];
    private bool[] repeats = [];

    /// <summary>In an order in which neighbours lie close.</summary>
    public Span<Site> Sites => sites.AsSpan(0, Count);

    public int Count { get; private set; }

    /// <summary>The nearest first, with some that were dropped.</summary>
    public ReadOnlySpan<int> this[int site] => lists.AsSpan(site * Most, counts[site]);

    /// <summary>A point on a line needs two neighbours, and one on a surface five.</summary>
    public bool IsKept(int site) => !repeats[site] && counts[site] >= (dimensions == 3 ? 5 : dimensions == 2 ? 2 : 0);

    public void Find(ReadOnlySpan<Site> given, Runner runner)
    {
        Count = given.Length;
        if (sites.Length < Count)
        {
            int room = Count + Count / 8;
            (sites, counts, repeats) = (new Site[room], new int[room], new bool[room]);
            lists = new int[Check.InRange((long)room * Most, 0, Array.MaxLength, "the number of links between points")];
        }

        tree.Clear(Count);
        foreach (ref readonly Site site in given)
        {
            tree.Add(site.Place);
        }

        tree.Build();
        for (int position = 0; position < Count; position++)
        {
            sites[position] = given[tree[position].Index];
        }

        Team team = Linker.TeamFor(runner, Count);
        while (gathered.Count < team.Workers)
        {
            gathered.Add(new());
        }

        Job job = new(this);
        team.Run(ref job, tree.Leaves);
    }

    private void List(int site, Candidates near)
    {
        ref readonly Site own = ref sites[site];
        (int count, bool isRepeat) = (0, false);
        Span<int> list = lists.AsSpan(site * Most, Most);
        foreach (int index in near.Within(own.Place, own.Reach))
        {
            ref readonly Site other = ref sites[index];
            Vector3D step = other.Place.Minus(own.Place);

            // A slip line with level density has no side that is ahead.
            double cosine = own.Normal.Dot(other.Normal), off = Math.Abs(step.Dot(own.Normal));
            double across = step.Square - off * off, least = Repeat * double.MinNative(own.Size, other.Size);
            cosine = own.Kind == FrontKind.Contact ? Math.Abs(cosine) : cosine;
            if (other.Kind != own.Kind || index == site)
            {
                continue;
            }

            if (across < least * least && cosine > 0 && off < Math.Max(own.Thickness / 2, own.Size))
            {
                isRepeat |= Outranks(other, own);
            }
            else if (cosine > LikeNormals && count < Most && (2 * off < own.Size || 2 * off < own.Size + Math.Sqrt(across)))
            {
                list[count++] = index;
            }
        }

        (counts[site], repeats[site]) = (count, isRepeat);
    }

    /// <summary>Ties are broken by the place, which is the same in any part of a grid.</summary>
    private static bool Outranks(in Site one, in Site other) =>
        (one.Rank, one.Place.X, one.Place.Y, one.Place.Z, one.Sighting)
            .CompareTo((other.Rank, other.Place.X, other.Place.Y, other.Place.Z, other.Sighting)) > 0;

    private readonly struct Job(Neighbours owner) : IRangeJob
    {
        public void Run(int worker, int start, int end)
        {
            for (int leaf = start; leaf < end; leaf++)
            {
                (int from, int to, double reach) = (owner.tree.StartOf(leaf), owner.tree.StartOf(leaf + 1), 0);
                foreach (ref readonly Site site in owner.sites.AsSpan(from..to))
                {
                    reach = Math.Max(reach, site.Reach);
                }

                owner.gathered[worker].Gather(owner.tree, owner.tree.BoundsOf(leaf).Widened(reach));
                for (int site = from; site < to; site++)
                {
                    owner.List(site, owner.gathered[worker]);
                }
            }
        }
    }
}
