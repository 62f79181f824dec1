using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Planning;
using CellSim.Core.Planning.Design;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Tests.Planning;

/// <summary>Every answer of the solver goes through the check, so the check must notice what is wrong.</summary>
public sealed class OperationCheckTests
{
    private static readonly Sizes Sizes = new(BatteryKwh: 10, HeatPumpKw: 8, PvKwp: 10, HeatStorageKwh: 5);

    private static readonly Site Site = new(
        new TimeGrid(Instant.FromUtc(2025, 1, 1, 0, 0), Duration.FromHours(1), 24, 1, DateTimeZone.Utc),
        [new Building("house", 0, new([0]), new PowerFactor(1), new([2]), new([0.4]), new ConstantCop(4))],
        new Equipment(
            new Dictionary<Component, SizeRange>(),
            new BatteryType(KwPerKwh: 0.5, DischargeEfficiency: 0.5),
            new HeatPumpType(new PowerFactor(1), MinPartLoad: 0.25),
            new PvType(new PowerFactor(0.8)),
            new HeatStorageType()),
        new Economics(new([0]), new([0]), 0));

    [Theory]
    [InlineData(3, 4, 4, 3, 1, 0)]
    [InlineData(-3, 0, 0, 0, 1, 1)] // draws 6 kWh of 5
    [InlineData(4.5, 6, 0, 0, 1, 2.5)] // 7.5 kVA on 5
    [InlineData(0, 0, 4.5, 0, 1, 0.5)] // more PV than shines
    [InlineData(0, 0, 2, -2, 1, 0.5)] // below the power factor
    [InlineData(0, 0, 0, 0, 0.375, 0.5)] // below the least part load
    [InlineData(0, 0, 0, 0, 0, 1)] // the heat storage runs empty
    [InlineData(0, 0, 0, 0, 2, 2)] // the heat storage overflows
    public void The_violation_of_a_device_limit_is_measured(
        double batteryKw, double batteryKvar, double pvKw, double pvKvar, double heatPumpKw, double violation) =>
        Assert.Equal(
            violation,
            OperationCheck.LargestViolation(Site, Sizes, Hour(batteryKw, batteryKvar, pvKw, pvKvar, heatPumpKw)),
            1e-9);

    [Fact]
    public void A_meter_that_is_not_the_devices_sum_and_an_overloaded_cable_are_violations()
    {
        Operation fiveKva = Hour(2, 4, 0, 0, 1);
        var grid = new InternalGrid([new Branch("", "a", -1, 4, 0, 0)], new CirclePolygon(24), 0.4, 1, 0.9, 1.1);

        Assert.Equal(2, OperationCheck.LargestViolation(Site, Sizes, fiveKva with { DrawKw = [1] }), 1e-9);
        Assert.Equal(1, OperationCheck.LargestViolation(Site with { Grid = grid }, Sizes, fiveKva), 1e-9);
    }

    [Theory]
    [InlineData(0.2, 0, 1)] // charges 2 kW, where 1 kW is the limit
    [InlineData(1, 0.9, 1.5)] // ends at 3 kWh, where 4.5 kWh must stay
    public void The_heat_storages_power_limit_and_least_charge_are_checked(double kwPerKwh, double minSoc, double violation)
    {
        Site limited = Site with { Equipment = Site.Equipment with { HeatStorage = new HeatStorageType(0, kwPerKwh, minSoc) } };

        Assert.Equal(violation, OperationCheck.LargestViolation(limited, Sizes, Hour(0, 0, 0, 0, 1)), 1e-9);
    }

    private static Operation Hour(double batteryKw, double batteryKvar, double pvKw, double pvKvar, double heatPumpKw) => new(
        [0],
        [new BuildingOperation([batteryKw], [batteryKvar], [pvKw], [pvKvar], [heatPumpKw], [5], [1])],
        [batteryKw + heatPumpKw - pvKw],
        [batteryKvar + pvKvar]);
}
