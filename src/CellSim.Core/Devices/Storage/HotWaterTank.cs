using CellSim.Core.Results;

namespace CellSim.Core.Devices.Storage;

/// <summary>Turns the data of a heat storage into energy. Empty is all at return, full all at flow temperature.</summary>
internal static class HotWaterTank
{
    /// <summary>Water at 1 kg per litre and 4.186 kJ per kg and K.</summary>
    private const double KwhPerLitreKelvin = 4.186 / 3600;

    /// <param name="volumeL">The water in the tank.</param>
    /// <param name="spreadK">Flow minus return temperature.</param>
    public static double CapacityKwh(double volumeL, double spreadK) => volumeL * spreadK * KwhPerLitreKelvin;

    /// <summary>The storage with both ends widened by a permitted deviation of its temperature.</summary>
    public static StoreSpec WithDeviation(StoreSpec storage, double spreadK, double deviationK) =>
        storage with { MarginKwh = storage.CapacityKwh * deviationK / spreadK };
}

/// <summary>
/// A tank of tap water, for a water heater or a heat pump. It is empty at the temperature of the cold water and full at that of
/// the hot water. All heat in it can be drawn, as if it were perfectly stratified.
/// </summary>
/// <param name="Store">In kWh of heat.</param>
/// <param name="ColdC">The water that refills it.</param>
/// <param name="HotC">The full tank.</param>
/// <param name="MinC">Flexibility never takes its mean temperature below this.</param>
internal sealed record TapWaterTank(StoreSpec Store, double ColdC, double HotC, double MinC)
{
    public static StepResult UnmetHotWater { get; } =
        StepResult.Power("unmet_hot_water", "Heat that the drawn hot water lacked").WithBaseline() with
        {
            Warning = total => $"{total} of hot water went unmet",
        };

    public static StepResult BelowLeast { get; } = new StepResult(
        "hot_water_below_min",
        "hot_water_below_min_h",
        ResultUnit.Duration,
        "Time that hot-water tanks spent below their least temperature").WithBaseline();

    public double LeastSoc => (MinC - ColdC) / (HotC - ColdC);

    public double LeastKwh => LeastSoc * Store.CapacityKwh;

    /// <summary>1 if a tank holds less than its least energy, and otherwise 0.</summary>
    public static double IsBelow(double leastKwh, double storedKwh) => storedKwh < leastKwh - 1e-8 ? 1 : 0;

    /// <summary>Its mean temperature; unknown for a tank of no size.</summary>
    public double TemperatureC(double storedKwh) =>
        Store.CapacityKwh > 0 ? double.Lerp(ColdC, HotC, storedKwh / Store.CapacityKwh) : double.NaN;
}
