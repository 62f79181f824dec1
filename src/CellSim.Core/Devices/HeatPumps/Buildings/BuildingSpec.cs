using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps.Buildings;

/// <summary>The set point and the comfort band, as operative temperatures.</summary>
/// <param name="SetC">What the thermostat holds by day.</param>
/// <param name="MinC">The band's lower end by day.</param>
/// <param name="MaxC">Its upper end.</param>
internal readonly record struct Comfort(double SetC, double MinC, double MaxC)
{
    public Setback Setback { get; init; }
}

/// <summary>Lowers the set point and the band's lower end between two times of the local day. The default is none.</summary>
/// <param name="Kelvin">By how much.</param>
/// <param name="FromMinute">Of the day.</param>
/// <param name="ToMinute">Of the day.</param>
/// <param name="RecoveryMinutes">
/// The band's lower end takes so long to come back, which gives the compressor time to catch up.
/// </param>
internal readonly record struct Setback(double Kelvin, int FromMinute, int ToMinute, double RecoveryMinutes = 0)
{
    private const int MinutesPerDay = 24 * 60;

    /// <summary>How far both are lowered in a step. A step belongs to the night if it starts in it.</summary>
    public (double SetK, double MinK) In(int step, TimeGrid time)
    {
        if (Kelvin == 0)
        {
            return default;
        }

        int sinceEnd = (time.ClockMinuteOf(step) - ToMinute + MinutesPerDay) % MinutesPerDay;
        return sinceEnd >= (FromMinute - ToMinute + MinutesPerDay) % MinutesPerDay
            ? (Kelvin, Kelvin)
            : (0, sinceEnd < RecoveryMinutes ? Kelvin * (1 - (sinceEnd / RecoveryMinutes)) : 0);
    }
}

/// <summary>A heated house as one zone.</summary>
/// <param name="Network">Its losses, mass and emitter.</param>
/// <param name="OutdoorC">The air around it.</param>
/// <param name="InternalGainsKw">From people and appliances.</param>
/// <param name="Comfort">What its people want.</param>
internal sealed record BuildingSpec(ThermalNetwork Network, Profile OutdoorC, double InternalGainsKw, Comfort Comfort)
{
    /// <summary>The sun's heat through the windows of each façade.</summary>
    public IReadOnlyList<Profile> SunKw { get; init; } = [];

    /// <summary>The heat that the mass holds between the ends of the comfort band.</summary>
    public double BandKwh => Network.CapacityKwhPerK * (Comfort.MaxC - Comfort.MinC);

    public double SunKwIn(int step)
    {
        double sunKw = 0;
        for (int facade = 0; facade < SunKw.Count; facade++)
        {
            sunKw += SunKw[facade][step];
        }

        return sunKw;
    }

    public BuildingSpec WithSeries(Func<Profile, SeriesRole, Profile> change) => this with
    {
        OutdoorC = change(OutdoorC, SeriesRole.OutdoorTemperature),
        SunKw = [.. SunKw.Select(facade => change(facade, SeriesRole.Power))],
    };

    /// <summary>
    /// For how long it stays in its band without any heat, from the steady state at its set point, with its internal gains and
    /// no sun. Infinite if it never falls that far.
    /// </summary>
    /// <param name="outdoorC">Constant.</param>
    /// <param name="bufferKwh">Heat that first holds the set point for as long as it lasts.</param>
    public double HoursOff(double outdoorC, double bufferKwh = 0)
    {
        const double Hour = 1;
        RoomResponse room = Network.Over(Hour);
        Surroundings around = room.In(outdoorC, InternalGainsKw, 0);
        double setKwh = room.FeltKwh(Comfort.SetC, around), leastKwh = room.FeltKwh(Comfort.MinC, around);
        double steadyKw = room.SteadyKw(setKwh, around.DriftKwh), finalKwh = around.DriftKwh / (1 - room.Retention);
        if (finalKwh >= leastKwh)
        {
            return double.PositiveInfinity;
        }

        double massKwh = Math.Max(leastKwh, setKwh - (room.DirectHours * steadyKw));
        return (bufferKwh / steadyKw) + (Math.Log((leastKwh - finalKwh) / (massKwh - finalKwh)) / Math.Log(room.Retention));
    }
}
