using CellSim.Tests.Support;

namespace CellSim.Tests.Reporting;

/// <summary>A small case for each kind of report.</summary>
internal static class ReportCases
{
    /// <summary>Ten days, with names that would be markup if they were not escaped.</summary>
    private const string Scenario = """
        format: 1
        time: { start: 2025-01-01, end: 2025-01-11, step: 15min, horizon: 2h, zone: UTC }
        series:
          ask: { generate: imbalance }
          load: { generate: load }
          pv: { generate: pv }
          residual: { generate: residual_load }
        requests: { series: ask, shared_by_households: 8589000, scale: 10 }
        residual_load: { series: residual }
        districts:
          - name: <script>
            grid: { generate: { transformer: { rated_kva: 100 }, feeders: 2 } }
            households:
              - name: <script>
                load: &load { series: load, scale: 3 }
                pv: { series: pv, scale: 5, curtailable: true }
                battery: &battery { capacity_kwh: 10, power_kw: 4 }
          - name: <b>south
            households: [{ name: <i>home, count: 11, load: *load, battery: { <<: *battery, capacity_kwh: 1 } }]
        """;

    private const string Houses = """
        format: 2
        time: { start: 2025-01-06, end: 2025-01-07, step: 60min, horizon: 2h }
        series: { air: { constant: 0, unit: °C }, ask: { constant: 1, unit: kW } }
        requests: { series: ask }
        districts:
          - name: north
            households:
              - name: <script>
                count: 2
                building: { tabula: SFH.09, floor_area_m2: [120, 180], outdoor: air }
                heat_pump: { electric_kw: 4, cop: 3 }
        """;

    /// <summary>Runs the command, and returns the path of its report.</summary>
    public static async Task<string> WriteAsync(string kind, Scratch scratch)
    {
        string scenario = scratch.Write("scenario.yaml", Scenario);
        string[] command = kind switch
        {
            "run" => ["run", scenario],
            "run with buildings" => ["run", scratch.Write("houses.yaml", Houses)],
            "capacity" => ["capacity", scenario, .. Set(
                "time={ start: 2025-01-01, end: 2025-01-02, step: 60min, horizon: 2h }",
                "requests=null",
                "districts=[{ name: d, households: [{ name: h, battery: { capacity_kwh: 10, power_kw: 4 } }] }]",
                "market={ bids: auto, activation: { series: ask, full_kw: 3500000 } }")],
            "assess" => ["assess", scenario, .. Set("time.end=2025-01-04", "districts.1.households.0.count=1")],
            "assess --at" => ["assess", scenario, "--at", "2025-01-02T12:00", "--power", "3"],
            "compare" => ["compare", scenario, "--strategies", "proportional,merit-order", .. Set("time.end=2025-01-02")],
            "design" => Plan(
                "building-design",
                "time={ start: 2025-04-23, end: 2025-04-24, step: 60min }",
                "flexibility.durations=1h",
                "representative_days={ count: 1 }",
                "envelopes={ at: [{ day: 1, time: '13:00' }], slices: 5 }",
                "sensitivity={ duration: 1h, each: { pv: [1, 2] }, pair: { heat_pump: [1, 2], heat_storage: [1, 2] } }"),
            "operation" => Plan("hospital-operation", "time={ start: 2021-01-01, end: 2021-01-02, step: 60min }"),
            "reliability" => Plan("storage-reliability", "time.end=2022-01-02", "uncertainty.draws=50", "failures.draws=50"),
            "grid" => ["grid", WriteGrid(scratch)],
            _ => Fdi(scratch.Write("data.csv", SmallScenario.Csv)),
        };
        await Tool.SucceedAsync([.. command, "--out", scratch.PathOf("out")]);
        return scratch.PathOf("out/report.html");
    }

    private static IEnumerable<string> Set(params string[] overrides) => overrides.SelectMany(each => new[] { "--set", each });

    private static string[] Plan(string study, params string[] overrides) =>
        ["plan", Repository.PathOf($"scenarios/{study}.yaml"), .. Set(overrides)];

    private static string[] Fdi(string csv) =>
        ["fdi", "--exchange", csv, "--exchange-column", "ask", "--residual-load", csv, "--residual-load-column", "load"];

    private static string WriteGrid(Scratch scratch)
    {
        Directory.CreateDirectory(scratch.PathOf("grid"));
        scratch.Write("grid/Node.csv", "id;vmSetp;vmR\na;1.0;0.4\n<script>;NULL;0.4\n");
        scratch.Write("grid/ExternalNet.csv", "id;node;calc_type\ngrid;a;vavm\n");
        scratch.Write("grid/LineType.csv", "id;r;x;b;iMax\nthin;3.2;0;0;100\n");
        scratch.Write("grid/Line.csv", "id;nodeA;nodeB;type;length\nl1;a;<script>;thin;0.5\n");
        scratch.Write("grid/Load.csv", "id;node;pLoad;qLoad\nload;<script>;0.009;0\n");
        return scratch.PathOf("grid");
    }
}
