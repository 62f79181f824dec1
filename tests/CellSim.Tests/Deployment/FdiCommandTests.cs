using System.Text.Json.Nodes;
using CellSim.Tests.Assessment;
using CellSim.Tests.Support;

namespace CellSim.Tests.Deployment;

public sealed class FdiCommandTests : IDisposable
{
    /// <summary>The layout of SMARD's export, with hourly means of 40, 20, -10 and 40 GW across the start of summer.</summary>
    private static readonly string Smard =
        "\uFEFFDatum von;Datum bis;Gesamt (Netzlast) [MWh] Originalauflösungen;Residuallast [MWh] Originalauflösungen\r\n"
        + string.Concat("15.000,00 25.000,00 10.000,00 10.000,00 -5.000,00 -5.000,00 20.000,00 20.000,00".Split(' ')
            .Select((value, row) => (Value: value, From: new DateTime(2021, 4, 30, 22, 0, 0).AddMinutes(30 * row)))
            .Select(row => $"{row.From:dd.MM.yyyy HH:mm};{row.From.AddMinutes(30):dd.MM.yyyy HH:mm};30.000,00;{row.Value}\r\n"));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Files_of_different_steps_give_the_factors_and_the_means_worked_out_by_hand()
    {
        await Tool.SucceedAsync(Line());

        Table steps = _scratch.Csv("out/deployment.csv");
        Close.To([0.5, 1, -0.25, -1], steps.Numbers("exchange_factor"));
        Close.To([1, 0.5, -1, 1], steps.Numbers("residual_load_factor"));
        Close.To([0.5, 1, 0.25, -1], steps.Numbers("fdi"));
        Close.To([0.1875, -0.375, 0.75], Keys(_scratch, "fdi", "fdi_summer", "fdi_winter"));
    }

    [Theory]
    [InlineData(1, "--from", "2021-04-30T23:00", "--to", "2021-05-01T01:00")]
    [InlineData(-0.1875, "--feed-in-positive")]
    [InlineData(((2.0 / 4 * 5 / 3) + 0.5 + 2 + 0.5 - 2) / 8, "--step", "30min")]
    public async Task Period_sign_and_step_can_be_chosen(double index, params string[] options)
    {
        await Tool.SucceedAsync(Line(options));

        Close.To([index], Keys(_scratch, "fdi"));
    }

    [Theory]
    [InlineData("reaches beyond the files", "--from", "2021-01-01")]
    [InlineData("Give files for the same period", "--residual-load-zone", "+10:00")]
    [InlineData("first and last month", "--summer", "13-2")]
    [InlineData("has no column 'wind'", "--residual-load-column", "wind")]
    public async Task What_cannot_be_rated_is_refused(string message, params string[] options) =>
        Assert.Contains(message, await Tool.RefusedAsync(Line(options)));

    [Fact]
    public async Task A_run_rates_baseline_and_actual_operation()
    {
        // The baseline draws 0.5, 1, 1.5 and 2 kW. The battery gives 3 and 2 kW and takes 1, which leaves -2.5, -1, 1.5 and 3.
        using AssessBench bench = new AssessBench().Set("series.rest={constant: 40, unit: GW}", "residual_load={series: rest}");

        await Tool.SucceedAsync(bench.Line("run"));

        Close.To([-0.625, (1 + 0.4 - 0.5 - 1) / 4], Keys(bench.Scratch, "baseline_fdi", "fdi"));
        Close.To([1, 0.4, -0.5, -1], bench.Scratch.Csv("out/deployment.csv").Numbers("fdi"));
    }

    private static double[] Keys(Scratch scratch, params string[] keys)
    {
        JsonNode summary = scratch.Json("out/summary.json");
        return Array.ConvertAll(keys, key => (double)summary[key]!);
    }

    private string[] Line(params string[] options) =>
    [
        "fdi",
        "--exchange",
        _scratch.Write(
            "site.csv", "time,kW\n2021-04-30T20:00Z,-2\n2021-04-30T21:00Z,-4\n2021-04-30T22:00Z,2\n2021-04-30T23:00Z,8\n"),
        "--residual-load",
        _scratch.Write("smard.csv", Smard),
        "--out",
        _scratch.PathOf("out"),
        .. options,
    ];
}
