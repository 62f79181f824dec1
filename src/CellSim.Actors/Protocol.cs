using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Actors;

// Each actor gets one message from above per step and answers with one. These are the pairs, from the top down.

/// <summary>To everyone, once: build your children and answer with the offer for the first step.</summary>
internal sealed record Open
{
    public static Open Instance { get; } = new();
}

/// <summary>To the clock: run so many steps. It answers with <see cref="Progressed"/> or a failure.</summary>
internal sealed record Advance(int Steps);

/// <summary>From the clock to the portfolio.</summary>
internal sealed record Tick(int FirstStep, int Steps);

/// <summary>Finished steps. The districts' totals, in the scenario's order, come with the run's last step.</summary>
internal sealed record Progressed(PortfolioStep[] Steps, DistrictTotals[] Totals);

/// <summary>From the portfolio to a district: consecutive steps to run without waiting.</summary>
internal sealed record Orders(int FirstStep, DistrictOrder[] PerStep);

/// <summary>A district's answer. It shares no mutable state with the district, so it may cross threads.</summary>
internal sealed record DistrictReported(int Child, DistrictStep[] Steps, Offer NextOffer, DistrictTotals? Totals);

/// <summary>To a household or device: run a step.</summary>
internal sealed record Step(int Index, SetPoint SetPoint);

/// <summary>
/// The answer of a household or device. The report is lent, not copied: the parent may read it until it sends the
/// next <see cref="Step"/>. A household adds its totals after the last step.
/// </summary>
internal sealed record Reported(int Child, StepReport Report, HouseholdTotals? Totals = null);

/// <summary>From a heat pump to its heat storage.</summary>
internal sealed record Exchange(int Step, StoreFlow Flow);

/// <summary>The heat storage's answer.</summary>
internal sealed record Exchanged(StoreLevel Level);
