using System.Text.Json.Nodes;
using CellSim.Core.Markets;
using CellSim.Engine;
using CellSim.Tests.Support;

namespace CellSim.Tests.Markets;

public sealed class MarketCommandTests : IDisposable
{
    private const string NoCalls = "--set=series={ signal: { constant: 0, unit: kW }, spot: { constant: 0, unit: EUR/MWh } }";

    /// <summary>The day on which the clocks skip 02:00, so that its first block has three hours.</summary>
    private const string Day = """
        format: 2
        time: { start: 2025-03-30, end: 2025-03-31, step: 60min, horizon: 2h }
        series:
          signal: { file: day.csv, column: signal, unit: kW }
          spot: { file: day.csv, column: spot, unit: EUR/MWh }
        market:
          bids: { up_kw: 4, down_kw: 2 }
          activation: { series: signal, from_kw: 100, full_kw: 300 }
          restore: none
          capacity_eur_per_mw_h: { up: 10, down: 20 }
          energy_eur_per_mwh: { up: 100, down: -10 }
          trade_eur_per_mwh: { series: spot, add: 10 }
          imbalance_eur_per_mwh: 70
          penalty_eur_per_mw_h: 40
        districts:
          - { name: d, households: [{ name: h, battery: { capacity_kwh: 10, power_kw: 5 } }] }

        """;

    private const string Buyer = """
        import json, sys
        count = 0
        for line in sys.stdin:
            question = json.loads(line)
            answer = {"id": question.get("id"), "protocol": 1}
            if question["type"] == "trade":
                count += 1
                answer["traded_kw"] = -1 if question["time"][11:13] == "05" else 0.001 * (count % 2) * SWAY
            elif question["type"] == "restore":
                count = question["state"]
            else:
                answer["state"] = count if question["type"] == "save" else True
            print(json.dumps(answer), flush=True)
        """;

    private readonly Scratch _scratch = new();

    private JsonNode Summary => _scratch.Json("out/summary.json");

    public void Dispose() => _scratch.Dispose();

    /// <summary>
    /// The battery holds 5 kWh. Step 1 calls half the bid up, which leaves 3 kWh: 1 kW is missing in steps 2 to 4. Step 4 calls
    /// all 4 kW and gets 3, and then 4 kW are missing in steps 5 and 6. Steps 5 and 6 each call 2 kW down, so step 6 starts with
    /// 2 kWh, and from step 7 on nothing is missing.
    /// </summary>
    [Fact]
    public async Task A_day_with_a_clock_change_gives_the_books_worked_out_by_hand()
    {
        await Tool.SucceedAsync("run", WriteDay(), "--out", _scratch.PathOf("out"));

        const double MissingKwh = 1 + 1 + 1 + 4 + 2;
        double[] lines =
        [
            (0.010 * ((4 * 23) - MissingKwh)) + (0.020 * 2 * 23), (0.100 * 5) - (0.010 * 4), 0, 0, -0.040 * MissingKwh,
            -0.050 * (5 - 4), (0.08 * 5) - (0.30 * 4), -0.025 * (5 + 4),
        ];
        Close.To([.. lines, lines.Sum(), 4.0 / 6], Figures("capacity energy trade imbalance penalty supply bills wear net")
            .Append((double)Summary["blocks_kept"]!));
        Table blocks = _scratch.Csv("out/blocks.csv");
        Assert.Equal(["2025-03-30T00:00:00+01:00", "2025-03-30T04:00:00+02:00"], blocks.Texts("time")[..2]);
        Close.To([0, 0, 1, 1, 1, 1, 0, 1, 0, 0, 0, 0], [.. blocks.Numbers("kept"), .. blocks.Numbers("activation_missed")]);
        Assert.Equal(0.11 + 0.12 + 0.2 - 0.04 - 0.1 + 0.16 - 0.05, blocks.Numbers("net_eur")[0], 1e-12);
        Assert.Equal(lines.Sum(), blocks.Numbers("net_eur").Sum(), 1e-12);
        Close.To([0.8 + 0.225], _scratch.Csv("out/households.csv").Numbers("break_even_eur"));
        Close.To([5, 5, 3, 3, 3, 0, 2, 4], _scratch.Csv("out/steps.csv").Numbers("available_up_kw")[..8]);
    }

    /// <summary>
    /// At 05:00 it buys 1 kW beside the call of 4 kW, so its 3 kWh are enough. The homes deliver what they did before.
    /// </summary>
    [SkippableFact]
    public async Task A_program_can_manage_the_charge()
    {
        await Tool.SucceedAsync([.. WithBuyer(sway: 0), "--out", _scratch.PathOf("out")]);

        Close.To([(0.100 * 6) - (0.010 * 4), -0.050, -0.050], Figures("energy trade supply"));
        Close.To([0, 0, 0, 0, 0, 0], _scratch.Csv("out/blocks.csv").Numbers("activation_missed"));
    }

    [Fact]
    public async Task A_trade_that_the_homes_cannot_deliver_is_imbalance()
    {
        var options = new SimulationOptions
        {
            ChargeManager = () => new SellsOnce(),
            Overrides = ["series.signal={constant: 0, unit: kW}"],
        };
        await using Simulation simulation = await Simulation.OpenAsync(WriteDay(), options);

        await simulation.RunToEndAsync();

        // It sells 7 kWh and has 5.
        IReadOnlyDictionary<string, double?> summary = simulation.Summary;
        Close.To([0.35, -0.14, -0.25], [summary["trade_eur"] ?? 0, summary["imbalance_eur"] ?? 0, summary["supply_eur"] ?? 0]);
    }

    [SkippableFact]
    public async Task A_programs_state_is_part_of_a_checkpoint()
    {
        string[] command = [.. WithBuyer(sway: 1), "--checkpoint-every", "7h", "--out"];
        await Tool.SucceedAsync([.. command, _scratch.PathOf("whole")]);
        await Interrupted.RunAsync(_scratch.PathOf("out"), [.. command, _scratch.PathOf("out")]);

        ToolResult resumed = await Tool.SucceedAsync([.. command, _scratch.PathOf("out"), "--resume"]);

        Assert.Equal(_scratch.Read("whole/steps.csv"), _scratch.Read("out/steps.csv"));
        Assert.DoesNotContain("starts anew", resumed.Error);
    }

    [Fact]
    public async Task A_market_on_enforced_grids_under_stress_gives_the_same_bytes_after_a_resume_and_on_workers()
    {
        string[] command =
        [
            "run", Repository.PathOf("scenarios/market.yaml"), "--set=time.end=2025-01-06", "--set=market.bids=auto",
            "--set=districts.0.count=2", "--set=districts.0.households.0.count=4", "--set=stresses.forecast.late_offers=0.2",
            "--set=districts.0.grid={ generate: { transformer: { rated_kva: 15 } }, limits: enforce }", "--stress=forecast",
            "--checkpoint-every=50h", "--out",
        ];
        await Tool.SucceedAsync([.. command, _scratch.PathOf("whole")]);
        await Interrupted.RunAsync(_scratch.PathOf("out"), [.. command, _scratch.PathOf("out")]);

        await Tool.SucceedAsync([.. command, _scratch.PathOf("out"), "--resume"]);
        await Tool.SucceedAsync([.. command, _scratch.PathOf("nodes"), "--nodes=2"]);

        Assert.All(["steps.csv", "blocks.csv", "summary.json", "households.csv"], file =>
            Assert.All(
                ["out", "nodes"], folder => Assert.Equal(_scratch.Read($"whole/{file}"), _scratch.Read($"{folder}/{file}"))));
        Assert.True((double)Summary["traded_kwh"]! > 0 && (double)Summary["mean_bid_up_kw"]! > 0);
    }

    [Theory]
    [InlineData("market.bids=most", "Give auto, or both bids")]
    [InlineData("market.bids.up_kw=-1", "up_kw can't be '-1'")]
    [InlineData("market.bids={}", "bids has no bid")]
    [InlineData("market.block=5h", "that divide a day")]
    [InlineData("market.lead_time=90min", "do not fit into the horizon")]
    [InlineData("market.restore=bend", "band")]
    [InlineData("market.activation.full_kw=100", "above from_kw")]
    [InlineData("market.trade_eur_per_mwh={series: signal}", "a price is needed")]
    [InlineData("requests={series: signal}", "can't stand beside a market")]
    public async Task A_wrong_market_is_refused_with_its_cause(string setting, string expected) =>
        Assert.Contains(expected, await Tool.RefusedAsync("check", WriteDay(), "--set", setting));

    [Theory]
    [InlineData("market.penalty_eur_per_mw_h=-40", "paid for missing power")]
    [InlineData("market.activation={ series: signal, full_kw: 0.4 }", "1,000 times full_kw")]
    [InlineData("market.activation.full_kw=400000", "less than 1 % of the bid")]
    public async Task A_likely_slip_of_sign_or_unit_gets_a_warning(string setting, string expected) =>
        Assert.Contains(expected, (await Tool.SucceedAsync("check", WriteDay(), "--set", setting)).Error);

    [Fact]
    public async Task Own_charge_management_that_the_market_does_not_name_gets_a_warning()
    {
        ToolResult result = await Tool.SucceedAsync(
            "run", WriteDay(), "--restore-program=mine=never-started", "--out", _scratch.PathOf("out"));

        Assert.Contains("--set market.restore=mine", result.Error);
    }

    [Theory]
    [InlineData("run", "--stress=wrong")]
    [InlineData("capacity", "--stress=wrong")]
    [InlineData("compare", "--seeds=1")]
    public async Task Money_under_a_forecast_error_comes_with_its_caveat(string command, string option)
    {
        ToolResult result = await Tool.SucceedAsync(
            command, WriteDay(), "--set=stresses={ wrong: { forecast_error: { load: 0.3 } } }", option,
            "--out", _scratch.PathOf("out"));

        Assert.Contains("devices that ignore the error", result.Output + result.Error);
    }

    /// <summary>Always called up in full and never restored, the battery is empty in the first block with a bid.</summary>
    [Fact]
    public async Task Automatic_bids_that_miss_their_target_say_so()
    {
        ToolResult result = await Tool.SucceedAsync(
            "run", WriteDay(), "--set=series={ signal: { constant: 300, unit: kW }, spot: { constant: 0, unit: EUR/MWh } }",
            "--set=time.end=2025-04-01", "--set=market.bids=auto", "--set=market.capacity_eur_per_mw_h.up=1000",
            "--out", _scratch.PathOf("out"));

        Assert.Contains("missed their target of 99 %", result.Error);
    }

    /// <summary>
    /// The car is away from 07:00 to 18:00, so of the six blocks it is at home throughout only the first and the last.
    /// </summary>
    [Fact]
    public async Task Automatic_bids_leave_out_a_block_in_which_the_only_car_leaves_or_arrives()
    {
        await Tool.SucceedAsync(
            "run", WriteDay(), NoCalls,
            "--set=time.end=2025-04-03", "--set=market.bids=auto", "--set=market.auto_bids.lot_kw=0.1",
            "--set=districts.0.households.0={ name: h, car: { capacity_kwh: 60, power_kw: 11, departure: \"07:00\", "
            + "arrival: \"18:00\", trip_kwh: 5, required_soc: 0.5, feed_back: true } }",
            "--out", _scratch.PathOf("out"));

        double[] lastDayKw = _scratch.Csv("out/blocks.csv").Numbers("bid_down_kw")[^6..];
        Assert.Equal([true, false, false, false, false, true], lastDayKw.Select(kw => kw < 0));
    }

    [Fact]
    public async Task A_sweep_of_a_market_shows_blocks_kept_and_net_income()
    {
        ToolResult result = await Tool.SucceedAsync(
            "sweep", WriteDay(), "--vary=market.bids.up_kw=1,4", "--out", _scratch.PathOf("out"));

        Assert.Contains("blocks_kept", result.Output);
        Assert.Contains("net_eur", _scratch.Read("out/report.html"));
    }

    /// <summary>
    /// Never called, the battery keeps what it can give for a step: 5 kW up from its 5 kWh, and 3 kW into its room.
    /// </summary>
    [Fact]
    public async Task Capacity_finds_the_largest_bid_and_says_that_a_short_run_cannot_show_its_share()
    {
        ToolResult result = await CapacityWithoutCallsAsync(
            "--set=time.end=2025-04-03",
            "--set=districts.0.households.0.battery={ capacity_kwh: 8, power_kw: 6, initial_soc: 0.625 }");

        Close.To([3, 5, -3, 12], "firm_kw firm_up_kw firm_down_kw check_blocks".Split(' ').Select(key => (double)Summary[key]!));
        Assert.Equal(Math.Pow(0.025, 1.0 / 12), (double)Summary["firm_check_kept_low"]!, 1e-6);
        Assert.Equal(95 * 3 * (0.010 + 0.020), (double)Summary["firm_net_eur"]!, 1e-9);
        Assert.Contains("too few blocks to show a share of 99 %: the check has 12, and it takes 368", result.Output);
        Assert.Contains("no bid holds with 95 % confidence", result.Output);
        Assert.Contains("That earns 8.55 EUR in 4 days", _scratch.Read("out/report.html"));
        Assert.DoesNotContain("Best net", result.Output);
    }

    /// <summary>The same battery. With only up paid, 5 kW up earn 5 × 95 h × 0.01 EUR, and 3 kW both ways less.</summary>
    [Fact]
    public async Task Capacity_names_a_bid_that_nets_more_than_its_answer()
    {
        await CapacityWithoutCallsAsync(
            "--set=time.end=2025-04-03", "--set=market.capacity_eur_per_mw_h.down=0",
            "--set=districts.0.households.0.battery={ capacity_kwh: 8, power_kw: 6, initial_soc: 0.625 }");

        Assert.Matches("earns 2.85 EUR .* A bid of 5.0 kW up alone nets 4.75 EUR", _scratch.Read("out/report.html"));
    }

    /// <summary>A bid costs money in both directions, and is never called.</summary>
    [Fact]
    public async Task Capacity_recommends_no_bid_that_loses_money()
    {
        ToolResult result = await CapacityWithoutCallsAsync("--set=market.capacity_eur_per_mw_h={ up: -10, down: -10 }");

        Assert.DoesNotContain("Best net", result.Output);
        Assert.Contains("Every bid that held loses money.", _scratch.Read("out/report.html"));
    }

    /// <summary>An empty battery that is never called or charged has nothing to give up.</summary>
    [Fact]
    public async Task Capacity_says_how_near_a_bid_came_and_what_to_try_if_none_holds()
    {
        ToolResult result = await CapacityWithoutCallsAsync(
            "--set=market.restore=none", "--set=districts.0.households.0.battery.initial_soc=0");

        Assert.Matches(@"Up alone .* as no bid held; .* came nearest, and kept 0\.0 %", result.Output);
        Assert.Contains("Try another market.restore.", result.Output);
    }

    /// <summary>Steps 1 and 4 call 0.5 and 1 times the bid, so 5 kWh hold 2 kW. Only the second call overloads 1.5 kVA.</summary>
    [Fact]
    public async Task Capacity_names_the_grid_violations_of_its_answer()
    {
        ToolResult result = await Tool.SucceedAsync(
            "capacity", WriteDay(), "--set=districts.0.grid={ generate: { transformer: { rated_kva: 1.5 } }, limits: monitor }",
            "--out", _scratch.PathOf("out"));

        Assert.Matches("Up alone, the bid of .* The pool caused a grid violation in 1 step", result.Output);
    }

    /// <summary>Dimmed to 4.2 kW, a pump without a storage lacks 3.8 of its 8 kW in each of the day's 23 hours.</summary>
    [Fact]
    public async Task Capacity_names_the_heat_that_went_unmet_at_its_answer()
    {
        ToolResult result = await Tool.SucceedAsync(
            "capacity", WriteDay(), "--set=series.signal={ constant: 0, unit: kW }",
            "--set=series.heat={ constant: 8, unit: kW }",
            "--set=districts.0.grid={ generate: { transformer: { rated_kva: 2 } }, limits: monitor, dimming: true }",
            "--set=districts.0.households.0.heat_pump={ electric_kw: 8, cop: 1, heat_demand: { series: heat }, "
            + "storage: { capacity_kwh: 0 } }",
            "--out", _scratch.PathOf("out"));

        Assert.Contains("Heat pumps left 87.4 kWh of heat demand unmet", result.Output.Replace('\u00A0', ' '));
    }

    [Fact]
    public async Task Compare_ranks_by_blocks_kept_and_then_by_net_income()
    {
        await Tool.SucceedAsync(
            "compare", Repository.PathOf("scenarios/market.yaml"), "--set=time.end=2025-01-05", "--seeds=1", "--stresses=none",
            "--out", _scratch.PathOf("out"));

        Table table = _scratch.Csv("out/comparison.csv");
        (double Kept, double NetEur, double Rank)[] rows =
            [.. table.Numbers("blocks_kept").Zip(table.Numbers("net_eur"), table.Numbers("rank"))];
        Assert.Equal(rows.OrderByDescending(row => (row.Kept, row.NetEur)), rows.OrderBy(row => row.Rank));
        Assert.Equal(4, rows.Select(row => row.Rank).Distinct().Count());
    }

    [Theory]
    [InlineData("[EUR/MW]", new[] { 4.0, 4, 4, 6 })]
    [InlineData("[(EUR/MW)/h]", new[] { 12.0, 12, 12, 24 })]
    public async Task A_result_table_is_read_by_the_blocks_in_its_products_and_its_own_unit(string unit, double[] eurPerMwHour)
    {
        string file = _scratch.Write(
            "table.csv",
            $"DATE_FROM;DATE_TO;PRODUCT;PRICE_{unit}\r" + string.Concat(
                from day in Enumerable.Range(29, 2)
                from side in (string[])["POS", "NEG"]
                from block in Enumerable.Range(0, 6)
                select $"{day}/03/2025;{day}/03/2025;{side}_{4 * block:00}_{(4 * block) + 4:00};{12 * (block + 1)},0\r"));

        ToolResult result = await Tool.SucceedAsync("series", file, "--where=PRODUCT=POS_*", "--step=60min");

        Close.To(eurPerMwHour, new Table(_scratch.Write("read.csv", result.Output)).Numbers("value")[24..28]);
    }

    [SkippableFact]
    public async Task The_six_homes_keep_their_blocks_of_2019_with_the_band()
    {
        await Tool.SucceedAsync("run", ReferenceData.PathOf("scenarios/market.yaml"), "--out", _scratch.PathOf("out"));

        Assert.InRange((double)Summary["blocks_kept"]!, 0.99, 1);
        Assert.InRange((double)Summary["traded_kwh"]!, 27_000, 32_000);
        Assert.Equal(24 * 8.760 * (3.76 + 3.62), (double)Summary["capacity_eur"]!, 3.0);
    }

    private IEnumerable<double> Figures(string lines) => lines.Split(' ').Select(line => (double)Summary[$"{line}_eur"]!);

    private string[] WithBuyer(int sway)
    {
        string program = _scratch.Write("buyer.py", Buyer.Replace("SWAY", $"{sway}", StringComparison.Ordinal));
        return ["run", WriteDay(), "--set=market.restore=buyer", $"--restore-program=buyer={Python.CommandFor(program)}"];
    }

    private string WriteDay()
    {
        int[] signalKw = [50, 200, 0, 0, 400, -300, -300, .. new int[16]];
        var start = new DateTime(2025, 3, 29, 23, 0, 0, DateTimeKind.Utc);
        _scratch.Write(
            "day.csv",
            "time,signal,spot\n" + string.Concat(signalKw.Select((kw, step) => $"{start.AddHours(step):O},{kw},40\n")));
        return _scratch.Write("scenario.yaml", Day);
    }

    private sealed class SellsOnce : IChargeManager
    {
        public string Name => "sells-once";

        public double Trade(ChargeProblem problem) => problem.Step == 3 ? 7 : 0;
    }

    private Task<ToolResult> CapacityWithoutCallsAsync(params string[] options) =>
        Tool.SucceedAsync(["capacity", WriteDay(), NoCalls, .. options, "--out", _scratch.PathOf("out")]);
}
