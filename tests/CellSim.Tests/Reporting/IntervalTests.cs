using System.Globalization;
using System.Text.Json.Nodes;
using CellSim.Reporting;
using CellSim.Reporting.Comparing;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;
using CellSim.Reporting.Sweeping;
using CellSim.Tests.Support;

namespace CellSim.Tests.Reporting;

/// <summary>Intervals over seeds. With three of them, the half-width is 4.303 / √3 = 2.484 standard deviations.</summary>
public sealed class IntervalTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(0.4, 0.5, 0.6, "50.0 ± 24.8", 24.84, 24.84)]
    [InlineData(0.8, 0.9, 1.0, "90.0 (65.2 to 100.0)", 24.84, 10)]
    [InlineData(0.0, 0.1, 0.2, "10.0 (0.0 to 34.8)", 10, 24.84)]
    [InlineData(0.0, 0.5, 1.0, "50.0 (0.0 to 100.0)", 50, 50)]
    [InlineData(1.0, 1.0, 1.0, "100.0 ± 0.0", 0, 0)]
    public void The_interval_of_a_share_stays_within_0_and_100_percent(
        double first, double second, double third, string text, double below, double above)
    {
        Estimate share = Estimate.Of([first, second, third], Bounds.Share)!.Value;
        JsonNode bars = JsonNode.Parse(Estimate.ErrorBars([share], 100).ToJsonString())!;

        Assert.Equal(text, share.Show(value => (100 * value).ToString("0.0", CultureInfo.InvariantCulture)));
        Close.To([below, above], [(double)bars["arrayminus"]![0]!, (double)bars["array"]![0]!], 0.01);
    }

    [Theory]
    [InlineData("blocks_kept", "0.5 (0 to 1)")]
    [InlineData("actual_violation_steps", "0.5 (0 to 1.742)")]
    [InlineData("dimmed_h", "0.5 (0 to 1.742)")]
    [InlineData("unmet_heat_kwh", "0.5 (0 to 1.742)")]
    [InlineData("net_eur", "0.5 ± 1.242")]
    public void A_sweep_cuts_an_interval_to_what_its_figure_can_be(string figure, string text)
    {
        SweptRun[] runs = [.. Enumerable.Range(0, 3).Select(
            seed => new SweptRun([], seed, "", "none", new() { [figure] = seed / 2.0 }, null))];

        var report = new SweepReport(new Sweep([], runs), new SweepPlot([figure], [], null), inputsAreRandom: true);

        Assert.Equal(text, Assert.Single(report.Figures).Value);
    }

    [Theory]
    [InlineData(new[] { 0.7, 0.8, 0.9 }, "own leads, by more than chance would explain.")]
    [InlineData(new[] { 0.9, 0.7, 0.8 }, "No strategy is clearly the best: the lead of own over other may be chance.")]
    [InlineData(new[] { 1.0, 0.9, 0.8 }, "(own and other|other and own) are level in coverage.")]
    public void A_comparison_cuts_its_shares_and_opens_with_whether_the_lead_is_clear(double[] others, string verdict)
    {
        var comparison = new Comparison([.. RunsOf("own", [0.8, 0.9, 1]), .. RunsOf("other", others)]);
        using var folder = new ResultFolder(_scratch.PathOf("out"));

        comparison.WriteTables(folder);
        folder.Commit([]);
        ReportPage page = new ComparisonReport(comparison).Page(new Provenance("compare", "test", 0, [], [], []), []);

        Table cells = _scratch.Csv("out/comparison.csv");
        Close.To([0.2484, 0.6516, 1], "ci low high".Split(' ').Select(end => cells.Numbers($"coverage_{end}")[0]), 1e-4);
        Assert.Matches($"^{verdict}", page.Answer);
        Assert.Contains("90.0 (65.2 to 100.0)", page.Sections[1].Table!.Rows.SelectMany(row => row));
    }

    private static IEnumerable<ComparedRun> RunsOf(string strategy, double[] coverages) => coverages.Select(
        (coverage, seed) => new ComparedRun(
            strategy, "none", seed, 1, new Dictionary<string, double?> { ["coverage"] = coverage }, new()));
}
