using CellSim.Core.Devices.HeatPumps.Buildings;

namespace CellSim.Input.Devices.HeatPumps;

/// <summary>A kind of house, with all its figures per m² of heated floor area.</summary>
/// <param name="LossesWPerM2K">Its heat losses, here in W/K.</param>
/// <param name="WindowsPerM2">The area of its windows toward north, east, south and west.</param>
/// <param name="Transmittance">The share of the sun's heat that passes the glass.</param>
internal sealed record BuildingClass(HeatLosses LossesWPerM2K, double[] WindowsPerM2, double Transmittance)
{
    /// <summary>TABULA's convention for all German houses.</summary>
    public const double CapacityKwhPerM2K = 0.045;

    public const double InternalGainsWPerM2 = 3;

    /// <summary>What shade, frames and slanting light leave of the sun, by TABULA: 0.6 × 0.7 × 0.9.</summary>
    public const double UnshadedShare = 0.378;

    /// <summary>For a building that is given by its heat loss, which is shared out in these proportions.</summary>
    public static BuildingClass Usual { get; } = new(new(0.25, 0.25, 0.5), [0.03, 0.04, 0.09, 0.04], 0.6);

    /// <summary>
    /// The German example houses as built, single-family (SFH) and terraced (TH). From the IEE projects TABULA and EPISCOPE
    /// (www.episcope.eu), variants DE.N.*.Gen.ReEx.001.001. Roof windows are left out.
    /// </summary>
    public static IReadOnlyDictionary<string, BuildingClass> Tabula { get; } = new Dictionary<string, BuildingClass>
    {
        ["SFH.01"] = new(new(0.51, 0.396, 3.903), [0.015, 0.036, 0.044, 0.036], 0.75),
        ["SFH.02"] = new(new(0.51, 0.483, 3.637), [0.01, 0.054, 0.039, 0.054], 0.75),
        ["SFH.03"] = new(new(0.51, 0.504, 2.711), [0.04, 0.03, 0.073, 0.03], 0.75),
        ["SFH.04"] = new(new(0.51, 0.518, 3.671), [0.03, 0.029, 0.077, 0.029], 0.75),
        ["SFH.05"] = new(new(0.51, 0.678, 3.411), [0.034, 0.047, 0.052, 0.073], 0.75),
        ["SFH.06"] = new(new(0.51, 0.588, 2.258), [0.044, 0.029, 0.096, 0.029], 0.75),
        ["SFH.07"] = new(new(0.51, 0.566, 1.123), [0.017, 0.04, 0.028, 0.04], 0.75),
        ["SFH.08"] = new(new(0.51, 0.672, 1.453), [0.014, 0.049, 0.085, 0.049], 0.75),
        ["SFH.09"] = new(new(0.51, 0.539, 0.78), [0.041, 0.03, 0.166, 0.03], 0.6),
        ["SFH.10"] = new(new(0.425, 0.298, 0.608), [0.021, 0.027, 0.118, 0.027], 0.6),
        ["SFH.11"] = new(new(0.51, 0.317, 0.72), [0.02, 0.014, 0.121, 0.07], 0.6),
        ["SFH.12"] = new(new(0.51, 0.265, 0.497), [0.02, 0.014, 0.121, 0.07], 0.5),
        ["TH.02"] = new(new(0.51, 0.572, 2.3), [0.105, 0, 0.083, 0], 0.75),
        ["TH.03"] = new(new(0.51, 0.587, 1.594), [0.07, 0, 0.12, 0], 0.75),
        ["TH.04"] = new(new(0.51, 0.914, 2.011), [0.141, 0, 0.171, 0], 0.75),
        ["TH.05"] = new(new(0.51, 0.374, 0.953), [0.046, 0, 0.069, 0], 0.75),
        ["TH.06"] = new(new(0.51, 0.672, 1.205), [0, 0.11, 0, 0.11], 0.75),
        ["TH.07"] = new(new(0.51, 0.579, 1.296), [0.077, 0, 0.11, 0], 0.75),
        ["TH.08"] = new(new(0.51, 0.458, 0.705), [0, 0.073, 0, 0.073], 0.75),
        ["TH.09"] = new(new(0.51, 0.274, 0.471), [0.028, 0, 0.122, 0], 0.6),
        ["TH.10"] = new(new(0.425, 0.337, 0.462), [0.021, 0.043, 0.131, 0.043], 0.6),
        ["TH.11"] = new(new(0.51, 0.211, 0.479), [0.085, 0, 0.045, 0], 0.6),
        ["TH.12"] = new(new(0.51, 0.176, 0.315), [0.085, 0, 0.045, 0], 0.5),
    };
}
