using System.Numerics;

namespace HpcEdges;

/// <summary>
/// Every kernel at one vector width: the one place where the width is chosen. Each kernel checks the lengths that it
/// assumes, and is documented where it is written.
/// </summary>
internal abstract class KernelSet
{
    private static KernelSet? current;

    public static KernelSet Current => current ??= For(Simd.Level);

    public abstract int Width { get; }

    public abstract bool ManyRegisters { get; }

    /// <summary>The next width down, for data too short for this one.</summary>
    public KernelSet Narrower => For(Width switch { 8 => "avx2", 4 => "sse", _ => "scalar" });

    public static KernelSet For(string level) => level switch
    {
        "avx512" => KernelSet<Vec512>.Instance,
        "avx2" => KernelSet<Vec256>.Instance,
        "sse" or "neon" => KernelSet<Vec128>.Instance,
        _ => KernelSet<Scalar>.Instance,
    };

    public abstract void ChebyshevSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values);

    public abstract void SymmetricSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values);

    public abstract void JacobiSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values);

    public abstract (int Upper, int Lower) FindNearEnds(ReadOnlySpan<double> points, double limit, Span<int> found);

    public abstract void ReinschSum(
        ReadOnlySpan<double> coefficients, ReadOnlySpan<double> steps,
        ReadOnlySpan<double> points, ReadOnlySpan<int> chosen,
        Span<double> values);

    public abstract void TrigonometricSum(
        ReadOnlySpan<double> table, int reach, ReadOnlySpan<double> high, ReadOnlySpan<double> low, Span<double> values);

    public abstract void AnglesOfPoints(
        ReadOnlySpan<double> points, double origin, double period, Span<double> high, Span<double> low);

    public abstract void AnglesOfCosines(ReadOnlySpan<double> points, Span<double> high, Span<double> low);

    public abstract void Phases(
        double first, double turns, double turnsLow, double phase, Span<double> cosines, Span<double> sines);

    public abstract void FftDown(
        Span<double> real, Span<double> imaginary, int radix, int stride, ReadOnlySpan<double> twiddles);

    public abstract void FftAcross(
        ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, ReadOnlySpan<int> offsets, ReadOnlySpan<double> twiddles,
        Span<double> outReal, Span<double> outImaginary);

    public abstract void FoldSpectrum(
        ReadOnlySpan<Complex> modes, ReadOnlySpan<Complex> weights,
        ReadOnlySpan<double> table, int n, ReadOnlySpan<double> cosines,
        ReadOnlySpan<double> sines, Span<double> real, Span<double> imaginary);

    public abstract void Split(ReadOnlySpan<Complex> pairs, Span<double> real, Span<double> imaginary);

    public abstract void Multiply(
        ReadOnlySpan<double> aReal, ReadOnlySpan<double> aImaginary, ReadOnlySpan<double> bReal,
        ReadOnlySpan<double> bImaginary, Span<double> real, Span<double> imaginary);

    public abstract void Interpolate(
        ReadOnlySpan<double> grid, ReadOnlySpan<double> kernel, ReadOnlySpan<double> high, ReadOnlySpan<double> low,
        Span<double> values);

    public abstract void Spread(
        Span<double> grid, ReadOnlySpan<double> kernel, ReadOnlySpan<double> high, ReadOnlySpan<double> low,
        ReadOnlySpan<double> values);

    public abstract void GammaRatio(double a, double b, Span<double> values);

    public abstract void NearDiagonal(
        ReadOnlySpan<double> toeplitz, ReadOnlySpan<double> hankel, int box, bool transposed, ReadOnlySpan<double> input,
        Span<double> output);

    public abstract void BandedProduct(
        ReadOnlySpan<double> input, ReadOnlySpan<double> diagonals, int period, Span<double> output);

    public abstract void MatrixProduct(
        ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product, ProductShape shape);

    public abstract void AbsorbRows(Span<double> triangle, int columns, int pivots, Span<double> block, int height);

    public abstract int FirstOutside(ReadOnlySpan<double> values, double lower, double upper);

    public abstract bool HaveFiniteSquares(ReadOnlySpan<double> values);

    public abstract double MaxAbs(ReadOnlySpan<double> values);

    public abstract void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product);

    public abstract void Multiply(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> product);

    public abstract void Abs(Span<double> values);

    public abstract void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums);

    public abstract void ToUnit(ReadOnlySpan<double> points, double lower, double upper, Span<double> mapped);

    public abstract void TimesSine(ReadOnlySpan<double> points, Span<double> values);

    public abstract void Minmod(ReadOnlySpan<double> other, Span<double> values);

    public abstract void KeepAbove(double threshold, Span<double> values);

    public abstract double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b);

    public abstract void SumPieces(
        ReadOnlySpan<double> breaks, ReadOnlySpan<double> pieces, ReadOnlySpan<double> points, Span<double> values);

    public abstract void FilterDown(
        ReadOnlySpan<double> image, ReadOnlySpan<int> rowStarts, ReadOnlySpan<double> even, ReadOnlySpan<double> odd,
        Span<double> smoothed, Span<double> derivative);

    public abstract void FilterAlong(
        ReadOnlySpan<double> smoothed, ReadOnlySpan<double> derivative, ReadOnlySpan<double> even, ReadOnlySpan<double> odd,
        Span<double> down, Span<double> along, Span<double> power);

    public abstract int FindRidges(GradientRows rows, int pitch, int count, double floor, Span<int> columns);

    public abstract void Concentrate(ReadOnlySpan<double> input, int lag, ReadOnlySpan<double> taps, Span<double> sizes);

    public abstract void ConcentrateUneven(
        ReadOnlySpan<double> sums, ReadOnlySpan<double> placeSums, int lag, double scale, Span<double> sizes);

    public abstract (double Sum, double Count) SumBelow(ReadOnlySpan<double> values, double limit);

    public abstract (double Least, double Most, double Sum) Extent(ReadOnlySpan<double> values);

    public abstract void AddRamp(double slope, Span<double> values);

    public abstract void Rescale(ReadOnlySpan<double> values, double scale, double shift, Span<double> output);

    public abstract void ProfileColumns(
        Profile profile, Rise form, ReadOnlySpan<double> places, ReadOnlySpan<double> live, int rows, Span<double> columns);

    public abstract void Orthogonalise(ColumnSet set, int linear, Span<double> factors, Span<double> residual);

    public abstract void LegendreColumns(
        ReadOnlySpan<double> tile, int pitch, ReadOnlySpan<double> points, Span<double> values);

    public abstract void CalmPower(
        GradientRows rows, int start, int step, ReadOnlySpan<double> variances,
        (double Calm, double Gain) rule, Span<double> weights);

    public abstract void Bulges(GradientRows rows, int start, int pitch, int near, int far, Span<double> bulges);

    public abstract void BackSubstitute(ReadOnlySpan<double> triangle, int columns, int side, Span<double> solution);

    public abstract void Invert(ReadOnlySpan<double> triangle, int columns, int size, Span<double> inverse, int pitch);

    public abstract int FindTops(ReadOnlySpan<double> values, double floor, Span<int> places);

    public abstract void Decimate(ReadOnlySpan<double> input, int stride, Span<double> output);

    public abstract void Accumulate(ReadOnlySpan<double> terms, Span<double> sums);
}

internal sealed class KernelSet<TVec> : KernelSet
    where TVec : unmanaged, IVector<TVec>
{
    public static readonly KernelSet<TVec> Instance = new();

    public override int Width => TVec.Count;

    public override bool ManyRegisters => TVec.ManyRegisters;

    public override void ChebyshevSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values) =>
        Clenshaw<TVec>.Sum<ChebyshevStep>(terms, points, values);

    public override void SymmetricSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values) =>
        Clenshaw<TVec>.Sum<SymmetricStep>(terms, points, values);

    public override void JacobiSum(ReadOnlySpan<double> terms, ReadOnlySpan<double> points, Span<double> values) =>
        Clenshaw<TVec>.Sum<JacobiStep>(terms, points, values);

    public override (int Upper, int Lower) FindNearEnds(ReadOnlySpan<double> points, double limit, Span<int> found) =>
        Clenshaw<TVec>.FindNearEnds(points, limit, found);

    public override void ReinschSum(
        ReadOnlySpan<double> coefficients, ReadOnlySpan<double> steps,
        ReadOnlySpan<double> points, ReadOnlySpan<int> chosen,
        Span<double> values) =>
        Reinsch<TVec>.Sum(coefficients, steps, points, chosen, values);

    public override void TrigonometricSum(
        ReadOnlySpan<double> table, int reach, ReadOnlySpan<double> high, ReadOnlySpan<double> low, Span<double> values) =>
        TrigonometricSum<TVec>.Sum(table, reach, high, low, values);

    public override void AnglesOfPoints(
        ReadOnlySpan<double> points, double origin, double period, Span<double> high, Span<double> low) =>
        Angles<TVec>.FromPoints(points, origin, period, high, low);

    public override void AnglesOfCosines(ReadOnlySpan<double> points, Span<double> high, Span<double> low) =>
        Angles<TVec>.FromCosines(points, high, low);

    public override void Phases(
        double first, double turns, double turnsLow, double phase, Span<double> cosines, Span<double> sines) =>
        Angles<TVec>.Phases(first, turns, turnsLow, phase, cosines, sines);

    public override void FftDown(
        Span<double> real, Span<double> imaginary, int radix, int stride, ReadOnlySpan<double> twiddles) =>
        FftPasses<TVec>.Down(real, imaginary, radix, stride, twiddles);

    public override void FftAcross(
        ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, ReadOnlySpan<int> offsets, ReadOnlySpan<double> twiddles,
        Span<double> outReal, Span<double> outImaginary) =>
        FftPasses<TVec>.Across(real, imaginary, offsets, twiddles, outReal, outImaginary);

    public override void FoldSpectrum(
        ReadOnlySpan<Complex> modes, ReadOnlySpan<Complex> weights,
        ReadOnlySpan<double> table, int n, ReadOnlySpan<double> cosines,
        ReadOnlySpan<double> sines, Span<double> real, Span<double> imaginary) =>
        Spectra<TVec>.Fold(modes, weights, table, n, cosines, sines, real, imaginary);

    public override void Split(ReadOnlySpan<Complex> pairs, Span<double> real, Span<double> imaginary) =>
        Spectra<TVec>.Split(pairs, real, imaginary);

    public override void Multiply(
        ReadOnlySpan<double> aReal, ReadOnlySpan<double> aImaginary, ReadOnlySpan<double> bReal,
        ReadOnlySpan<double> bImaginary, Span<double> real, Span<double> imaginary) =>
        Spectra<TVec>.Multiply(aReal, aImaginary, bReal, bImaginary, real, imaginary);

    public override void Interpolate(
        ReadOnlySpan<double> grid, ReadOnlySpan<double> kernel, ReadOnlySpan<double> high, ReadOnlySpan<double> low,
        Span<double> values) =>
        Gridding<TVec>.Interpolate(grid, kernel, high, low, values);

    public override void Spread(
        Span<double> grid, ReadOnlySpan<double> kernel, ReadOnlySpan<double> high, ReadOnlySpan<double> low,
        ReadOnlySpan<double> values) =>
        Gridding<TVec>.Spread(grid, kernel, high, low, values);

    public override void GammaRatio(double a, double b, Span<double> values) =>
        Connection<TVec>.GammaRatio(a, b, values);

    public override void NearDiagonal(
        ReadOnlySpan<double> toeplitz, ReadOnlySpan<double> hankel, int box, bool transposed, ReadOnlySpan<double> input,
        Span<double> output) =>
        Connection<TVec>.NearDiagonal(toeplitz, hankel, box, transposed, input, output);

    public override void BandedProduct(
        ReadOnlySpan<double> input, ReadOnlySpan<double> diagonals, int period, Span<double> output) =>
        MatrixProduct<TVec>.Banded(input, diagonals, period, output);

    public override void MatrixProduct(
        ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> product, ProductShape shape) =>
        MatrixProduct<TVec>.Multiply(left, right, product, shape);

    public override void AbsorbRows(Span<double> triangle, int columns, int pivots, Span<double> block, int height) =>
        Householder<TVec>.Absorb(triangle, columns, pivots, block, height);

    public override int FirstOutside(ReadOnlySpan<double> values, double lower, double upper) =>
        Elementwise<TVec>.FirstOutside(values, lower, upper);

    public override bool HaveFiniteSquares(ReadOnlySpan<double> values) => Elementwise<TVec>.HaveFiniteSquares(values);

    public override double MaxAbs(ReadOnlySpan<double> values) =>
        Elementwise<TVec>.MaxAbs(values);

    public override void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> product) =>
        Elementwise<TVec>.Multiply(a, b, product);

    public override void Multiply(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b, Span<Complex> product) =>
        Elementwise<TVec>.Multiply(a, b, product);

    public override void Abs(Span<double> values) =>
        Elementwise<TVec>.Abs(values);

    public override void AddScaled(double scale, ReadOnlySpan<double> values, Span<double> sums) =>
        Elementwise<TVec>.AddScaled(scale, values, sums);

    public override void ToUnit(ReadOnlySpan<double> points, double lower, double upper, Span<double> mapped) =>
        Elementwise<TVec>.ToUnit(points, lower, upper, mapped);

    public override void TimesSine(ReadOnlySpan<double> points, Span<double> values) =>
        Elementwise<TVec>.TimesSine(points, values);

    public override void Minmod(ReadOnlySpan<double> other, Span<double> values) =>
        Elementwise<TVec>.Minmod(other, values);

    public override void KeepAbove(double threshold, Span<double> values) =>
        Elementwise<TVec>.KeepAbove(threshold, values);

    public override double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Elementwise<TVec>.Dot(a, b);

    public override void SumPieces(
        ReadOnlySpan<double> breaks, ReadOnlySpan<double> pieces, ReadOnlySpan<double> points, Span<double> values) =>
        PiecewisePolynomial<TVec>.SumPieces(breaks, pieces, points, values);

    public override void FilterDown(
        ReadOnlySpan<double> image, ReadOnlySpan<int> rowStarts, ReadOnlySpan<double> even, ReadOnlySpan<double> odd,
        Span<double> smoothed, Span<double> derivative) =>
        Stencils<TVec>.FilterDown(image, rowStarts, even, odd, smoothed, derivative);

    public override void FilterAlong(
        ReadOnlySpan<double> smoothed, ReadOnlySpan<double> derivative, ReadOnlySpan<double> even, ReadOnlySpan<double> odd,
        Span<double> down, Span<double> along, Span<double> power) =>
        Stencils<TVec>.FilterAlong(smoothed, derivative, even, odd, down, along, power);

    public override int FindRidges(GradientRows rows, int pitch, int count, double floor, Span<int> columns) =>
        Stencils<TVec>.FindRidges(rows, pitch, count, floor, columns);

    public override void Concentrate(ReadOnlySpan<double> input, int lag, ReadOnlySpan<double> taps, Span<double> sizes) =>
        LocalKernels<TVec>.Concentrate(input, lag, taps, sizes);

    public override void ConcentrateUneven(
        ReadOnlySpan<double> sums, ReadOnlySpan<double> placeSums, int lag, double scale, Span<double> sizes) =>
        LocalKernels<TVec>.ConcentrateUneven(sums, placeSums, lag, scale, sizes);

    public override (double Sum, double Count) SumBelow(ReadOnlySpan<double> values, double limit) =>
        LocalKernels<TVec>.SumBelow(values, limit);

    public override (double Least, double Most, double Sum) Extent(ReadOnlySpan<double> values) =>
        LocalKernels<TVec>.Extent(values);

    public override void AddRamp(double slope, Span<double> values) => LocalKernels<TVec>.AddRamp(slope, values);

    public override void Rescale(ReadOnlySpan<double> values, double scale, double shift, Span<double> output) =>
        LocalKernels<TVec>.Rescale(values, scale, shift, output);

    public override void ProfileColumns(
        Profile profile, Rise form, ReadOnlySpan<double> places,
        ReadOnlySpan<double> live, int rows, Span<double> columns) =>
        FeatureKernels<TVec>.ProfileColumns(profile, form, places, live, rows, columns);

    public override void Orthogonalise(ColumnSet set, int linear, Span<double> factors, Span<double> residual) =>
        FeatureKernels<TVec>.Orthogonalise(set, linear, factors, residual);

    public override void LegendreColumns(
        ReadOnlySpan<double> tile, int pitch, ReadOnlySpan<double> points, Span<double> values) =>
        PiecewisePolynomial<TVec>.LegendreColumns(tile, pitch, points, values);

    public override void CalmPower(
        GradientRows rows, int start, int step, ReadOnlySpan<double> variances,
        (double Calm, double Gain) rule, Span<double> weights) =>
        Stencils<TVec>.CalmPower(rows, start, step, variances, rule, weights);

    public override void Bulges(GradientRows rows, int start, int pitch, int near, int far, Span<double> bulges) =>
        Stencils<TVec>.Bulges(rows, start, pitch, near, far, bulges);

    public override void BackSubstitute(ReadOnlySpan<double> triangle, int columns, int side, Span<double> solution) =>
        Householder<TVec>.BackSubstitute(triangle, columns, side, solution);

    public override void Invert(ReadOnlySpan<double> triangle, int columns, int size, Span<double> inverse, int pitch) =>
        Householder<TVec>.Invert(triangle, columns, size, inverse, pitch);

    public override int FindTops(ReadOnlySpan<double> values, double floor, Span<int> places) =>
        LocalKernels<TVec>.FindTops(values, floor, places);

    public override void Decimate(ReadOnlySpan<double> input, int stride, Span<double> output) =>
        LocalKernels<TVec>.Decimate(input, stride, output);

    public override void Accumulate(ReadOnlySpan<double> terms, Span<double> sums) =>
        LocalKernels<TVec>.Accumulate(terms, sums);
}
