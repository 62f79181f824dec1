using CellSim.Core.Indicators;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Reporting.Runs;

/// <summary>
/// What the report keeps of a run as it streams by, whatever its length: totals for a bounded number of periods, and
/// the steps of the three days with the largest shortfall.
/// </summary>
internal sealed class RunTimeline
{
    private const int MostPeriods = 800;
    private const int DetailDays = 3;

    private readonly TimeGrid _time;
    private readonly int _periodSteps;
    private readonly int _detailSteps;
    private readonly List<DeliveryTotals> _periods = [];
    private List<PortfolioStep> _stretch = [];
    private DeliveryTotals _stretchTotals;
    private double _worstShortfallKwh = -1;

    public RunTimeline(TimeGrid time)
    {
        _time = time;
        int day = time.StepsCovering(Duration.FromDays(1));
        (PeriodName, _periodSteps) = new[] { ("step", 1), ("hour", day / 24), ("day", day), ("week", 7 * day) }
            .FirstOrDefault(period => time.Count <= (long)MostPeriods * period.Item2, ("year", 365 * day));
        _detailSteps = DetailDays * day;
        _stretchTotals = new DeliveryTotals(time.StepHours);
    }

    /// <summary>The length of a period in a word, such as "day".</summary>
    public string PeriodName { get; }

    public IReadOnlyList<DeliveryTotals> Periods => _periods;

    /// <summary>The steps at which the periods start, then the end of the last.</summary>
    public IEnumerable<int> Edges =>
        Enumerable.Range(0, _periods.Count + 1).Select(period => Math.Min(period * _periodSteps, _time.Count));

    /// <summary>Without the districts' parts.</summary>
    public IReadOnlyList<PortfolioStep> WorstStretch { get; private set; } = [];

    public void Add(PortfolioStep step)
    {
        if (step.Step % _periodSteps == 0)
        {
            _periods.Add(new DeliveryTotals(_time.StepHours));
        }

        _periods[^1].Add(step);
        _stretch.Add(step with { Districts = [] });
        _stretchTotals.Add(step);
        if (_stretch.Count == _detailSteps || step.Step == _time.Count - 1)
        {
            if (_stretchTotals.ShortfallKwh > _worstShortfallKwh)
            {
                (WorstStretch, _worstShortfallKwh) = (_stretch, _stretchTotals.ShortfallKwh);
            }

            (_stretch, _stretchTotals) = ([], new DeliveryTotals(_time.StepHours));
        }
    }
}
