using CellSim.Core.Devices.Batteries;
using CellSim.Core.Simulation;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Tests.Support;

namespace CellSim.Tests.Fleets;

public sealed class CustomerTableTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Fleet.OwnFile)]
    [InlineData("""{ file: wide.csv, column: "{id}", unit: kW }""")]
    [InlineData("""{ series: { file: long.csv, column: kw, unit: kW, where: { meter: {id} } } }""")]
    public async Task A_table_gives_the_same_bytes_as_its_homes_written_out(string load)
    {
        string written = Fleet.Head.Replace("series: { ask:", """
            series: { a: { file: meters/007.csv, unit: kW }, b: { file: meters/b.csv, unit: kW },
                c: { file: meters/c.csv, unit: kW }, ask:
            """) + """
            districts:
              - name: north
                households:
                  - { name: "007", load: { series: a }, battery: { capacity_kwh: 7.5, power_kw: 3, initial_soc: [0.2, 0.8] } }
                  - { name: c, load: { series: c }, battery: { capacity_kwh: 10, power_kw: 4.25, initial_soc: [0.2, 0.8] } }
              - { name: south, households: [{ name: b, load: { series: b } }] }
            """;
        await Tool.SucceedAsync("run", Fleet.WriteTo(_scratch, written), "--out", _scratch.PathOf("written"));

        await Tool.SucceedAsync(
            "run", Fleet.WriteTo(_scratch, Fleet.Yaml.Replace(Fleet.OwnFile, load)), "--out", _scratch.PathOf("table"));

        Assert.All(
            ["steps.csv", "summary.json", "households.csv", "districts.parquet", "offers.csv", "report.html"],
            name => Assert.Equal(
                File.ReadAllBytes(_scratch.PathOf($"written/{name}")), File.ReadAllBytes(_scratch.PathOf($"table/{name}"))));
    }

    [Theory]
    [InlineData("id;feeder;battery_kwh;battery_kw\r\n007;north;7,5;3\r\nb;south;-;n/a\r\nc;north;10;4,25\r\n")]
    [InlineData("Customers\n\nID\tFeeder\tBattery [kWh]\tBattery kW\n007\tnorth\t7.5\t3\nb\tsouth\t\t\nc\tnorth\t10\t4.25")]
    [InlineData("sep=,\nbattery_kw,id,feeder,battery_kwh\nkW,,,kWh\n3,007,north,\"7,5\"\n,b,south,\n\"4,25\",c,north,10\n")]
    [InlineData("id,feeder,battery_kwh,battery_kw,a,b,c\n,,,,m²,W/K,l\n007,north,7.5,3,,,\nb,south,,,,,\nc,north,10,4.25,,,\n")]
    [InlineData(Fleet.Customers + "# a remark\nTotal,,17.5,7.25\n\nSource: our billing system\n")]
    public void A_table_reads_the_same_however_it_was_saved(string customers)
    {
        PortfolioSpec spec = Fleet.Read(Fleet.WriteTo(_scratch, customers: customers)).Portfolio;

        Assert.Equal(["north/007", "north/c", "south/b"], spec.Households.Select(home => home.FullName));
        Assert.Equal(
            [(7.5, 3), (10, 4.25)],
            spec.Households.SelectMany(home => home.Devices).Select(device => (device.Box.EnergyKwh, device.Box.MaxKw)));
        Assert.All(spec.Households, home => Assert.Equal(Fleet.LoadsKw[home.Name], Fleet.NetKw(home)));
    }

    [Theory]
    [InlineData("7.5,3", "large,3", "customers.csv:2, column 'battery_kwh': capacity_kwh can't be 'large'.")]
    [InlineData("7.5,3", "#REF!,#REF!", "customers.csv:2, column 'battery_kwh': capacity_kwh can't be '#REF!'.")]
    [InlineData("10,4.25", "10,", "customers.csv:4, column 'battery_kw': The cell is empty, and battery needs it for power_kw.")]
    [InlineData("10,4.25", "10,4,25", "customers.csv:4: The row has 5 cells, and the table 4 columns.")]
    [InlineData("c,north", "d,north", "customers.csv:4, column 'id': There is no file")]
    [InlineData("c,north", "007,north", "customers.csv:4, column 'id': The household name 'north/007' is already used at")]
    [InlineData("c,north", "c,", "customers.csv:4, column 'feeder': The cell is empty, so the home has no district.")]
    [InlineData("battery_kwh", "size", "customers.csv has no column 'battery_kwh'.")]
    public void An_error_names_the_row_and_the_column(string sound, string wrong, string message) =>
        Assert.Contains(message, Refusal(Fleet.Yaml, Fleet.Customers.Replace(sound, wrong)));

    [Fact]
    public void A_number_that_either_decimal_mark_explains_is_refused_until_the_mark_is_given()
    {
        const string Customers = "id;feeder;battery_kwh;battery_kw\nb;south;1.250;3\n";

        Assert.Contains("'1.250' is ambiguous", Refusal(Fleet.Yaml, Customers));
        Scenario settled = Fleet.Read(_scratch.PathOf("scenario.yaml"), null, "districts.0.households.0.decimal=point");
        Assert.Equal(1.25, settled.Portfolio.Households.Single().Devices[0].Box.EnergyKwh);
    }

    [Fact]
    public void Where_chooses_rows_and_cells_give_nodes_shares_and_percentages()
    {
        const string Yaml = Fleet.Head + """
            districts:
              - name: north
                grid:
                  supplies: [{ node: s }]
                  lines:
                    - { from: s, to: "1.1", length_m: 10, r_ohm_per_km: 0.2, x_ohm_per_km: 0.1, rated_a: 200 }
                    - { from: s, to: "1.10", length_m: 10, r_ohm_per_km: 0.2, x_ohm_per_km: 0.1, rated_a: 200 }
                households:
                  - table: customers.csv
                    where: { feeder: [NOR*, east] }
                    name: "home {id}"
                    node: "{bus}"
                    battery: { share: "{owns}", capacity_kwh: 5, power_kw: 2, initial_soc: "{soc}" }
            """;
        string path = Fleet.WriteTo(
            _scratch, Yaml, "id,feeder,bus,owns,soc\n1,north,1.10,yes,57 %\n2,south,1.1,yes,0.1\n3,east,1.1,no,0.2\n");

        DistrictSpec north = Fleet.Read(path).Portfolio.Districts.Single();

        Assert.Equal(
            [("home 1", "1.10", 1), ("home 3", "1.1", 0)],
            north.Households.Select(
                home => (home.Name, north.Grid!.Grid.Network.Nodes[home.Node!.Value].Name, home.Devices.Count)));
        Assert.Equal(0.57, Assert.IsType<BatterySpec>(north.Households[0].Devices[0]).Store.InitialSoc);
    }

    [Theory]
    [InlineData("3")]
    [InlineData("1.2")]
    public void A_home_that_a_wide_table_lacks_gets_no_other_column(string id)
    {
        string yaml = Fleet.Yaml.Replace(Fleet.OwnFile, """{ file: numbered.csv, column: "{id}", unit: kW }""");
        _scratch.Write("numbered.csv", "time,12,2\n"
            + string.Concat(Enumerable.Range(0, 4).Select(hour => $"{Fleet.Hour(hour)},1,0.5\n")));
        const string Customers = "id,feeder,battery_kwh,battery_kw\n2,north,,\n12,north,,\n";

        Assert.Equal(
            [0.5, 1], Fleet.Read(Fleet.WriteTo(_scratch, yaml, Customers)).Portfolio.Households.Select(home => home.LoadKw?[0]));
        Assert.Contains($"numbered.csv has no column '{id}'", Refusal(yaml, $"{Customers}{id},north,,\n"));
    }

    [Theory]
    [InlineData("NORTH")]
    [InlineData("north.")]
    [InlineData("ｎｏｒｔｈ")]
    public void A_district_that_is_spelt_in_two_ways_gets_a_warning(string spelling) => Assert.Contains(
        "becomes a district of its own, beside 'north' of line 2",
        Assert.Single(
            Fleet.Read(Fleet.WriteTo(_scratch, customers: Fleet.Customers.Replace("c,north", $"c,{spelling}"))).Warnings).Cause);

    [Theory]
    [InlineData("customers.xlsx")]
    [InlineData("customers.parquet")]
    public void A_workbook_or_Parquet_file_gives_its_typed_cells(string name)
    {
        // Written by pandas: the homes of the text table, and a column of booleans that denies home c its battery.
        Scenario scenario = Fleet.Read(
            Fleet.WriteTo(_scratch),
            null,
            $"districts.0.households.0.table='{Repository.PathOf($"tests/CellSim.Tests/Fleets/Cases/{name}")}'",
            "districts.0.households.0.battery.share='{owns}'");

        Assert.Equal(
            [("north/007", 7.5), ("north/c", 0), ("south/b", 0)],
            scenario.Portfolio.Households.Select(home => (home.FullName, home.Devices.Sum(device => device.Box.EnergyKwh))));
    }

    [Fact]
    public void An_empty_scale_is_not_taken_for_one() => Assert.Contains(
        "customers.csv:3, column 'battery_kw': The cell is empty, and load needs it for scale.",
        Refusal(Fleet.Yaml.Replace("column: load,", "column: load, scale: \"{battery_kw}\","), Fleet.Customers));

    [Fact]
    public async Task Check_lists_all_bad_rows_in_a_file_that_leaves_those_homes_out()
    {
        // Seven rows lack their meter file. The repeated name shows only once those are gone.
        string missing = string.Concat(Enumerable.Range(1, 7).Select(number => $"=x{number},north,1,1\n"));
        string path = Fleet.WriteTo(_scratch, customers: $"{Fleet.Customers}{missing}c,north,1,1\n");
        using var check = new ToolProcess(["check", path], _scratch.Root);

        await check.EndsWithAsync(2);
        ToolResult run =
            await Tool.SucceedAsync("run", path, "--leave-out", _scratch.PathOf("bad-rows.csv"), "--out", _scratch.PathOf("out"));

        Assert.Contains("all 8 errors in the rows of 8 homes", check.Error);
        Assert.Equal([5, 6, 7, 8, 9, 10, 11, 12], _scratch.Csv("bad-rows.csv").Numbers("line"));
        Assert.Equal(["007", "b"], _scratch.Csv("out/households.csv").Texts("household"));
        Assert.Contains("9 of the tables' homes are left out", run.Error);
    }

    private string Refusal(string yaml, string customers) =>
        Assert.Throws<InputException>(() => Fleet.Read(Fleet.WriteTo(_scratch, yaml, customers))).Message;
}
