using System.Collections.Immutable;
using CellSim.Actors.Checkpoints;
using CellSim.Engine.Outside;

namespace CellSim.Engine;

/// <summary>A simulation between two steps. It holds for that simulation until it is reset, and can be used many times.</summary>
public sealed class SavedState
{
    internal SavedState(object episode, RunState run, ImmutableList<(long, long)> course, ImmutableStack<GivenValue> inputs) =>
        (Episode, Run, Course, Inputs) = (episode, run, course, inputs);

    /// <summary>The index of the step that comes next.</summary>
    public int Step => Run.Step;

    internal object Episode { get; }

    internal RunState Run { get; }

    internal ImmutableList<(long, long)> Course { get; }

    internal ImmutableStack<GivenValue> Inputs { get; }

    internal MissedLimits MissedLimits { get; init; }
}
