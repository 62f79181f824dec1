namespace CellSim.Core.Schedules;

/// <summary>One calendar day of a home's price schedule, with all that the next day is planned from. It never changes.</summary>
/// <param name="First">Its first step.</param>
/// <param name="End">The step after its last.</param>
/// <param name="ValuesKw">For each device on price in the home's order, its values of one step after the other.</param>
/// <param name="EndKwh">What each plain store holds at its end.</param>
/// <param name="HeatingEndKwh">The same for a heating system.</param>
/// <param name="FailedDays">The days up to and including this one on which the solver failed.</param>
internal sealed record ScheduledDay(
    int First, int End, double[][] ValuesKw, double[] EndKwh, double[] HeatingEndKwh, int FailedDays)
{
    public static ScheduledDay Blank { get; } = new(0, 0, [], [], [], 0);

    public static ScheduledDay Layout(Archive to, ScheduledDay day) => new(
        to.Whole("first_step", day.First),
        to.Whole("end_step", day.End),
        to.List("devices", day.ValuesKw, [], static (to, values) => to.NumberList("values_kw", values)),
        to.NumberList("end_kwh", day.EndKwh),
        to.NumberList("heating_end_kwh", day.HeatingEndKwh),
        to.Whole("failed_days", day.FailedDays));

    /// <summary>True if the days after both are the same.</summary>
    public bool EndsLike(ScheduledDay other) => (End, FailedDays) == (other.End, other.FailedDays)
        && EndKwh.SequenceEqual(other.EndKwh) && HeatingEndKwh.SequenceEqual(other.HeatingEndKwh);
}
