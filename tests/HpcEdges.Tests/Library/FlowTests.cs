namespace HpcEdges.Tests;

public class FlowTests
{
    private const int Side = 120;

    // Behind a shock of Mach 2 that runs into still gas of density 1.4 and pressure 1.
    private const double Density = 56 / 15.0, Speed = 1.25, Pressure = 4.5;

    private static readonly double[] X = Field((x, _) => x), Y = Field((_, y) => y);
    private static readonly double[] Behind = Field((x, y) => (1 - Math.Tanh(0.8 * x + 0.6 * y - 70.3)) / 2);
    private static readonly double[][] Gas =
    [
        Blend(1.4, Density), Blend(0, 0.8 * Speed), Blend(0, 0.6 * Speed), Blend(1, Pressure),
    ];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWarmPlanFindsTheShockAndAllocatesNothing(bool asPoints)
    {
        (FlowPlan plan, FrontSet found) = (new(asPoints ? FlowMesh.OfPoints(X, Y) : FlowMesh.OfGrid([Side, Side])), new());
        Detect(plan, found);
        Detect(plan, found);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Detect(plan, found);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(found.Points.Length, 110, 170);

        // At the boundary, bare points have neighbours on one side only.
        Assert.All(found.Points.ToArray(), point => Reference.Close(
            [70.3, 2, 2, 0.8], [0.8 * point.Place.X + 0.6 * point.Place.Y, point.Mach, point.Speed, point.Normal.X],
            asPoints ? 0.15 : 0.05));
    }

    [Fact]
    public void ACancelledOrRefusedCallLeavesTheResultsAsTheyWere()
    {
        (FlowPlan plan, FrontSet found) = (new(FlowMesh.OfGrid([Side, Side])), new());
        Detect(plan, found);
        FrontPoint[] expected = found.Points.ToArray();
        Assert.Throws<OperationCanceledException>(() => Detect(plan, found, new() { Cancellation = new(canceled: true) }));
        Assert.Contains("field", Assert.ThrowsAny<ArgumentException>(() => plan.DetectFronts(X[1..], found)).Message);
        Assert.Equal(expected, found.Points.ToArray());
    }

    private static double[] Field(Func<double, double, double> value) =>
        [.. Enumerable.Range(0, Side * Side).Select(i => value(i / Side, i % Side))];

    private static double[] Blend(double ahead, double behind) =>
        [.. Behind.Select(share => double.Lerp(ahead, behind, share))];

    private static void Detect(FlowPlan plan, FrontSet found, RunOptions run = default) => plan.DetectShocks(
        new() { Density = Gas[0], VelocityX = Gas[1], VelocityY = Gas[2], Pressure = Gas[3] }, found, null, run);
}
