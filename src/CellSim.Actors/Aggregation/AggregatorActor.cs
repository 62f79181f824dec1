using Akka.Actor;
using CellSim.Actors.Running;
using CellSim.Core.Simulation;

namespace CellSim.Actors.Aggregation;

/// <summary>The part that households and districts share: send a step to every child, and wait for them all.</summary>
internal abstract class AggregatorActor(string name, RunContext run) : StepActor(name, run)
{
    private IActorRef[] _children = [];
    private int _awaited;

    protected abstract Aggregator Aggregator { get; }

    /// <summary>Called once every child has reported <see cref="StepActor.CurrentStep"/>.</summary>
    protected abstract void OnAllReported();

    /// <summary>Children are named by their place, so that no text from a scenario ends up in an actor's path.</summary>
    protected void OpenChildren(int firstStep, IEnumerable<Props> children)
    {
        _children = [.. children.Select((props, index) => Context.ActorOf(props, $"{index}"))];
        _awaited = _children.Length;
        foreach (IActorRef child in _children)
        {
            child.Tell(new Open(firstStep), Me);
        }

        ContinueIfComplete();
    }

    protected void Dispatch(ReadOnlySpan<SetPoint> setPoints)
    {
        _awaited = _children.Length;
        for (int index = 0; index < _children.Length; index++)
        {
            _children[index].Tell(new Step(CurrentStep, setPoints[index]), Me);
        }

        ContinueIfComplete();
    }

    protected void Collect(Reported reported)
    {
        Aggregator.Accept(reported.Child, reported.Report);
        _awaited--;
        ContinueIfComplete();
    }

    private void ContinueIfComplete()
    {
        if (_awaited == 0)
        {
            OnAllReported();
        }
    }
}
