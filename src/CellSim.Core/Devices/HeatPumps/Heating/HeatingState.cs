namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>The heat flows of a heating system in one step.</summary>
/// <param name="RoomKw">From the emitters into the building.</param>
/// <param name="SpaceKw">From the heat pump to the space heating. What the room does not take goes into the buffer.</param>
/// <param name="WaterKw">From the heat pump into the hot-water tank.</param>
internal readonly record struct Heats(double RoomKw, double SpaceKw, double WaterKw)
{
    public static Heats Layout(Archive archive, Heats heats) => new(
        archive.Number("room_kw", heats.RoomKw),
        archive.Number("space_kw", heats.SpaceKw),
        archive.Number("water_kw", heats.WaterKw));

    public Heats Plus(in Heats other, double factor) =>
        new(RoomKw + (factor * other.RoomKw), SpaceKw + (factor * other.SpaceKw), WaterKw + (factor * other.WaterKw));
}

/// <summary>The energy in the three stores of a heating system. A store that it lacks holds nothing.</summary>
/// <param name="MassKwh">In the building's mass, counted from 0 °C.</param>
/// <param name="BufferKwh">In the buffer tank, counted from its return temperature.</param>
/// <param name="WaterKwh">In the hot-water tank, counted from the cold water.</param>
internal readonly record struct HeatLevels(double MassKwh, double BufferKwh, double WaterKwh)
{
    /// <summary>Demand that an empty hot-water tank leaves unmet shows as a level below zero. This drops it.</summary>
    public HeatLevels Held => this with { WaterKwh = double.MaxNative(0, WaterKwh) };

    public static HeatLevels Layout(Archive archive, HeatLevels levels) => new(
        archive.Number("mass_kwh", levels.MassKwh),
        archive.Number("buffer_kwh", levels.BufferKwh),
        archive.Number("water_kwh", levels.WaterKwh));

    public HeatLevels Plus(in HeatLevels other) =>
        new(MassKwh + other.MassKwh, BufferKwh + other.BufferKwh, WaterKwh + other.WaterKwh);

    public HeatLevels Minus(in HeatLevels other) =>
        new(MassKwh - other.MassKwh, BufferKwh - other.BufferKwh, WaterKwh - other.WaterKwh);
}

/// <summary>Whether the thermostats of the two tanks call for heat.</summary>
internal readonly record struct TankSwitches(bool Buffer, bool Water)
{
    public static TankSwitches Layout(Archive archive, TankSwitches switches) =>
        new(archive.Flag("buffer_on", switches.Buffer), archive.Flag("water_on", switches.Water));
}

/// <summary>What a heating system meets in one step, whatever it does.</summary>
internal struct HeatingConditions
{
    /// <summary>What weather and gains add to the mass.</summary>
    public double DriftKwh;

    /// <summary>The felt energy of <see cref="Buildings.RoomResponse"/> at the set point.</summary>
    public double SetKwh;

    /// <summary>The same at the lower end of the comfort band.</summary>
    public double ColdestKwh;

    /// <summary>The same at its upper end.</summary>
    public double WarmestKwh;

    /// <summary>The heat in the hot water that is drawn.</summary>
    public double DrawKw;

    /// <summary>What the compressor lacks of the heat that would hold the set point for good.</summary>
    public double LackingKw;

    /// <summary>The compressor at the heating's flow temperature.</summary>
    public Duty Space;

    /// <summary>The compressor at the hot water's flow temperature.</summary>
    public Duty Water;
}

/// <summary>An operating point with its inverses, which spare the projections their divisions.</summary>
internal readonly struct Duty(OperatingPoint point)
{
    /// <summary>A compressor of no size still gets this much, so that shares of it can be worked out.</summary>
    private const double LeastKw = 1e-12;

    public double HeatKw { get; } = Math.Max(point.HeatKw, LeastKw);

    public double Cop { get; } = point.Cop;

    /// <summary>The share of the step that the compressor needs for a kW of heat.</summary>
    public double SharePerKw { get; } = 1 / Math.Max(point.HeatKw, LeastKw);

    public double PowerPerHeat { get; } = 1 / point.Cop;
}

/// <summary>Where the stores of a heating system may end a step.</summary>
internal struct HeatLimits
{
    public HeatLevels Least;
    public HeatLevels Most;

    /// <summary>The limits of the room's temperature, as felt energy.</summary>
    public double LeastFeltKwh;
    public double MostFeltKwh;
}

/// <summary>The electricity for a step's heats.</summary>
/// <param name="SpaceKw">Compressor and rod, for space heating.</param>
/// <param name="WaterKw">Compressor and rod, for hot water.</param>
/// <param name="RodKw">The rod's part of both.</param>
/// <param name="SpareShare">The share of the step in which the compressor rests.</param>
internal readonly record struct HeatingPower(double SpaceKw, double WaterKw, double RodKw, double SpareShare)
{
    public double TotalKw => SpaceKw + WaterKw;
}
