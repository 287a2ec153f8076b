namespace HpcEdges;

/// <summary>A front's cells as real numbers: each value above the left plateau, along the direction of the jump.</summary>
internal readonly ref struct Projection
{
    private readonly ref readonly Signal signal;
    private readonly ref readonly Front front;
    private readonly double real, imaginary;

    public Projection(in Signal signal, in Front front)
    {
        this.signal = ref signal;
        this.front = ref front;
        Size = Math.Max(front.Size, signal.Rounding);
        (real, imaginary) = front.Size > signal.Rounding ? (front.Jump.Real / Size, front.Jump.Imaginary / Size) : (1, 0);
    }

    public double Size { get; }

    public double Misfit => front.Misfit;

    public double PlateauError => front.PlateauError;

    /// <summary>The value of one cell, and the height of the right plateau there.</summary>
    [MethodImpl(AggressiveInlining)]
    public (double Value, double Height) Cell(int cell) => Block(cell, cell + 1);

    [MethodImpl(AggressiveInlining)]
    public (double Value, double Height) Block(int from, int to)
    {
        (double centre, double spread) = signal.Cells.Block(from, to);
        double left = front.Real.Left.At(centre, spread);
        (double value, double height) =
            (real * (signal.Mean(0, from, to) - left), real * (front.Real.Right.At(centre, spread) - left));
        if (signal.Channels == 1)
        {
            return (value, height);
        }

        left = front.Imaginary.Left.At(centre, spread);
        return (value + imaginary * (signal.Mean(1, from, to) - left),
            height + imaginary * (front.Imaginary.Right.At(centre, spread) - left));
    }

    /// <summary>The mean of some cells along the direction of the jump, with nothing taken off.</summary>
    public double Along(int from, int to) => signal.Along(new(real, imaginary), from, to);

    /// <summary>The place of the true jump between the plateaus that has the same integral over these cells.</summary>
    public double EqualAreaPlace(CellRange range)
    {
        Cells cells = signal.Cells;
        double area = 0, end = cells.Face(range.To);
        for (int cell = range.From; cell < range.To; cell++)
        {
            area += Cell(cell).Value * (cells.Face(cell + 1) - cells.Face(cell));
        }

        // The plateaus are nearly parallel, so each round gains digits.
        double length = area / Size;
        for (int round = 0; round < 3; round++)
        {
            length = area / Math.Max(HeightOver(end - length, end), Size / 2);
        }

        return end - length;
    }

    private double HeightOver(double from, double to)
    {
        (double centre, double spread) = ((from + to) / 2, (to - from) * (to - from) / 12);
        return real * (front.Real.Right.At(centre, spread) - front.Real.Left.At(centre, spread))
            + imaginary * (front.Imaginary.Right.At(centre, spread) - front.Imaginary.Left.At(centre, spread));
    }
}
