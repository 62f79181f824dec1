using System.Security.Cryptography;
using CellSim.Tests.Support;

namespace CellSim.Tests.Cluster;

/// <summary>
/// A run with a bit of everything: grids from a file and generated, cars, price schedules, events, faults, a trace, and a
/// series file larger than a frame. Its results from one uninterrupted process are what every other way must give.
/// </summary>
public sealed class ClusterCase : IAsyncLifetime, IDisposable
{
    private const string Yaml = """
        format: 1
        time: { start: 2025-01-01, end: 2025-01-25 }
        series:
          ask: { file: data/ask.csv, column: ask, unit: kW }
          load: { generate: load, variants: 3 }
          pv: { generate: pv, variants: 2 }
          heat: { generate: heat, variants: 2 }
        requests:
          series: ask
          events: [{ start: "2025-01-02T22:00", duration: 4h, power_kw: -20 }]
        return: { policy: spread, over: 2h }
        tariff: { import_price: 0.3 }
        stresses:
          all:
            forecast_error: { load: 0.3, pv: 0.3, heat: 0.2 }
            outages: { failures_per_year: 50, mean_repair: 1d }
            late_offers: 0.05
            late_set_points: 0.05
            lost_set_points: 0.02
        districts:
          - name: generated
            count: 3
            grid: { generate: { transformer: { rated_kva: 25 } }, dimming: true }
            households: &homes
              - name: home
                count: 4
                load: { series: load, scale: [2, 5] }
                pv: { series: pv, scale: 6, curtailable: true }
                battery: { capacity_kwh: [5, 10], power_kw: 5, charge_efficiency: 0.95, min_duty_cycle: 40min }
                heat_pump: { electric_kw: 5, cop: 3, heat_demand: { series: heat, scale: 10 },
                             storage: { volume_l: 800, deviation_k: 2 } }
                car: { share: 0.5, capacity_kwh: 50, power_kw: 7, trip_kwh: 9, departure: "07:00", arrival: "18:00", spread: 1h }
          - name: imported
            grid: { simbench: data/grid, limits: monitor }
            households: *homes
          - name: priced
            households: [{ name: flat, load: { series: load, scale: 3 },
                           battery: { capacity_kwh: 4, power_kw: 2, schedule: price },
                           heat_pump: { electric_kw: 3, cop: 3, heat_demand: { series: heat, scale: 5 },
                                        storage: { capacity_kwh: 6 }, schedule: price } }]
        """;

    private static readonly string[] Compared =
    [
        "steps.csv", "summary.json", "households.csv", "districts.parquet", "grid-elements.csv", "offers.csv", "trace.csv",
        "report.html",
    ];

    private readonly Scratch _scratch = new();

    /// <summary>A <c>cellsim run</c> of the case into a folder of that name.</summary>
    public string[] Run(string name, string split, params string[] more) =>
    [
        "run", _scratch.PathOf("case.yaml"), "--stress", "all", "--trace", "imported/home-2", "--set", $"requests.split={split}",
        "--checkpoint-every", "1d", "--verbose", "--out", PathOf(name), .. more,
    ];

    public string PathOf(string name) => _scratch.PathOf(name);

    public void AssertSameResults(string name, string split) => Assert.All(Compared, file => Assert.Equal(
        SHA256.HashData(File.ReadAllBytes(PathOf($"{split}/{file}"))),
        SHA256.HashData(File.ReadAllBytes(PathOf($"{name}/{file}")))));

    public async Task InitializeAsync()
    {
        Directory.CreateDirectory(PathOf("data/grid"));
        _scratch.Write("case.yaml", Yaml);
        _scratch.Write("data/ask.csv", "time,ask\n" + string.Concat(Enumerable.Range(0, 60_000).Select(step =>
            $"{new DateTime(2024, 12, 1).AddMinutes(15 * step):s}Z,{(step % 7 == 0 ? 0 : 60 * Math.Sin(step / 5.0))}\n")));
        _scratch.Write("data/grid/Node.csv", "id;vmSetp;vmR\na;1;0.4\nb;NULL;0.4\n");
        _scratch.Write("data/grid/ExternalNet.csv", "id;node;calc_type\ngrid;a;vavm\n");
        _scratch.Write("data/grid/LineType.csv", "id;r;x;b;iMax\nthin;0.6;0.1;0;50\n");
        _scratch.Write("data/grid/Line.csv", "id;nodeA;nodeB;type;length\nline;a;b;thin;0.1\n");
        _scratch.Write("data/grid/Load.csv", "id;node;pLoad;qLoad\nload;b;0;0\n");
        await Tool.SucceedAsync(Run("pooled", "pooled"));
        await Tool.SucceedAsync(Run("fixed", "fixed"));
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _scratch.Dispose();
}
