using System.Runtime.CompilerServices;
using CellSim.Core.Flexibility;

namespace CellSim.Core.Devices.Storage;

/// <summary>
/// The constants of a store and the converter that fills it, for one step length. A step takes the stored energy E to
/// <c>Retention · E + StepHours · (Inflow(power) − served demand)</c>.
/// </summary>
internal readonly struct StoragePhysics(
    StoreSpec store, FlexibilityBox box, double dischargeEfficiency, double stepHours)
{
    /// <summary>Less energy than this is rounding noise.</summary>
    public const double NegligibleKwh = 1e-12;

    public double StepHours { get; } = stepHours;

    /// <summary>The share of the stored energy that outlasts a step.</summary>
    public double Retention { get; } = Math.Pow(1 - store.LossPerHour, stepHours);

    public double LossPerHour { get; } = store.LossPerHour;

    public double DischargeEfficiency { get; } = dischargeEfficiency;

    public double CapacityKwh { get; init; } = store.CapacityKwh;

    /// <summary>The lower limit for flexibility; below zero where a deviation is permitted.</summary>
    public double FloorKwh { get; } = 0 - store.MarginKwh;

    public double CeilingKwh { get; } = store.CapacityKwh + store.MarginKwh;

    public double MinKw { get; } = box.MinKw;

    public double MaxKw { get; } = box.MaxKw;

    /// <summary>The converter's largest output, such as a heat pump's rated heat. Null leaves only the power limit.</summary>
    public double? MaxInflowKw { get; init; }

    /// <summary>Stored energy given up per kWh fed in: the inverse of the discharge efficiency.</summary>
    public double DischargeFactor { get; } = 1 / dischargeEfficiency;

    /// <summary>The flow into the store, in kW, for an electric power.</summary>
    /// <param name="powerKw">Consumption; negative for feed-in.</param>
    /// <param name="gain">The charge efficiency or the COP.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Inflow(double powerKw, double gain) => powerKw * (powerKw >= 0 ? gain : DischargeFactor);

    /// <summary>The inverse of <see cref="Inflow"/>, without regard to the power limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PowerFor(double inflowKw, double gain) => inflowKw / (inflowKw >= 0 ? gain : DischargeFactor);

    /// <summary>The largest consumption in a step with this charge efficiency or COP.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double MaxKwAt(double gain) => MaxInflowKw is { } inflowKw ? Math.Min(MaxKw, inflowKw / gain) : MaxKw;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LimitPower(double powerKw, double gain) =>
        powerKw < MinKw ? MinKw : MaxKwAt(gain) is var maxKw && powerKw > maxKw ? maxKw : powerKw;
}
