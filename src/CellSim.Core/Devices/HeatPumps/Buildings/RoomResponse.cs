namespace CellSim.Core.Devices.HeatPumps.Buildings;

/// <summary>What one unit of a step's weather or gains adds to the mass's heat, and at once to the indoor temperature.</summary>
internal readonly record struct Influence(double MassKwh, double IndoorC);

/// <summary>What a step's weather and gains do to a building.</summary>
/// <param name="DriftKwh">What they add to the heat in the mass.</param>
/// <param name="FreeC">What they add to the indoor temperature directly.</param>
internal readonly record struct Surroundings(double DriftKwh, double FreeC);

/// <summary>
/// A building over one step. A heat Q takes the mass's energy E, counted from 0 °C, to
/// <c>E' = Retention · E + DriftKwh + GainHours · Q</c>. The indoor temperature at the end of the step is
/// <c>FreeC + KelvinPerKwh · (E' + DirectHours · Q)</c>, and that bracket is called the felt energy.
/// </summary>
/// <param name="Retention">The share of the mass's energy that outlasts the step.</param>
/// <param name="GainHours">The energy that the mass has gained at the end of the step, per kW of heat.</param>
/// <param name="DirectHours">How much warmer the room is than its mass while the heat is on. Zero for floor heating.</param>
/// <param name="KelvinPerKwh">The indoor temperature's rise with the mass's energy.</param>
internal readonly record struct RoomResponse(double Retention, double GainHours, double DirectHours, double KelvinPerKwh)
{
    /// <summary>Per °C.</summary>
    public Influence Outdoor { get; init; }

    /// <summary>Per kW.</summary>
    public Influence InternalGains { get; init; }

    /// <summary>Per kW that comes through the windows.</summary>
    public Influence Sun { get; init; }

    public Surroundings In(double outdoorC, double internalKw, double sunKw) => new(
        (Outdoor.MassKwh * outdoorC) + (InternalGains.MassKwh * internalKw) + (Sun.MassKwh * sunKw),
        (Outdoor.IndoorC * outdoorC) + (InternalGains.IndoorC * internalKw) + (Sun.IndoorC * sunKw));

    /// <summary>The felt energy at which the room has a temperature.</summary>
    public double FeltKwh(double indoorC, in Surroundings around) => (indoorC - around.FreeC) / KelvinPerKwh;

    /// <summary>The heat that would hold a felt energy for good. It is negative if the gains alone exceed the losses.</summary>
    public double SteadyKw(double feltKwh, double driftKwh) =>
        ((feltKwh * (1 - Retention)) - driftKwh) / (GainHours + (DirectHours * (1 - Retention)));
}
