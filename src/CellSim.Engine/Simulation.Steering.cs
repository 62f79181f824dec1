using CellSim.Actors.Checkpoints;
using CellSim.Core.Simulation;
using CellSim.Engine.Outside;

namespace CellSim.Engine;

// What a program needs to steer a run: its own commands, observations, and a way back.
public sealed partial class Simulation
{
    private static readonly StepCommand AsScheduled = new();

    private readonly OutsideSeries _outsideSeries = new();
    private object _episode = new();
    private PortfolioStep? _lastStep;
    private MissedLimits _missedLimits;

    internal PortfolioSpec Spec => _prepared.Spec;

    /// <summary>The row of steps.csv of the step just taken; null after a reset or a return.</summary>
    internal IReadOnlyDictionary<string, double?>? LastRow => _lastStep is null ? null : RowOf(_lastStep);

    private PartNames PartNames => field ??= new PartNames(_prepared.Spec);

    private RunAtRest AtRest => _run.Attempt.Actors.AtRest;

    /// <summary>The names of a level's parts, in the order in which <see cref="Observe"/> gives their values.</summary>
    /// <param name="level">Any.</param>
    public IReadOnlyList<string> NamesOf(Level level) => [.. PartNames[level].Select(part => part.Name)];

    /// <summary>One entry for each part of a level: a curve, or a single number, which is NaN if it is unknown.</summary>
    /// <param name="level">Any.</param>
    /// <param name="quantity">As docs/co-simulation.md lists them, such as <c>stored_kwh</c>.</param>
    /// <exception cref="ArgumentException">The level has no such quantity.</exception>
    public double[][] Observe(Level level, string quantity)
    {
        RequireAtRest();
        Observer.Require(level, quantity);
        var observer = new Observer(_prepared.Spec, AtRest, NextStep, () => Offer, _lastStep);
        return [.. PartNames[level].Select(each => observer.Read(each.Part, quantity))];
    }

    /// <summary>Runs the coming step as you decide.</summary>
    /// <param name="command">What it leaves out stays as the scenario has it.</param>
    /// <param name="cancellation">Abandons the run.</param>
    /// <returns>The step's row of steps.csv by column, without its time.</returns>
    /// <exception cref="ArgumentException">The command is wrong. The run is unchanged, and can go on.</exception>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    /// <exception cref="SimulationException">The step failed.</exception>
    public async Task<IReadOnlyDictionary<string, double?>> SteerAsync(
        StepCommand command, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(command);
        CheckedCommand steering = BeginStep(command, cancellation);
        return RowOf(await OnThreadPoolAsync(() => TakeStepAsync(steering, cancellation)).ConfigureAwait(false));
    }

    /// <summary>Saves the state before the coming step, in memory.</summary>
    /// <param name="cancellation">Abandons the run.</param>
    /// <exception cref="InvalidOperationException">The run is finished.</exception>
    public async Task<SavedState> SaveAsync(CancellationToken cancellation = default)
    {
        RequireComingStep();
        _isMidStep = true;

        // Homes that open for the first step plan their first horizon, so they must not find it restored as well.
        RunState state = NextStep == 0
            ? RunState.Start
            : await OnThreadPoolAsync(() => _run.Attempt.Actors.SaveAsync(cancellation)).ConfigureAwait(false);
        _isMidStep = false;
        return new SavedState(_episode, state, Spool.Course, _outsideSeries.Given) { MissedLimits = _missedLimits };
    }

    /// <summary>
    /// Goes on from a saved state, as if the steps since had not been taken. It also works after a failed step.
    /// </summary>
    /// <param name="state">Saved since the last reset.</param>
    /// <param name="cancellation">Abandons the run.</param>
    /// <exception cref="ArgumentException">The state is another simulation's, or from before a reset.</exception>
    public Task ReturnToAsync(SavedState state, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(state);
        if (state.Episode != _episode)
        {
            throw new ArgumentException("This state was not saved by this simulation since its last reset.");
        }

        (Spool.Course, _missedLimits) = (state.Course, state.MissedLimits);
        _outsideSeries.ReturnTo(state.Inputs);
        return RestartAsync(state.Run, cancellation);
    }

    /// <summary>Goes back to before the first step, without reading anything again. Saved states no longer hold.</summary>
    /// <param name="cancellation">Abandons the run.</param>
    public Task ResetAsync(CancellationToken cancellation = default)
    {
        (_episode, _missedLimits) = (new object(), default);
        Spool.Clear();
        _outsideSeries.ReturnTo([]);
        return RestartAsync(RunState.Start, cancellation);
    }

    /// <summary>A step's start, as steps.csv has it.</summary>
    internal string TimeOf(int step) => _prepared.Spec.Time.Format(_prepared.Spec.Time.StartOf(step));

    /// <summary>
    /// Like <see cref="SteerAsync"/>, but it starts on the caller's thread, and leaves the row to be asked for.
    /// </summary>
    internal Task SteerHereAsync(StepCommand command, CancellationToken cancellation)
    {
        CheckedCommand steering = BeginStep(command, cancellation);
        return GuardedAsync(() => TakeStepAsync(steering, cancellation));
    }

    private CheckedCommand BeginStep(StepCommand command, CancellationToken cancellation)
    {
        RequireComingStep();
        cancellation.ThrowIfCancellationRequested();
        var steering = new CheckedCommand(command, _prepared.Spec, PartNames);
        _isMidStep = true;
        return steering;
    }

    private async Task<PortfolioStep> TakeStepAsync(CheckedCommand steering, CancellationToken cancellation)
    {
        try
        {
            steering.Apply(AtRest, NextStep, _outsideSeries);
        }
        catch (Exception cause) when (cause is not OperationCanceledException)
        {
            throw new RunFailedException($"The inputs for step {NextStep} failed: {cause.Message}", cause);
        }

        PortfolioStep step = await _run.Attempt.StepAsync(cancellation);
        (_lastStep, _missedLimits, _isMidStep) = (step, _missedLimits.After(step, steering.Limits), false);
        return step;
    }

    private async Task RestartAsync(RunState state, CancellationToken cancellation)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        (_isMidStep, _lastStep, _addedUp) = (true, null, null);
        await OnThreadPoolAsync(async () =>
        {
            await _run.ReturnToAsync(state, cancellation);
            return state;
        }).ConfigureAwait(false);
        _isMidStep = false;
    }
}
