using CellSim.Core.Devices;
using CellSim.Core.Grid.Operation;
using CellSim.Core.Strategies;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>A home during a run: it plans its devices' baseline, aggregates them, and keeps its meter.</summary>
internal sealed class Household
{
    private static readonly LongestDuration DeviceSplit = new();

    private readonly SetPoint[] _setPoints;
    private readonly Profile? _loadKw;
    private readonly Profile? _pvKw;
    private readonly TimeGrid _time;
    private readonly IBaselinePlanner[] _planners;
    private HouseholdTotals _totals;

    public Household(HouseholdSpec spec, RunRules rules)
    {
        _loadKw = spec.LoadKw;
        _pvKw = spec.PvKw;
        _time = rules.Time;
        Name = spec.FullName;
        Aggregator = new Aggregator(spec.Devices.Count, DeviceSplit, rules.Time);
        Aggregator.Report.Meter = spec.Node is null ? null : new GridMeter(spec, Aggregator);
        _setPoints = new SetPoint[spec.Devices.Count];
        _planners = new IBaselinePlanner[spec.Devices.Count];
        var devices = new FlexibleDevice[spec.Devices.Count];
        for (int index = 0; index < devices.Length; index++)
        {
            string name = spec.NameOf(spec.Devices[index]);
            var context = new DeviceContext(name, rules.Time, rules.Return, rules.TracedDevices.Contains(name));
            (devices[index], _planners[index]) = spec.Devices[index].Build(context);
        }

        Devices = devices;
    }

    public string Name { get; }

    /// <summary>For whoever runs them. The household itself knows them only by their reports.</summary>
    public IReadOnlyList<FlexibleDevice> Devices { get; }

    public Aggregator Aggregator { get; }

    public HouseholdTotals Totals => _totals with { OwedKwh = Aggregator.Report.Offer.OwedKwh };

    /// <summary>Plans the first horizon. The devices open after this.</summary>
    public void Open()
    {
        for (int step = 0; step < _time.HorizonAt(0); step++)
        {
            Plan(step);
        }
    }

    /// <summary>Makes the offer for a step, once every device has made its own.</summary>
    public void Offer(int step)
    {
        Aggregator.Sum(step);
        if (step < _time.Count)
        {
            Aggregator.Report.Meter?.Announce(LoadKw(step), PvKw(step));
        }
    }

    /// <summary>Plans as far as the next offers look, and returns the devices' set points.</summary>
    public ReadOnlySpan<SetPoint> BeginStep(int step, SetPoint setPoint)
    {
        if (step + _time.HorizonSteps < _time.Count)
        {
            Plan(step + _time.HorizonSteps);
        }

        ReadOnlySpan<double> deviceKw = Aggregator.Split(setPoint.DispatchKw);
        for (int device = 0; device < _setPoints.Length; device++)
        {
            _setPoints[device] = setPoint with { DispatchKw = deviceKw[device] };
        }

        return _setPoints;
    }

    /// <summary>Reads the meter, once every device has reported the step.</summary>
    public void EndStep(int step)
    {
        Aggregator.Report.Meter?.Read(LoadKw(step), PvKw(step));
        Offer(step + 1);
        ref Outcome outcome = ref Aggregator.Report.Outcome;
        double fixedKw = FixedDrawKw(step);
        outcome.BaselineKw += fixedKw;
        outcome.ActualKw += fixedKw;
        _totals.Add(outcome, _time.StepHours);
    }

    private double FixedDrawKw(int step) => LoadKw(step) - PvKw(step);

    private double LoadKw(int step) => _loadKw?[step] ?? 0;

    private double PvKw(int step) => _pvKw?[step] ?? 0;

    private void Plan(int step)
    {
        double drawKw = FixedDrawKw(step);
        foreach (IBaselinePlanner planner in _planners)
        {
            drawKw += planner.Plan(step, drawKw);
        }
    }
}
