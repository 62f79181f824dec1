using System.Globalization;
using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Simulation;
using CellSim.Input.Devices.HeatPumps;
using CellSim.Input.Scenarios;
using CellSim.Tests.Support;
using Xunit.Abstractions;

namespace CellSim.Tests.Buildings;

/// <summary>
/// Sets the building model beside its own equations, ASHRAE 140 and TABULA, and prints docs/buildings.md's figures.
/// </summary>
public sealed class BuildingReferenceTests(ITestOutputHelper output) : IDisposable
{
    private const string Weather = "data/buildings/ashrae140/USA_CO_Denver.Intl.AP.725650_TMY3.epw";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>The standard's three nodes are relaxed and stepped by the second, and their losses are added up.</summary>
    [Theory]
    [InlineData(0.0, 0.0, 1.0)]
    [InlineData(0.5, 0.5, 0.0)]
    [InlineData(1.0, 0.0, 0.0)]
    public void A_step_equals_the_network_in_small_steps_and_closes_its_energy_balance(
        double convected, double radiated, double embedded)
    {
        const double Heat = 3, Internal = 0.4, Sun = 1.5, Outdoor = -4, Capacity = 5, Ventilation = 0.06, Windows = 0.05, Opaque =
            0.12;
        const double AirToSurface = 0.00345 * 450, MassToSurface = 0.0091 * 250, MassShare = 2.5 / 4.5, Hours = 2, Tick =
            1.0 / 3600;
        double gains = (Internal / 2) + Sun, escapingKw = gains * Windows / (0.0091 * 450);
        (double massC, double airC, double surfaceC, double lostKwh) = (20, 20, 20, 0);
        for (int tick = 0; tick <= Hours / Tick; tick++)
        {
            for (int pass = 0; pass < 40; pass++)
            {
                airC = ((convected * Heat) + (Internal / 2) + (Ventilation * Outdoor) + (AirToSurface * surfaceC)) / (
                    Ventilation + AirToSurface);
                surfaceC = (((1 - MassShare) * (gains + (radiated * Heat))) - escapingKw + (AirToSurface * airC)
                    + (Windows * Outdoor)
                    + (MassToSurface * massC)) / (AirToSurface + Windows + MassToSurface);
            }

            double hours = tick < Hours / Tick ? Tick : 0, opaqueKw = Opaque * (massC - Outdoor);
            lostKwh += hours * ((Ventilation * (airC - Outdoor)) + (Windows * (surfaceC - Outdoor)) + opaqueKw + escapingKw);
            massC += hours / Capacity
                * ((embedded * Heat) + (MassShare * (gains + (radiated * Heat)))
                    + (MassToSurface * (surfaceC - massC)) - opaqueKw);
        }

        Emitter emitter = embedded > 0 ? Emitter.Floor : radiated > 0 ? Emitter.Radiator : Emitter.Air;
        RoomResponse room = new ThermalNetwork(new HeatLosses(Ventilation, Windows, Opaque), 100, Capacity, emitter).Over(Hours);
        (double massKwh, double indoorC) = Step(room, 20 * Capacity, room.In(Outdoor, Internal, Sun), Heat);

        Assert.Equal((0.3 * airC) + (0.7 * surfaceC), indoorC, 1e-5);
        Assert.Equal(Hours * (Heat + Internal + Sun), massKwh - (20 * Capacity) + lostKwh, 1e-4);
    }

    [SkippableTheory]
    [InlineData("600", 42_167, 2.95, 3.75, 4.98)]
    [InlineData("900", 307_750, 2.43, 1.04, 2.28)]
    public void The_ashrae_140_cases_need_the_accepted_heat(
        string name, double joulesPerM2K, double massAreaFactor, double leastMwh, double mostMwh)
    {
        // The standard's thermostat senses the air and heats it. Slanting light loses a tenth, by ISO 13790.
        BuildingSpec denver = Read(
            Weather, "60min", "-07:00", "{ tabula: SFH.01, floor_area_m2: 48, outdoor: air, irradiance: sun, diffuse: sky, "
            + $"windows_m2: {{ south: 12 }}, solar_share: {0.769 * 0.9} }}").Building!;
        double opaque = 0.001 * ((0.53 * 63.6) + (0.33 * 48) + (0.038 * 48));
        var losses = new HeatLosses(
            0.414 * 129.6 * 1.206 / 3600, 0.0031 * 12, 1 / ((1 / opaque) - (1 / (0.0091 * massAreaFactor * 48))));
        var network = new ThermalNetwork(losses, 48, 48 * joulesPerM2K / 3.6e6, Emitter.Air)
        {
            MassAreaFactor = massAreaFactor,
            AirToSurfaceKwPerM2K = 0.0021,
            AirWeight = 1,
        };

        (double[] heatKw, _) = Hours(network, denver, isControlled: true);
        (_, double[] freeC) = Hours(network, denver, isControlled: false);

        double heatingMwh = heatKw.Sum(kw => Math.Max(0, kw)) / 1000;
        output.WriteLine($"{name}: heating {heatingMwh:0.00}, cooling {heatKw.Sum(kw => Math.Max(0, -kw)) / 1000:0.00} MWh; "
            + $"free-floating {freeC.Min():0.0} to {freeC.Max():0.0}, mean {freeC.Average():0.0} °C");
        Compare($"CASE {name}FF, FEB 1", freeC);
        Compare($"CASE {name} FEB 1", heatKw);
        BuildingSpec sunnier = denver with { SunKw = [.. denver.SunKw.Select(sun => sun with { Scale = sun.Scale / 0.9 })] };
        Compare($"CASE {name}FF, FEB 1", Hours(network, sunnier, isControlled: false).AirC, " with all of the glass's sun");
        Assert.InRange(heatingMwh, leastMwh, mostMwh);
    }

    [SkippableFact]
    public void The_single_family_classes_need_about_tabulas_heat_before_its_reduction()
    {
        var tabula = new Table(ReferenceData.PathOf("data/buildings/tabula/episcope.csv"));
        foreach (string name in BuildingClass.Tabula.Keys.Where(key => key.StartsWith("SFH", StringComparison.Ordinal)))
        {
            int row = Array.IndexOf(tabula.Texts("Code_BuildingVariant"), $"DE.N.{name}.Gen.ReEx.001.001");
            double Of(string column) => double.Parse(tabula.Texts(column)[row], CultureInfo.InvariantCulture);
            HeatingSystemSpec house = Read(
                "data/weather/DEU_NW_Aachen.105010_TMYx.epw", "60min", "+01:00",
                $"{{ tabula: {name}, floor_area_m2: {Of("A_C_Ref")}, outdoor: air, irradiance: sun, diffuse: sky, set_c: 20 }}");
            RunRules rules = Specs.Rules(Specs.Time(8760, horizonSteps: 1));
            double kwhPerM2 = HomeBaseline.Of(Specs.Home("d", "h", house), rules).Devices[0].PowerKw.Sum() / Of("A_C_Ref");

            // TABULA lowers its losses for night setback and unheated rooms. Here the whole house is at 20 °C all year.
            double unreduced = Of("q_h_nd") + (Of("q_ht") * ((1 / Of("F_red_temp")) - 1));
            output.WriteLine($"{name}: {kwhPerM2:0}, q_h_nd {Of("q_h_nd"):0}, without the reduction {unreduced:0}; "
                + $"degree days {house.Building!.OutdoorC.Values.Sum(celsius => Math.Max(0, 20 - celsius)) / 24:0}");
            Assert.Equal(Of("h_Transmission")
                + Of("h_Ventilation"), 1000 * house.Building.Network.SteadyKwPerK / Of("A_C_Ref"), 2e-3);
            Assert.InRange(kwhPerM2 / unreduced, 0.8, 1.2);
        }
    }

    private static (double MassKwh, double IndoorC) Step(RoomResponse room, double massKwh, Surroundings around, double heatKw)
    {
        massKwh = (room.Retention * massKwh) + around.DriftKwh + (room.GainHours * heatKw);
        return (massKwh, around.FreeC + (room.KelvinPerKwh * (massKwh + (room.DirectHours * heatKw))));
    }

    /// <summary>
    /// Hourly means of the second of two years, with ideal heating to 20 °C and cooling to 27 °C, or with neither.
    /// </summary>
    private static (double[] HeatKw, double[] AirC) Hours(ThermalNetwork network, BuildingSpec site, bool isControlled)
    {
        const int Parts = 12;
        RoomResponse room = network.Over(1.0 / Parts);
        (double[] heatKw, double[] airC, double massKwh) = (new double[8760], new double[8760], 20 * network.CapacityKwhPerK);
        for (int part = -8760 * Parts; part < 8760 * Parts; part++)
        {
            int hour = (part + (8760 * Parts)) / Parts % 8760;
            Surroundings around = room.In(site.OutdoorC[hour], 0.2, site.SunKwIn(hour));
            double freeC = Step(room, massKwh, around, 0).IndoorC, kelvinPerKw = Step(room, massKwh, around, 1).IndoorC - freeC;
            double kw = isControlled ? (Math.Clamp(freeC, 20, 27) - freeC) / kelvinPerKw : 0;
            (massKwh, double celsius) = Step(room, massKwh, around, kw);
            (heatKw[hour], airC[hour]) = part < 0 ? (0, 0) : (heatKw[hour] + (kw / Parts), airC[hour] + (celsius / Parts));
        }

        return (heatKw, airC);
    }

    private void Compare(string title, double[] hours, string variant = "")
    {
        string[] lines = File.ReadAllLines(ReferenceData.PathOf("data/buildings/ashrae140/ASHRAE140_data.dat"));
        int first = Array.FindIndex(lines, line => line.Contains(title, StringComparison.Ordinal)) + 2;
        foreach ((int hour, string line) in lines[first..(first + 24)].Index())
        {
            double[] programs = [.. line.Split(',').Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            output.WriteLine($"{title}{variant};{hour + 1};{hours[(31 * 24) + hour]:0.00};{programs.Min()};{programs.Max()}");
        }
    }

    /// <summary>A building under a year of a weather file, with an ample heat pump whose COP is 1.</summary>
    private HeatingSystemSpec Read(string weather, string step, string zone, string building)
    {
        string Series(string column) => $"{{ file: \"{ReferenceData.PathOf(weather)}\", column: {column} }}";
        string yaml = $$"""
            format: 2
            time: { start: 2025-01-01, end: 2026-01-01, step: {{step}}, zone: "{{zone}}" }
            series: { air: {{Series("temperature")}}, sun: {{Series("global_irradiance")}},
                sky: {{Series("diffuse_irradiance")}} }
            districts: [{ name: d, households: [{ name: h, building: {{building}}, heat_pump: { electric_kw: 100, cop: 1 } }] }]
            """;
        return (HeatingSystemSpec)ScenarioReader.Read(
            _scratch.Write("year.yaml", yaml), []).Portfolio.Households.Single().Devices[0];
    }
}
