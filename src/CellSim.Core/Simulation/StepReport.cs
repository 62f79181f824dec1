using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Grid.Operation;

namespace CellSim.Core.Simulation;

/// <summary>
/// What a device, household or district sends up: the outcome of a step and the offer for the next one. Its owner
/// rewrites it in every step, so a parent may read it only until it sends the next step down.
/// </summary>
internal sealed class StepReport(int horizonSteps)
{
    /// <summary>All zero before the first step.</summary>
    public Outcome Outcome;

    public Offer Offer { get; } = new(horizonSteps);

    /// <summary>A device's baseline power in the step that it offers for.</summary>
    public double NextBaselineKw { get; set; }

    /// <summary>What a device can provide for its own home in that step: its one-step offer with the reserve.</summary>
    public double OwnUpKw { get; set; }

    public double OwnDownKw { get; set; }

    /// <summary>Only a household on a grid has one.</summary>
    public GridMeter? Meter { get; set; }

    /// <summary>The traced devices below the sender, in order. A new array in every step.</summary>
    public DeviceTrace[] Traces { get; set; } = [];
}
