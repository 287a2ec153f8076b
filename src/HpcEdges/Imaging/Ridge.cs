namespace HpcEdges;

/// <summary>An edge point in pixels. The jump is Size times (Cos + i Sin), and Strength is the gradient's peak.</summary>
internal readonly record struct RidgePoint(
    int Pixel, double Row, double Column, double NormalRow, double NormalColumn, double Size, double Cos, double Sin, double Strength);

/// <summary>Measures the ridge of the gradient at one pixel. The log of a Gaussian is a parabola, so three pixels give its place, height and width exactly.</summary>
internal ref struct Ridge(Gradient gradient, double noise)
{
    // An edge blurred to more than this many windows is a resolved front.
    // Reflection at an end folds any slope into a broad ridge, so there only a sharp edge counts.
    private const double Widest = 2.5, WidestNearEnd = 1.25;

    private readonly ReadOnlySpan<double> down = gradient.Component(0, 0), along = gradient.Component(0, 1);
    private readonly ReadOnlySpan<double> imaginaryDown = gradient.Channels == 2 ? gradient.Component(1, 0) : [];
    private readonly ReadOnlySpan<double> imaginaryAlong = gradient.Channels == 2 ? gradient.Component(1, 1) : [];
    private readonly double window = gradient.Width;
    private readonly int pitch = gradient.Pitch;
    private double cos, sin, normalRow, normalColumn;

    /// <summary>Row and column count from the border.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool TryMeasure(int row, int column, out RidgePoint point)
    {
        point = default;
        int at = row * pitch + column;
        ChoosePhase(at);
        (double y, double x) = At(at);
        bool vertical = Math.Abs(y) > Math.Abs(x);
        int step = vertical ? pitch : 1, index = vertical ? row : column, last = 1 + (vertical ? gradient.Rows : gradient.Columns);
        if (!(gradient.Power[at] > gradient.Power[at - step] && gradient.Power[at] >= gradient.Power[at + step]))
        {
            return false;
        }

        double size = Math.Sqrt(y * y + x * x);
        (normalRow, normalColumn) = (y / size, x / size);
        double slant = Math.Abs(vertical ? normalRow : normalColumn);

        // The slope of the smooth part is what the gradient has in common at four and eight widths to both sides.
        int far = (int)Math.Ceiling(4 * window / slant);
        double background = Minmod(
            Minmod(Across(at, step, index, last, -far), Across(at, step, index, last, far)),
            Minmod(Across(at, step, index, last, -2 * far), Across(at, step, index, last, 2 * far)));
        double peak = size - background, before = Magnitude(at - step) - background, after = Magnitude(at + step) - background;

        // A ridge falls away on both sides, as ringing and the foot of a slope do not.
        int lag = (int)Math.Round(2 * gradient.Scale);
        double behind = Across(at, step, index, last, -lag) - background, ahead = Across(at, step, index, last, lag) - background;
        if (!(peak > 0 && Math.Min(behind, ahead) < 0.8 * Math.Max(before, after) && Math.Max(behind, ahead) < 0.85 * peak))
        {
            return false;
        }

        // A lone ridge is at least a window wide, so its neighbours keep 0.3 of it. The width is trusted as far as noise leaves it good to a tenth.
        bool isLone = Math.Min(before, after) > 0.1 * peak;
        double offset = 0, measured = 0, doubt = 10 * noise / peak;
        if (isLone)
        {
            double rise = Math.Log(after / before), bend = Math.Log(peak * peak / (before * after));
            (offset, measured) = (Math.Clamp(rise / (2 * bend), -1, 1), slant / Math.Sqrt(bend));
            peak *= Math.Exp(offset * rise / 4);
            if (!(measured < (gradient.IsNearEnd(vertical, index) ? WidestNearEnd : Widest) * window))
            {
                return false;
            }
        }

        // A blurred edge is wider than the window, and lower. Only an opposite edge close by can make one narrower.
        double width = window + (Math.Max(measured, 0.96 * window) - window) / (1 + doubt * doubt);
        bool isStripe = false;
        if (measured < 0.97 * window && doubt < 1)
        {
            Span<double> profile = stackalloc double[2 * far + 1];
            for (int i = -far; i <= far; i++)
            {
                profile[i + far] = Across(at, step, index, last, i) - background;
            }

            isStripe = ThinStripe.TryFit(profile, window / slant, ref offset, ref peak);
            width = isStripe ? window : width;
        }

        if (!isLone && !isStripe)
        {
            return false;
        }

        // Smoothing draws a curved edge towards its centre by half the curvature times the window's variance.
        double outward = window * window / 2 * Math.Clamp(Curvature(at, vertical) / (slant * slant), -0.5 / window, 0.5 / window);
        point = new(
            at,
            row - 1 + (vertical ? offset : 0) + outward * normalRow,
            column - 1 + (vertical ? 0 : offset) + outward * normalColumn,
            normalRow, normalColumn, peak * width * Math.Sqrt(2 * Math.PI), cos, sin, peak);
        return true;
    }

    private static double Minmod(double a, double b) => Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), 0));

    /// <summary>Near an edge a complex image changes in one complex direction; along that, it is a real image.</summary>
    private void ChoosePhase(int at)
    {
        (cos, sin) = (1, 0);
        if (!imaginaryDown.IsEmpty)
        {
            double a = down[at], b = along[at], c = imaginaryDown[at], d = imaginaryAlong[at];
            (sin, cos) = Math.SinCos(Math.Atan2(2 * (a * c + b * d), a * a + b * b - c * c - d * d) / 2);
        }
    }

    private readonly (double Down, double Along) At(int at) =>
        imaginaryDown.IsEmpty ? (down[at], along[at]) : (cos * down[at] + sin * imaginaryDown[at], cos * along[at] + sin * imaginaryAlong[at]);

    private readonly double Across(int at, int step, int index, int last, int distance)
    {
        (double y, double x) = At(at + step * (Math.Clamp(index + distance, 0, last) - index));
        return y * normalRow + x * normalColumn;
    }

    private readonly double Magnitude(int at)
    {
        (double y, double x) = At(at);
        return Math.CopySign(Math.Sqrt(y * y + x * x), y * normalRow + x * normalColumn) + 1e-300;
    }

    /// <summary>How the unit normal turns along the axis that the edge follows: the curvature times the square of the slant.</summary>
    private readonly double Curvature(int at, bool vertical) => vertical
        ? (At(at + 1).Along / Magnitude(at + 1) - At(at - 1).Along / Magnitude(at - 1)) / 2
        : (At(at + pitch).Down / Magnitude(at + pitch) - At(at - pitch).Down / Magnitude(at - pitch)) / 2;
}
