using CellSim.Core.Flexibility;
using CellSim.Core.Strategies;
using CellSim.Core.Time;

namespace CellSim.Core.Simulation;

/// <summary>
/// Sums its children's reports and shares a dispatch among them. It adds in the children's order, never in the order
/// of arrival, which keeps results the same to the bit on any number of threads.
/// </summary>
internal sealed class Aggregator(int children, IDispatchStrategy strategy, TimeGrid time)
{
    private readonly StepReport[] _reports = new StepReport[children];
    private readonly Offer[] _offers = new Offer[children];
    private readonly double[] _setPointsKw = new double[children];

    /// <summary>The sum, as of the last <see cref="Sum"/>.</summary>
    public StepReport Report { get; } = new(time.HorizonSteps);

    public ReadOnlySpan<StepReport> Children => _reports;

    public void Accept(int child, StepReport report)
    {
        if (!ReferenceEquals(_reports[child], report))
        {
            _reports[child] = report;
            _offers[child] = report.Offer;
        }
    }

    /// <summary>Adds up the reports of all children, whose offers are for <paramref name="nextStep"/>.</summary>
    public void Sum(int nextStep)
    {
        StepReport sum = Report;
        sum.Outcome = default;
        sum.Offer.Clear(time.HorizonAt(nextStep));
        bool traced = false;
        foreach (StepReport report in _reports)
        {
            sum.Outcome.Add(report.Outcome);
            sum.Offer.Add(report.Offer);
            traced |= report.Traces.Length > 0;
        }

        if (traced)
        {
            sum.Traces = [.. _reports.SelectMany(report => report.Traces)];
        }
    }

    /// <summary>One set point per child. Valid until the next split.</summary>
    public ReadOnlySpan<double> Split(double dispatchKw)
    {
        if (dispatchKw == 0)
        {
            Array.Clear(_setPointsKw);
        }
        else
        {
            strategy.Split(dispatchKw, _offers, Report.Offer, _setPointsKw);
        }

        return _setPointsKw;
    }
}
