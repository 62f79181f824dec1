namespace CellSim.Input.Series;

/// <summary>What a series measures. Inside CellSim, power is in kW and temperature in °C.</summary>
internal enum Quantity
{
    Power,
    Temperature,
    Ratio,
}

/// <summary>The unit of a column.</summary>
/// <param name="Quantity">What it becomes.</param>
/// <param name="Factor">To kW, or to kWh for energy.</param>
/// <param name="IsEnergy">Energy per interval, which is divided by the interval's length.</param>
internal sealed record Unit(Quantity Quantity, double Factor = 1, bool IsEnergy = false)
{
    public static IReadOnlyDictionary<string, Unit> ByName { get; } = new Dictionary<string, Unit>
    {
        ["W"] = new(Quantity.Power, 1e-3),
        ["kW"] = new(Quantity.Power),
        ["MW"] = new(Quantity.Power, 1e3),
        ["GW"] = new(Quantity.Power, 1e6),
        ["Wh"] = new(Quantity.Power, 1e-3, IsEnergy: true),
        ["kWh"] = new(Quantity.Power, 1, IsEnergy: true),
        ["MWh"] = new(Quantity.Power, 1e3, IsEnergy: true),
        ["GWh"] = new(Quantity.Power, 1e6, IsEnergy: true),
        ["°C"] = new(Quantity.Temperature),
        ["degC"] = new(Quantity.Temperature),
        ["C"] = new(Quantity.Temperature),
        ["none"] = new(Quantity.Ratio),
    };
}
