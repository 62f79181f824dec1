using CellSim.Actors.Packing;
using CellSim.Cluster.Wire;
using CellSim.Cluster.Working;
using CellSim.Core.Simulation;
using CellSim.Engine.Batches;
using CellSim.Engine.Running;
using CellSim.Engine.Strategies;
using CellSim.Input.Catalog;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;
using Serilog;

namespace CellSim.Cli.Clustering;

/// <summary>A worker's side of <see cref="Shipping"/>. It reads no file of this machine.</summary>
internal sealed class Workshop(StrategyLibrary library, int threads, ILogger log) : IWorkshop
{
    private readonly List<InputFile> _files = [];
    private readonly ReadingSetup _setup = new() { Threads = threads, WillSimulate = true };
    private WholeRuns? _runs;
    private int _series;

    public int Threads => threads;

    private InputFile ScenarioFile => _files[0] with { Enclosed = [.. _files.Skip(1)] };

    public void Receive(Supply supply)
    {
        if (supply is SeriesSupply series)
        {
            _setup.Store.Receive(Shipping.Unpack(series));
            _series++;
        }
        else
        {
            _files.Add(Shipping.Unpack((FileSupply)supply));
            _runs = null;
        }
    }

    public PortfolioSpec Build(Job job)
    {
        RequireStrategy(job.Strategy);
        log.Debug("Received {Files} files and {Series} series", _files.Count, _series);

        // The scenario's own strategy plays no part here, and may be one that only the coordinator has.
        Scenario scenario = ScenarioReader.Read(
            ScenarioFile,
            [.. job.Overrides, "strategy=null"],
            library.Names,
            setup: _setup with { OnlyDistricts = job.Districts.ToHashSet() });
        PortfolioSpec spec = PreparedRun.Under(scenario, scenario.Stresses[job.Stress]);
        return PreparedRun.Runnable(
            spec with { Rules = spec.Rules with { TracedDevices = job.TracedDevices.ToHashSet() } }, library.Open(job.Strategy));
    }

    public async Task<byte[]> RunAsync(byte[] order, CancellationToken cancellation)
    {
        RunOrder run = PositionalArchive.Read(order, new RunOrder([]).Layout);
        if (run.Strategy is { } strategy)
        {
            RequireStrategy(strategy);
        }

        _runs ??= new WholeRuns(ScenarioFile, library, _setup);
        log.Debug("Starting a run with {Overrides:l}", string.Join(' ', run.Overrides));
        RunOutcome outcome = await _runs.RunAsync(run, threads: 1, _ => { }, _ => { }, cancellation);
        return PositionalArchive.Write(to => outcome.Layout(to));
    }

    private void RequireStrategy(string name)
    {
        if (!library.Names.Contains(name))
        {
            throw new InputException(
                new Place("cellsim node"),
                $"This worker has no strategy {Wording.Quote(name)}.",
                "Give it the same --strategy-program or --strategy-assembly as the run.");
        }
    }
}
