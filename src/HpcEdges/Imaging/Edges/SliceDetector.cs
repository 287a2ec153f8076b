using System.Numerics;

namespace HpcEdges;

/// <summary>
/// Finds the edge curves of one slice, with its own scratch memory, and reports them in the caller's terms.
/// </summary>
internal sealed class SliceDetector(int rows, int columns, ImageOptions options)
{
    private readonly SliceLoader loader = new(rows, columns, options);
    private CurveFinder finder = new(rows, columns, options.Width);

    /// <summary>Adds the slice's points to <paramref name="found"/>, with its curves counted from 0.</summary>
    public void Detect(ReadOnlySpan<double> data, (double, double) filling, int index, List<EdgePoint> found, Runner runner)
    {
        Slice slice = loader.Load(data, filling);
        finder = finder.Fits(slice) ? finder : new(slice.Rows, slice.Columns, options.Width);
        finder.Search(slice, options.MinJump, runner);
        int number = 0;
        for (ReadOnlySpan<int> curve = finder.NextCurve(); !curve.IsEmpty; curve = finder.NextCurve(), number++)
        {
            foreach (int point in curve)
            {
                found.Add(ToEdgePoint(finder.Points[point], slice, number, index));
            }
        }
    }

    private EdgePoint ToEdgePoint(in RidgePoint point, in Slice slice, int curve, int index)
    {
        (double rowStep, double columnStep) = loader.Steps;
        (double row, double column) = (point.Row * rowStep, point.Column * columnStep);
        (double y, double dy) = loader.RowAxis.At(row);
        (double x, double dx) = loader.ColumnAxis.At(column);
        double normalRow = point.NormalRow / (dy * rowStep), normalColumn = point.NormalColumn / (dx * columnStep);
        double length = dy * rowStep == 1 && dx * columnStep == 1 ? 1 : double.Hypot(normalRow, normalColumn);
        double size = point.Size * slice.Unit;
        if (!double.IsFinite(size))
        {
            Check.Overflow("image values");
        }

        Complex phase = loader.PhaseAt(
            row + slice.Scale * rowStep * point.NormalRow / 2, column + slice.Scale * columnStep * point.NormalColumn / 2);
        Complex jump = size * new Complex(point.Cos, point.Sin) * phase;
        (jump, length) = jump.Real < 0 ? (-jump, -length) : (jump, length);
        return new(row, column, y, x, normalRow / length, normalColumn / length, jump.Real, jump.Imaginary, curve, index);
    }
}
