using CellSim.Core.Flexibility;
using CellSim.Core.Strategies;
using CellSim.Tests.Support;
using CsCheck;

namespace CellSim.Tests.Core.Flexibility;

public sealed class AggregationTests
{
    private const int Horizon = 5;
    private const int LargestKw = 6;

    private static readonly Gen<double[]> WholeKwCurves =
        Gen.Int[0, LargestKw].Array[Horizon].Select(curve => curve.OrderDescending().Select(kw => (double)kw).ToArray());

    private static readonly Gen<Offer[]> Providers =
        Gen.Select(WholeKwCurves, WholeKwCurves, (up, down) => new Offer(up, Negated(down), 0, 0)).Array[1, 4];

    [Fact]
    public void The_summed_curve_equals_a_search_over_all_compositions() => Seeded.Check(Providers, 200, offers =>
    {
        Offer total = Sum(offers);
        foreach (int sign in new[] { 1, -1 })
        {
            for (int kw = 1; kw <= (LargestKw * offers.Length) + 1; kw++)
            {
                Assert.Equal(LongestComposition(offers, kw, sign), total.StepsHeld(sign * kw));
            }
        }
    });

    [Fact]
    public void The_split_adds_up_and_every_part_lasts_as_long_as_the_best_composition() => Seeded.Check(
        Gen.Select(Providers, Gen.Int[1, 50], Gen.OneOf(0.37, -0.37)), 500, drawn =>
        {
            (Offer[] offers, double dispatchKw) = (drawn.Item1, drawn.Item2 * drawn.Item3);
            Offer total = Sum(offers);

            double[] parts = Split(dispatchKw, offers);

            Assert.Equal(total.Limit(dispatchKw), parts.Sum(), 1e-12);
            Assert.All(offers.Zip(parts), part =>
                Assert.True(part.First.StepsHeld(part.Second) >= Math.Max(1, total.StepsHeld(dispatchKw))));
        });

    // The sums are 10, 6 and 3 kW up, and −3, −3 and 0 kW down.
    [Theory]
    [InlineData(1.5, 0.5, 1)]
    [InlineData(3, 1, 2)]
    [InlineData(4.5, 3, 1.5)]
    [InlineData(8, 6.4, 1.6)]
    [InlineData(12, 8, 2)]
    [InlineData(-1.5, -0.5, -1)]
    public void Longest_duration_shares_by_the_entries_at_the_longest_duration(double dispatchKw, double first, double second) =>
        Close.To([first, second], Split(dispatchKw, [new([8, 4, 1], [-1, -1, 0], 0, 0), new([2, 2, 2], [-2, -2, 0], 0, 0)]));

    [Fact]
    public void An_offer_refuses_curves_that_no_provider_could_have()
    {
        Assert.Throws<ArgumentException>(() => new Offer([1, 2], [0, 0], 0, 0));
        Assert.Throws<ArgumentException>(() => new Offer([1], [1], 0, 0));
        Assert.Throws<ArgumentException>(() => new Offer([double.NaN], [0], 0, 0));
        Assert.Throws<ArgumentException>(() => new Offer([1, 1], [0], 0, 0));
    }

    private static double[] Negated(double[] values) => Array.ConvertAll(values, value => -value);

    private static Offer Sum(Offer[] offers)
    {
        Offer total = offers[0].Copy();
        Array.ForEach(offers[1..], total.Add);
        return total;
    }

    private static double[] Split(double dispatchKw, Offer[] offers)
    {
        double[] parts = new double[offers.Length];
        new LongestDuration().Split(new DispatchProblem(dispatchKw, offers), parts);
        return parts;
    }

    /// <summary>Maitanova 2024a, eqs. 11 and 12, over whole kilowatts: the best of the parts' shortest durations.</summary>
    private static int LongestComposition(Offer[] offers, int kw, int sign)
    {
        int Duration(int part) => (sign > 0 ? offers[0].UpKw : offers[0].DownKw).ToArray().Count(entry => sign * entry >= part);
        return offers.Length == 1
            ? Duration(kw)
            : Enumerable.Range(0, Math.Min(kw, LargestKw) + 1)
                .Max(part => Math.Min(Duration(part), LongestComposition(offers[1..], kw - part, sign)));
    }
}
