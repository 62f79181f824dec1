using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.External;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Results;

namespace CellSim.Core.Equipment;

/// <summary>The register of all kinds of device.</summary>
internal static class DeviceKinds
{
    /// <summary>
    /// In the order in which a home plans them. The battery comes after all that its self-consumption follows.
    /// </summary>
    public static IReadOnlyList<DeviceKind> All { get; } =
    [
        CurtailablePvSpec.Declaration,
        HeatPumpSpec.Declaration,
        HeatingSystemSpec.Declaration,
        WaterHeaterSpec.Declaration,
        CarSpec.Declaration,
        BatterySpec.Declaration,
        ExternalSpec.Declaration,
    ];

    /// <summary>The results of the closed loop and of all these kinds.</summary>
    public static ResultSlots Results { get; } = new(All.SelectMany(kind => kind.ResultsAndBaselines).Distinct());

    public static IReadOnlyList<ResultQuotient> Quotients { get; } =
        [.. All.SelectMany(kind => kind.Quotients).Distinct().SelectMany(quotient => quotient.AndBaseline)];
}
