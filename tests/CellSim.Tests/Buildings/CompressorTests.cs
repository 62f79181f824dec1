using CellSim.Core.Devices.HeatPumps;
using CellSim.Tests.Support;

namespace CellSim.Tests.Buildings;

public sealed class CompressorTests
{
    private static readonly DataSheet Sheet =
        new([(-7, 35, new(6, 2.8)), (7, 35, new(10, 4.8)), (-7, 55, new(5, 1.8)), (7, 55, new(9, 3))]);

    [Theory]
    [InlineData(0, 35, 8, 3.8)]
    [InlineData(0, 45, 7.5, 3.1)]
    [InlineData(20, 30, 10, 4.8)]
    [InlineData(-21, 35, 6 * 0.75, 2.8 * 0.75)] // The lift grows from 42 to 56 K.
    public void A_data_sheet_is_straight_between_its_points_and_cautious_beyond(
        double sourceC, double flowC, double heatKw, double cop)
    {
        OperatingPoint point = Sheet.At(sourceC, flowC, sourceC);

        Close.To([heatKw, cop], [point.HeatKw, point.Cop]);
    }

    [Fact]
    public void An_air_source_pump_loses_capacity_and_cop_in_the_cold()
    {
        OperatingPoint[] points =
            [.. Enumerable.Range(-12, 24).Select(celsius => new GenericFit(GenericFit.Types["air"], 8).At(celsius, 45, celsius))];

        Assert.All(points.Zip(points[1..]), pair =>
            Assert.True(pair.First.HeatKw < pair.Second.HeatKw && pair.First.Cop < pair.Second.Cop));
        Assert.Equal(8, new GenericFit(GenericFit.Types["air"], 8).At(-7, 52, -7).HeatKw, 1e-9);
    }

    [SkippableTheory]
    [InlineData("air", 1, 2)]
    [InlineData("ground", 2, 4)]
    [InlineData("air-on-off", 4, 2)]
    [InlineData("ground-on-off", 5, 4)]
    [InlineData("water-on-off", 6, 9)]
    public void A_generic_cop_is_that_of_hplibs_database(string type, int group, double sourceC)
    {
        var database = new Table(ReferenceData.PathOf("data/buildings/hplib/hplib_database.csv"));
        int row = Array.IndexOf(database.Texts("Model"), "Generic") + group - 1;
        double P(int number) =>
            double.Parse(database.Texts($"p{number}_COP [-]")[row], System.Globalization.CultureInfo.InvariantCulture);

        Assert.Equal((P(1) * sourceC) + (P(2) * 40) + P(3)
            + (P(4) * 2), new GenericFit(GenericFit.Types[type], 8).At(sourceC, 40, 2).Cop, 1e-12);
    }
}
