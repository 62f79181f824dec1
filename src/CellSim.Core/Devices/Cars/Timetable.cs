using CellSim.Core.Randomness;
using CellSim.Core.Time;
using NodaTime;

namespace CellSim.Core.Devices.Cars;

/// <summary>One trip a day, by the local clock.</summary>
/// <param name="Departure">When it leaves.</param>
/// <param name="Arrival">When it is back; on the next day if that is not after the departure.</param>
/// <param name="Spread">Both times vary from day to day, evenly within this much either way.</param>
/// <param name="WorkdaysOnly">True if no trip starts on a Saturday or Sunday.</param>
internal sealed record DrivingHabits(
    LocalTime Departure, LocalTime Arrival, Duration Spread = default, bool WorkdaysOnly = false);

/// <summary>A car's trips on the steps of a run. It is at home only in the steps that it spends there entirely.</summary>
internal sealed class Timetable(DrivingHabits habits, DeviceContext context)
{
    private readonly TimeGrid _time = context.Time;
    private readonly StepDraws _delays = new(context.Rules.Seed, context.Name, "trips");
    private LocalDate _nextDay = context.Time.Start.InZone(context.Time.Zone).Date.PlusDays(-2);
    private (int Leaves, int Returns) _trip = (int.MinValue, int.MinValue);

    /// <summary>The trip that is under way in a step, or else the next one. Ask with rising steps.</summary>
    public (int Leaves, int Returns) NextTrip(int step)
    {
        for (; _trip.Returns <= step; _nextDay = _nextDay.PlusDays(1))
        {
            if (!habits.WorkdaysOnly || _nextDay.DayOfWeek < IsoDayOfWeek.Saturday)
            {
                long day = Period.DaysBetween(LocalDate.MinIsoValue, _nextDay);
                LocalDate arrivalDay = habits.Arrival > habits.Departure ? _nextDay : _nextDay.PlusDays(1);
                int leaves = Math.Max(_trip.Returns, (int)Math.Floor(StepOf(_nextDay + habits.Departure, 2 * day)));
                _trip = (leaves, Math.Max(leaves + 1, (int)Math.Ceiling(StepOf(arrivalDay + habits.Arrival, (2 * day) + 1))));
            }
        }

        return _trip;
    }

    private double StepOf(LocalDateTime usual, long draw) =>
        (usual.InZoneLeniently(
            _time.Zone).ToInstant() + (habits.Spread * ((2 * _delays.Uniform(draw)) - 1)) - _time.Start) / _time.Step;
}
