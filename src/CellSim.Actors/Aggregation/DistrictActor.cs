using Akka.Actor;
using CellSim.Actors.Homes;
using CellSim.Actors.Running;
using CellSim.Core.Simulation;

namespace CellSim.Actors.Aggregation;

/// <summary>Hosts a district aggregator, with an actor for each of its households.</summary>
internal sealed class DistrictActor(DistrictSpec spec, RequestForecast forecast, int child, RunContext run)
    : AggregatorActor(spec.Name, run)
{
    private readonly HouseholdTotals[] _totals = new HouseholdTotals[spec.Households.Count];
    private readonly List<DistrictStep> _finished = [];
    private District? _district;
    private Orders _orders = new(0, []);

    protected override Aggregator Aggregator => District.Aggregator;

    private District District => _district ?? throw new InvalidOperationException("It was never opened.");

    protected override bool Handle(object message)
    {
        switch (message)
        {
            case Reported reported:
                if (reported.Totals is { } totals)
                {
                    _totals[reported.Child] = totals;
                }

                Collect(reported);
                return true;
            case Orders orders:
                _orders = orders;
                RunNextOrder();
                return true;
            case Open:
                Begin(OpeningStep);
                _district = new District(spec, Run.Rules, forecast);
                OpenChildren(spec.Households.Select(Hosting));
                return true;
            default:
                return false;
        }
    }

    protected override void OnAllReported()
    {
        Run.Attendance.NoteProgress();
        if (CurrentStep == OpeningStep)
        {
            District.Open();
        }
        else
        {
            _finished.Add(District.EndStep(CurrentStep));
        }

        if (_finished.Count < _orders.PerStep.Length)
        {
            RunNextOrder();
            return;
        }

        DistrictStep[] steps = [.. _finished];
        _finished.Clear();
        DistrictTotals? totals = CurrentStep == Run.LastStep ? new DistrictTotals(_totals, District.GridTotals) : null;
        Answer(new DistrictReported(child, steps, District.Offer.Copy(), totals));
    }

    private Props Hosting(HouseholdSpec home, int index)
    {
        var household = new Household(home, Run.Rules);
        return Spawn.InDistrict(() => new HouseholdActor(household, index, Run));
    }

    private void RunNextOrder()
    {
        Begin(_orders.FirstStep + _finished.Count);
        Dispatch(District.BeginStep(_orders.PerStep[_finished.Count]));
    }
}
