using CellSim.Core.Time;
using CellSim.Input.Generation;
using CellSim.Input.Times;
using CellSim.Tests.Support;
using NodaTime;
using Xunit.Abstractions;
using static CellSim.Tests.Input.Generation.ProfileStatistics;

namespace CellSim.Tests.Input.Generation;

/// <summary>Holds generated profiles to real ones, and prints the tables of docs/generated-data.md.</summary>
public sealed class CalibrationTests(ITestOutputHelper output)
{
    private const int Seeds = 20;
    private static readonly TimeGrid Year2019 =
        new(Instant.FromUtc(2018, 12, 31, 23, 0), Duration.FromMinutes(15), 35_040, 1, Zones.Default);

    [SkippableFact]
    public void Load() => Compare(
        ProfileKind.Load,
        Homes("load_a", "load_b", "load_c"),
        [
            .. PerThousandKwh(peakKw: 0.25, season: 0.15),
            new("Night, 1 to 5 h ÷ mean", year => Hours(year, 1, 5) / year.Average(), 0.08),
            new("Day, 9 to 16 h ÷ mean", year => Hours(year, 9, 16) / year.Average(), 0.1),
            new("Evening, 18 to 22 h ÷ mean", year => Hours(year, 18, 22) / year.Average(), 0.1),
            new("Correlation after 15 min", year => Autocorrelation(year, 1), 0.06),
        ]);

    [SkippableFact]
    public void Pv() => Compare(
        ProfileKind.Pv,
        Homes("pv_a", "pv_b", "pv_c"),
        [
            .. PerThousandKwh(peakKw: 0.08, season: 0.15),
            new("Noon, 10 to 14 h ÷ mean", year => Hours(year, 10, 14) / year.Average(), 0.3),
            new("Correlation after 1 day", year => Autocorrelation(year, 96), 0.06),
        ]);

    [SkippableFact]
    public void Heat() => Compare(
        ProfileKind.Heat,
        Homes("heat"),
        [
            .. PerThousandKwh(peakKw: 0.1, season: 0.15),
            new("Morning, 6 to 9 h ÷ mean", year => Hours(year, 6, 9) / year.Average(), 0.08),
            new("Afternoon, 12 to 16 h ÷ mean", year => Hours(year, 12, 16) / year.Average(), 0.08),
            new("Correlation after 1 day", year => Autocorrelation(year, 96), 0.05),
        ]);

    [SkippableFact]
    public void Temperature() => Compare(
        ProfileKind.Temperature,
        Homes("temperature_c"),
        [
            new("Mean, °C", year => year.Average(), 0.5),
            new("Standard deviation, K", Spread, 0.5),
            new("Lowest, °C", year => year.Min(), 2.5),
            new("Highest, °C", year => year.Max(), 5),
            new("Winter mean, °C", Winter, 1),
            new("Summer mean, °C", Summer, 1.2),
            new("Afternoon minus night, K", year => Hours(year, 13, 16) - Hours(year, 2, 5), 0.6),
        ]);

    [SkippableFact]
    public void Imbalance() => Compare(
        ProfileKind.Imbalance,
        [[.. new Table(ReferenceData.PathOf("data/balancing-de-2019/15m_historic_data_ACE_AEP_FRR.csv"))
            .Numbers("ACE_MW").Select(mw => 1000 * mw)]],
        [
            new("Up energy, GWh", year => year.Where(kw => kw > 0).Sum() / 4e6, 130),
            new("Down energy, GWh", year => year.Where(kw => kw < 0).Sum() / 4e6, 130),
            new("Standard deviation, MW", year => Spread(year) / 1000, 30),
            new("99 % quantile of the size, MW", year => Quantile(year.Select(Math.Abs), 0.99) / 1000, 130),
            new("Largest size, MW", year => year.Max(Math.Abs) / 1000, null),
            new("Correlation after 15 min", year => Autocorrelation(year, 1), 0.03),
            new("Correlation after 1 h", year => Autocorrelation(year, 4), 0.05),
            new("Correlation after 4 h", year => Autocorrelation(year, 16), 0.05),
            new("Correlation after 1 day", year => Autocorrelation(year, 96), 0.05),
        ]);

    [SkippableFact]
    public void Residual_load() => Compare(
        ProfileKind.ResidualLoad,
        [[.. File.ReadLines(
                ReferenceData.PathOf("data/smard/Realisierter_Stromverbrauch_201901010000_202001010000_Viertelstunde.csv"))
            .Skip(1).Select(line => 4000 * Number(line.Split(';')[3].Replace(".", "").Replace(',', '.')))]],
        [
            new("Mean, GW", year => year.Average() / 1e6, 1.5),
            new("Standard deviation, GW", year => Spread(year) / 1e6, 1.5),
            new("Lowest, GW", year => year.Min() / 1e6, 4),
            new("Highest, GW", year => year.Max() / 1e6, 8),
            .. DailyShape(0.1),
        ]);

    [SkippableFact]
    public void Price() => Compare(
        ProfileKind.Price,
        [[.. File.ReadLines(ReferenceData.PathOf("data/entsoe/Day-ahead Prices_2019.csv")).Skip(1)
            .Select(line => line.Split(',')[^1].Trim('"')).Where(text => text.Any(char.IsDigit))
            .SelectMany(text => Enumerable.Repeat(Number(text), 4))]],
        [
            new("Mean, EUR/MWh", year => year.Average(), 2),
            new("Standard deviation, EUR/MWh", Spread, 3),
            new("Lowest, EUR/MWh", year => year.Min(), null),
            new("Highest, EUR/MWh", year => year.Max(), 25),
            new("Time below zero, %", year => 100.0 * year.Count(price => price < 0) / year.Length, 1.5),
            .. DailyShape(0.12),
        ]);

    /// <summary>No real series is at hand, so this holds it to the mean and the range that Berg et al. give for 2021.</summary>
    [Fact]
    public void Emissions()
    {
        double[][] years = Generated(ProfileKind.Emissions);
        double[] means = [.. years.Select(year => year.Average())];
        output.WriteLine($"| Emissions | Mean, g/kWh | 589 | {means.Average():0} | {means.Min():0} to {means.Max():0} |");

        Assert.Equal(589.1, means.Average(), 25.0);
        Assert.Equal((0, 1093), (years[0].Min(), years[0].Max()));
    }

    /// <summary>
    /// The generated hospital follows Berg's description, and the simulated one in Seattle is only roughly like it.
    /// </summary>
    [SkippableTheory]
    [InlineData("HospitalLoad", "electric", 0.1)]
    [InlineData("HospitalHeat", "space_heating", 0.2)]
    [InlineData("HospitalCooling", "cooling", 0.4)]
    public void Hospital(string kind, string folder, double season) => Compare(
        Enum.Parse<ProfileKind>(kind),
        [[.. File.ReadLines(ReferenceData.PathOf($"data/hospital-doe/{folder}/crb8760_norm_Seattle_Hospital.dat"))
            .SelectMany(line => Enumerable.Repeat(1000 * Number(line), 4))]],
        [
            new("Lowest ÷ mean", year => year.Min() / year.Average(), null),
            new("Peak ÷ mean", year => year.Max() / year.Average(), null),
            new("Winter ÷ mean", year => Winter(year) / year.Average(), season),
            new("Summer ÷ mean", year => Summer(year) / year.Average(), season),
            new("Day, 9 to 16 h ÷ mean", year => Hours(year, 9, 16) / year.Average(), 0.3),
        ]);

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static double[][] Generated(ProfileKind kind) =>
        [.. Enumerable.Range(1, Seeds).Select(seed => new ProfileGenerator(Year2019, seed).Generate(kind, "series", 0))];

    private static Figure[] DailyShape(double tolerance) =>
    [
        new("Night, 1 to 5 h ÷ mean", year => Hours(year, 1, 5) / year.Average(), tolerance),
        new("Noon, 11 to 15 h ÷ mean", year => Hours(year, 11, 15) / year.Average(), tolerance),
        new("Evening, 17 to 21 h ÷ mean", year => Hours(year, 17, 21) / year.Average(), tolerance),
        new("Correlation after 1 day", year => Autocorrelation(year, 96), tolerance),
    ];

    private static Figure[] PerThousandKwh(double peakKw, double season) =>
    [
        new("Energy, kWh", AnnualKwh, 0.1),
        new("Peak, kW", year => year.Max(), peakKw),
        new("99 % quantile, kW", year => Quantile(year, 0.99), 0.06),
        new("Winter ÷ mean", year => Winter(year) / year.Average(), season),
        new("Summer ÷ mean", year => Summer(year) / year.Average(), season),
    ];

    private static double[][] Homes(params string[] columns)
    {
        var table = new Table(ReferenceData.PathOf("data/homes-2019/profiles.csv"));
        return Array.ConvertAll(columns, table.Numbers);
    }

    private void Compare(ProfileKind kind, double[][] real, Figure[] figures)
    {
        double[][] generated = Generated(kind);
        var rows = figures.Select(
            figure => (figure, Real: real.Average(figure.Of), Generated: generated.Select(figure.Of).ToArray())).ToList();
        foreach ((Figure figure, double expected, double[] values) in rows)
        {
            string format = Math.Abs(expected) >= 100 ? "N0" : Math.Abs(expected) >= 3.5 ? "0.0" : "0.00";
            string Show(double value) => value.ToString(format, System.Globalization.CultureInfo.InvariantCulture);
            string range = $"{Show(values.Min())} to {Show(values.Max())}";
            output.WriteLine($"| {kind} | {figure.Name} | {Show(expected)} | {Show(values.Average())} | {range} |");
        }

        Assert.All(rows, row => Assert.Equal(row.Real, row.Generated.Average(), row.figure.Tolerance ?? double.MaxValue));
    }

    /// <summary>A figure to compare. One with no tolerance is a known difference, and is only printed.</summary>
    private sealed record Figure(string Name, Func<double[], double> Of, double? Tolerance);
}
