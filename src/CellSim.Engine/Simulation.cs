using System.Globalization;
using CellSim.Actors.Running;
using CellSim.Core.Flexibility;
using CellSim.Core.Markets;
using CellSim.Core.Simulation;
using CellSim.Core.Stresses;
using CellSim.Engine.Outside;
using CellSim.Engine.Running;
using CellSim.Engine.Strategies;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Scenarios;
using CellSim.Reporting.Files;
using CellSim.Reporting.Runs;

namespace CellSim.Engine;

/// <summary>
/// A run of a scenario: open it, take steps or run it to its end, and then read or write its results. They are the same to the
/// byte as those of <c>cellsim run</c>, however the steps were taken.
/// </summary>
/// <remarks>
/// Await each call before you make the next. After a step has failed or was cancelled, the simulation can only be reset,
/// returned to a saved state, or disposed.
/// </remarks>
public sealed partial class Simulation : IAsyncDisposable
{
    private readonly PreparedRun _prepared;
    private readonly Execution _execution;
    private readonly RecoverableRun _run;
    private readonly StepSpool? _spool;
    private readonly Lazy<Column<PortfolioStep>[]> _numberColumns;
    private UpperGrid? _upperGrid;
    private (Offer[] Districts, Offer Sum)? _pooled;
    private RunTotals? _addedUp;
    private SharedActorSystem? _ownSystem;

    // Set during a step, and left set if that step does not end well.
    private bool _isMidStep;
    private bool _isDisposed;

    private Simulation(PreparedRun prepared, Execution execution, StepSpool? spool)
    {
        (_prepared, _execution, _spool, _run) = (prepared, execution, spool, new RecoverableRun(prepared, execution));
        _numberColumns = new(() => [.. StepColumns.OfPortfolio(prepared.Spec).Where(column => column.Number is not null)]);
    }

    /// <summary>How many steps the whole run has.</summary>
    public int StepCount => _prepared.Spec.Time.Count;

    /// <summary>The length of each step.</summary>
    public TimeSpan StepLength => _prepared.Spec.Time.Step.ToTimeSpan();

    /// <summary>The index of the coming step, from 0. It is <see cref="StepCount"/> once the run is finished.</summary>
    public int NextStep => _run.Attempt.Actors.NextStep;

    /// <summary>When the coming step starts, with the offset of the scenario's zone; or the end of a finished run.</summary>
    public DateTimeOffset Time => _prepared.Spec.Time.LocalStartOf(NextStep);

    /// <summary>Whether all steps are done.</summary>
    public bool IsFinished => NextStep == StepCount;

    /// <summary>
    /// What was doubtful in the inputs, the districts' power limits that were not kept and, once the run is finished, what went
    /// wrong for the homes in it.
    /// </summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            using var culture = new InvariantCultureScope();
            return [.. _prepared.Provenance.Warnings, .. _missedLimits.Warnings(_prepared.Spec), .. IsFinished
                ? RunFindings.Warnings(new(Totals, _prepared.Provenance))
                : []];
        }
    }

    /// <summary>
    /// What the portfolio can dispatch in the coming step: the sum of <see cref="DistrictOffers"/>, as far as a grid above the
    /// districts admits it.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public Offer Offer
    {
        get
        {
            // Each answer of the actors brings a new array, so the sum is made once however often it is observed.
            Offer[] offers = ComingOffers();
            if (_pooled?.Districts != offers)
            {
                _upperGrid ??= UpperGrid.For(_prepared.Spec);
                _pooled = (offers, _upperGrid?.Prepare(NextStep, offers).Copy() ?? Offer.SumOf(offers));
            }

            return _pooled.Value.Sum;
        }
    }

    /// <summary>
    /// What each district offers the portfolio for the coming step, by its name. Later steps don't change these.
    /// </summary>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public IReadOnlyDictionary<string, Offer> DistrictOffers => new OrderedDictionary<string, Offer>(
        _prepared.Spec.Districts.Zip(ComingOffers(), (district, offer) => KeyValuePair.Create(district.Name, offer)));

    /// <summary>The figures of summary.json by their keys, apart from the deployment index. Null stands for no value.</summary>
    /// <exception cref="InvalidOperationException">The run is not finished.</exception>
    public IReadOnlyDictionary<string, double?> Summary => RunFigure.ValuesOf(CompleteTotals());

    /// <summary>After a return to a saved state, only a finished run has them.</summary>
    private RunTotals Totals => _run.Attempt.KeepsTotals ? _run.Attempt.Totals : _addedUp ??= AddUpSteps();

    private StepSpool Spool => _spool ?? throw new InvalidOperationException("This simulation does not keep its steps.");

    /// <summary>Reads a scenario with its series, and returns once all homes have made their first offer.</summary>
    /// <param name="scenarioPath">A scenario file.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <param name="cancellation">Abandons the opening.</param>
    /// <exception cref="SimulationException">The scenario or an option is wrong, or the run could not start.</exception>
    /// <exception cref="ArgumentException">The path is empty, an override is null, or there are no threads.</exception>
    public static Task<Simulation> OpenAsync(
        string scenarioPath, SimulationOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(scenarioPath);
        SimulationOptions chosen = options ?? new SimulationOptions();
        chosen.RequireValid();
        return OnThreadPoolAsync(async () =>
        {
            var timer = new RunTimer();
            PreparedRun prepared = Prepare(scenarioPath, chosen, cancellation);
            timer.NoteRead();
            timer.NoteReady();
            var system = new SharedActorSystem(chosen.Threads);
            try
            {
                var execution = new Execution(chosen.Threads) { Timer = timer, System = system };
                Simulation simulation = await OpenSteerableAsync(prepared, chosen, execution, cancellation);
                simulation._ownSystem = system;
                return simulation;
            }
            catch
            {
                await system.DisposeAsync();
                throw;
            }
        });
    }

    /// <summary>Runs the coming step.</summary>
    /// <param name="cancellation">Abandons the run.</param>
    /// <returns>The step's row of steps.csv by column, without its time.</returns>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    /// <exception cref="SimulationException">The step failed.</exception>
    public Task<IReadOnlyDictionary<string, double?>> StepAsync(CancellationToken cancellation = default) =>
        SteerAsync(AsScheduled, cancellation);

    /// <summary>Runs all remaining steps, if there are any. This is faster than taking them one by one.</summary>
    /// <param name="cancellation">Abandons the run.</param>
    /// <exception cref="SimulationException">A step failed.</exception>
    public async Task RunToEndAsync(CancellationToken cancellation = default)
    {
        RequireAtRest();

        // With inputs from outside, the districts offer anew before every step.
        while (_prepared.Spec.Rules.Stress.Forecast.ComeFromOutside && !IsFinished)
        {
            await StepAsync(cancellation).ConfigureAwait(false);
        }

        _isMidStep = true;
        await OnThreadPoolAsync(() => _run.RunToEndAsync(cancellation)).ConfigureAwait(false);
        (_isMidStep, _lastStep) = (false, null);
    }

    /// <summary>The rows of steps.csv so far, as <see cref="StepAsync"/> returns them. They are read as you enumerate.</summary>
    public IEnumerable<IReadOnlyDictionary<string, double?>> ReadSteps()
    {
        RequireAtRest();
        return RecordedSteps().Select(RowOf);
    }

    /// <summary>Writes all result files of <c>cellsim run</c>. Earlier results there are replaced only on success.</summary>
    /// <param name="folder">Made if it does not exist.</param>
    /// <param name="cancellation">Leaves the folder as it was.</param>
    /// <exception cref="InvalidOperationException">The run is not finished.</exception>
    /// <exception cref="SimulationException">The folder can't take the results.</exception>
    public Task WriteResultsAsync(string folder, CancellationToken cancellation = default)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(folder);
        RunTotals totals = CompleteTotals();
        return OnThreadPoolAsync(async () =>
        {
            using var target = new ResultFolder(folder);
            _prepared.Provenance.RequireInputsSafe(target, RunResults.FileNames);
            await using var files =
                new RunResults(target, totals, _prepared.Provenance, _prepared.TracesCurves, _prepared.DistrictRows);
            foreach (PortfolioStep step in RecordedSteps())
            {
                cancellation.ThrowIfCancellationRequested();
                await files.WriteAsync([step]);
            }

            RunSummary summary = await files.CompleteAsync();
            _prepared.Provenance.Commit(target, _run.Timings());
            return summary;
        });
    }

    /// <summary>Stops the actors, disposes the strategy, and deletes the temporary file that holds the steps.</summary>
    public async ValueTask DisposeAsync()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            using (_spool)
            {
                await Task.Run(() => _run.DisposeAsync().AsTask()).ConfigureAwait(false);
                if (_ownSystem is not null)
                {
                    await _ownSystem.DisposeAsync().ConfigureAwait(false);
                }
            }
        }
    }

    /// <summary>For the commands, which have read the scenario themselves and may add checkpoints and a cluster.</summary>
    internal static Task<Simulation> OpenAsync(PreparedRun prepared, Execution execution, CancellationToken cancellation) =>
        OnThreadPoolAsync(() => OpenAsync(prepared, execution, spool: null, cancellation));

    /// <summary>
    /// Completes the files that were written to the execution's output during the run, and drops its checkpoints.
    /// </summary>
    internal async Task<RunSummary> CommitOutputAsync()
    {
        RunOutput output = _execution.Output ?? throw new InvalidOperationException("The run has no output folder.");
        RunSummary summary = await _run.Attempt.CompleteFilesAsync();
        _prepared.Provenance.Commit(output.Folder, _run.Timings());
        output.Checkpoints.Delete();
        return summary;
    }

    internal RunTotals CompleteTotals()
    {
        RequireAtRest();
        return IsFinished ? Totals : throw new InvalidOperationException(
            $"The run has done {NextStep} of its {StepCount} steps. Call {nameof(RunToEndAsync)} first, or shorten it by "
            + "overriding time.end.");
    }

    /// <summary>Opens a run that keeps its steps, and takes the inputs and external providers that the options name.</summary>
    internal static Task<Simulation> OpenSteerableAsync(
        PreparedRun prepared, SimulationOptions options, Execution execution, CancellationToken cancellation)
    {
        PortfolioSpec spec = options.TakesInputs ? OutsideSeries.Open(prepared.Spec) : prepared.Spec;
        spec = spec with { Rules = spec.Rules with { ExternalProviders = options.ExternalProviders } };
        var spool = new StepSpool();
        return OnThreadPoolAsync(
            () => OpenAsync(prepared with { Spec = spec }, execution with { OnSteps = spool.Append }, spool, cancellation));
    }

    private static PreparedRun Prepare(string scenarioPath, SimulationOptions options, CancellationToken cancellation)
    {
        var library = new StrategyLibrary();
        if (options.Strategy is { } create)
        {
            library.Add(create, new Place(nameof(options.Strategy)));
        }

        string[] overrides = [.. options.Overrides];
        Scenario scenario = ScenarioReader.Read(
            InputFile.Read(scenarioPath, new Place(scenarioPath)),
            overrides,
            library.Names,
            setup: new() { Threads = options.Threads, Cancellation = cancellation, WillSimulate = true });
        if (options.ChargeManager is { } manager)
        {
            var place = new Place(nameof(options.ChargeManager));
            MarketSpec market = scenario.Portfolio.Market
                ?? throw new InputException(place, "The scenario has no market.", "Add 'market', or leave this option out.");
            market = market with { Restore = library.AddChargeManager(manager, place) };
            scenario = scenario with { Portfolio = scenario.Portfolio.Selling(market) };
        }

        library.RequireChargeManager(scenario);
        StressSpec stress = scenario.Stress(options.Stress ?? StressSpec.None.Name, new Place(nameof(options.Stress)));
        return new PreparedRun(
            PreparedRun.Under(scenario, stress),
            library,
            library.Own is [var own] ? own : scenario.Strategy,
            InputRecords.ProvenanceOf(scenario, "run", overrides));
    }

    private static async Task<Simulation> OpenAsync(
        PreparedRun prepared, Execution execution, StepSpool? spool, CancellationToken cancellation)
    {
        var simulation = new Simulation(prepared, execution, spool);
        try
        {
            RequireClient(prepared);
            await simulation._run.OpenAsync(cancellation);
            return simulation;
        }
        catch
        {
            await simulation.DisposeAsync();
            throw;
        }
    }

    /// <summary>Keeps the work off the caller's thread, such as a window's.</summary>
    private static Task<T> OnThreadPoolAsync<T>(Func<Task<T>> work) => Task.Run(() => GuardedAsync(work));

    /// <summary>
    /// Makes the work independent of the caller's culture, and turns the internal failures into the public one.
    /// </summary>
    private static async Task<T> GuardedAsync<T>(Func<Task<T>> work)
    {
        using var culture = new InvariantCultureScope();
        try
        {
            return await work();
        }
        catch (Exception failure) when (failure is InputException or ResultFolderException or RunFailedException)
        {
            throw new SimulationException(failure, isBadInput: failure is not RunFailedException);
        }
    }

    private static void RequireClient(PreparedRun run)
    {
        if (run.Spec.Rules.ExternalProviders is null
            && run.Spec.Households.FirstOrDefault(home => home.Devices.Any(device => device.NeedsClient)) is { } external)
        {
            throw new InputException(
                new Place(run.Provenance.Name),
                $"The household {Wording.Quote(external.FullName)} is external, and no program simulates it.",
                "Step the run with 'cellsim serve', or give SimulationOptions.ExternalProviders.");
        }
    }

    private IEnumerable<PortfolioStep> RecordedSteps() => Spool.Read();

    private RunTotals AddUpSteps()
    {
        var totals = new RunTotals(_run.Attempt.Totals.Spec);
        foreach (PortfolioStep step in RecordedSteps())
        {
            totals.Add(step);
        }

        totals.Complete(_run.Attempt.Actors.Totals);
        return totals;
    }

    private OrderedDictionary<string, double?> RowOf(PortfolioStep step) =>
        new(_numberColumns.Value.Select(column => KeyValuePair.Create(column.Name, column.Number?.Invoke(step) + 0.0)));

    private Offer[] ComingOffers()
    {
        RequireComingStep();
        return _run.Attempt.Actors.Offers;
    }

    private void RequireComingStep()
    {
        RequireAtRest();
        if (IsFinished)
        {
            throw new InvalidOperationException("The run is finished, so there is no coming step.");
        }
    }

    private void RequireAtRest()
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_isMidStep)
        {
            throw new InvalidOperationException("A step is still running, has failed or was cancelled.");
        }
    }

    /// <summary>
    /// Numbers in reports and messages are formatted by the current culture, which in the tool is the invariant one.
    /// </summary>
    private sealed class InvariantCultureScope : IDisposable
    {
        private readonly CultureInfo _before = CultureInfo.CurrentCulture;

        public InvariantCultureScope() => CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

        public void Dispose() => CultureInfo.CurrentCulture = _before;
    }
}
