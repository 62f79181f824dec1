using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Core.Results;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>Turns the steps of a heating system into its results, and keeps the extremes of its indoor temperature.</summary>
internal sealed class HeatingResults(HeatingSystemSpec spec, HeatingPhysics physics, ResultSlots slots)
{
    /// <summary>A temperature that is less than this outside its band is inside.</summary>
    private const double RoundingK = 1e-7;

    private readonly ResultPair _heat = slots.PairOf(HeatPumpSpec.Heat);
    private readonly ResultPair _electricity = slots.PairOf(HeatPumpSpec.Electricity);
    private readonly ResultPair _backup = slots.PairOf(HeatingSystemSpec.Backup);
    private readonly ResultPair _discomfort = slots.PairOf(HeatingSystemSpec.Discomfort);
    private readonly ResultPair _tooCold = slots.PairOf(HeatingSystemSpec.TooCold);
    private readonly ResultPair _unmetHeat = slots.PairOf(HeatPumpSpec.UnmetHeat);
    private readonly ResultPair _unmetWater = slots.PairOf(TapWaterTank.UnmetHotWater);
    private readonly ResultPair _coolWater = slots.PairOf(TapWaterTank.BelowLeast);
    private readonly int _belowReturnSlot = slots.SlotOf(HeatPumpSpec.BelowReturnTemperature);

    /// <summary>At the end of the last step. Before the first, those of the start.</summary>
    public Temperatures Last { get; private set; } = new(
        spec.Building?.Comfort.SetC ?? double.NaN,
        spec.Building?.Comfort.SetC ?? double.NaN,
        WaterC(spec, spec.HotWater?.Tank.Store.InitialKwh ?? 0),
        WaterC(spec, spec.HotWater?.Tank.Store.InitialKwh ?? 0));

    /// <summary>Null without a building, and before the first step.</summary>
    public IndoorExtremes? Extremes { get; private set; }

    public void Record(
        ref Outcome outcome, in Heats heats, in HeatingPower power, in HeatLevels end, in HeatingConditions step,
        in PlannedHeating plan)
    {
        _heat.Record(ref outcome, heats.SpaceKw + heats.WaterKw, plan.Heats.SpaceKw + plan.Heats.WaterKw);
        _electricity.Record(ref outcome, power.TotalKw, plan.Power.TotalKw);
        _backup.Record(ref outcome, Clean(power.RodKw), Clean(plan.Power.RodKw));
        _unmetWater.Record(ref outcome, UnmetKw(end.WaterKwh), UnmetKw(plan.End.WaterKwh));
        _coolWater.Record(
            ref outcome,
            TapWaterTank.IsBelow(physics.LeastWaterKwh, end.Held.WaterKwh),
            TapWaterTank.IsBelow(physics.LeastWaterKwh, plan.End.Held.WaterKwh));
        outcome[_belowReturnSlot] = end.BufferKwh < -HeatingPhysics.RoundingKwh ? 1 : 0;
        (double indoorC, double baselineC) = (double.NaN, double.NaN);
        if (spec.Building is { Comfort.MaxC: var maxC })
        {
            (double coldK, double warmK) = Beyond(physics.FeltKwh(end, heats), step);
            (double baselineColdK, double baselineWarmK) = Beyond(physics.FeltKwh(plan.End, plan.Heats), plan.Conditions);
            (indoorC, baselineC) = (maxC + warmK, maxC + baselineWarmK);
            _tooCold.Record(ref outcome, Outside(coldK), Outside(baselineColdK));
            _discomfort.Record(ref outcome, Outside(Math.Max(coldK, warmK)), Outside(Math.Max(baselineColdK, baselineWarmK)));
            Extremes = new IndoorExtremes(indoorC, indoorC, baselineC, baselineC).With(Extremes);
        }
        else
        {
            _unmetHeat.Record(ref outcome, UnmetKw(end.MassKwh), UnmetKw(plan.End.MassKwh));
        }

        Last = new Temperatures(indoorC, baselineC, WaterC(spec, end.Held.WaterKwh), WaterC(spec, plan.End.Held.WaterKwh));
    }

    public void Persist(Archive archive)
    {
        Last = archive.Nested("temperatures", Last, Temperatures.Layout);
        Extremes = IndoorExtremes.Layout(archive, Extremes);
    }

    private static double WaterC(HeatingSystemSpec spec, double kwh) => spec.HotWater?.Tank.TemperatureC(kwh) ?? double.NaN;

    private static double Outside(double kelvin) => kelvin > RoundingK ? kelvin : 0;

    private static double Clean(double kw) => kw >= Offer.NegligibleKw ? kw : 0;

    private double UnmetKw(double levelKwh) => levelKwh < -HeatingPhysics.RoundingKwh ? -levelKwh * physics.PerHour : 0;

    /// <summary>How far the room lies below the band's lower end and above its upper end. Both are negative inside it.</summary>
    private (double ColdK, double WarmK) Beyond(double feltKwh, in HeatingConditions step) =>
        (physics.Room.KelvinPerKwh * (step.ColdestKwh - feltKwh), physics.Room.KelvinPerKwh * (feltKwh - step.WarmestKwh));
}
