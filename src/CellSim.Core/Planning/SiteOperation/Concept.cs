using CellSim.Core.Devices.HeatPumps;

namespace CellSim.Core.Planning.SiteOperation;

/// <summary>A set of units that supplies a site. One that is left out has a size of zero, or for the CHP is null.</summary>
internal sealed record Concept(
    string Name, Chp? Chp, Boiler Boiler, Cooler Cooler, Chiller Chiller, ThermalStore HeatStorage, ThermalStore ColdStorage)
{
    public bool HasStorage => HeatStorage.CapacityKwh + ColdStorage.CapacityKwh > 0;

    /// <summary>A bound on the electric power of all units together, in either direction.</summary>
    public double MostKw(int step) =>
        (Chp?.ElectricKw ?? 0) + (Cooler.HeatKw * Cooler.KwPerKw) + (Chiller.CoolingKw / Chiller.Cop.At(step));
}

/// <summary>A combined heat and power unit.</summary>
/// <param name="ElectricKw">At full load; above zero.</param>
/// <param name="HeatKw">At full load.</param>
/// <param name="MinPartLoad">The least share at which it runs; 1 for on or off.</param>
/// <param name="Efficiency">Electricity over gas at full load.</param>
/// <param name="PartLoadEfficiency">The same at the least share.</param>
internal sealed record Chp(double ElectricKw, double HeatKw, double MinPartLoad, double Efficiency, double PartLoadEfficiency)
{
    /// <summary>Where the line of gas over power, through both efficiencies, meets zero power.</summary>
    public double IdleGasKw =>
        MinPartLoad < 1 ? ElectricKw * MinPartLoad / (1 - MinPartLoad) * ((1 / PartLoadEfficiency) - (1 / Efficiency)) : 0;

    /// <summary>That line's slope.</summary>
    public double GasPerKw => (1 / Efficiency) - (IdleGasKw / ElectricKw);
}

internal sealed record Boiler(double HeatKw, double Efficiency, double MinPartLoad);

/// <summary>An emergency cooler for the CHP's heat.</summary>
/// <param name="HeatKw">The most that it rejects.</param>
/// <param name="KwPerKw">Electricity for its fans, over rejected heat.</param>
internal sealed record Cooler(double HeatKw, double KwPerKw);

internal sealed record Chiller(double CoolingKw, CopModel Cop, double MinPartLoad);

internal sealed record ThermalStore(double CapacityKwh, double LossPerHour, double StartSoc);
