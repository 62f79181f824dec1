namespace CellSim.Actors.Checkpoints;

/// <summary>When a run saves its state.</summary>
/// <param name="EverySteps">A checkpoint is due at every multiple of this.</param>
/// <param name="LeastPause">One that is due sooner than this after the last, by the wall clock, is left out.</param>
internal sealed record CheckpointSchedule(int EverySteps, TimeSpan LeastPause = default);
