using CellSim.Core.Indicators;
using CellSim.Core.Simulation;

namespace CellSim.Reporting.Comparing;

/// <summary>One strategy under one stress with one seed. It takes the steps as they stream by, and keeps only totals.</summary>
internal sealed class ComparedRun(string strategy, string stress, long seed, double stepHours)
{
    public string Strategy { get; } = strategy;

    public string Stress { get; } = stress;

    public long Seed { get; } = seed;

    public DeliveryTotals Totals { get; } = new(stepHours);

    /// <summary>Null without a grid.</summary>
    public GridIndicators? Grid { get; private set; }

    public CoverageBySize BySize { get; } = new();

    /// <summary>Null until the run is complete.</summary>
    public HomeIndicators? Homes { get; private set; }

    public int Households { get; private set; }

    public int FailedScheduleDays { get; private set; }

    /// <summary>The least shortfall that any strategy could have had; null if it was not worked out.</summary>
    public double? BoundKwh { get; set; }

    public void Add(PortfolioStep step)
    {
        Totals.Add(step);
        BySize.Add(step);
        if (step.Grid is not null)
        {
            (Grid ??= new GridIndicators(stepHours)).Add(step);
        }
    }

    public void Complete(PortfolioSpec spec, IReadOnlyList<DistrictTotals> totals) =>
        (Homes, Households, FailedScheduleDays) = (HomeIndicators.Of(spec, totals), spec.HouseholdCount, spec.FailedScheduleDays);
}
