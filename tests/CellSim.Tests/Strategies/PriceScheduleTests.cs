using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Planning;
using CellSim.Core.Schedules;
using CellSim.Core.Simulation;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using CellSim.Optimization.Components;
using CellSim.Optimization.Schedules;
using CellSim.Optimization.Solving;
using CellSim.Reporting.Runs;
using CellSim.Tests.Support;
using CsCheck;
using static CellSim.Tests.Support.Specs;

namespace CellSim.Tests.Strategies;

public sealed class PriceScheduleTests
{
    private static readonly BatterySpec Empty = new(new StoreSpec(4, 0), 5, 0.8, 1) { FollowsPrice = true };

    [Fact]
    public void A_battery_buys_in_the_cheap_hour_what_the_dear_ones_need_unless_losses_eat_the_gain()
    {
        Close.To([2.5, -1, -1], Schedule(Empty, [0, 1, 1], [0.1, 0.4, 0.3]), 1e-6);
        Close.To([1.25, -1, 0], Schedule(Empty, [0, 1, 1], [0.1, 0.4, 0.12]), 1e-6);
    }

    [Fact]
    public void At_negative_prices_a_battery_burns_no_energy_by_charging_and_discharging_at_once()
    {
        // Both at once would draw 1 kW for ever when full. One way at a time, it empties first to fill again when that pays most.
        BatterySpec full = Empty with { Store = new StoreSpec(4, 1) };

        Close.To([0], Schedule(full, [0], [-0.5]), 1e-6);
        Close.To([-4, 5], Schedule(full, [9, 9], [-0.1, -0.5]), 1e-6);
    }

    [Fact]
    public void A_heat_pump_fills_its_storage_in_the_cheap_hour_and_puts_comfort_first()
    {
        HeatPumpSpec pump = HeatPump(3, 2, Series(2, 2, 4), new StoreSpec(3, 0)) with { FollowsPrice = true };

        Close.To([2.5, 0, 1.5], Schedule(pump, [0, 0, 0], [0.1, 0.5, 0.3]), 1e-6);
        Close.To([1, 1, 1], Schedule(pump with { ElectricKw = 1 }, [0, 0, 0], [0.1, 0.5, 0.3]), 1e-6);
        Close.To([1.5, 1, 1.5], Schedule(pump with { HeatKw = 3 }, [0, 0, 0], [0.1, 0.5, 0.3]), 1e-6);
    }

    /// <summary>The tank takes 10 kWh, holds 7, and is to keep 6. A battery of no size makes the home a network.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_water_heater_keeps_its_least_temperature_as_far_as_its_rod_can(bool asNetwork)
    {
        IEnumerable<double> PowerKw(double[] drawKw, double[] price, double lossPerHour = 0)
        {
            RunRules rules = Rules(Time(price.Length, horizonSteps: 1)) with
            {
                Tariff = new(new Price(0, Series(price)), new Price(0)),
            };
            var heater =
                new WaterHeaterSpec(3, Series(drawKw), new StoreSpec(10, 0.7, lossPerHour)) { LeastKwh = 6, FollowsPrice = true };
            HouseholdSpec home = Home("d", "h", asNetwork ? [heater, Empty with { Store = new StoreSpec(0, 0) }] : [heater]);
            return PlainLoop.Run(PriceSchedules.Prepare(Portfolio(rules, new double[price.Length], home), NoSolver))
                .Steps.Select(step => step.Outcome.BaselineKw);
        }

        Close.To([3, 0, 0], PowerKw([0, 2, 2], [0.1, 0.5, 0.3]), 1e-6);

        // A bath of 8 kWh leaves 5 at best. The tank is filled for it at any price, and is back at 6 an hour later.
        Close.To([3, 3, 1, 0], PowerKw([0, 8, 0, 0], [0.5, 0.1, 0.4, 0.1]), 1e-6);

        // It cools to 6.3 and then 5.67, and from 6 loses 0.6 an hour.
        Close.To([0, 0.33, 0.6], PowerKw([0, 0, 0], [0.3, 0.3, 0.3], lossPerHour: 0.1), 1e-6);
    }

    [Fact]
    public void A_day_is_planned_with_the_next_morning_in_view()
    {
        double[] price = [.. Enumerable.Range(0, 30).Select(hour => hour == 23 ? 0.1 : 0.3)], load = new double[30];
        load[27] = 2;

        double[] powerKw = Schedule(Empty, load, price);

        Close.To([2.5, -2, 4.5], [powerKw[23], powerKw[27], powerKw.Sum(Math.Abs)], 1e-6);
    }

    /// <summary>
    /// The reference is a mixed-integer program, which forbids both ways at once by switches. Two stores may miss it,
    /// but only at prices that make both ways pay.
    /// </summary>
    [Theory]
    [InlineData(1, 1e-6)]
    [InlineData(2, 0.15)]
    public void At_any_prices_the_schedule_costs_what_an_exact_search_finds(int devices, double toleranceEur) => Seeded.Check(
        from time in Gen.Const(Time(8, horizonSteps: 1))
        from battery in RandomRuns.Battery(time)
        from pump in RandomRuns.HeatPump(time)
        from takesPump in Gen.Bool
        from series in Gen.Int[-100, 300].Select(value => value / 100.0).Array[time.Count].Array[3]
        from isUsual in Gen.Bool
        select (time, battery, pump: pump with { ElectricKw = 3, HeatKw = null }, takesPump, series, isUsual),
        60,
        drawn =>
        {
            double[] import = [.. drawn.series[1].Select(value => 0.1 * (drawn.isUsual ? value + 3 : value))];
            double[] export = [.. drawn.series[2].Select(value => 0.05 * (drawn.isUsual ? value + 1 : value))];
            RunRules rules = Rules(drawn.time) with { Tariff = new(new Price(0, Series(import)), new Price(0, Series(export))) };
            DeviceSpec[] both = drawn.takesPump || devices == 2 ? [drawn.pump, drawn.battery] : [drawn.battery];
            var home = new HouseholdSpec(
                "d", "h", Series(drawn.series[0]), null,
                [.. both.Take(devices).Select(each => each with { FollowsPrice = true })]);

            PortfolioSpec planned = PriceSchedules.Prepare(Portfolio(rules, new double[8], home), NoSolver);

            double costEur =
                PlainLoop.Run(planned).Steps.Sum(step => rules.Tariff.CostPerHour(step.Step, step.Outcome.BaselineKw));
            Assert.InRange(costEur - LeastCostEur(home, rules), -1e-6, 5e-4 + (drawn.isUsual ? 0 : toleranceEur));
        });

    [Fact]
    public void A_failed_solve_falls_back_to_self_consumption_and_is_counted()
    {
        PortfolioSpec spec = PriceSchedules.Prepare(HomesWithHeatingSystems(2), NoSolver);

        RunRecord run = PlainLoop.Run(spec);
        var totals = new RunTotals(spec);
        totals.Complete(run.Totals);

        // Each battery stores 0.8 of the first hour's surplus, and gives it to the second hour's load.
        Close.To([0, 2 * 1.2, 0], run.Steps.Take(3).Select(step => step.Outcome.BaselineKw));
        Assert.Equal(2 * 3, RunFigure.ValuesOf(totals)["failed_schedule_days"]);
    }

    [Fact]
    public void Equal_homes_plan_each_day_once_and_only_when_the_run_needs_it()
    {
        var (solves, solvesBefore) = (0, new List<int>());
        PortfolioSpec spec = PriceSchedules.Prepare(HomesWithHeatingSystems(5), (home, guideKw) =>
        {
            solves++;
            return ScheduleProgram.Solve(home, guideKw);
        });

        PlainLoop.Run(spec, (_, _) => solvesBefore.Add(solves));

        // A heating system plans up to 24 hours beyond its horizon of one step.
        Assert.Equal((1, 2, 3), (solvesBefore[0], solvesBefore[12], solves));
    }

    [Fact]
    public async Task Homes_plan_under_the_scenarios_tariff()
    {
        using var scratch = new Scratch();
        string path = SmallScenario.WriteTo(scratch);
        string[] settings =
        [
            $"{SmallScenario.Home}.count=2", $"{SmallScenario.Home}.battery.schedule=price",
            $"{SmallScenario.Home}.battery.initial_soc=0",
            "series.price={file: data.csv, column: load, unit: EUR/MWh}",
            "tariff={import_price: {series: price}, export_price: 0}",
        ];

        await Tool.SucceedAsync(
            ["run", path, "--out", scratch.PathOf("out"), .. settings.SelectMany(each => new[] { "--set", each })]);

        // Prices rise by the hour, so each home buys its 4.5 kWh of later load as early as 4 kW allow.
        Close.To([9, 1, 0, 0], scratch.Csv("out/steps.csv").Numbers("baseline_kw"), 1e-6);
    }

    private static StretchPlan? NoSolver(HomeStretch home, double[][]? guideKw) => null;

    /// <summary>Equal homes for three days. Only their batteries have work to do.</summary>
    private static PortfolioSpec HomesWithHeatingSystems(int count)
    {
        Profile loadKw = Series([-1, 2, .. new double[70]]);
        var idle = new HeatingSystemSpec(new RatedCompressor(3, new SeriesCop(Series([.. Enumerable.Repeat(2.0, 72)])), null))
        {
            HeatDemandKw = Series(new double[72]),
            FollowsPrice = true,
        };
        return Portfolio(
            Rules(Time(72, horizonSteps: 1)),
            new double[72],
            [.. Enumerable.Range(0, count).Select(index => new HouseholdSpec("d", $"h{index}", loadKw, null, [idle, Empty]))]);
    }

    private static double LeastCostEur(HouseholdSpec home, RunRules rules)
    {
        var model = new LinearModel();
        var horizon = new Horizon(rules.Time.Count, 1);
        Linear[] drawKw = horizon.Each<Linear>(step => home.LoadKw!.Value[step]);
        foreach (DeviceSpec device in home.Devices)
        {
            StoreSpec size = (device as BatterySpec)?.Store ?? ((HeatPumpSpec)device).Storage;
            var store = new StoreModel(model, horizon, size.CapacityKwh, StoreEnds.From(size.InitialKwh), size.LossPerHour);
            Linear[] powerKw = device is BatterySpec battery
                ? new BatteryModel(
                    model, store, battery.PowerKw, battery.ChargeEfficiency, battery.DischargeEfficiency, true).PowerKw
                : horizon.Each(_ => model.Variable(0, device.Box.MaxKw));
            for (int step = 0; step < horizon.Steps; step++)
            {
                drawKw[step] += powerKw[step];
                if (device is HeatPumpSpec pump)
                {
                    model.Equal(store.InflowKw[step], (pump.Cop.At(step) * powerKw[step]) - pump.HeatDemandKw[step]);
                }
            }
        }

        model.Minimise(Linear.Sum(horizon.Steps, step => MeterModel.CostPerHour(
            model, drawKw[step], rules.Tariff.Import.At(step), rules.Tariff.Export.At(step), mostKw: 20)));
        using var solver = new Solver(new SolveLimits(0, null), CancellationToken.None);
        return solver.Solve(model)[model.Objective];
    }

    private static double[] Schedule(DeviceSpec device, double[] loadKw, double[] importEurPerKwh)
    {
        RunRules rules = Rules(Time(loadKw.Length, horizonSteps: 1)) with
        {
            Tariff = new Tariff(new Price(0, Series(importEurPerKwh)), new Price(-1)),
        };
        PortfolioSpec spec =
            Portfolio(rules, new double[loadKw.Length], new HouseholdSpec("d", "h", Series(loadKw), null, [device]));
        PortfolioSpec planned = PriceSchedules.Prepare(spec);
        return [.. PlainLoop.Run(planned).Steps.Select(step => step.Outcome.BaselineKw - loadKw[step.Step])];
    }
}
