using Akka.Actor;
using CellSim.Actors.Aggregation;
using CellSim.Actors.Checkpoints;

namespace CellSim.Actors.Running;

/// <summary>How a run is executed. Nothing here changes its results.</summary>
internal sealed record RunOptions
{
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The run fails when no district has finished a step for this long.</summary>
    public TimeSpan StallTimeout { get; init; } = TimeSpan.FromMinutes(5);

    public RunState Start { get; init; } = RunState.Start;

    /// <summary>
    /// If set, <c>Save</c> gets a saved state as the schedule says, and when the run is cancelled. The steps before it have been
    /// handed on by then.
    /// </summary>
    public (CheckpointSchedule Schedule, Action<RunState> Save)? Checkpoints { get; init; }

    /// <summary>A cluster's actor system and its hosts. By default the run has a system of its own with all districts.</summary>
    public (ActorSystem System, IReadOnlyList<DistrictHost> Hosts)? Placement { get; init; }
}
