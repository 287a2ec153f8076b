using System.Runtime.InteropServices;

namespace HpcEdges;

/// <summary>
/// Turns the peaks of a scan into fronts, from fine to coarse, so that close fronts are found apart. Each front then
/// bounds the windows of its neighbours, and accounts for the coarser peaks around it. The peaks of one level are
/// decided without regard to one another, so the threads do not matter.
/// </summary>
internal sealed class FrontSearch(Cells cells, WidthLimit limit, KernelSet kernels)
{
    // Threads take runs of this many fronts, and one fit costs as much as a pass over this many cells.
    private const int RunLength = 256, CellsPerFit = 2048;

    private static readonly Comparer<Peak> ByFace = Comparer<Peak>.Create((a, b) => a.Face - b.Face);

    private readonly List<(Contest Contest, FrontMeasurement Measurement)> workers = [];
    private readonly List<List<Front>> runs = [];
    private readonly List<CellRange> rooms = new(16);
    private readonly List<Peak> shapes = new(16);
    private readonly FrontList list = new(cells);
    private int outliers;

    /// <summary>The faces of the fronts, corners, cusps and bumps that have been found, rising.</summary>
    public List<int> Explained { get; } = new(64);

    /// <summary>
    /// Where fronts are common, one more is less of a surprise. Where outliers are, so is a cluster of them.
    /// </summary>
    private double Price => Thresholds.Price(cells.Count / (1 + list.Known.Length / 3)) + 4 * Math.Log(1 + outliers);

    public void Start(int badSamples)
    {
        outliers = badSamples;
        list.Clear();
        Explained.Clear();
        shapes.Clear();
    }

    /// <summary>Decides the peaks of one level.</summary>
    public void Decide(scoped in Signal signal, ReadOnlySpan<Peak> peaks, NoiseMap noise, Runner runner)
    {
        int count = (peaks.Length + RunLength - 1) / RunLength, known = list.Known.Length, explained = Explained.Count;
        while (runs.Count < count)
        {
            runs.Add(new(16));
        }

        Deciding job = new(this, signal, peaks, noise, runner);
        TeamFor(runner, peaks.Length).Run(ref job, count);
        foreach (List<Front> run in CollectionsMarshal.AsSpan(runs)[..count])
        {
            list.Add(CollectionsMarshal.AsSpan(run));
            foreach (ref readonly Front front in CollectionsMarshal.AsSpan(run))
            {
                if (front.Outcome == Outcome.Kept || (front.IsExplained && front.Outcome != Outcome.Faint))
                {
                    Explained.Add(cells.Wrap(cells.FaceAt(front.Place)));
                }

                if (front.IsShape)
                {
                    shapes.Add(front.Peak);
                }
            }
        }

        if (list.Known.Length > known)
        {
            list.Merge();
        }

        if (Explained.Count > explained)
        {
            Explained.Sort();
            shapes.Sort(ByFace);
        }
    }

    /// <summary>The fronts by rising place, of any width; and the candidates that proved to be none.</summary>
    public Fronts Finish(scoped in Signal signal, NoiseMap noise, Frame frame, Runner runner)
    {
        list.DropRipples();
        FitPairs(signal, noise);
        Measure(signal, noise, runner, isAgain: false);

        // A neighbour that was refuted may have been all that hemmed a front in.
        if (list.Known.Length < rooms.Count)
        {
            Measure(signal, noise, runner, isAgain: true);
        }

        list.MoveTo(frame);
        return new(list.Known, list.Dropped);
    }

    private void Measure(in Signal signal, NoiseMap noise, Runner runner, bool isAgain)
    {
        rooms.Clear();
        for (int i = 0; i < list.Known.Length; i++)
        {
            rooms.Add(new Fronts(list.Known, []).RoomOf(i, cells));
        }

        Measuring job = new(this, signal, noise, runner, isAgain);
        TeamFor(runner, rooms.Count).Run(ref job, rooms.Count);
        list.DropRefuted();
    }

    /// <summary>A front that was found first may have taken a close neighbour for a bend in its background.</summary>
    private void FitPairs(in Signal signal, NoiseMap noise)
    {
        Span<Front> found = list.Known;
        for (int i = 0; i + 1 < found.Length; i++)
        {
            if (found[i].Margin > Thresholds.Decisive && found[i + 1].Margin > Thresholds.Decisive)
            {
                continue;
            }

            (Feature left, Feature right) = (found[i].AsFeature, found[i + 1].AsFeature);
            bool isClose = Feature.Separation(left, right, cells) < 2 * Thresholds.PlateauWidths;
            for (int own = i; own <= i + 1 && isClose; own++)
            {
                Fronts all = new(found, []);
                Scene scene = new(signal, noise, all.RoomOf(i, cells).Union(all.RoomOf(i + 1, cells)));
                LocalModel model = LocalModel.Of(own == i ? left : right);
                model.Add(own == i ? right : left);
                bool isBent = found[own].Sway > Thresholds.LeastTail && found[own].Margin < Thresholds.Decisive;
                Front again = isBent ? workers[0].Contest.Decide(scene, model) : found[own];
                bool isBetter = again.Outcome == Outcome.Kept && again.Sway < found[own].Sway;
                found[own] = isBetter && Feature.Separation(again.AsFeature, model.Main, cells) < 1 ? again : found[own];
            }
        }

        list.Merge();
    }

    private Team TeamFor(Runner runner, int fitCount)
    {
        Team team = new(runner, (long)CellsPerFit * fitCount);
        while (workers.Count < team.Workers)
        {
            workers.Add((new(cells, limit, kernels), new(cells)));
        }

        foreach ((Contest contest, _) in workers)
        {
            contest.Window.Price = Price;
        }

        return team;
    }

    /// <summary>
    /// The cells between the known fronts on each side of a peak, or null if those account for it. A front under the
    /// peak that is clearly lower than it may be only a part, so it is no bound; the next one is.
    /// </summary>
    private CellRange? RoomFor(in Peak peak)
    {
        Fronts known = new(list.Known, []);
        (CellRange face, double place) = (new(peak.Face, peak.Face), cells.Face(peak.Face));
        CellRange reach = face.Widened(2 * peak.Block);
        CellRange room = cells.IsPeriodic ? face.Widened(cells.Count / 2) : new(0, cells.Count);
        (int next, double under, double block) = (known.FirstFrom(place), 0, peak.Block * cells.GapAt(place));
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            int count = cells.IsPeriodic ? known.Found.Length : direction < 0 ? next : known.Found.Length - next;
            for (int seen = 0; seen < count; seen++)
            {
                int index = direction < 0 ? next - 1 - seen : next + seen;
                int turns = index < 0 ? -1 : index / known.Found.Length;
                ref readonly Front front = ref known.Found[index - turns * known.Found.Length];
                CellRange core = front.Transition.Inner.Shifted(turns * cells.Count);
                bool isClear = core.To <= reach.From || core.From >= reach.To;
                if (isClear && (front.Size > Thresholds.LeastTail * peak.Size || seen == Window.MaxBlocks))
                {
                    room = room.Within(direction < 0 ? new(core.To, int.MaxValue) : new(int.MinValue, core.From));
                    break;
                }

                bool isPart = cells.Distance(front.Place, place) <= block && limit.Ratio(place, block) <= 1
                    && peak.Size > (1 + Thresholds.VagueJump) * (under + front.Size);
                under += isPart ? front.Size : 0;
                if ((!isPart && front.Size > Thresholds.MinorShare * peak.Size) || seen == Window.MaxBlocks)
                {
                    return null;
                }
            }
        }

        return room;
    }

    /// <summary>A peak that still grows like that of a smooth function belongs to a coarser level.</summary>
    private static bool IsTooFine(in Signal signal, in Peak peak, CellRange room)
    {
        CellRange reach = new CellRange(peak.Face, peak.Face).Widened(4 * peak.Block);
        return peak.Level > 0 && reach.Within(room) == reach
            && 2 * signal.JumpAt(peak.Face, peak.Block / 2).Magnitude < peak.Size
            && signal.JumpAt(peak.Face, 2 * peak.Block).Magnitude > Thresholds.SmoothGrowth * peak.Size;
    }

    /// <summary>Whether a known cusp or bump accounts for a peak. That of a cusp grows as the root of the scale.</summary>
    private bool IsFromShape(in Peak peak)
    {
        int next = shapes.BinarySearch(peak with { Face = peak.Face - 2 * peak.Block }, ByFace);
        for (int i = next < 0 ? ~next : next; i < shapes.Count && shapes[i].Face <= peak.Face + 2 * peak.Block; i++)
        {
            if (peak.Size < 2 * shapes[i].Size * Math.Sqrt((double)peak.Block / shapes[i].Block))
            {
                return true;
            }
        }

        return false;
    }

    private readonly ref struct Deciding(
        FrontSearch search, Signal signal, ReadOnlySpan<Peak> peaks, NoiseMap noise, Runner runner) : IRangeJob
    {
        private readonly ReadOnlySpan<Peak> peaks = peaks;

        public void Run(int worker, int start, int end)
        {
            for (int run = start; run < end; run++)
            {
                runner.PollFrom(worker);
                search.runs[run].Clear();
                foreach (ref readonly Peak peak in peaks[(run * RunLength)..Math.Min((run + 1) * RunLength, peaks.Length)])
                {
                    if (!search.IsFromShape(peak) && search.RoomFor(peak) is { } room && !IsTooFine(signal, peak, room))
                    {
                        search.workers[worker].Contest.Decide(new(signal, noise, room), peak, search.runs[run]);
                    }
                }
            }
        }
    }

    private readonly struct Measuring(FrontSearch search, Signal signal, NoiseMap noise, Runner runner, bool isAgain)
        : IRangeJob
    {
        public void Run(int worker, int start, int end)
        {
            Span<Front> fronts = search.list.Known;
            for (int i = start; i < end; i++)
            {
                runner.PollFrom(worker);
                if (!isAgain || fronts[i].LacksRoom)
                {
                    fronts[i] = search.workers[worker].Measurement.Measure(new(signal, noise, search.rooms[i]), fronts[i]);
                }
            }
        }
    }
}
