using CellSim.Core.Planning.Design;
using CellSim.Optimization.Components;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Design;

/// <summary>What a site is modelled over, and with which freedoms.</summary>
/// <param name="Site">The site.</param>
/// <param name="Steps">Steps of its period.</param>
/// <param name="SizeOf">Each component's size.</param>
internal sealed record Setting(Site Site, int[] Steps, Func<Component, Size> SizeOf)
{
    /// <summary>Gives the stores their first state. Without it, the steps are a cyclic day.</summary>
    public Operation? Start { get; init; }

    /// <summary>Whether converters may exchange reactive power, which needs fixed sizes.</summary>
    public bool ControlsReactivePower { get; init; }

    public bool MayLeaveHeatUnmet { get; init; }

    public Horizon Horizon => new(Steps.Length, Site.Time.StepHours);
}

/// <summary>A building's components, tied by its balances of heat and of active and reactive power.</summary>
internal sealed class BuildingModel
{
    private readonly LinearModel _model;
    private readonly Setting _setting;
    private readonly Building _building;
    private readonly BatteryModel _battery;
    private readonly StoreModel _heatStorage;
    private readonly HeatPumpModel _heatPump;
    private readonly PvModel _pv;
    private readonly Linear[] _batteryKvar;
    private readonly Linear[] _pvKvar;

    public BuildingModel(LinearModel model, Setting setting, int index)
    {
        (_model, _setting, _building) = (model, setting, setting.Site.Buildings[index]);
        (Equipment equipment, Horizon horizon, int[] steps) = (setting.Site.Equipment, setting.Horizon, setting.Steps);
        BuildingOperation? start = setting.Start?.Buildings[index];
        Size storageKwh = setting.SizeOf(Component.HeatStorage);
        _battery = new BatteryModel(
            model,
            NewStore(setting.SizeOf(Component.Battery), start?.BatteryKwh[0], equipment.Battery.LossPerHour),
            BatteryKw,
            equipment.Battery.ChargeEfficiency,
            equipment.Battery.DischargeEfficiency,
            oneWay: BatteryKw.Max > 0);
        _heatStorage = NewStore(storageKwh, start?.HeatStorageKwh[0], equipment.HeatLossPerHour);
        _heatPump = HeatPumpModel.RatedByHeat(
            model,
            horizon,
            setting.SizeOf(Component.HeatPump),
            at => _building.Cop.At(steps[at]),
            equipment.HeatPump.MinPartLoadWith(storageKwh.Max));
        _pv = new PvModel(model, horizon, setting.SizeOf(Component.Pv), at => _building.PvKwPerKwp[steps[at]]);
        _batteryKvar = horizon.Each(at => NewReactivePower(_battery.PowerKw[at], BatteryKw.Max));
        _pvKvar = horizon.Each(at => NewReactivePower(_pv.OutputKw[at], PvKwp, equipment.Pv.LeastPowerFactor));
        UnmetHeatKw = horizon.Each(at => setting.MayLeaveHeatUnmet ? model.Variable(0, _building.HeatKw[steps[at]]) : 0);
        string demand = $"the heat demand of '{_building.Name}'";
        foreach ((int at, int step) in steps.Index())
        {
            model.Equal(
                _heatPump.HeatKw[at] - _heatStorage.InflowKw[at] + UnmetHeatKw[at],
                _building.HeatKw[step],
                new Requirement(demand, "kW", step));
        }

        DrawKw = horizon.Each(at =>
            _building.LoadKw[steps[at]] + _battery.PowerKw[at] + _heatPump.PowerKw[at] - _pv.OutputKw[at]);
        DrawKvar = horizon.Each(at => (_building.LoadPowerFactor.KvarPerKw * _building.LoadKw[steps[at]])
            + (equipment.HeatPump.PowerFactor.KvarPerKw * _heatPump.PowerKw[at]) + _batteryKvar[at] + _pvKvar[at]);
    }

    public Linear[] DrawKw { get; }

    public Linear[] DrawKvar { get; }

    public Linear[] UnmetHeatKw { get; }

    /// <summary>Both stores' energy, summed over the steps.</summary>
    public Linear StoredKwhSteps => Linear.Sum(_battery.Store.EnergyKwh.Skip(1).Concat(_heatStorage.EnergyKwh.Skip(1)));

    private Size BatteryKw => _setting.Site.Equipment.Battery.KwPerKwh * _setting.SizeOf(Component.Battery);

    private double PvKwp => _setting.SizeOf(Component.Pv).Max;

    /// <summary>A bound on the draw in either direction.</summary>
    public double MostKw(int at) =>
        Math.Abs(_building.LoadKw[_setting.Steps[at]]) + BatteryKw.Max + PvKwp + HeatPumpRatingKw(at);

    /// <summary>Keeps each device as near its schedule as it must be when it was called a response time before step 0.</summary>
    public void LimitResponse(BuildingOperation schedule, double responseHours)
    {
        Equipment equipment = _setting.Site.Equipment;
        Limit(_battery.PowerKw, schedule.BatteryKw, equipment.Battery.Agility, _ => BatteryKw.Max);
        Limit(_batteryKvar, schedule.BatteryKvar, equipment.Battery.Agility, _ => BatteryKw.Max);
        Limit(_pv.OutputKw, schedule.PvKw, equipment.Pv.Agility, _ => PvKwp);
        Limit(_pvKvar, schedule.PvKvar, equipment.Pv.Agility, _ => PvKwp);
        Limit(_heatPump.PowerKw, schedule.HeatPumpKw, equipment.HeatPump.Agility, HeatPumpRatingKw);

        void Limit(Linear[] power, double[] scheduled, Agility agility, Func<int, double> rating)
        {
            for (int at = 0; at < power.Length; at++)
            {
                // No device can move by more than twice its rating.
                if (agility.ReachAfter(responseHours + (at * _setting.Horizon.StepHours)) is < 2 and var reach)
                {
                    _model.Between(-reach * rating(at), power[at] - scheduled[at], reach * rating(at));
                }
            }
        }
    }

    public BuildingOperation Read(Solution solution) => new(
        solution[_battery.PowerKw],
        solution[_batteryKvar],
        solution[_pv.OutputKw],
        solution[_pvKvar],
        solution[_heatPump.PowerKw],
        solution[_battery.Store.EnergyKwh[..^1]],
        solution[_heatStorage.EnergyKwh[..^1]]);

    private double HeatPumpRatingKw(int at) => _setting.SizeOf(Component.HeatPump).Max / _building.Cop.At(_setting.Steps[at]);

    private StoreModel NewStore(Size capacityKwh, double? startKwh, double lossPerHour) => new(
        _model,
        _setting.Horizon,
        capacityKwh,
        startKwh is { } kwh ? StoreEnds.From(Math.Clamp(kwh, 0, capacityKwh.Max)) : StoreEnds.Cyclic(_setting.Site.DaySoc),
        lossPerHour);

    private Linear NewReactivePower(Linear kw, double ratingKva, PowerFactor? least = null)
    {
        if (!_setting.ControlsReactivePower || ratingKva == 0)
        {
            return 0;
        }

        Linear kvar = _model.Variable(-ratingKva, ratingKva);
        ApparentPower.Limit(_model, _setting.Site.ConverterPolygon, kw, kvar, ratingKva);
        if (least is { KvarPerKw: var kvarPerKw })
        {
            _model.AtMost(kvar, kvarPerKw * kw);
            _model.AtLeast(kvar, -kvarPerKw * kw);
        }

        return kvar;
    }
}
