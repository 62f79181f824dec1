using CellSim.Core.Devices.Storage;
using CellSim.Core.Results;

namespace CellSim.Core.Devices.HeatPumps;

/// <summary>A heat pump during a run. Its store is the heat storage.</summary>
internal sealed class HeatPump(HeatPumpSpec spec, DeviceContext context, StorageBaseline baseline)
    : StorageDevice(spec, context, baseline)
{
    /// <summary>A store that is less than this below empty is there by rounding.</summary>
    private const double RoundingKwh = 1e-9;

    private readonly int _belowReturnSlot = context.Results.SlotOf(HeatPumpSpec.BelowReturnTemperature);
    private readonly bool _isForecastExact = context.Rules.Stress.Forecast is { Heat: 0, ComeFromOutside: false };
    private readonly ResultPair _heat = context.Results.PairOf(HeatPumpSpec.Heat);
    private readonly ResultPair _electricity = context.Results.PairOf(HeatPumpSpec.Electricity);
    private readonly ResultPair _unmetHeat = context.Results.PairOf(HeatPumpSpec.UnmetHeat);

    public override IReadOnlyList<NamedStore> SeparateStores => [new("storage", Store)];

    protected override double DemandKw(int step) => _isForecastExact ? base.DemandKw(step) : spec.HeatDemandKw[step];

    protected override void RecordOwnResults(int step, double unmetKw, double storedKwh)
    {
        _heat.Record(ref Report.Outcome, Report.Outcome.ActualKw * Plan.Gain, Plan.PowerKw * Plan.Gain);
        _electricity.Record(ref Report.Outcome, Report.Outcome.ActualKw, Plan.PowerKw);
        _unmetHeat.Record(ref Report.Outcome, unmetKw, Plan.UnmetKw);
        Report.Outcome[_belowReturnSlot] = storedKwh < -RoundingKwh ? 1 : 0;
    }
}
