using CellSim.Tests.Support;

namespace CellSim.Tests.Buildings;

/// <summary>Scenarios with one building.</summary>
internal static class HeatedHouse
{
    /// <summary>The path of the one home, for <c>--set</c>.</summary>
    public const string Home = "districts.0.households.0";

    /// <summary>Four winter weeks of a house with hot water, on generated series.</summary>
    public const string Yaml = """
        format: 2
        time: { start: 2025-01-06, end: 2025-02-03 }
        series:
          air: { generate: temperature }
          sun: { generate: irradiance }
          tap: { generate: hot_water }
          imbalance: { generate: imbalance }
        requests: { series: imbalance, shared_by_households: 8589000, scale: 10 }
        districts:
          - name: north
            households:
              - name: house
                building: { tabula: SFH.09, floor_area_m2: 140, emitter: floor, outdoor: air, irradiance: sun }
                heat_pump:
                  hplib: air-on-off
                  bivalence_c: -12
                  hot_water: { draw: { series: tap, scale: 2.5 }, tank: { volume_l: 300 } }

        """;

    /// <summary>Two days at 0 °C, with a loss of 200 W/K and 10 kWh/K of mass. The steady heat is 4.2 kW.</summary>
    public const string Steady = """
        format: 2
        time: { start: 2025-01-06, end: 2025-01-08, step: 60min }
        series:
          air: { constant: 0, unit: °C }
          nothing: { constant: 0, unit: kW }
          one: { constant: 1, unit: kW }
        districts:
          - name: north
            households:
              - name: house
                building: { heat_loss_w_per_k: 200, floor_area_m2: 150, capacity_kwh_per_k: 10, emitter: floor, outdoor: air,
                            internal_gains_w: 0, set_c: 21, min_c: 19, max_c: 23 }
                heat_pump: { electric_kw: 4, cop: 3 }

        """;

    /// <summary>
    /// Runs a scenario with its devices traced, into the scratch folder. A key that starts with a dot is the home's.
    /// </summary>
    public static async Task<Table> RunAsync(Scratch scratch, string yaml, params string[] overrides)
    {
        await Tool.SucceedAsync([.. Arguments(scratch, yaml, overrides), "--trace", "*"]);
        return scratch.Csv("trace.csv");
    }

    public static string[] Arguments(Scratch scratch, string yaml, params string[] overrides) =>
    [
        "run", scratch.Write("house.yaml", yaml), "--out", scratch.Root,
        .. overrides.SelectMany(each => new[] { "--set", each.StartsWith('.') ? Home + each : each }),
    ];
}
