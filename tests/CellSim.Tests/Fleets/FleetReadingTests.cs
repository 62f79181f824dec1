using CellSim.Core.Simulation;
using CellSim.Input.Catalog;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Input.Series.Cells;
using CellSim.Tests.Support;

namespace CellSim.Tests.Fleets;

public sealed class FleetReadingTests : IDisposable
{
    private const string Home = "districts.0.households.0";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("{ import: { file: net.csv, column: in, unit: kWh }, export: { file: net.csv, column: out, unit: kWh } }")]
    [InlineData("{ net: { file: net.csv, column: in, down_column: out, unit: kWh } }")]
    public void A_meter_gives_a_home_its_measured_net_draw(string meter)
    {
        HouseholdSpec home = ReadMetered(meter).Portfolio.Households.First();

        Assert.Equal([2, -1.5, 0.75, 0], Fleet.NetKw(home));
        Assert.Equal(1.5, home.PvKw?[1]);
    }

    [Fact]
    public void An_export_with_a_sign_is_refused() => Assert.Contains(
        "import and export count without sign",
        Assert.Throws<InputException>(() => ReadMetered(
            "{ import: { file: net.csv, column: in, unit: kWh }, export: { file: net.csv, column: signed, unit: kWh } }"))
                .Message);

    [Fact]
    public void A_warning_on_many_files_is_given_once()
    {
        int[] homes = [.. Enumerable.Range(1, 8)];
        string path = Fleet.WriteTo(
            _scratch, customers: "id,feeder,battery_kwh,battery_kw\n" + string.Concat(homes.Select(home => $"{home},north,,\n")));
        Array.ForEach(homes, home => _scratch.Write(
            $"meters/{home}.csv",
            "time,load\n" + string.Concat(
                Enumerable.Range(0, 4).Select(hour => $"{Fleet.Hour(hour)},{(hour == 1 + (home % 2) ? "" : 1)}\n"))));

        Problem warning = Assert.Single(Fleet.Read(path).Warnings);

        Assert.StartsWith("1.csv:4: Column 'load' has a gap of 1h", warning.ForResults);
        Assert.Contains("7 more warnings are of this kind", warning.Cause);
        Assert.Equal(7, warning.Alike?.Count);
    }

    [Theory]
    [InlineData("""load={ series: ask, scale: "{battery_kw}" }""", "load")]
    [InlineData("""battery={ capacity_kwh: 10, power_kw: 5, wear_eur_per_kwh: "{battery_kw}" }""", "battery")]
    [InlineData("""battery={ capacity_kwh: "{battery_kwh}", power_kw: 5 }""", null)]
    [InlineData(
        """water_heater={ power_kw: 2, draw: { file: wide.csv, column: c, unit: kW }, tank: { volume_l: "{battery_kw}" } }""",
        "water_heater")]
    public void An_empty_cell_that_takes_a_load_or_a_whole_written_device_with_it_is_named(string change, string? leftOut)
    {
        Scenario scenario = Fleet.Read(Fleet.WriteTo(_scratch), null, $"{Home}.{change}");

        Assert.Equal(
            leftOut is null ? [] : [(3, $"All cells for {leftOut} are empty or say no, so it is left out as a whole.")],
            scenario.Warnings.Where(each => each.Cause.Contains("left out")).Select(each => (each.Place.Line, each.Cause)));
    }

    [Fact]
    public void A_second_reading_shares_the_numbers_of_the_first_unless_its_steps_differ()
    {
        (string path, ReadingSetup setup) = (Fleet.WriteTo(_scratch), new ReadingSetup());
        double[] LoadOf(params string[] overrides) =>
            Fleet.Read(path, setup, overrides).Portfolio.Households.First().LoadKw!.Value.Values;

        Assert.Same(LoadOf(), LoadOf("requests.scale=2"));
        Assert.Equal([0.5, 0.5, 1, 1, 1.5, 1.5, 2, 2], LoadOf("time.step=30min"));
    }

    [Theory]
    [InlineData(Fleet.OwnFile)]
    [InlineData("""{ file: wide.csv, column: "{id}", unit: kW }""")]
    public void A_worker_is_supplied_with_the_series_of_its_own_homes_only(string load)
    {
        Scenario scenario = Fleet.Read(Fleet.WriteTo(_scratch, Fleet.Yaml.Replace(Fleet.OwnFile, load)));

        ScenarioSupplies supplies = scenario.SuppliesFor(new HashSet<string> { "south" });

        Assert.Equal(["scenario.yaml", "customers.csv"], supplies.Files.Select(file => Path.GetFileName(file.Path)));
        Assert.Equal([Fleet.LoadsKw["b"], [4, 4, -3, -3]], supplies.Series.Select(series => series.Numbers!.Values));
    }

    [Fact]
    public void A_table_of_text_may_have_a_year_of_quarter_hours_for_thousands_of_homes()
    {
        var table = new CellTable("wide.csv", "text") { Separator = ',' };
        var row = new Row(1, [.. Enumerable.Repeat(Cell.Of("1"), 7000)]);
        void Add(int rows) => Enumerable.Repeat(row, rows).ToList().ForEach(table.Add);

        Add(35_040);

        Assert.Equal(35_040, table.Rows.Count);
        Assert.Contains("250,000,000 cells", Assert.Throws<InputException>(() => Add(1000)).Message);
    }

    [Fact]
    public async Task A_fleet_on_workers_gives_the_bytes_of_one_process()
    {
        string path = Fleet.WriteTo(_scratch);
        await Tool.SucceedAsync("run", path, "--out", _scratch.PathOf("alone"));
        using var run = new ToolProcess(["run", path, "--nodes", "2", "--out", _scratch.PathOf("workers")]);

        await run.EndsWithAsync(0);

        Assert.All(
            ["steps.csv", "summary.json", "households.csv"],
            name => Assert.Equal(_scratch.Read($"alone/{name}"), _scratch.Read($"workers/{name}")));
    }

    [Fact]
    public void Series_that_cannot_fit_are_refused_before_any_file_is_opened()
    {
        string path = Fleet.WriteTo(_scratch);
        Directory.Delete(_scratch.PathOf("meters"), recursive: true);

        // Four series of 365 × 1,440 steps at 8 bytes are 16.8 MB.
        InputException refusal = Assert.Throws<InputException>(() => Fleet.Read(
            path, new ReadingSetup { MemoryLimitBytes = 10_000_000 }, "time.step=1min", "time.end=2020-01-01T00:00+01:00"));

        Assert.Contains("needs at least 17 MB of memory, and 10 MB are available", refusal.Message);
    }

    [Fact]
    public void Homes_that_can_be_described_but_not_simulated_are_refused_only_for_a_run()
    {
        string path = SmallScenario.WriteTo(_scratch);
        var setup = new ReadingSetup { MemoryLimitBytes = 2_000_000 };

        Assert.Equal(1000, Fleet.Read(path, setup, $"{Home}.count=1000").Portfolio.HouseholdCount);
        Assert.Contains(
            "--workers",
            Assert.Throws<InputException>(() => Fleet.Read(path, setup with { WillSimulate = true }, $"{Home}.count=1000"))
                .Message);
    }

    private Scenario ReadMetered(string meter)
    {
        _scratch.Write(
            "net.csv",
            $"time,in,out,signed\n{Fleet.Hour(0)},2,0,0\n{Fleet.Hour(1)},0,1.5,-1.5\n"
            + $"{Fleet.Hour(2)},1,0.25,0\n{Fleet.Hour(3)},0,0,0\n");
        return Fleet.Read(Fleet.WriteTo(_scratch), null, $"{Home}.load=null", $"{Home}.meter={meter}");
    }
}
