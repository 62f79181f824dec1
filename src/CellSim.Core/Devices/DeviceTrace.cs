using CellSim.Core.Flexibility;
using CellSim.Core.Results;

namespace CellSim.Core.Devices;

/// <summary>One step of one device in detail: what it published before, and what came of it.</summary>
internal sealed record DeviceTrace(string Device, Publication Published, Outcome Outcome, double OwedKwh)
{
    public Temperatures Temperatures { get; init; } = Temperatures.None;
}

/// <summary>All that a device makes known before a step.</summary>
/// <param name="Box">Its technical frame.</param>
/// <param name="Offer">A copy that no later step changes.</param>
/// <param name="Store">Null for a device without a store.</param>
internal sealed record Publication(FlexibilityBox Box, Offer Offer, StoreState? Store);

/// <summary>A store at the start of a step.</summary>
/// <param name="StoredKwh">What it holds.</param>
/// <param name="BaselineStoredKwh">What it would hold without any request.</param>
/// <param name="Boundaries">Entry <c>i</c> holds for the end of the horizon's step <c>i</c>.</param>
internal sealed record StoreState(double StoredKwh, double BaselineStoredKwh, EnergyBoundary[] Boundaries)
{
    public static StoreState Of(double storedKwh, double baselineStoredKwh, ReadOnlySpan<ProjectedStep> projection) => new(
        storedKwh,
        baselineStoredKwh,
        Array.ConvertAll(
            projection.ToArray(), step => new EnergyBoundary(step.StoredKwh - step.SpareKwh, step.StoredKwh + step.RoomKwh)));
}
