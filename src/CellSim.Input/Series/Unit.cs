using CellSim.Core.Devices.Storage;

namespace CellSim.Input.Series;

/// <summary>What a series measures. Each quantity has one unit inside CellSim.</summary>
internal enum Quantity
{
    /// <summary>In kW.</summary>
    Power,

    /// <summary>In °C.</summary>
    Temperature,

    /// <summary>A plain number, such as a COP.</summary>
    Ratio,

    /// <summary>In EUR/MWh.</summary>
    Price,

    /// <summary>In W/m².</summary>
    Irradiance,

    /// <summary>A share from 0 to 1. Unlike the others, it is the level at the start of a step, not the step's mean.</summary>
    StateOfCharge,

    /// <summary>In g/kWh.</summary>
    EmissionFactor,
}

/// <summary>The unit of a column.</summary>
/// <param name="Name">As users write it.</param>
/// <param name="Quantity">What it becomes.</param>
/// <param name="Factor">To the quantity's own unit, or to that times an hour for energy.</param>
/// <param name="IsEnergy">
/// An amount per interval, such as energy or a capacity's price, which is divided by the interval's length.
/// </param>
/// <param name="Offset">Added after the factor.</param>
internal sealed record Unit(string Name, Quantity Quantity, double Factor = 1, bool IsEnergy = false, double Offset = 0)
{
    public static Unit None { get; } = new("none", Quantity.Ratio);

    /// <summary>Each interval's share of a year's energy. The factor is the user's to give.</summary>
    public static Unit ShareOfYear { get; } = new("share-of-year", Quantity.Power, IsEnergy: true);

    public static IReadOnlyDictionary<string, Unit> ByName { get; } = new Unit[]
    {
        new("kW", Quantity.Power),
        new("W", Quantity.Power, 1e-3),
        new("MW", Quantity.Power, 1e3),
        new("GW", Quantity.Power, 1e6),
        new("Wh", Quantity.Power, 1e-3, IsEnergy: true),
        new("kWh", Quantity.Power, 1, IsEnergy: true),
        new("MWh", Quantity.Power, 1e3, IsEnergy: true),
        new("GWh", Quantity.Power, 1e6, IsEnergy: true),
        ShareOfYear,

        new("l/h", Quantity.Power, KwhOfTapWater(volumeL: 1)),
        new("l/min", Quantity.Power, KwhOfTapWater(volumeL: 60)),
        new("l", Quantity.Power, KwhOfTapWater(volumeL: 1), IsEnergy: true),
        new("°C", Quantity.Temperature),
        new("K", Quantity.Temperature, Offset: -273.15),
        new("°F", Quantity.Temperature, 5.0 / 9, Offset: -160.0 / 9),
        new("EUR/MWh", Quantity.Price),
        new("EUR/kWh", Quantity.Price, 1e3),
        new("ct/kWh", Quantity.Price, 10),
        new("EUR/MW/h", Quantity.Price),
        new("EUR/MW", Quantity.Price, IsEnergy: true),
        new("W/m²", Quantity.Irradiance),
        new("kW/m²", Quantity.Irradiance, 1e3),
        new("Wh/m²", Quantity.Irradiance, 1, IsEnergy: true),
        new("kWh/m²", Quantity.Irradiance, 1e3, IsEnergy: true),
        new("J/cm²", Quantity.Irradiance, 1e4 / 3600, IsEnergy: true),
        new("share", Quantity.StateOfCharge),
        new("%", Quantity.StateOfCharge, 0.01),
        new("g/kWh", Quantity.EmissionFactor),
        new("kg/kWh", Quantity.EmissionFactor, 1e3),
        None,
    }.ToDictionary(unit => unit.Name);

    /// <summary>The unit that a quantity has inside CellSim.</summary>
    public static Unit Of(Quantity quantity) =>
        ByName.Values.First(unit => unit is { Factor: 1, IsEnergy: false, Offset: 0 } && unit.Quantity == quantity);

    /// <summary>A quantity in a sentence, with its article.</summary>
    public static string Describe(Quantity quantity) => quantity switch
    {
        Quantity.Irradiance => "an irradiance",
        Quantity.StateOfCharge => "a state of charge",
        Quantity.EmissionFactor => "an emission factor",
        _ => $"a {quantity.ToString().ToLowerInvariant()}",
    };

    /// <summary>In the quantity's own unit.</summary>
    /// <param name="number">In this unit.</param>
    /// <param name="hours">The length of its interval.</param>
    public double Convert(double number, double hours = 1) => (number * (IsEnergy ? Factor / hours : Factor)) + Offset;

    /// <summary>Hot water that is drawn 35 K above the cold water, as in DHWcalc's files.</summary>
    private static double KwhOfTapWater(double volumeL) => HotWaterTank.CapacityKwh(volumeL, spreadK: 35);
}
