namespace CellSim.Tests.Support;

/// <summary>Four hours of one home with an idle lossless battery, small enough to work out by hand.</summary>
internal static class SmallScenario
{
    public const string Yaml = """
        format: 1
        time: { start: "2019-01-01T00:00+01:00", end: "2019-01-01T04:00+01:00", step: 60min, horizon: 2h }
        series:
          ask: { file: data.csv, column: ask, unit: kW }
          load: { file: data.csv, column: load, unit: W }
          nothing: { constant: 0, unit: kW }
        requests: { series: ask }
        districts:
          - name: north
            households:
              - name: home
                load: { series: load }
                battery:
                  capacity_kwh: 10
                  power_kw: 4
                  schedule: { power: nothing }

        """;

    public const string Csv = """
        time,ask,load
        2019-01-01T00:00+01:00,3,500
        2019-01-01T01:00+01:00,3,1000
        2019-01-01T02:00+01:00,0,1500
        2019-01-01T03:00+01:00,-1,2000

        """;

    /// <summary>The path of the one home, for <c>--set</c>.</summary>
    public const string Home = "districts.0.households.0";

    /// <summary>Writes both files, and returns the scenario's path.</summary>
    public static string WriteTo(Scratch scratch, string yaml = Yaml, string csv = Csv)
    {
        scratch.Write("data.csv", csv);
        return scratch.Write("scenario.yaml", yaml);
    }
}
