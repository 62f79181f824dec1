namespace CellSim.Core.Assessment;

internal enum DayOutcome
{
    Served,
    NotServed,

    /// <summary>The home's data or the requests have a gap during the request or the 24 hours after it.</summary>
    Gap,
}

/// <summary>A step of a store during a day's request or after it. Stored energy is that at the end, in its own kWh.</summary>
/// <param name="Step">The step.</param>
/// <param name="RequestKw">What its home is asked for.</param>
/// <param name="FlexibilityKw">What it provides during the request, or returns after it.</param>
/// <param name="ScheduledKwh">Without the request.</param>
/// <param name="UnreturnedKwh">After the request if nothing is returned, even beyond the store's limits (2024b, eq. 7).</param>
/// <param name="CurveKwh">The most that this has been below the limits (negative) or above them (eqs. 8 and 9).</param>
/// <param name="MatchedKwh">With the return.</param>
internal readonly record struct ReturnStep(
    int Step,
    double RequestKw,
    double FlexibilityKw,
    double ScheduledKwh,
    double UnreturnedKwh,
    double CurveKwh,
    double MatchedKwh);

/// <summary>A store's part in a day's request.</summary>
internal sealed record ReturnTrace(int Device, double FloorKwh, double CeilingKwh, IReadOnlyList<ReturnStep> Steps);

/// <summary>What came of a day's request for one home. Energy is electricity at the meter, positive for up.</summary>
internal sealed record ReturnDay(DailyRequest Request, DayOutcome Outcome)
{
    /// <summary>The part of the request that PV gave up. It can't be returned.</summary>
    public double CurtailedKwh { get; init; }

    /// <summary>Has the other sign than the request.</summary>
    public double ReturnedKwh { get; init; }

    /// <summary>The first step in which a store would leave its limits if nothing were returned.</summary>
    public int? DueStep { get; init; }

    /// <summary>Empty unless asked for.</summary>
    public IReadOnlyList<ReturnTrace> Traces { get; init; } = [];

    /// <summary>Returned over provided; null unless it was served.</summary>
    public double? Balance => Outcome == DayOutcome.Served ? Math.Min(1, -ReturnedKwh / Request.EnergyKwh) : null;
}

/// <summary>The flexibility balance over the days of one home or of many.</summary>
internal readonly record struct BalanceTotals(int ServedDays, int UnservedDays, int GapDays, double SumOfBalances)
{
    public double? MeanOverServed => ServedDays == 0 ? null : SumOfBalances / ServedDays;

    /// <summary>With the days that could not be served as zero.</summary>
    public double? MeanOverAll => ServedDays + UnservedDays == 0 ? null : SumOfBalances / (ServedDays + UnservedDays);

    public static BalanceTotals Of(IReadOnlyList<ReturnDay> days) => new(
        days.Count(day => day.Outcome == DayOutcome.Served),
        days.Count(day => day.Outcome == DayOutcome.NotServed),
        days.Count(day => day.Outcome == DayOutcome.Gap),
        days.Sum(day => day.Balance ?? 0));

    public BalanceTotals Plus(BalanceTotals other) => new(
        ServedDays + other.ServedDays,
        UnservedDays + other.UnservedDays,
        GapDays + other.GapDays,
        SumOfBalances + other.SumOfBalances);
}
