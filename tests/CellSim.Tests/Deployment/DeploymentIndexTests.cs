using CellSim.Core.Indicators;
using CellSim.Core.Time;
using CellSim.Tests.Support;
using NodaTime;

namespace CellSim.Tests.Deployment;

public sealed class DeploymentIndexTests
{
    [Fact]
    public void Table_3_of_Berg_is_met()
    {
        // The last two steps set the extremes: 400 kW of import, 150 kW of feed-in and 70 GW of residual load.
        var index = new DeploymentIndex(
            [0.459 * 400, -0.812 * 150, -0.330 * 150, 0.059 * 400, 400, -150],
            [0.167 * 70, 0.234 * 70, 0.473 * 70, 0.419 * 70, 70, 70]);

        DeploymentStep[] steps = [.. Enumerable.Range(0, 4).Select(step => index[step])];
        Close.To([-0.459, 0.812, 0.330, -0.059], steps.Select(step => step.ExchangeFactor));
        Close.To([0.167, 0.234, 0.473, 0.419], steps.Select(step => step.ResidualLoadFactor));
        Close.To([-1, 1, 0.698, -0.141], steps.Select(step => step.Index), 0.0005);
    }

    [Fact]
    public void Import_in_a_surplus_helps_and_undefined_steps_count_as_zero()
    {
        var index = new DeploymentIndex([2, 8, 0, 3, double.NaN], [-10, 40, 20, 0, 99]);

        Close.To([0.25, -1, 0, 0], Enumerable.Range(0, 4).Select(step => index[step].Index));
        Assert.Equal((-0.75 / 4, 4, 1, 1), (index.Mean, index.Steps, index.UndefinedSteps, index.MissingSteps));
    }

    [Fact]
    public void A_season_has_its_own_extremes()
    {
        var time = new TimeGrid(Instant.FromUtc(2021, 4, 29, 0, 0), Duration.FromDays(1), 4, 1, DateTimeZone.Utc);
        double[] importKw = [10, 5, 1, 2];
        double[] load = [50, 50, 20, 20];

        Assert.Equal(-0.75, new DeploymentIndex(importKw, load, Seasons.Default.Summer(time)).Mean);
        Assert.Equal(-0.75, new DeploymentIndex(importKw, load, Seasons.Default.Winter(time)).Mean);
        Assert.Equal(-0.5625, new DeploymentIndex(importKw, load).Mean);
        Assert.Null(new DeploymentIndex(importKw, load, new Seasons(11, 3).Summer(time)).Mean);
    }
}
