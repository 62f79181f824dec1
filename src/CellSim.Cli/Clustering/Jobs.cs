using CellSim.Cli.Running;
using CellSim.Cli.Strategies;
using CellSim.Cluster.Wire;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Simulation;
using CellSim.Core.Stresses;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;

namespace CellSim.Cli.Clustering;

/// <summary>A run as it travels to workers: its input files, from which each builds the same run with the same code.</summary>
internal static class Jobs
{
    public static Job Describe(Scenario scenario, IReadOnlyList<string> overrides, PortfolioSpec spec) => new(
        [.. scenario.Inputs.Select(input => input.Reopen()).Select(file => new JobFile(file.Path, file.Bytes))],
        overrides,
        spec.Rules.Strategy.Name,
        spec.Rules.Stress.Name,
        [.. spec.Rules.TracedDevices],
        [.. spec.Households
            .SelectMany(home => home.Devices.Where(device => device.FollowsPrice), (home, device) => (
                Name: home.NameOf(device),
                Schedule: (device as BatterySpec)?.GivenPowerKw ?? (device as HeatPumpSpec)?.GivenPowerKw))
            .GroupBy(each => each.Schedule?.Values ?? [], each => each.Name, (powerKw, names) =>
                new JobSchedule([.. names], powerKw))]);

    /// <summary>Reads no file of this machine.</summary>
    public static PortfolioSpec Build(Job job, StrategyLibrary library)
    {
        if (!library.Names.Contains(job.Strategy))
        {
            throw new InputException(
                new Place("cellsim node"),
                $"This worker has no strategy {Wording.Quote(job.Strategy)}.",
                "Give it the same --strategy-program or --strategy-assembly as the run.");
        }

        var file = new InputFile(job.Files[0].Path, job.Files[0].Content)
        {
            IsOnDisk = false,
            Enclosed = [.. job.Files.Skip(1).Select(each => new InputFile(each.Path, each.Content) { IsOnDisk = false })],
        };

        // The scenario's own strategy plays no part here, and may be one that only the coordinator has.
        Scenario scenario = ScenarioReader.Read(file, [.. job.Overrides, "strategy=null"], library.Names);
        Dictionary<string, double[]> schedules =
            job.Schedules.SelectMany(each => each.Devices, (each, device) => (device, each.PowerKw)).ToDictionary();
        PortfolioSpec spec = scenario.Portfolio.Under(scenario.Stresses[job.Stress]).WithDevices((home, device) => device switch
        {
            BatterySpec { FollowsPrice: true } battery =>
                battery with { GivenPowerKw = new Profile(schedules[home.NameOf(device)]) },
            HeatPumpSpec { FollowsPrice: true } pump => pump with { GivenPowerKw = new Profile(schedules[home.NameOf(device)]) },
            _ => device,
        });
        RunRules rules = spec.Rules with { Strategy = library.Open(job.Strategy), TracedDevices = job.TracedDevices.ToHashSet() };
        return (spec with { Rules = rules }).WithGridSolver();
    }
}
