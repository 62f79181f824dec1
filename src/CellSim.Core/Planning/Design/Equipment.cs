namespace CellSim.Core.Planning.Design;

/// <summary>The sizes on offer for a component, and their price. The default is a component that is left out.</summary>
/// <param name="Min">The least size.</param>
/// <param name="Max">The largest size.</param>
/// <param name="CostPerUnit">The investment per unit of size.</param>
/// <param name="UpkeepShare">The fixed cost of a year, as a share of the investment.</param>
internal readonly record struct Sizing(double Min, double Max, double CostPerUnit = 0, double UpkeepShare = 0);

/// <summary>How fast a device leaves its schedule. The default is at once.</summary>
/// <param name="ReactionHours">Until it starts to move.</param>
/// <param name="RampHours">For a change as large as its rating.</param>
internal readonly record struct Agility(double ReactionHours, double RampHours)
{
    /// <summary>How far it can be from its schedule some time after a call, as a share of its rating; may be infinite.</summary>
    public double ReachAfter(double hours) =>
        hours < ReactionHours ? 0 : RampHours == 0 ? double.PositiveInfinity : (hours - ReactionHours) / RampHours;
}

/// <summary>The cosine of the angle between current and voltage.</summary>
internal readonly record struct PowerFactor(double Cosine)
{
    public static PowerFactor Unity { get; } = new(1);

    public double KvarPerKw => Math.Sqrt(1 - (Cosine * Cosine)) / Cosine;
}

/// <summary>A battery whose converter is rated <c>KwPerKwh</c> times its capacity, in kW and in kVA.</summary>
internal sealed record BatteryType(
    double KwPerKwh = 1,
    double ChargeEfficiency = 1,
    double DischargeEfficiency = 1,
    double LossPerHour = 0,
    Agility Agility = default);

/// <summary>A heat pump with a constant, inductive power factor, whose least part load is a share of its size.</summary>
internal sealed record HeatPumpType(PowerFactor PowerFactor, double MinPartLoad = 0, Agility Agility = default)
{
    /// <summary>With no storage it must follow the demand, and does so by cycling within a step.</summary>
    public double MinPartLoadWith(double storageKwh) => storageKwh > 0 ? MinPartLoad : 0;
}

/// <summary>PV whose converter is rated at the peak power, and keeps a least power factor of either sign.</summary>
internal sealed record PvType(PowerFactor LeastPowerFactor, Agility Agility = default);

/// <summary>What every building can be equipped with.</summary>
internal sealed record Equipment(
    IReadOnlyDictionary<Component, Sizing> Sizings,
    BatteryType Battery,
    HeatPumpType HeatPump,
    PvType Pv,
    double HeatLossPerHour = 0)
{
    public Sizing this[Component component] => Sizings.GetValueOrDefault(component);
}
