using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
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

    public ActivationCost Cost { get; init; }

    /// <summary>Only a device with a store keeps one.</summary>
    public Reserve? Reserve { get; init; }

    /// <summary>
    /// True if its baseline is to be the cheapest under the tariff. That schedule is worked out before the run, and
    /// becomes its given power.
    /// </summary>
    public bool FollowsPrice { get; init; }

    /// <summary>True if its baseline has random draws of its own, so that equal devices in two homes differ.</summary>
    public virtual bool DrawsByName => false;

    public abstract FlexibilityBox Box { get; }

    /// <summary>Builds the device, and the planner through which its household feeds it the baseline.</summary>
    public abstract (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context);
}

/// <summary>What a device needs to know of its run.</summary>
/// <param name="Name">In full, as <c>district/household/kind</c>.</param>
/// <param name="Rules">Those of the run.</param>
internal sealed record DeviceContext(string Name, RunRules Rules)
{
    public TimeGrid Time => Rules.Time;
}
