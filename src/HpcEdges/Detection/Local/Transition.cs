namespace HpcEdges;

/// <summary>How the values pass from one plateau to the other, on the axis of the <see cref="Cells"/>.</summary>
internal readonly record struct Transition(double Place, double PlaceError)
{
    /// <summary>The rise from 10% to 90%; 0 for a true jump.</summary>
    public double Width { get; init; }

    public double WidthError { get; init; }

    /// <summary>See <see cref="Rise"/>.</summary>
    public double Shape { get; init; }

    /// <summary>It starts or ends slowly, so that no <see cref="Rise"/> describes it.</summary>
    public bool IsLopsided { get; init; }

    /// <summary>The cells that belong to neither plateau.</summary>
    public CellRange Core { get; init; }

    /// <summary>The part of the core that no plateau may take, however little room there is.</summary>
    public CellRange Inner { get; init; }

    /// <summary>
    /// In cells, the width that a true jump may hide under this much noise for its size. A rise of w cells lowers
    /// chi-squared by about w / 12 over that ratio squared, and its standard error is a third of what would not pay.
    /// </summary>
    public static double HiddenWidth(double noise) => 0.5 + 4 * Thresholds.TermPrice * noise * noise;

    public static Transition Of(in LocalModel model, Window window)
    {
        (Feature whole, Cells cells, double variance) = (model.Whole, window.Cells, window.NoiseOf(model));
        double block = window.GapAt(whole.Place), cell = block / window.CellsPerBlock;
        double noise = Math.Sqrt(window.Noise * window.CellsPerBlock) / Math.Max(Math.Abs(whole.Height), 1e-100);

        // Averaging over a block of length 1 adds 2.563^2 / 12 to the square of a width.
        double width = Math.Sqrt(Math.Max(whole.Width * whole.Width - 0.547 * (block * block - cell * cell), 0));
        if (width < Thresholds.ResolvedWidth * cell)
        {
            CellRange near = cells.Around(whole.Place, (block - cell) / 2);
            double index = cells.IndexOf(whole.Place);
            bool isInside = Math.Abs(index - Math.Round(index)) > Thresholds.LeastTail;
            return new(whole.Place, block / Math.Sqrt(12))
            {
                Core = isInside ? near.Union(new((int)Math.Floor(index), (int)Math.Ceiling(index))) : near,
                Inner = cells.Around(whole.Place, 0),
                WidthError = cell * HiddenWidth(noise),
            };
        }

        // A core ends where the tail of a tanh, which is the longest, meets the noise; from 0.8 to 2 widths out.
        double tail = model.Excess > window.Noise ? 0 : noise / Math.Sqrt(1 + width / cell);
        double widths = Math.Clamp(-Math.Log(tail) / (2 * Rise.LogNine), 0.8, Thresholds.PlateauWidths - 1);
        CellRange Within(double reach, in LocalModel of)
        {
            CellRange own = cells.Around(of.Main.Place, reach * of.Main.Width);
            double far = of.Main.Place + 2 * reach * of.Features[1].Shape * of.Features[1].Width;
            return of.HasTail ? own.Widened(1).Union(cells.Around(far, 0)) : own;
        }

        double placeError = model.HasTail ? width / 4 : Math.Sqrt(variance * whole.Leverage.Place);

        // A misfit too small to count as noise still moves the width.
        double misfit = model.Excess == 0 ? model.Squares - 2 * window.Blocks * window.Noise : 0;
        return new(whole.Place, Math.Min(placeError, width))
        {
            Width = width,
            WidthError = Math.Min(Math.Sqrt(Math.Max(variance, misfit) * whole.Leverage.Width), width),
            Shape = model.HasTail ? 0 : whole.Shape,
            IsLopsided = model.HasTail,
            Core = Within(widths, model),
            Inner = Within(Math.Min(widths, model.HasTail ? 0.5 : 1), model),
        };
    }
}
