using CellSim.Core.Flexibility;
using CellSim.Core.Time;

namespace CellSim.Core.Devices;

/// <summary>The immutable description of a flexible device, from which a run builds its state.</summary>
internal abstract record DeviceSpec
{
    /// <summary>The device's key in a scenario, and the last part of its name in results.</summary>
    public abstract string Kind { get; }

    public Response Response { get; init; }

    /// <summary>Inductive while it draws. It matters only on a grid.</summary>
    public double PowerFactor { get; init; } = 1;

    public abstract FlexibilityBox Box { get; }

    /// <summary>Builds the device, and the planner through which its household feeds it the baseline.</summary>
    public abstract (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context);
}

/// <summary>What a device needs to know of its run.</summary>
/// <param name="Name">In full, as <c>district/household/kind</c>.</param>
/// <param name="Time">The run's steps.</param>
/// <param name="Return">How stores get back to the baseline.</param>
/// <param name="Traced">Whether every step is recorded in detail.</param>
internal sealed record DeviceContext(string Name, TimeGrid Time, ReturnPolicy Return, bool Traced = false);
