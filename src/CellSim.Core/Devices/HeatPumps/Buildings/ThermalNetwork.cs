namespace CellSim.Core.Devices.HeatPumps.Buildings;

/// <summary>Where a heating system's heat enters a building.</summary>
internal enum Emitter
{
    /// <summary>Half warms the air, and half is radiated like the internal gains.</summary>
    Radiator,

    /// <summary>All goes into the mass.</summary>
    Floor,

    /// <summary>All warms the air.</summary>
    Air,
}

/// <summary>A building's heat losses in kW/K, by the node from which they leave.</summary>
/// <param name="Ventilation">From the air.</param>
/// <param name="Windows">From the inner surfaces, through windows and doors.</param>
/// <param name="Opaque">From the mass, through walls, roof and floor.</param>
internal readonly record struct HeatLosses(double Ventilation, double Windows, double Opaque)
{
    public double Total => Ventilation + Windows + Opaque;

    public HeatLosses Times(double factor) => new(factor * Ventilation, factor * Windows, factor * Opaque);
}

/// <summary>
/// The five resistances and one capacity of ISO 13790, annex C. Only the mass stores heat. The air and the inner surfaces follow
/// it, the weather and the heating at once.
/// </summary>
/// <param name="Losses">To the outdoor air.</param>
/// <param name="FloorAreaM2">The heated floor area, from which the inner surfaces are estimated.</param>
/// <param name="CapacityKwhPerK">Of the mass.</param>
/// <param name="Emitter">Where the heat enters.</param>
internal sealed record ThermalNetwork(HeatLosses Losses, double FloorAreaM2, double CapacityKwhPerK, Emitter Emitter)
{
    private const double SurfacePerFloorArea = 4.5;
    private const double MassToSurfaceKwPerM2K = 0.0091;

    /// <summary>The surface of the mass, over the floor area.</summary>
    public double MassAreaFactor { get; init; } = 2.5;

    public double AirToSurfaceKwPerM2K { get; init; } = 0.00345;

    /// <summary>The air's weight in the indoor temperature. The standard's operative temperature has 0.3.</summary>
    public double AirWeight { get; init; } = 0.3;

    /// <summary>The heat that keeps the indoor temperature 1 K above the outdoor one for good.</summary>
    public double SteadyKwPerK
    {
        get
        {
            (Response mass, Response heat) = (Respond(massC: 1), Respond(heatKw: 1));
            return 1 / (heat.IndoorC - (mass.IndoorC * heat.IntoMassKw / mass.IntoMassKw));
        }
    }

    /// <summary>
    /// The same building with all its losses scaled, so that <see cref="SteadyKwPerK"/> is their present total.
    /// </summary>
    public ThermalNetwork Calibrated()
    {
        (double low, double high) = (0.1, 100);
        for (int pass = 0; pass < 60; pass++)
        {
            double middle = (low + high) / 2;
            (low, high) = (this with { Losses = Losses.Times(middle) }).SteadyKwPerK < Losses.Total
                ? (middle, high)
                : (low, middle);
        }

        return this with { Losses = Losses.Times(high) };
    }

    /// <summary>The exact solution for a step in which weather, gains and heat are constant.</summary>
    public RoomResponse Over(double stepHours)
    {
        (Response mass, Response heat) = (Respond(massC: 1), Respond(heatKw: 1));
        double timeConstantHours = CapacityKwhPerK / -mass.IntoMassKw, retention = Math.Exp(-stepHours / timeConstantHours);
        double keptHours = timeConstantHours * (1 - retention), kelvinPerKwh = mass.IndoorC / CapacityKwhPerK;
        Influence Of(Response response) => new(keptHours * response.IntoMassKw, response.IndoorC);
        return new RoomResponse(retention, keptHours * heat.IntoMassKw, heat.IndoorC / kelvinPerKwh, kelvinPerKwh)
        {
            Outdoor = Of(Respond(outdoorC: 1)),
            InternalGains = Of(Respond(internalKw: 1)),
            Sun = Of(Respond(sunKw: 1)),
        };
    }

    /// <summary>Balances the air and the surfaces. The result is linear in each argument.</summary>
    private Response Respond(double massC = 0, double outdoorC = 0, double internalKw = 0, double sunKw = 0, double heatKw = 0)
    {
        double surfaceM2 = SurfacePerFloorArea * FloorAreaM2, massShare = MassAreaFactor / SurfacePerFloorArea;
        double airToSurface = AirToSurfaceKwPerM2K * surfaceM2;
        double massToSurface = MassToSurfaceKwPerM2K * MassAreaFactor * FloorAreaM2;
        (double convectedKw, double radiatedKw, double embeddedKw) = Emitter switch
        {
            Emitter.Radiator => (heatKw / 2, heatKw / 2, 0.0),
            Emitter.Floor => (0, 0, heatKw),
            _ => (heatKw, 0, 0),
        };

        // Some of the gains' radiation leaves through the windows again. The heat loss coefficient covers that for the heating.
        double gainsKw = (internalKw / 2) + sunKw;
        double escapingShare = Math.Min(1 - massShare, Losses.Windows / (MassToSurfaceKwPerM2K * surfaceM2));
        double toAirKw = convectedKw + (internalKw / 2) + (Losses.Ventilation * outdoorC);
        double toSurfaceKw = ((1 - massShare) * (radiatedKw + gainsKw)) - (escapingShare * gainsKw)
            + (Losses.Windows * outdoorC) + (massToSurface * massC);
        double airLinks = Losses.Ventilation + airToSurface, surfaceLinks = airToSurface + Losses.Windows + massToSurface;
        double surfaceC = ((airLinks * toSurfaceKw) + (airToSurface * toAirKw))
            / ((airLinks * surfaceLinks) - (airToSurface * airToSurface));
        double airC = (toAirKw + (airToSurface * surfaceC)) / airLinks;
        return new Response(
            embeddedKw + (massShare * (radiatedKw + gainsKw)) + (massToSurface * (surfaceC - massC))
                + (Losses.Opaque * (outdoorC - massC)),
            double.Lerp(surfaceC, airC, AirWeight));
    }

    private readonly record struct Response(double IntoMassKw, double IndoorC);
}
