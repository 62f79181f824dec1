using CellSim.Core.Planning.Reliability;
using CellSim.Reporting.Comparing;

namespace CellSim.Reporting.Planning.Reliability;

/// <summary>What the files and the report say of one case. Figures are null if it has no plan.</summary>
internal sealed class CaseFigures
{
    /// <param name="study">What was studied.</param>
    /// <param name="of">The case.</param>
    /// <param name="deterministic">The case that it is compared with, draw by draw.</param>
    public CaseFigures(ReliabilityStudy study, StorageCase of, AssessedPlan deterministic)
    {
        HeatSystem system = study.System;
        (Case, Reason) = (of, of.Failure);
        if (of.Result is not { Plan: var plan } result)
        {
            return;
        }

        (Cost, PlannedUnsuppliedKwh) = (plan.Cost(system), plan.UnsuppliedKwh(system));
        double fixedCost = plan.Investment(system) + system.OtherEnergyCost;
        Ehns = Mean(result.Outcomes, Unsupplied, Bounds.NotNegative);
        EhnsKeptFull = Mean(result.KeptFull, Unsupplied, Bounds.NotNegative);
        (ExpectedCost, ExpectedCostKeptFull) = (Mean(result.Outcomes, Total), Mean(result.KeptFull, Total));
        (Outlay, OutlayKeptFull) = (Mean(result.Outcomes, Spent), Mean(result.KeptFull, Spent));
        EhnsChange = Change(result.Outcomes.Select(Unsupplied), deterministic.Outcomes.Select(Unsupplied));
        EhnsChangeKeptFull = Change(result.KeptFull.Select(Unsupplied), deterministic.KeptFull.Select(Unsupplied));
        EhnsForesight = Estimate.Of(result.ForesightUnsuppliedKwh.Select(kwh => (double?)kwh), Bounds.NotNegative);
        PowerErrorShare = Enumerable.Range(0, system.Time.Count)
            .Max(step => Math.Abs(plan.PowerErrorKw(system, step)) / system.HeatPump.PowerKw(step, system.HeatPump.SizeKw));
        Reason = PlannedUnsuppliedKwh > 0
            ? $"The plan keeps the limits only by leaving {Readable.Energy(PlannedUnsuppliedKwh.Value)} of heat unsupplied, or "
                + "finds that cheaper than supplying it."
            : null;

        static double Unsupplied(PeriodOutcome outcome) => outcome.UnsuppliedKwh;

        double Spent(PeriodOutcome outcome) => fixedCost + outcome.HeatPumpCost;

        double Total(PeriodOutcome outcome) => Spent(outcome) + (system.UnsuppliedPrice * outcome.UnsuppliedKwh);
    }

    public StorageCase Case { get; }

    public HeatPlan? Plan => Case.Result?.Plan;

    public string Label => Case.Epsilon is { } epsilon ? $"ε = {epsilon}"
        : Case.GivenKwh is { } kwh ? $"Given {Readable.Energy(kwh)}"
        : "Deterministic";

    public string Key => Case.Epsilon is { } epsilon ? $"epsilon_{epsilon}"
        : Case.GivenKwh is { } kwh ? $"given_{kwh}" : "deterministic";

    public string Status => Plan is null ? "infeasible" : Reason is null ? "met" : "sheds_heat";

    /// <summary>Null if the limits are met with all heat supplied.</summary>
    public string? Reason { get; }

    public double? Cost { get; }

    public double? PlannedUnsuppliedKwh { get; }

    public double? ViolationRate => Case.Result?.Checks.Max(check => check.ViolationRate);

    /// <summary>The largest error of the straight pieces, as a share of the pump's power at full load.</summary>
    public double? PowerErrorShare { get; }

    /// <summary>The expected heat not supplied under the least-cost operator.</summary>
    public Estimate? Ehns { get; }

    /// <summary>Its difference from the deterministic case, draw by draw.</summary>
    public Estimate? EhnsChange { get; }

    public Estimate? EhnsKeptFull { get; }

    public Estimate? EhnsChangeKeptFull { get; }

    public Estimate? EhnsForesight { get; }

    public Estimate? ExpectedCost { get; }

    public Estimate? ExpectedCostKeptFull { get; }

    /// <summary>The expected cost without the price of heat not supplied.</summary>
    public Estimate? Outlay { get; }

    public Estimate? OutlayKeptFull { get; }

    /// <summary>What failures would leave unsupplied with no storage, from the steady-state unavailability.</summary>
    public static double EhnsWithoutStorageKwh(ReliabilityStudy study) =>
        study.Failures.SupplyUnavailability * study.System.Time.StepHours * study.System.DemandKw.Sum();

    private static Estimate? Change(IEnumerable<double> own, IEnumerable<double> basis) =>
        Estimate.Of(own.Zip(basis, (first, second) => (double?)(first - second)));

    private static Estimate? Mean(PeriodOutcome[] outcomes, Func<PeriodOutcome, double> figure, Bounds? bounds = null) =>
        Estimate.Of(outcomes.Select(outcome => (double?)figure(outcome)), bounds);
}
