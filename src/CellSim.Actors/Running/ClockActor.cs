using Akka.Actor;
using CellSim.Actors.Aggregation;
using CellSim.Actors.Checkpoints;
using CellSim.Core.Simulation;

namespace CellSim.Actors.Running;

/// <summary>
/// The root of a run. It ticks the portfolio through as many steps as it is asked to <see cref="Advance"/>, and
/// then rests, so that the run never gets far ahead of whoever writes its results.
/// </summary>
internal sealed class ClockActor(
    PortfolioSpec spec, Snapshot start, IReadOnlyList<DistrictHost> hosts, RunContext run) : UntypedActor
{
    private readonly List<PortfolioStep> _finished = [];
    private IActorRef? _portfolio;
    private IActorRef _asker = ActorRefs.Nobody;
    private RunFailedException? _failure;
    private StepTimes _times = StepTimes.None;
    private int _nextStep = start.Step;
    private int _stopAt;
    private bool _mustSave;

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, Timeout.Infinite, Fail, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Advance when _failure is not null:
                Sender.Tell(new Status.Failure(_failure));
                break;
            case Advance advance:
                (_asker, _stopAt, _mustSave) = (Sender, Math.Min(_nextStep + advance.Steps, spec.Time.Count), advance.ThenSave);
                if (_portfolio is null)
                {
                    _portfolio = Context.ActorOf(Spawn.OnWorkers(() => new PortfolioActor(spec, hosts, run)), "portfolio");
                    _portfolio.Tell(start);
                }
                else
                {
                    Continue(new Progressed([], [], StepTimes.None));
                }

                break;
            case Hurry:
                _stopAt = _nextStep;
                break;
            case Progressed progressed:
                _finished.AddRange(progressed.Steps);
                _nextStep += progressed.Steps.Length;
                _times = progressed.Steps.Length > 0 ? _times.Plus(progressed.Times) : _times;
                Continue(progressed);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Continue(Progressed last)
    {
        if (_nextStep < _stopAt)
        {
            _portfolio.Tell(new Tick(_nextStep, spec.DistrictsRunAhead ? _stopAt - _nextStep : 1));
        }
        else if (_mustSave && _nextStep < spec.Time.Count)
        {
            _mustSave = false;
            _portfolio.Tell(new Tick(_nextStep, 0));
        }
        else
        {
            _asker.Tell(last with { Steps = [.. _finished], Times = _times });
            _finished.Clear();
            _times = StepTimes.None;
        }
    }

    /// <summary>A worker can be lost while the clock rests, so the failure is also kept for the next question.</summary>
    private Directive Fail(Exception cause)
    {
        _failure = cause as RunFailedException ?? new RunFailedException($"The run failed: {cause.Message}", cause);
        _asker.Tell(new Status.Failure(_failure));
        return Directive.Stop;
    }
}
