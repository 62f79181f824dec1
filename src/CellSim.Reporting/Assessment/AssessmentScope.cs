using CellSim.Core.Assessment;
using CellSim.Core.Reserves;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Reporting.Files;
using static CellSim.Reporting.Readable;

namespace CellSim.Reporting.Assessment;

/// <summary>What was assessed, and what every result of it must say.</summary>
internal sealed record AssessmentScope(PortfolioSpec Spec, ReserveRule Reserves, Provenance Provenance)
{
    /// <summary>A report shows so many households, and its CSV files all.</summary>
    public const int MostShown = 12;

    private readonly string?[] _stamps = new string?[Spec.Time.Count + 1];

    /// <summary>The home-days whose price schedule could not be solved, and fell back to rules.</summary>
    public int FailedScheduleDays { get; init; }

    public TimeGrid Time => Spec.Time;

    public double HorizonH => Time.HorizonSteps * Time.StepHours;

    public string Homes => $"{Count(Spec.HouseholdCount, "household")} in {Count(Spec.Districts.Count, "district")}";

    public string Settings => $"horizon {HorizonH:0.##} h, reserves {Word(Reserves)}";

    public IEnumerable<string> Notices => new[]
    {
        Provenance.GeneratedNotice,
        Spec.HasGrid
            ? "The scenario's grid does not limit an assessment: these figures are what the homes could do without it. "
                + "'cellsim run' applies the grid."
            : null,
        Spec.Households.Count(ReturnReplay.LeavesOut) is > 0 and var homes
            ? $"The return and the flexibility balance leave out {Count(homes, "home")} with a building, hot water, a rod "
                + "or a data sheet at the heat pump, as the method needs plain stores. 'cellsim run' shows their rebound."
            : null,
        FailedScheduleDays > 0
            ? $"The price schedules of {Count(FailedScheduleDays, "home-day")} could not be solved, and fell back to rules."
            : null,
    }.OfType<string>();

    public static string Word(Enum member) => member.ToString().ToLowerInvariant();

    /// <summary>Where a step starts. Many rows name each, so it is formatted once.</summary>
    public string Stamp(int step) => _stamps[step] ??= Time.Format(Time.StartOf(step));
}
