using CellSim.Actors.Packing;
using CellSim.Core.Devices;
using CellSim.Core.Schedules;
using CellSim.Core.Simulation;
using CellSim.Engine;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Schedules;
using CellSim.Tests.Support;

namespace CellSim.Tests.Strategies;

/// <summary>Schedules that are planned as the run goes are the same however the run is taken.</summary>
public sealed class RollingScheduleTests : IDisposable
{
    /// <summary>
    /// One store beside devices on rules, three plain stores, and a building. The clocks change on the third day.
    /// </summary>
    private const string Yaml = """
        format: 2
        time: { start: 2025-03-28, end: 2025-04-03, step: 60min }
        series:
          ask: { generate: imbalance }
          load: { generate: load }
          pv: { generate: pv }
          heat: { generate: heat }
          tap: { generate: hot_water }
          air: { generate: temperature }
          spot: { generate: price }
        requests: { series: ask, shared_by_households: 8589000, scale: 10 }
        return: own-control
        tariff: { import_price: { series: spot, add: 0.2 }, export_price: 0.08 }
        stresses: { errors: { forecast_error: { load: 0.3, pv: 0.3, heat: 0.2 } } }
        districts:
          - name: street
            count: 2
            households:
              - name: one
                load: { series: load, scale: 4 }
                battery: &battery { capacity_kwh: 8, power_kw: 3, charge_efficiency: 0.9, schedule: price }
                heat_pump: { electric_kw: 4, cop: 3, heat_demand: { series: heat, scale: 10 }, storage: { capacity_kwh: 9 } }
                car: { capacity_kwh: 50, power_kw: 7, trip_kwh: 9, departure: "07:00", arrival: "18:00" }
              - name: three
                pv: { series: pv, scale: 9 }
                battery: *battery
                heat_pump: { electric_kw: 4, cop: 3, heat_demand: { series: heat, scale: 10 }, storage: { capacity_kwh: 9 },
                             schedule: price }
                water_heater: { power_kw: 2, draw: { series: tap, scale: 2 }, tank: { volume_l: 200 }, schedule: price }
              - name: house
                pv: { series: pv, scale: 9 }
                battery: *battery
                building: { heat_loss_w_per_k: 200, floor_area_m2: 150, capacity_kwh_per_k: 10, emitter: floor, outdoor: air }
                heat_pump: { electric_kw: 4, cop: 3, schedule: price }
        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_resumed_run_on_other_threads_gives_the_same_files()
    {
        string[] run = ["run", _scratch.Write("homes.yaml", Yaml), "--stress", "errors", "--checkpoint-every", "2d", "--out"];
        await Tool.SucceedAsync([.. run, _scratch.PathOf("whole"), "--threads", "1"]);
        await Interrupted.RunAsync(_scratch.PathOf("out"), [.. run, _scratch.PathOf("out")]);

        ToolResult resumed = await Tool.SucceedAsync([.. run, _scratch.PathOf("out"), "--threads", "2", "--resume"]);

        Assert.Contains("Resuming from 2025-04-01", resumed.Error);
        Assert.All(["steps.csv", "households.csv"], file =>
            Assert.Equal(_scratch.Read($"whole/{file}"), _scratch.Read($"out/{file}")));
    }

    [Fact]
    public async Task A_return_to_any_hour_gives_the_same_steps()
    {
        await using Simulation run = await Simulation.OpenAsync(_scratch.Write("homes.yaml", Yaml));
        var (states, rows) = (new List<SavedState>(), new List<IReadOnlyDictionary<string, double?>>());
        while (!run.IsFinished)
        {
            states.Add(await run.SaveAsync());
            rows.Add(await run.StepAsync());
        }

        foreach (int step in new[] { 130, 1, 18, 24, 71 })
        {
            await run.ReturnToAsync(states[step]);
            while (!run.IsFinished)
            {
                Assert.Equal(rows[run.NextStep], await run.StepAsync());
            }
        }
    }

    [Fact]
    public void A_run_has_the_baseline_that_an_assessment_plans_at_once()
    {
        PortfolioSpec spec = ScenarioReader.Read(_scratch.Write("homes.yaml", Yaml), []).Portfolio;

        (PortfolioSpec planned, int failedDays) = PriceSchedules.PlanAll(spec, 2, _ => { }, CancellationToken.None);

        HomeBaseline[] homes = [.. planned.Households.Select(home => HomeBaseline.Of(home, planned.Rules))];
        Assert.Equal(0, failedDays);
        Close.To(
            [.. Enumerable.Range(0, spec.Time.Count).Select(step =>
                homes.Sum(home => home.FixedKw[step] + home.Devices.Sum(device => device.PowerKw[step])))],
            PlainLoop.Run(PriceSchedules.Prepare(spec)).Steps.Select(step => step.Outcome.BaselineKw));
    }

    [Fact]
    public void A_checkpoint_without_schedules_has_them_planned_anew()
    {
        PortfolioSpec spec = ScenarioReader.Read(_scratch.Write("homes.yaml", Yaml), []).Portfolio;
        HouseholdSpec Home() => PriceSchedules.Prepare(spec).Households.First();
        var resumed = new HomeSchedule(Home().OnPrice!);

        NamedArchiveReader.Read(NamedArchiveWriter.Write(to => to.Whole("other", 1)), from =>
        {
            resumed.Persist(from);
            return from;
        });

        (DeviceSpec battery, double[] wholeKw) =
            (resumed.HandTo(Home().Devices)[^1], HomeBaseline.Of(Home(), spec.Rules).Devices[^1].PowerKw);
        Close.To(wholeKw[80..], Enumerable.Range(80, wholeKw.Length - 80).Select(step => battery.ScheduledKw(step)!.Value));
    }
}
