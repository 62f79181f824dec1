using System.Text.Json.Nodes;
using CellSim.Tests.Support;

namespace CellSim.Tests.Cli;

/// <summary>Runs on real data against figures from a separate implementation.</summary>
public sealed class ReferenceRunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task Each_of_the_six_homes_is_asked_for_its_share_of_2019()
    {
        JsonNode summary = await RunAsync("six-batteries.yaml");

        Assert.Equal((35_040, 6), ((int)summary["steps"]!, (int)summary["households"]!));
        Assert.Equal(242.0, (double)summary["requested_up_kwh"]! / 6, 0.05);
        Assert.Equal(-183.1, (double)summary["requested_down_kwh"]! / 6, 0.05);
    }

    [SkippableTheory]
    [InlineData("home-1", 0.880, 50.2)]
    [InlineData("home-6", 0.755, 73.6)]
    public async Task A_home_alone_has_the_reference_coverage_and_rebound(string home, double coverage, double reboundKwh)
    {
        JsonNode summary = await RunAsync(
            "six-batteries.yaml", "--set", "districts.0.households.*.count=0", "--set", $"districts.0.households.{home}.count=1");

        Assert.Equal(coverage, (double)summary["coverage"]!, 0.0005);
        Assert.Equal(reboundKwh, (double)summary["rebound_kwh"]!, 0.05);
    }

    [SkippableFact]
    public async Task A_winter_week_of_the_thousand_homes_keeps_its_energy_balance()
    {
        JsonNode summary = await RunAsync("town.yaml", "--set", "time.end=2019-01-08");

        Assert.Equal((672, 1000), ((int)summary["steps"]!, (int)summary["households"]!));
        Assert.InRange((double)summary["energy_balance_error_kwh"]!, 0, 1e-6);
    }

    private async Task<JsonNode> RunAsync(string scenario, params string[] more)
    {
        await Tool.SucceedAsync(["run", ReferenceData.PathOf($"scenarios/{scenario}"), "--out", _scratch.Root, .. more]);
        return _scratch.Json("summary.json");
    }
}
