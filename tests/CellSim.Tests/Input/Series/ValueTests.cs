using CellSim.Input.Diagnostics;
using CellSim.Input.Series;
using CellSim.Input.Series.Import;
using CellSim.Tests.Support;
using NodaTime;
using static CellSim.Tests.Input.Series.SeriesText;

namespace CellSim.Tests.Input.Series;

/// <summary>Columns, numbers, units and counters.</summary>
public sealed class ValueTests
{
    private readonly Findings _findings = new();

    [Theory]
    [InlineData("price_eur_per_mwh", "Price", 50)]
    [InlineData("Preis [ct/kWh]", "Price", 500)]
    [InlineData("tariff (€/kWh)", "Price", 50_000)]
    [InlineData("temperature_C", "Temperature", 50)]
    [InlineData("air [°F]", "Temperature", 10)]
    [InlineData("G [W/m^2]", "Irradiance", 50)]
    [InlineData("G_Wh/m2", "Irradiance", 50)]
    [InlineData("Ladezustand [%]", "StateOfCharge", 0.5)]
    [InlineData("intensity gCO2eq/kWh", "EmissionFactor", 50)]
    [InlineData("draw (Liter/h)", "Power", 50 * 35 * 4.186 / 3600)]
    [InlineData("draw [l/min]", "Power", 50 * 35 * 4.186 / 60)]
    public void A_header_gives_the_quantity_and_its_factor(string header, string quantity, double expected)
    {
        FileSeries series = Open(Hourly(header, 50, 50));

        Assert.Equal(quantity, $"{series.Quantity}");
        Close.To([expected, expected], series.OnOwnPeriod().Values);
    }

    [Theory]
    [InlineData("load_c")]
    [InlineData("USD/MWh")]
    [InlineData("price [$/MWh]")]
    [InlineData("price_per_kwh")]
    [InlineData("yield [kWh/kWp]")]
    [InlineData("P [mW]")]
    [InlineData("oil [l]")]
    [InlineData("U_L_min")]
    public void What_only_looks_like_a_unit_is_none(string header) =>
        Assert.Contains("names no unit", Refusal(Hourly(header, 1, 1)));

    [Fact]
    public void An_unknown_unit_is_set_beside_the_known_ones() =>
        Assert.Contains("If 'm³/h' is the unit and is none of kW, W,", Refusal(Hourly("draw [m³/h]", 1, 1)));

    [Theory]
    [InlineData("kW", "1.234|2.500", "data:2: '1.234' is ambiguous", "--decimal comma")]
    [InlineData("kW", "7|2,500", "data:3: '2,500' is ambiguous", "--decimal point")]
    [InlineData("kW", "1.5|2,5", "data:3: '2,5'", "decimal point")]
    [InlineData("kW", "1|12.34.5", "data:3: ", "no number")]
    [InlineData("kW", "1e999|1", "data:2: ", "no number")]
    [InlineData("kW", "-|N/A", "data: ", "holds no values")]
    [InlineData("kW", "1|2;5|3", "data:3: ", "3 cells")]
    [InlineData("a_kw;b_kw", "1;2|5|1;2", "data:3: ", "2 cells")]
    [InlineData("a_kw;b_kw", "1;2|1;2", "data: ", "--column NAME")]
    public void A_doubtful_value_is_refused_with_its_place(string header, string values, string start, string expected)
    {
        string message = Refusal(Hourly(header, values.Split('|')));

        Assert.StartsWith(start, message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void An_ambiguous_number_follows_the_setting_or_the_other_columns()
    {
        Assert.Equal([1.234, 2], Read(Hourly("kW", "1.234", "2"), new() { Decimal = DecimalMark.Point }).Values);
        Assert.Equal([1234, 2], Read(Hourly("kW;x", "1.234;0,5", "2;1"), new() { Column = "kW" }).Values);
    }

    [Fact]
    public void Without_a_name_the_caller_s_needs_pick_the_column()
    {
        string text = Hourly("price [EUR/MWh];Netzlast [MW];Residuallast [MW]", "1;2;3", "1;2;3");

        Assert.Equal([1, 1], Read(text, new() { Needed = Quantity.Price }).Values);
        Assert.Equal([3000, 3000], Read(text, new() { UsualNames = ["residual load", "Residuallast"] }).Values);
    }

    [Theory]
    [InlineData("100 101 103 0.5 2", new[] { 1, 2, 0.5, 1.5 })]
    [InlineData("100 101 - 105 106", new double[] { 1, 2, 2, 1 })]
    [InlineData("100 101 0 105 106", new double[] { 1, 2, 2, 1 })]
    [InlineData("100 101 100.9 105 106", new double[] { 1, 2, 2, 1 })]
    [InlineData("900 901 400 403 406", new double[] { 1, 2, 3, 3 })]
    public void A_counter_gives_its_differences_across_resets_holes_dips_and_a_new_meter(string readings, double[] expectedKw) =>
        Close.To(expectedKw, Read(Hourly("kWh", readings.Split(' ')), new() { IsCounter = true }).Values);

    [Fact]
    public void A_long_rise_in_energy_is_read_as_a_counter_with_a_warning_unless_denied()
    {
        string text = Hourly("kWh", Enumerable.Range(0, 30).Select(hour => hour * hour));

        Close.To(Enumerable.Range(0, 29).Select(hour => (2.0 * hour) + 1), Read(text, findings: _findings).Values);
        Assert.Contains("--counter false", Assert.Single(_findings.Warnings).Remedy);
        Assert.Equal(29 * 29, Read(text, new() { IsCounter = false }).Values[^1]);
    }

    [Fact]
    public void Shares_of_a_year_become_power() => Close.To(
        [2, 4],
        Read("0.0001\n0.0002\n",
            new() { Start = Instant.FromUtc(2019, 1, 1, 0, 0), Interval = Duration.FromHours(1), AnnualKwh = 2e4 })
            .Values);

    [Theory]
    [InlineData("temp [°C]", 283, "implausible")]
    [InlineData("kW", -9999, "missing value")]
    public void A_suspect_value_is_warned_of_with_its_line(string header, double value, string expected)
    {
        Read(Hourly(header, 1, value, 3), findings: _findings);

        Assert.Contains(_findings.Warnings, warning => warning.Place.Line == 3 && warning.Cause.Contains(expected));
    }

    [Fact]
    public void A_unit_that_contradicts_the_header_wins_with_a_warning()
    {
        Assert.Equal([2, 2], Read(Hourly("P [W]", 2, 2), new() { Unit = Unit.ByName["kW"] }, _findings).Values);
        Assert.Contains("header says W", Assert.Single(_findings.Warnings).Cause);
    }
}
