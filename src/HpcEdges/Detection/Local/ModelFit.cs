using static HpcEdges.Window;

namespace HpcEdges;

/// <summary>
/// Fits a <see cref="LocalModel"/> to a window by variable projection: heights and background by linear least squares,
/// and places, widths and shapes by Gauss-Newton steps. One factorisation also tries every order of the background.
/// </summary>
internal sealed class ModelFit(Window window, KernelSet kernels)
{
    private const int MaxColumns = Column.Values + 4 * LocalModel.MaxFeatures + 1, MaxSteps = 8;

    // Rises run from a tanh to nearly a ramp. Where the data cannot tell, the fit leans towards an error function.
    private const double ShapeSpread = 0.1, SquarestShape = 0.8;

    private readonly int[] order = new int[MaxColumns];
    private readonly double[] factors = new double[MaxColumns * MaxColumns + 4], solution = new double[MaxColumns];
    private readonly double[] residual = new double[MaxBlocks], spare = new double[MaxBlocks];
    private int count;
    private double slope;

    /// <summary>What the last fit left in each block.</summary>
    public ReadOnlySpan<double> Residual => residual.AsSpan(0, window.Blocks);

    /// <summary>
    /// The model's places, widths and shapes are the start. A straight background has no choice of terms.
    /// </summary>
    public void Fit(ref LocalModel model, bool isStraight = false)
    {
        WriteColumns(model);
        if (ChooseBackground(ref model, isStraight))
        {
            Converge(ref model);

            // In clean data, a line that leaves nothing needs no second thought.
            if (!isStraight && !(model.Terms == 2 && model.Excess == 0 && window.Variance > 2 * window.Noise))
            {
                Reconsider(ref model);
            }
        }

        model.Sway = model.Count > 0 && model.Main.IsFront && !model.IsPlain ? Sway(model) : 0;
    }

    /// <summary>See <see cref="LocalModel.Sway"/>; within two widths, or two blocks.</summary>
    private double Sway(in LocalModel model)
    {
        Feature whole = model.Whole;
        double reach = Math.Max(2 * whole.Width, 2 * window.GapAt(whole.Place));
        int first = Math.Clamp((int)Math.Round(window.IndexOf(whole.Place - reach)), 0, window.Blocks - 2);
        int count = Math.Clamp((int)Math.Round(window.IndexOf(whole.Place + reach)), first + 2, window.Blocks) - first;
        Span<double> rest = stackalloc double[count];
        ReadOnlySpan<double> values = window[Column.Values][first..], places = window[Column.Places].Slice(first, count);
        for (int b = 0; b < count; b++)
        {
            rest[b] = values[b] - residual[first + b];
        }

        for (int i = 0; i < model.Count; i++)
        {
            Feature own = model.Features[i];
            bool isSharp = i == 0 || !own.IsFront || WidthLimit.IsFewCells(window.Cells, own)
                || 2 * own.Width < whole.Width;
            ReadOnlySpan<double> column = window[Column.Features + 4 * i][first..];
            for (int b = 0; isSharp && b < count; b++)
            {
                rest[b] -= own.Height * column[b];
            }
        }

        return Window.OffChord(rest, places, rest, kernels);
    }

    /// <summary>Chooses the background again, now that the features are in place.</summary>
    private void Reconsider(ref LocalModel model)
    {
        LocalModel chosen = model;
        residual.CopyTo(spare, 0);
        ChooseBackground(ref chosen, isStraight: false);
        spare.CopyTo(residual, 0);
        if (chosen.Terms != model.Terms)
        {
            model.Terms = chosen.Terms;
            Converge(ref model);
        }
    }

    /// <summary>
    /// The true jump that best takes the place of a front of the last fit. One block may lie between its levels.
    /// </summary>
    public Feature AsStep(in Feature front, int index)
    {
        ReadOnlySpan<double> own = window[Column.Features + 4 * index];
        (double best, double least, double squares) = (0, double.PositiveInfinity, 0);
        for (int b = 0; b < window.Blocks; b++)
        {
            // The squares of the blocks so far, as shares of the height, if they are low instead of high.
            double share = residual[b] / front.Height + own[b], inside = Math.Clamp(share, 0, 1);
            double cost = squares + (share - inside) * (share - inside) - (1 - share) * (1 - share);
            (best, least) = cost < least ? (b + 1 - inside, cost) : (best, least);
            squares += 2 * share - 1;
        }

        // A value between the levels says where the jump lies only if the gaps on its two sides are alike.
        double gaps = window.GapAt(window.PlaceOf(Math.Floor(best))) / window.GapAt(window.PlaceOf(Math.Ceiling(best)));
        bool isInside = Math.Abs(best - Math.Round(best)) > Thresholds.LeastTail
            && Math.Min(gaps, 1 / gaps) > Thresholds.MinorShare;
        return new(Profile.Step, window.PlaceOf(isInside ? best : Math.Round(best)));
    }

    private double Norm(int column) => factors[column * count + column];

    private double Share(int column) => factors[column * count + count - 1];

    private void WriteColumns(in LocalModel model)
    {
        for (int i = 0; i < model.Count; i++)
        {
            ref readonly Feature feature = ref model.Features[i];
            bool isSharp = feature.Width == 0;
            kernels.ProfileColumns(
                feature.Profile,
                isSharp ? new(window.IndexOf(feature.Place), 1, 0) : new(feature.Place, feature.Width, feature.Shape),
                window[isSharp ? Column.Indices : Column.Places], window[Column.Level], window.Blocks,
                window.Table[((Column.Features + 4 * i) * MaxBlocks)..]);
        }

        // A front may come with a kink. Anything else gets a quintic instead, so that the rivals have as many terms.
        bool isFront = model.Count > 0 && model.Features[0].IsFront;
        ReadOnlySpan<double> slope = window[Column.Slope], other = window[isFront ? Column.Features : Column.Quartic];
        double origin = isFront ? (model.Main.Place - window.Origin) * window.Scale : 0;
        Span<double> kink = window[Column.Kink][..((window.Blocks + 7) & ~7)];
        for (int b = 0; b < kink.Length; b++)
        {
            kink[b] = (slope[b] - origin) * other[b];
        }
    }

    /// <summary>
    /// Factors the line, the heights, some terms of the background, the derivatives, and the terms up to
    /// <paramref name="tried"/>, in that order. Shapes come last among the derivatives, so that they can be bounded.
    /// </summary>
    private int Factor(in LocalModel model, int terms, int tried)
    {
        (order[0], order[1], count) = (Column.Level, Column.Slope, 2);
        for (int i = 0; i < model.Count; i++)
        {
            order[count++] = Column.Features + 4 * i;
        }

        for (int term = 2; term < terms; term++)
        {
            order[count++] = term;
        }

        int linear = count;
        for (int unknown = 1; unknown <= 3; unknown++)
        {
            for (int i = 0; i < model.Count; i++)
            {
                order[count] = Column.Features + 4 * i + unknown;
                count += model.Features[i].Seeks(unknown) ? 1 : 0;
            }
        }

        int derivatives = count - linear;
        for (int term = terms; term < tried; term++)
        {
            order[count++] = term;
        }

        order[count++] = Column.Values;
        ColumnSet set = new(window.Table, order.AsSpan(0, count), window.Blocks);
        kernels.Orthogonalise(set, tried > terms ? count - 1 : linear, factors, residual);
        return derivatives;
    }

    /// <summary>Gives the background the terms that pay their price. True if anything is left to converge.</summary>
    private bool ChooseBackground(ref LocalModel model, bool isStraight)
    {
        model.Terms = 2;
        int tried = isStraight ? 2 : Math.Clamp(2 + (window.Blocks - model.Parameters) / 2, 2, Column.Values);
        bool isNonlinear = Factor(model, 2, tried) > 0;
        int first = count - 1 - (tried - 2);
        model.Terms = tried;
        MeasureResidual(ref model);
        double variance = window.VarianceOf(model);
        (double loss, double least) = (0, 0);
        for (int term = tried - 1; term >= 2; term--)
        {
            int column = first + term - 2;
            loss += Norm(column) * Share(column) * Share(column) / variance - (Norm(column) > 0 ? Thresholds.TermPrice : 0);
            (model.Terms, least) = loss <= least ? (term, loss) : (model.Terms, least);
        }

        if (!isNonlinear)
        {
            int used = first + model.Terms - 2;
            for (int column = used; column < count - 1; column++)
            {
                model.Squares += Norm(column) * Share(column) * Share(column);
            }

            Solve(ref model, used, used);
            MeasureLeverage(ref model, used);
        }

        return isNonlinear;
    }

    /// <summary>Ends on a factorisation of the result. A step that raises the squares is cut back.</summary>
    private void Converge(ref LocalModel model)
    {
        (LocalModel last, double stride) = (model, 1);
        for (int round = 0; ; round++)
        {
            int derivatives = Factor(model, model.Terms, model.Terms), linear = count - 1 - derivatives;
            MeasureResidual(ref model);
            if (round > 0 && model.Squares > last.Squares)
            {
                (model, stride) = (last, stride / 4);
                WriteColumns(model);
                Factor(model, model.Terms, model.Terms);
            }
            else
            {
                stride = Math.Min(2 * stride, 1);
            }

            Solve(ref model, linear, linear);
            last = model;
            double gain =
                Solve(ref model, linear, count - 1, window.NoiseOf(model) + model.Squares / window.Blocks, stride);

            // A step that promises to leave next to nothing has found the true profile, and earns two more digits.
            double variance = gain > (1 - Thresholds.MinorShare) * last.Squares
                ? window.Noise + 1e-4 * window.VarianceOf(last)
                : window.VarianceOf(last);
            if (round == MaxSteps || stride * gain < Thresholds.Converged * variance)
            {
                model = last;
                MeasureLeverage(ref model, count - 1);
                return;
            }

            WriteColumns(model);
        }
    }

    /// <summary>
    /// Solves for the first <paramref name="used"/> columns. With none past the linear ones it sets the heights.
    /// Otherwise it moves the features by a bounded step, and returns by how much that should lower the squares.
    /// </summary>
    private double Solve(ref LocalModel model, int linear, int used, double variance = 0, double stride = 0)
    {
        double gain = 0;
        for (int j = used - 1; j >= (used > linear ? linear : 1); j--)
        {
            double wanted = Share(j);
            for (int k = j + 1; k < used; k++)
            {
                wanted -= factors[j * count + k] * solution[k];
            }

            solution[j] = wanted;
            slope = j == 1 ? wanted : slope;
            if (order[j] >= Column.Features)
            {
                (int index, int unknown) = Math.DivRem(order[j] - Column.Features, 4);
                ref Feature feature = ref model.Features[index];
                feature.Height = unknown == 0 ? wanted : feature.Height;
                solution[j] = unknown == 0 ? wanted : feature.Height * Move(ref feature, unknown, j, variance, stride);
            }

            gain += Norm(j) * (Share(j) * Share(j) - (wanted - solution[j]) * (wanted - solution[j]));
        }

        return gain;
    }

    /// <summary>Takes a part of the step in one unknown, within its bounds, and returns the whole step.</summary>
    private double Move(ref Feature feature, int unknown, int column, double variance, double stride)
    {
        const double LongestStep = 0.6;
        double step = Math.Abs(feature.Height) > 1e-150 ? solution[column] / feature.Height : 0;
        if (unknown == 1)
        {
            double reach = LongestStep * Math.Max(feature.Width, window.GapAt(feature.Place)) / feature.Width;
            double place = feature.Place + feature.Width * Math.Clamp(step, -reach, reach);
            place = Math.Clamp(place, window[Column.Places][0], window[Column.Places][window.Blocks - 1]);
            step = (place - feature.Place) / feature.Width;
            feature.Place += stride * step * feature.Width;
        }
        else if (unknown == 2)
        {
            // A front or a bump of half a block is as sharp as blocks can show, and one that fills the window
            // is background.
            double gap = window.GapAt(feature.Place), least = feature.Profile == Profile.Cusp ? 0.02 : 0.5;
            double half = (window[Column.Places][window.Blocks - 1] - window[Column.Places][0]) / 2;
            double most = feature.Profile == Profile.Cusp
                ? gap / 2
                : Math.Max(feature.Profile == Profile.Bump ? 2 * half : half, gap);
            double width = feature.Width * Math.Exp(Math.Clamp(step, -LongestStep, LongestStep));
            step = Math.Log(Math.Clamp(width, least * gap, most) / feature.Width);
            feature.Width *= Math.Exp(stride * step);
        }
        else
        {
            if (feature.Profile == Profile.Rise)
            {
                double known = Norm(column) * feature.Height * feature.Height;
                double prior = variance / (ShapeSpread * ShapeSpread);
                step = (known * step + prior * (Thresholds.UsualShape - feature.Shape)) / (known + prior);
                step = Math.Clamp(feature.Shape + step, 0, SquarestShape) - feature.Shape;
                factors[column * count + column] += prior / (feature.Height * feature.Height + 1e-300);
            }
            else
            {
                // A cusp has one side, or two that point the same way. Otherwise it would be a front with long tails.
                step = Math.Clamp(feature.Shape + step, 0, Math.PI / 2) - feature.Shape;
            }

            feature.Shape += stride * step;
        }

        return step;
    }

    /// <summary>
    /// The residual's variance beyond what chance adds to the row's noise, and its long-run factor as a first-order
    /// autoregression: (1 + phi) / (1 - phi) for a correlation phi from one block to the next.
    /// </summary>
    private void MeasureResidual(ref LocalModel model)
    {
        ReadOnlySpan<double> left = Residual;
        double freedom = Math.Max(window.Blocks - model.Parameters, 1);
        model.Squares = kernels.Dot(left, left);
        bool isNoise = model.Squares <= freedom * window.Noise * Thresholds.VarianceByChance(freedom)
            + Thresholds.TermPrice * (window.Variance - window.Noise);
        double lagged = isNoise ? 0 : kernels.Dot(left[1..], left), correlation = Math.Max(lagged / model.Squares, 0);
        model.Excess = isNoise ? 0 : model.Squares / freedom - window.Noise;
        model.Persistence = isNoise ? 1 : (1 + correlation) / (1 - correlation);
        model.Roughness = (2 * (model.Squares - lagged) - left[0] * left[0] - left[^1] * left[^1]) / freedom;
    }

    private void MeasureLeverage(ref LocalModel model, int used)
    {
        Span<double> row = solution;
        for (int j = 1; j < used; j++)
        {
            (int index, int unknown) = Math.DivRem(order[j] - Column.Features, 4);
            if ((j > 1 && order[j] < Column.Features) || unknown == 3 || (index > 0 && !model.HasTail))
            {
                continue;
            }

            // Row j of the inverse of the unit triangle.
            (row[j], double sum) = (1, 1 / (Norm(j) + 1e-200));
            for (int k = j + 1; k < used; k++)
            {
                row[k] = 0;
                for (int i = j; i < k; i++)
                {
                    row[k] -= row[i] * factors[i * count + k];
                }

                sum += Norm(k) > 0 ? row[k] * row[k] / Norm(k) : 0;
            }

            if (j == 1)
            {
                model.SlopeSquares = slope * slope / sum;
                continue;
            }

            ref Feature feature = ref model.Features[index];
            double scaled = sum * feature.Width * feature.Width / (feature.Height * feature.Height + 1e-100);
            feature.Leverage = unknown == 0 ? (sum, 0, 0)
                : unknown == 1 ? feature.Leverage with { Place = scaled }
                : feature.Leverage with { Width = scaled };
        }
    }
}
