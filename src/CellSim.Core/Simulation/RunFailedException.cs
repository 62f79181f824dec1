namespace CellSim.Core.Simulation;

/// <summary>A run that could not go on. The message names the part and the step, and is fit to show as it is.</summary>
internal sealed class RunFailedException(string message, Exception? cause = null) : Exception(message, cause);
