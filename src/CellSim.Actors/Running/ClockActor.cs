using Akka.Actor;
using CellSim.Actors.Aggregation;
using CellSim.Core.Simulation;

namespace CellSim.Actors.Running;

/// <summary>
/// The root of a run. It ticks the portfolio through as many steps as it is asked to <see cref="Advance"/>, and
/// then rests, so that the run never gets far ahead of whoever writes its results.
/// </summary>
internal sealed class ClockActor(PortfolioSpec spec, RunContext run) : UntypedActor
{
    private readonly List<PortfolioStep> _finished = [];
    private IActorRef? _portfolio;
    private IActorRef _asker = ActorRefs.Nobody;
    private int _nextStep;
    private int _stopAt;

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, Timeout.Infinite, Fail, loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Advance advance:
                _asker = Sender;
                _stopAt = Math.Min(_nextStep + advance.Steps, spec.Time.Count);
                if (_portfolio is null)
                {
                    _portfolio = Context.ActorOf(Spawn.OnWorkers(() => new PortfolioActor(spec, run)), "portfolio");
                    _portfolio.Tell(Open.Instance);
                }
                else
                {
                    Continue([]);
                }

                break;
            case Progressed progressed:
                _finished.AddRange(progressed.Steps);
                _nextStep += progressed.Steps.Length;
                Continue(progressed.Totals);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Continue(DistrictTotals[] totals)
    {
        if (_nextStep < _stopAt)
        {
            _portfolio.Tell(new Tick(_nextStep, spec.DistrictsRunAhead ? _stopAt - _nextStep : 1));
            return;
        }

        _asker.Tell(new Progressed([.. _finished], totals));
        _finished.Clear();
    }

    private Directive Fail(Exception cause)
    {
        _asker.Tell(new Status.Failure(
            cause as RunFailedException ?? new RunFailedException($"The run failed: {cause.Message}", cause)));
        return Directive.Stop;
    }
}
