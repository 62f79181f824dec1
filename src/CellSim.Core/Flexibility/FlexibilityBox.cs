using NodaTime;

namespace CellSim.Core.Flexibility;

/// <summary>A device's technical frame, whatever its schedule (Maitanova 2024a, section 3.2.1).</summary>
/// <param name="MinKw">The least consumption; negative for feed-in.</param>
/// <param name="MaxKw">The largest consumption.</param>
/// <param name="EnergyKwh">The usable range of its store, a permitted deviation included; heat for a heat store.</param>
/// <param name="Response">How fast and how often it can follow a dispatch.</param>
internal readonly record struct FlexibilityBox(double MinKw, double MaxKw, double EnergyKwh, Response Response);

/// <summary>The time limits of the flexibility box. The default has none.</summary>
/// <param name="ReactionTime">From the dispatch to the change of power.</param>
/// <param name="MinDutyCycle">The least time for which a dispatched power is kept.</param>
internal readonly record struct Response(Duration ReactionTime, Duration MinDutyCycle);
