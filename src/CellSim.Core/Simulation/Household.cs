using CellSim.Core.Devices;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>A home during a run: it plans its devices' baseline, aggregates them, and keeps its meter.</summary>
internal sealed class Household
{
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
        Aggregator = new Aggregator(spec.Devices.Count, rules.Strategy, rules.Time);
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

    /// <summary>Plans as far as the next offers look, and returns the devices' set points.</summary>
    public ReadOnlySpan<double> BeginStep(int step, double dispatchKw)
    {
        if (step + _time.HorizonSteps < _time.Count)
        {
            Plan(step + _time.HorizonSteps);
        }

        return Aggregator.Split(dispatchKw);
    }

    /// <summary>Reads the meter, once every device has reported the step.</summary>
    public void EndStep(int step)
    {
        Aggregator.Sum(step + 1);
        ref Outcome outcome = ref Aggregator.Report.Outcome;
        double fixedKw = FixedDrawKw(step);
        outcome.BaselineKw += fixedKw;
        outcome.ActualKw += fixedKw;
        _totals.Add(outcome, _time.StepHours);
    }

    private double FixedDrawKw(int step) => (_loadKw?[step] ?? 0) - (_pvKw?[step] ?? 0);

    private void Plan(int step)
    {
        double drawKw = FixedDrawKw(step);
        foreach (IBaselinePlanner planner in _planners)
        {
            drawKw += planner.Plan(step, drawKw);
        }
    }
}
