using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Schedules;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>A home behind one meter.</summary>
/// <param name="District">The name of its district.</param>
/// <param name="Name">Unique in its district.</param>
/// <param name="LoadKw">Consumption that can't be moved.</param>
/// <param name="PvKw">Generation that can't be curtailed.</param>
/// <param name="Devices">In the order in which they plan: a battery follows all that comes before it.</param>
internal sealed record HouseholdSpec(
    string District, string Name, Profile? LoadKw, Profile? PvKw, IReadOnlyList<DeviceSpec> Devices)
{
    /// <summary>Its node in the district's grid; null if that has none.</summary>
    public int? Node { get; init; }

    /// <summary>Of the load, inductive.</summary>
    public double LoadPowerFactor { get; init; } = 1;

    public Phase LoadPhase { get; init; }

    /// <summary>Of the PV that is no device.</summary>
    public Terminal PvTerminal { get; init; }

    /// <summary>
    /// Where another program overwrites the load and PV: the scenario's own series, which are then the forecast.
    /// </summary>
    public (Profile? LoadKw, Profile? PvKw)? Forecast { get; init; }

    /// <summary>What its devices on price are planned from. Null if it has none, or they have their schedules.</summary>
    public ScheduledHome? OnPrice { get; init; }

    public string FullName => $"{District}/{Name}";

    /// <summary>The rated power of its flexible devices.</summary>
    public double FlexibleKw => Devices.Sum(device => Math.Max(device.Box.MaxKw, -device.Box.MinKw));

    /// <summary>What its PV generates when left alone, curtailable or not.</summary>
    public Profile? AnyPvKw => PvKw ?? Devices.Select(device => device.PvOutputKw).FirstOrDefault(output => output is not null);

    /// <summary>Its load, PV and devices that use one phase only, each by its key in a scenario.</summary>
    public IEnumerable<(string Key, Phase Phase)> SinglePhases => Devices
        .Select(device => (device.Kind.Key, device.Terminal.Phase))
        .Prepend(("pv", PvTerminal.Phase))
        .Prepend(("load", LoadPhase))
        .Where(each => each.Item2 != Phase.All);

    /// <summary>The same home with its devices on price following a schedule.</summary>
    public HouseholdSpec Following(HomeSchedule schedule) => this with { Devices = schedule.HandTo(Devices), OnPrice = null };

    public string NameOf(DeviceSpec device) => $"{FullName}/{device.Kind.Key}";

    /// <summary>The state of one of its devices at the start of a run.</summary>
    public (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceSpec device, RunRules rules) =>
        device.Build(ContextOf(device, rules));

    public DeviceContext ContextOf(DeviceSpec device, RunRules rules) => new(NameOf(device), rules, DeviceKinds.Results);
}
