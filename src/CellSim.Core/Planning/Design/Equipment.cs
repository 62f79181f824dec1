namespace CellSim.Core.Planning.Design;

/// <summary>The sizes that a component may have, and their price. The default value leaves the component out.</summary>
/// <param name="Min">The smallest size.</param>
/// <param name="Max">The largest size.</param>
/// <param name="CostPerUnit">The investment per unit of size.</param>
/// <param name="UpkeepShare">The fixed cost of a year, as a share of the investment.</param>
internal readonly record struct SizeRange(double Min, double Max, double CostPerUnit = 0, double UpkeepShare = 0);

/// <summary>How fast a device can leave its schedule after a call. The default value responds at once.</summary>
/// <param name="ReactionHours">The delay until its power starts to change.</param>
/// <param name="RampHours">The time that a change as large as its rating takes.</param>
internal readonly record struct ResponseSpeed(double ReactionHours, double RampHours)
{
    /// <summary>The deviation that it can reach so long after a call, as a share of its rating. It may be infinite.</summary>
    public double ReachAfter(double hours) =>
        hours < ReactionHours ? 0 : RampHours == 0 ? double.PositiveInfinity : (hours - ReactionHours) / RampHours;
}

/// <summary>The cosine of the angle between current and voltage.</summary>
internal readonly record struct PowerFactor(double Cosine)
{
    public double KvarPerKw => Math.Sqrt(1 - (Cosine * Cosine)) / Cosine;
}

/// <summary>A battery whose converter is rated <c>KwPerKwh</c> times its capacity, in kW and in kVA.</summary>
internal sealed record BatteryType(
    double KwPerKwh = 1,
    double ChargeEfficiency = 1,
    double DischargeEfficiency = 1,
    double LossPerHour = 0,
    ResponseSpeed ResponseSpeed = default)
{
    /// <summary>What it holds after a time at one power, which is positive for charging. Its limits are not applied.</summary>
    public double StoredAfter(double storedKwh, double powerKw, double hours) => (storedKwh * Math.Pow(1 - LossPerHour, hours))
        + (hours * (powerKw > 0 ? powerKw * ChargeEfficiency : powerKw / DischargeEfficiency));
}

/// <summary>A heat pump with a constant, inductive power factor, whose minimum part load is a share of its size.</summary>
internal sealed record HeatPumpType(PowerFactor PowerFactor, double MinPartLoad = 0, ResponseSpeed ResponseSpeed = default)
{
    /// <summary>With no storage there is no minimum, since the pump follows the demand by cycling within a step.</summary>
    public double MinPartLoadWith(double storageKwh) => storageKwh > 0 ? MinPartLoad : 0;
}

/// <summary>PV whose converter is rated at the peak power, and keeps a minimum power factor, leading or lagging.</summary>
internal sealed record PvType(PowerFactor MinPowerFactor, ResponseSpeed ResponseSpeed = default);

/// <summary>A hot water storage with the limits of Glücker's eqs. 4–6.</summary>
/// <param name="LossPerHour">The share of the stored heat that is lost per hour.</param>
/// <param name="KwPerKwh">The limit of charging and of discharging per kWh of capacity, or null for no limit.</param>
/// <param name="MinSoc">The share of the capacity that must always stay stored.</param>
internal sealed record HeatStorageType(double LossPerHour = 0, double? KwPerKwh = null, double MinSoc = 0);

/// <summary>What every building can be equipped with.</summary>
internal sealed record Equipment(
    IReadOnlyDictionary<Component, SizeRange> SizeRanges,
    BatteryType Battery,
    HeatPumpType HeatPump,
    PvType Pv,
    HeatStorageType HeatStorage)
{
    public SizeRange this[Component component] => SizeRanges.GetValueOrDefault(component);
}
