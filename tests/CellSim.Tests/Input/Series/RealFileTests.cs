using System.Globalization;
using CellSim.Tests.Support;

namespace CellSim.Tests.Input.Series;

/// <summary>Public files, unchanged, against counts and means taken from their cells by a separate script.</summary>
public sealed class RealFileTests
{
    private const string Balancing = "smard/Balancing_energy_202505010000_202506010000_Quarterhour.csv";

    [SkippableTheory]
    [InlineData(
        "smard/Realisierter_Stromverbrauch_201901010000_202001010000_Viertelstunde.csv",
        35_040, 331_345_326_000 / 8760.0, "--column Residuallast")]
    [InlineData(
        "smard/Realisierter_Stromverbrauch_202101010000_202201010000_Viertelstunde.csv",
        35_040, 57601290.811, "--column Gesamt")]
    [InlineData(
        "smard/Day-ahead_prices_202505010000_202506010000_Quarterhour.csv",
        2_976, 67.338629032, "--column Germany/Luxembourg")]
    [InlineData(Balancing, 2_974, 66.962720242, "--column price --gaps keep --short-gap 0h")]
    [InlineData(
        "smard/Gro_handelspreise_201901010000_201912312359_Stunde.xlsx",
        8_760, 37.666600457, "--column Deutschland/Luxemburg")]
    [InlineData("entsoe/Day-ahead Prices_2019.csv", 8_761, 37.666568885, "")]
    [InlineData("entsoe/DayAheadPrices_202101010000-202201010000.csv", 34_940, 98.349827418, "--gaps keep")]
    [InlineData("balancing-de-2019/15m_historic_data_ACE_AEP_FRR.csv", 35_040, 57743.244549, "--column ACE_MW --zone +01:00")]
    [InlineData("homes-2019/profiles.csv", 35_040, 0.11415525913, "--column heat --unit kW")]
    [InlineData(
        "hospital-doe/cooling/crb8760_norm_Seattle_Hospital.dat",
        8_760, 1, "--start 2019-01-01 --step 1h --annual-kwh 8760")]
    [InlineData(
        "hospital-doe/domestic_hot_water/crb8760_norm_Seattle_Hospital.dat",
        8_760, 1, "--start 2019-01-01 --step 1h --annual-kwh 8760")]
    [InlineData(
        "hospital-doe/electric/crb8760_norm_Seattle_Hospital.dat",
        8_760, 1, "--start 2019-01-01 --step 1h --annual-kwh 8760")]
    [InlineData(
        "hospital-doe/space_heating/crb8760_norm_Seattle_Hospital.dat",
        8_760, 1, "--start 2019-01-01 --step 1h --annual-kwh 8760")]
    [InlineData("opsd-household/power_of_residential_1.csv", 15_872, 1.0409352319, "--column DE_KN_residential1_pv --unit kWh")]
    [InlineData("opsd-household/power_of_residential_4.csv", 20_287, 0.10963395278, "--column DE_KN_residential4_ev --unit kWh")]
    [InlineData("simbench/1-LV-rural1--0-no_sw/LoadProfile.csv", 35_136, 0.13912453933, "--column H0-A_pload")]
    [InlineData("simbench/1-LV-rural1--0-no_sw/RESProfile.csv", 35_136, 0.07695278999, "--column PV5")]
    [InlineData("weather/2019_temperature.csv", 35_040, 10.886349886, "--zone +01:00")]
    [InlineData(
        "weather/dwd_15min_2024_Duesseldorf_6.7686_51.2960.csv",
        35_136, 112.6974945, "--column global_irradiance --zone UTC")]
    [InlineData("weather/DEU_NW_Aachen.105010_TMYx.epw", 8_760, 127.85342466, "--column ghi")]
    [InlineData("weather/TRY2015_507931060546_Jahr.dat", 8_760, 121.72865297, "--column B+D")]
    [InlineData("wpuq/aggregate-hourly.csv", 17_497, 11.398366669, "--column heat_pump_sum_W")]
    public async Task A_file_has_its_steps_and_mean(string file, int steps, double mean, string options)
    {
        ToolResult result = await Tool.SucceedAsync(
            ["series", ReferenceData.PathOf($"data/{file}"), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        double[] values = [.. result.Output.Split('\n')[1..^1]
            .Select(row => row.Split(',')[1])
            .Where(cell => cell.Length > 0)
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        Assert.Equal(steps, values.Length);
        Assert.Equal(mean, values.Average(), 1e-9 * Math.Abs(mean));
    }

    [SkippableFact]
    public async Task The_balancing_export_has_no_volumes() => Assert.Contains(
        "holds no values in column 'Volume (-)",
        await Tool.RefusedAsync("series", ReferenceData.PathOf($"data/{Balancing}"), "--column", "Volume (-)"));

    /// <summary>The counter rises from 10,848,297 to 11,158,294 Wh, a few of them in the part steps at its ends.</summary>
    [SkippableFact]
    public async Task An_irregular_counter_keeps_its_energy_across_long_gaps_once_a_policy_is_named()
    {
        string path = ReferenceData.PathOf("data/fenecon-home/REP_fenecon_voltage_data_v5_test.csv");
        string[] command = ["series", path, "--column", "Erzeugte Energie"];

        string output = (await Tool.SucceedAsync([.. command, "--gaps", "interpolate"])).Output;

        Assert.Equal(
            309.997, output.Split('\n')[1..^1].Sum(row => double.Parse(row[21..], CultureInfo.InvariantCulture)) / 4, 0.03);
        Assert.Contains("38.75h", await Tool.RefusedAsync(command));
    }
}
