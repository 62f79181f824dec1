using Akka.Actor;
using CellSim.Actors.Running;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;

namespace CellSim.Actors.Aggregation;

/// <summary>Hosts the portfolio, with an actor for each district.</summary>
internal sealed class PortfolioActor(PortfolioSpec spec, RunContext run) : StepActor("The portfolio", run)
{
    private readonly DistrictReported[] _reports = new DistrictReported[spec.Districts.Count];
    private readonly Offer[] _offers = new Offer[spec.Districts.Count];
    private IActorRef[] _districts = [];
    private Portfolio? _opened;
    private int _awaited;

    private Portfolio Portfolio => _opened ??= new Portfolio(spec);

    protected override bool Handle(object message)
    {
        switch (message)
        {
            case DistrictReported reported:
                Collect(reported);
                return true;
            case Tick tick:
                SendOrders(tick);
                return true;
            case Open:
                OpenDistricts();
                return true;
            default:
                return false;
        }
    }

    private void OpenDistricts()
    {
        Begin(OpeningStep);
        if (spec.Districts.Count == 0)
        {
            throw new ArgumentException("It has no districts.");
        }

        _districts = [.. spec.Districts.Select((district, index) =>
        {
            RequestForecast forecast = Portfolio.ForecastFor(index);
            return Context.ActorOf(Spawn.OnWorkers(() => new DistrictActor(district, forecast, index, Run)), $"{index}");
        })];
        _awaited = _districts.Length;
        foreach (IActorRef district in _districts)
        {
            district.Tell(Open.Instance, Me);
        }
    }

    private void SendOrders(Tick tick)
    {
        Begin(tick.FirstStep);
        DistrictOrder[][] byStep =
            [.. Enumerable.Range(tick.FirstStep, tick.Steps).Select(step => Portfolio.Order(step, _offers))];
        _awaited = _districts.Length;
        for (int index = 0; index < _districts.Length; index++)
        {
            _districts[index].Tell(new Orders(tick.FirstStep, Array.ConvertAll(byStep, orders => orders[index])), Me);
        }
    }

    private void Collect(DistrictReported reported)
    {
        _reports[reported.Child] = reported;
        _offers[reported.Child] = reported.NextOffer;
        if (--_awaited > 0)
        {
            return;
        }

        var steps = new PortfolioStep[reported.Steps.Length];
        for (int index = 0; index < steps.Length; index++)
        {
            steps[index] = Portfolio.Combine(
                CurrentStep + index, Array.ConvertAll(_reports, report => report.Steps[index]));
        }

        Answer(new Progressed(steps, [.. _reports.Select(report => report.Totals).OfType<DistrictTotals>()]));
    }
}
