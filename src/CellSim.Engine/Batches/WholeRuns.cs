using CellSim.Core.Indicators;
using CellSim.Core.Simulation;
using CellSim.Engine.Running;
using CellSim.Engine.Strategies;
using CellSim.Input.Catalog;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;
using CellSim.Optimization.Dispatch;
using CellSim.Reporting.Runs;

namespace CellSim.Engine.Batches;

/// <summary>
/// Runs orders on one scenario file in this process, several at a time. Orders that follow each other share their series, and
/// as far as they are equal also their homes and price schedules.
/// </summary>
/// <param name="file">The scenario.</param>
/// <param name="library">The strategies that orders may name.</param>
/// <param name="setup">Its threads also bound how many scenarios are kept in memory.</param>
internal sealed class WholeRuns(InputFile file, StrategyLibrary library, ReadingSetup setup)
{
    private readonly Recent<Scenario> _scenarios = new(setup.Threads);
    private readonly Recent<Case> _cases = new(setup.Threads);

    /// <summary>Spares a second reading of a scenario that the caller has read with these overrides.</summary>
    public void Adopt(IReadOnlyList<string> overrides, Scenario scenario) =>
        _scenarios.Get(new RunOrder(overrides).ScenarioKey, () => scenario);

    /// <exception cref="InputException">With every error found.</exception>
    public Scenario Read(RunOrder order)
    {
        Scenario scenario = _scenarios.Get(
            order.ScenarioKey, () => ScenarioReader.Read(file, order.Overrides, library.Names, setup: setup));
        library.RequireChargeManager(scenario).Stress(order.Stress, new Place("--stresses"));
        return scenario;
    }

    /// <summary>The outcome of an order whose scenario is refused. It is the same wherever the files lie.</summary>
    public static RunOutcome Refused(InputException refusal) => new()
    {
        Failure = $"{refusal.Problems[0].ForResults} {refusal.Problems[0].Remedy}"
            + (refusal.Problems.Count > 1 ? $" Further errors: {refusal.Problems.Count - 1:N0}." : ""),
        IsBadInput = true,
    };

    /// <summary>A failure of the run is an outcome too.</summary>
    /// <param name="order">What to run.</param>
    /// <param name="threads">For this run.</param>
    /// <param name="onRead">Gets its scenario.</param>
    /// <param name="onProgress">Gets each further share of the run that is done.</param>
    /// <param name="cancellation">Abandons the run.</param>
    public Task<RunOutcome> RunAsync(
        RunOrder order, int threads, Action<Scenario> onRead, Action<double> onProgress, CancellationToken cancellation) =>
        Task.Run(
            async () =>
            {
                try
                {
                    Scenario scenario = Read(order);
                    onRead(scenario);
                    return await SimulateAsync(order, scenario, threads, onProgress, cancellation);
                }
                catch (InputException refusal)
                {
                    return Refused(refusal);
                }
                catch (Exception failure) when (failure is SimulationException or RunFailedException)
                {
                    cancellation.ThrowIfCancellationRequested();
                    return new RunOutcome { Failure = failure.Message };
                }
            },
            cancellation);

    private async Task<RunOutcome> SimulateAsync(
        RunOrder order, Scenario scenario, int threads, Action<double> onProgress, CancellationToken cancellation)
    {
        Case shared = _cases.Get($"{order.Stress}\0{order.ScenarioKey}", () =>
        {
            PortfolioSpec planned = PreparedRun.Under(scenario, scenario.Stresses[order.Stress]);
            return new Case(
                planned, new(() => planned.Rules.Stress.HasFaults ? null : ShortfallBound.Solve(planned, cancellation)));
        });
        (CoverageBySize bySize, MeterHistory meters) = (new(), new(shared.Spec));
        var execution = new Execution(threads)
        {
            OnSteps = steps =>
            {
                Array.ForEach(steps, bySize.Add);
                Array.ForEach(steps, meters.Add);
                onProgress((double)steps.Length / shared.Spec.Time.Count);
            },
        };
        var run = new PreparedRun(
            (order.Bids, shared.Spec.Market) is ({ } bids, { } market) ? shared.Spec.Selling(market.Bidding(bids)) : shared.Spec,
            library,
            order.Strategy ?? scenario.Strategy,
            InputRecords.ProvenanceOf(scenario, "run", order.Overrides));
        await using Simulation simulation = await Simulation.OpenAsync(run, execution, cancellation);
        await simulation.RunToEndAsync(cancellation);
        RunTotals totals = simulation.CompleteTotals();
        return new RunOutcome
        {
            Strategy = run.Strategy,
            Figures = new RunSummary(totals, run.Provenance) { Deployment = meters.Deployment() }.Numbers(),
            BySize = bySize,
            Blocks = order.Bids is null ? [] : totals.Market?.Blocks ?? [],
            BoundKwh = order.WithBound ? shared.Bound.Value : null,
            Warnings = run.Provenance.Warnings,
            GeneratedSeries = run.Provenance.GeneratedSeries,
        };
    }

    /// <summary>What all strategies share on one scenario under one stress.</summary>
    private sealed record Case(PortfolioSpec Spec, Lazy<double?> Bound);

    /// <summary>The last few values that were asked for. Each is made once, also if several threads ask at once.</summary>
    private sealed class Recent<T>(int capacity)
    {
        private readonly OrderedDictionary<string, Lazy<T>> _values = [];

        public T Get(string key, Func<T> make)
        {
            Lazy<T> value;
            lock (_values)
            {
                _values.Add(key, value = _values.Remove(key, out Lazy<T>? known) ? known : new Lazy<T>(make));
                if (_values.Count > capacity)
                {
                    _values.RemoveAt(0);
                }
            }

            try
            {
                return value.Value;
            }
            catch
            {
                // On a worker, the files that it lacked may have come by the next time.
                lock (_values)
                {
                    _values.Remove(key);
                }

                throw;
            }
        }
    }
}
