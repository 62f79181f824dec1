using CellSim.Core.Planning;
using CellSim.Optimization.Components;
using CellSim.Optimization.Solving;
using CellSim.Tests.Support;

namespace CellSim.Tests.Optimization;

public sealed class ComponentTests : IDisposable
{
    private static readonly Horizon TwoHours = new(2, 1);

    private readonly Solver _solver = new(new SolveLimits(), CancellationToken.None);
    private readonly LinearModel _model = new();

    public void Dispose() => _solver.Dispose();

    [Fact]
    public void A_cyclic_battery_buys_cheap_and_sells_what_the_losses_leave()
    {
        var battery = new BatteryModel(_model, new StoreModel(_model, TwoHours, 10, StoreEnds.Cyclic()), 2, 0.9, 0.8, true);
        _model.Minimise((0.1 * battery.PowerKw[0]) + (0.5 * battery.PowerKw[1]));

        Close.To([2, -2 * 0.9 * 0.8], _solver.Solve(_model)[battery.PowerKw]);
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(false, 1.5)]
    public void A_full_battery_wastes_energy_only_if_it_may_go_both_ways(bool oneWay, double drawKw)
    {
        var store = new StoreModel(_model, new Horizon(1, 1), 10, StoreEnds.From(10));
        var battery = new BatteryModel(_model, store, 2, 0.5, 0.5, oneWay);
        _model.Minimise(-battery.PowerKw[0]);

        Close.To([drawKw], _solver.Solve(_model)[battery.PowerKw]);
    }

    [Fact]
    public void A_store_that_starts_overfull_returns_at_full_power_whatever_the_price()
    {
        var battery = new BatteryModel(_model, new StoreModel(_model, TwoHours, 10, StoreEnds.From(13)), 2, 1, 1, true);
        _model.Minimise(-Linear.Sum(battery.PowerKw));

        Close.To([13, 11, 10], _solver.Solve(_model)[battery.Store.EnergyKwh]);
    }

    [Fact]
    public void Self_discharge_is_per_hour_at_any_step_length()
    {
        var store = new StoreModel(_model, new Horizon(4, 0.25), 10, StoreEnds.From(10), lossPerHour: 0.1);
        Array.ForEach(store.InflowKw, inflow => _model.Equal(inflow, 0));

        Assert.Equal(9, _solver.Solve(_model)[store.EnergyKwh[^1]], 1e-9);
    }

    [Fact]
    public void Part_load_makes_a_heat_pump_run_once_and_store_the_rest()
    {
        var pump = HeatPumpModel.RatedByHeat(_model, TwoHours, 10, step => step == 0 ? 4 : 2, minPartLoad: 0.3);
        Size tank = Size.Between(_model, 0, 20);
        var store = new StoreModel(_model, TwoHours, tank, StoreEnds.Cyclic());
        _model.Equal(pump.HeatKw[0] - store.InflowKw[0], 2);
        _model.Equal(pump.HeatKw[1] - store.InflowKw[1], 2);
        _model.Minimise(Linear.Sum(pump.PowerKw) + tank.Value);

        Solution solution = _solver.Solve(_model);

        Close.To([1, 0], solution[pump.PowerKw], 1e-6);
        Assert.Equal(2, solution[tank.Value], 1e-6);
    }

    [Fact]
    public void A_meter_never_buys_and_sells_at_once()
    {
        Linear cost = MeterModel.CostPerHour(_model, 2, importPrice: -0.1, exportPrice: 0.08, mostKw: 50);
        _model.Minimise(cost);

        Assert.Equal(-0.2, _solver.Solve(_model)[cost], 1e-9);
    }
}
