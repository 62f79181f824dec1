using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Grid.Topology;
using CellSim.Core.Results;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;
using CellSim.Reporting.Grids;
using CellSim.Reporting.Html;
using CellSim.Reporting.Runs;
using CellSim.Tests.Support;

namespace CellSim.Tests.Reporting;

/// <summary>What a run's report says, and how large it gets.</summary>
public sealed class RunReportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task The_answer_and_the_calendar_tell_of_the_hour_in_which_the_battery_ran_empty()
    {
        // It holds 5 kWh, and is asked for 3, 3, 0 and -1 kW.
        string report = await ReportAsync();

        Assert.Contains("main cause of the misses was a lack of stored energy, with 100.0 % of the 1.0 kWh", report);
        string figure = Regex.Match(report, "(?s)aria-label=\"Coverage calendar\".*?json\">(.*?)</script>").Groups[1].Value;
        JsonArray hours = JsonNode.Parse(figure)!["data"]![0]!["z"]![0]!.AsArray();
        Assert.Equal([100, 0, null, 100, null], hours.Take(5).Select(cell => (double?)cell));
    }

    [Fact]
    public async Task Homes_rank_by_dispatch_per_kW_and_not_by_size()
    {
        // Split in proportion to offers of 5 and 1 kW, the one request of 3 kW uses 2.5 of 10 kW, and 0.5 of 1 kW.
        string report = await ReportAsync(
            "time.end=2019-01-01T01:00+01:00",
            "strategy=proportional",
            """
            districts.0.households=[{ name: large, battery: { capacity_kwh: 10, power_kw: 10, schedule: { power: nothing } } },
              { name: small, battery: { capacity_kwh: 10, power_kw: 1, schedule: { power: nothing } } },
              { name: rigid, load: { series: load } }]
            """);

        Assert.Matches(@"(?s)1\.\ssmall</td><td>0\.5</td>.*2\.\slarge</td><td>0\.[23]</td>", report);
        Assert.Contains("leaves out 1 home without", report);
    }

    [Fact]
    public async Task Warnings_on_the_inputs_are_shown() =>
        Assert.Matches(@"Check the inputs: \w+\.yaml:\d+: There are no requests", await ReportAsync("requests=null"));

    [Fact]
    public async Task A_grid_without_requests_is_what_the_answer_is_about()
    {
        // Of the loads of 0.5, 1, 1.5 and 2 kW, two exceed 1.4 kVA.
        string report = await ReportAsync(
            "requests=null", "districts.0.grid={ generate: { transformer: { rated_kva: 1.4 } }, limits: monitor }");

        Assert.Contains("class=\"answer\">The grid exceeded a limit in 2 steps", report);
        Assert.DoesNotContain("There are no requests", report);
        Assert.DoesNotContain("<dt>Coverage", report);
    }

    [Theory]
    [InlineData("0.4", 0)]
    [InlineData("0.5", 1)]
    public async Task A_share_of_one_home_is_said_to_be_all_or_nothing(string share, int rounded) => Assert.Contains(
        $"This share is of a single home, as in each row of a table, so it counts as {rounded}.",
        await ReportAsync($"{SmallScenario.Home}.battery.share={share}"));

    [Fact]
    public async Task More_than_a_year_of_minutes_with_many_homes_and_a_huge_grid_stays_under_10_MB()
    {
        const int Many = 20_000;
        TimeGrid time = Specs.Time(400 * 24 * 60, stepMinutes: 1, horizonSteps: 1);
        HouseholdSpec[] homes =
            [.. Enumerable.Range(0, Many).Select(at => Specs.Home($"district-{at / 10}", $"home-{at}", Specs.Battery(10, 4)))];
        PortfolioSpec spec = Specs.Portfolio(Specs.Rules(time), [], homes);
        DistrictTotals[] districts = [.. spec.Districts.Select(_ => new DistrictTotals(new HouseholdTotals[10], [], null))];
        (RunTimeline timeline, RunTotals totals) = (new RunTimeline(time), new RunTotals(spec));
        for (int index = 0; index < time.Count; index++)
        {
            double kw = 1e5 * Math.Cos(index);
            var step = new PortfolioStep(index, kw, default, new Outcome { ActualKw = -kw / 3, ReboundKw = kw / 7 }, 0, [])
            {
                Deliveries = [new Delivery(kw, kw / 3, kw / 7, kw) { Missed = new ShortfallCauses(1, 2, 3, 4, 5, 6) }],
            };
            timeline.Add(step);
            totals.Add(step);
        }

        var provenance = new Provenance("run", "large", 0, [], [], []);
        totals.Complete(districts);
        var summary = new RunSummary(totals, provenance);
        ReportSection[] more = [.. Rankings.Sections(spec, districts), new("Grid", "", Chain(Many).Draw())];
        using var folder = new ResultFolder(_scratch.PathOf("out"));
        await HtmlReport.WriteAsync(
            folder, RunReport.Page(summary, timeline, [new(Season.DecToFeb, "battery", 1, 1, -1)], provenance, more));
        folder.Commit([]);

        Assert.Equal(366 * 24 * 60, timeline.FirstSteps.Count);
        Assert.InRange(new FileInfo(_scratch.PathOf("out/report.html")).Length, 7_000_000, 9_700_000);
        Assert.Contains("8 days or fewer, up to 2020-01-02 00:00", _scratch.Read("out/report.html"));
    }

    private static FeederDrawing Chain(int nodes)
    {
        var network = new GridNetwork(
            "chain",
            [.. Enumerable.Range(0, nodes).Select(at => new GridNode($"LV1 Bus {at}", 0.4) { Position = (at / 7.0, at / 3.0) })],
            [.. Enumerable.Range(1, nodes - 1).Select(at => new Branch($"LV1 Line {at}", default, at - 1, at, default, 1, 1))],
            [new Supply(0, 1)]);
        var seen = new ElementExtremes((2 * nodes) - 1);
        Array.Fill(seen.ByElement, new GridExtremes(0.98765, 1.01234, 0.12345));
        return new FeederDrawing(network, seen);
    }

    private async Task<string> ReportAsync(params string[] overrides)
    {
        string[] sets = [.. overrides.SelectMany(each => new[] { "--set", each })];
        await Tool.SucceedAsync(["run", SmallScenario.WriteTo(_scratch), "--out", _scratch.PathOf("out"), .. sets]);
        return WebUtility.HtmlDecode(_scratch.Read("out/report.html"));
    }
}
