namespace HpcEdges;

/// <summary>
/// One explanation of a <see cref="Window"/>: a smooth background, a few features, and noise. The first feature is the
/// one that the kernel proposed, and the background may have a kink there.
/// </summary>
internal struct LocalModel
{
    /// <summary>A front, a neighbour on each side, and one thing more.</summary>
    public const int MaxFeatures = 4;

    public FeatureArray Features;
    public int Count;

    /// <summary>How many of the background's terms are in use.</summary>
    public int Terms;

    /// <summary>What the squares would gain without the slope.</summary>
    public double SlopeSquares;

    /// <summary>
    /// How far all but the main front, and the neighbours that are sharp, leave a straight line beside it.
    /// </summary>
    public double Sway;

    /// <summary>The sum of the squares of the residual.</summary>
    public double Squares;

    /// <summary>
    /// The variance of a block beyond the row's noise, from the residual; and by how much its correlation from block to
    /// block multiplies that in a long mean.
    /// </summary>
    public double Excess, Persistence;

    /// <summary>The variance of the residual's change from block to block.</summary>
    public double Roughness;

    public readonly Feature Main => Features[0];

    /// <summary>A tail comes right after its front.</summary>
    public readonly bool HasTail => Count > 1 && Features[1].Profile == Profile.Tail;

    /// <summary>One front on a straight line leaves only noise.</summary>
    public readonly bool IsPlain => Count == 1 && Terms == 2 && Excess == 0;

    /// <summary>The nearest front that could be the other flank of a bump.</summary>
    public readonly int? OtherFlank
    {
        get
        {
            (int? nearest, double least) = (null, double.MaxValue);
            for (int i = 1; i < Count; i++)
            {
                double distance = Math.Abs(Features[i].Place - Main.Place);
                (nearest, least) = Features[i].IsFlankWith(Main) && distance < least ? (i, distance) : (nearest, least);
            }

            return nearest;
        }
    }

    /// <summary>The main front with its tail, if it has one.</summary>
    public readonly Feature Whole
    {
        get
        {
            if (!HasTail)
            {
                return Main;
            }

            Feature tail = Features[1];
            double height = Main.Height + tail.Height;
            double share = Math.Abs(tail.Height / height), decay = tail.Width / Rise.LogNine;
            return tail with
            {
                Height = height,
                Place = Main.Place + tail.Shape * decay * Math.Log(Math.Max(2 * share, 1)),
                Width = Main.Width / 2 + Math.Max(decay * Math.Log(10 * share), Main.Width / 2),
            };
        }
    }

    /// <summary>The numbers that were fitted. The shape of a rise is mostly its prior's, so it does not count.</summary>
    public readonly int Parameters
    {
        get
        {
            int count = Terms;
            for (int i = 0; i < Count; i++)
            {
                count += Features[i].Seeks(1) ? 3 : 2;
            }

            return count;
        }
    }

    public static LocalModel Of(in Feature main) => default(LocalModel).Keeping(0, main);

    /// <summary>Whether the background is more than a kink, and sways by more than a share of the jump.</summary>
    public readonly bool IsBent(double share) => Terms > 3 && Sway > share * Math.Abs(Main.Height);

    /// <summary>
    /// The least <see cref="Feature.Separation"/> of the main front from a smeared one that is not minor.
    /// </summary>
    public readonly double SeparationFromSmeared(Cells cells)
    {
        double least = double.PositiveInfinity;
        for (int i = 1; i < Count; i++)
        {
            bool counts = Features[i].Profile == Profile.Rise && Features[i].IsMajorBeside(Main);
            least = counts ? Math.Min(least, Feature.Separation(Main, Features[i], cells)) : least;
        }

        return least;
    }

    /// <summary>
    /// The penalised likelihood by which all explanations compete: chi-squared, a price for each feature that was
    /// sought along the row, and a smaller one for each term of the background and each width.
    /// </summary>
    public readonly double Cost(double variance, double price) =>
        Squares / variance + price * Count + Thresholds.TermPrice * (Parameters - 2 * Count) - LevelCredit(variance);

    /// <summary>Level plateaus need not pay for a slope.</summary>
    public readonly double LevelCredit(double variance) =>
        Terms == 2 ? Math.Max(Thresholds.TermPrice - SlopeSquares / variance, 0) : 0;

    /// <summary>This model with only the features whose bits are set, after another if one is given.</summary>
    public readonly LocalModel Keeping(int members, Feature? first = null)
    {
        LocalModel kept = new();
        if (first is { } feature)
        {
            kept.Add(feature);
        }

        for (int i = 0; i < Count; i++)
        {
            if ((members >> i & 1) == 1)
            {
                kept.Add(Features[i]);
            }
        }

        return kept;
    }

    public void Add(in Feature feature)
    {
        Features[Count] = feature;
        Count++;
    }

    [InlineArray(MaxFeatures)]
    public struct FeatureArray
    {
        private Feature element;
    }
}
