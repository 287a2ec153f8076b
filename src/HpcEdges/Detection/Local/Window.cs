using System.Numerics;

namespace HpcEdges;

/// <summary>
/// The cells around a candidate, as the means of a few dozen equal blocks, with the columns of the smooth background.
/// Complex values are taken along the direction of the candidate's jump.
/// </summary>
internal sealed class Window(Cells cells, KernelSet kernels)
{
    public const int MaxBlocks = ColumnSet.Pitch;

    private readonly AlignedBuffer table = new((Column.Features + 4 * LocalModel.MaxFeatures) * MaxBlocks);
    private Signal signal;
    private Complex direction;
    private int peakLevel;

    /// <summary>
    /// The columns of the table. The background's terms come first, in the order in which they are tried.
    /// </summary>
    public static class Column
    {
        public const int Level = 0, Slope = 1, Kink = 2, Square = 3, Cube = 4, Quartic = 5;
        public const int Values = 6, Places = 7, Indices = 8, Features = 9;
    }

    public Cells Cells => cells;

    /// <summary>What a feature must gain in chi-squared, since it was sought all along the row.</summary>
    public double Price { get; set; }

    public CellRange Range { get; private set; }

    /// <summary>The background is a polynomial in (place - Origin) Scale.</summary>
    public double Origin { get; private set; }

    public double Scale { get; private set; }

    public int Blocks { get; private set; }

    public int CellsPerBlock { get; private set; }

    /// <summary>The variance that the row's noise gives one block, as far as it disturbs a step.</summary>
    public double Noise { get; private set; }

    /// <summary>How far the values stray from the line between the ends, from the lowest to the highest.</summary>
    public double Spread { get; private set; }

    /// <summary>The noise, and what no profile can be expected to fit.</summary>
    public double Variance { get; private set; }

    /// <summary>The same if waves and texture count in full, however smooth they are.</summary>
    public double Clutter { get; private set; }

    public Span<double> Table => table;

    public Span<double> this[int column] => table.Span.Slice(column * MaxBlocks, MaxBlocks);

    /// <summary>The range of some values less the line between the first and the last.</summary>
    public static double OffChord(
        ReadOnlySpan<double> values, ReadOnlySpan<double> places, Span<double> scratch, KernelSet kernels)
    {
        double slope = (values[^1] - values[0]) / (places[values.Length - 1] - places[0]);
        for (int b = 0; b < values.Length; b++)
        {
            scratch[b] = values[b] - slope * (places[b] - places[0]);
        }

        (double least, double most, _) = kernels.Extent(scratch[..values.Length]);
        return most - least;
    }

    /// <summary>Starts on a peak.</summary>
    public void Aim(in Signal row, in Peak peak)
    {
        Complex jump = row.Channels == 2 ? row.JumpAt(peak.Face, peak.Block) : 0;
        (signal, direction, peakLevel) = (row, jump == 0 ? 1 : jump / jump.Magnitude, peak.Level);
    }

    /// <summary>
    /// The blocks are laid so that the face nearest to <paramref name="place"/> lies between two of them.
    /// </summary>
    public void Load(in Scene scene, CellRange range, double place)
    {
        (NoiseMap noise, int face) = (scene.Noise, Math.Clamp(cells.FaceAt(place), range.From, range.To));
        int size = (range.Count + MaxBlocks - 1) / MaxBlocks, first = face - (face - range.From) / size * size;
        (CellsPerBlock, Blocks) = (size, (range.To - first) / size);
        Range = new(first, first + Blocks * size);
        int level = BitOperations.Log2((uint)Math.Max(range.Count / 4, 1));
        Noise = Square(noise.RandomAt(level, face)) / size;

        Span<double> all = table;
        (Origin, Scale) = (cells.Face(face), 2 / (cells.Face(Range.To) - cells.Face(first)));
        double reference = 0;
        for (int b = 0, from = first; b < ((Blocks + 7) & ~7); b++, from += size)
        {
            (double centre, double spread, double value, double live) = (Origin, 0, reference, b < Blocks ? 1 : 0);
            if (b < Blocks)
            {
                (centre, spread) = cells.Block(from, from + size);
                value = signal.Along(direction, from, from + size);
                reference = b == 0 ? value : reference;
            }

            (double t, double blur) = ((centre - Origin) * Scale, spread * Scale * Scale);
            (all[Column.Level * MaxBlocks + b], all[Column.Slope * MaxBlocks + b]) = (live, t);
            (all[Column.Square * MaxBlocks + b], all[Column.Cube * MaxBlocks + b]) = (t * t + blur, t * (t * t + 3 * blur));
            (all[Column.Values * MaxBlocks + b], all[Column.Places * MaxBlocks + b]) = (value - reference, centre);
            all[Column.Quartic * MaxBlocks + b] = t * t * (t * t + 6 * blur);
            all[Column.Indices * MaxBlocks + b] = b + 0.5;
        }

        Spread = OffChord(this[Column.Values][..Blocks], this[Column.Slope], this[Column.Kink], kernels);
        Variance = Noise + Square(Thresholds.ShapeTolerance * Spread);
        Clutter = Variance + Math.Max(Square(noise.At(Math.Min(level, peakLevel + 1), face)) / size - Noise, 0);
    }

    /// <summary>
    /// The variance of a long mean, for each block in it: the row's noise and what a model's residual adds.
    /// </summary>
    public double NoiseOf(in LocalModel model) => Noise + model.Excess * model.Persistence;

    /// <summary>The variance that a model is judged by.</summary>
    public double VarianceOf(in LocalModel model) => Variance + model.Excess * model.Persistence;

    /// <summary>
    /// The side, -1 or 1, on which alone the values run on in the direction of a jump; 0 if neither is like that.
    /// </summary>
    public int OnwardSide(in Feature front)
    {
        ReadOnlySpan<double> values = this[Column.Values][..Blocks];
        int from = Math.Clamp((int)Math.Floor(IndexOf(front.Place - front.Width / 2)), 0, Blocks);
        int to = Math.Clamp((int)Math.Ceiling(IndexOf(front.Place + front.Width / 2)), 0, Blocks);
        int half = Math.Min(from, Blocks - to) / 2;
        (double before, double after) = (0, 0);
        for (int b = 0; b < half; b++)
        {
            before += (values[from - 1 - b] - values[from - 1 - half - b]) / (half * front.Height);
            after += (values[to + half + b] - values[to + b]) / (half * front.Height);
        }

        (double onward, double other) = (Math.Max(before, after), Math.Min(before, after));
        double least = Math.Max(Thresholds.LeastTail, 2 * Math.Sqrt(Noise / half) / Math.Abs(front.Height));
        return onward > least + 2 * Math.Abs(other) ? Math.Sign(after - before) : 0;
    }

    /// <summary>
    /// Level plateaus for a model's main front. The left one is what the fronts leave of the nearest cell.
    /// </summary>
    public Plateaus PlateausOf(in LocalModel model, int channel)
    {
        Feature whole = model.Whole;
        int cell = Math.Clamp((int)Math.Floor(cells.IndexOf(whole.Place) - 0.5), Range.From, Range.To - 1);
        double passed = 0, part = channel == 0 ? direction.Real : direction.Imaginary;
        for (int i = 0; i < model.Count; i++)
        {
            Feature own = model.Features[i];
            passed += (i > 0 && own.IsFront && own.Place < whole.Place ? own.Height : 0) - own.Reached(cells.Centre(cell));
        }

        double error = Math.Sqrt(Math.Max(VarianceOf(model), Clutter) * whole.Leverage.Height / 2);
        Plateau left = new(whole.Place, signal.Value(channel % signal.Channels, cell) + part * passed, 0) { Error = error };
        return channel < signal.Channels ? new(left, left with { Value = left.Value + part * whole.Height }) : default;
    }

    /// <summary>A place in blocks from the start of the window.</summary>
    public double IndexOf(double place) => (cells.IndexOf(place) - Range.From) / CellsPerBlock;

    public double PlaceOf(double index)
    {
        int cell = Math.Min((int)(index * CellsPerBlock), Range.Count - 1);
        return double.Lerp(cells.Face(Range.From + cell), cells.Face(Range.From + cell + 1), index * CellsPerBlock - cell);
    }

    /// <summary>The distance between the centres of the two blocks that are nearest to a place.</summary>
    public double GapAt(double place)
    {
        if (!cells.IsUneven)
        {
            return CellsPerBlock;
        }

        int after = Math.Clamp((int)Math.Round(IndexOf(place)), 1, Blocks - 1);
        return this[Column.Places][after] - this[Column.Places][after - 1];
    }

    private static double Square(double value) => value * value;
}
