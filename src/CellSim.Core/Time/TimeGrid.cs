using NodaTime;
using NodaTime.Text;

namespace CellSim.Core.Time;

/// <summary>
/// The steps of a run: half-open intervals, equal in absolute time and named by their start.
/// The zone matters only for reading, writing and daily habits.
/// </summary>
internal sealed class TimeGrid
{
    private static readonly OffsetDateTimePattern Iso =
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:sso<+HH:mm>");

    private Season[]? _seasons;
    private short[]? _clockMinutes;

    public TimeGrid(Instant start, Duration step, int count, int horizonSteps, DateTimeZone zone)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(step, Duration.Zero);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(horizonSteps);
        Start = start;
        Step = step;
        StepHours = step.TotalHours;
        Count = count;
        HorizonSteps = horizonSteps;
        Zone = zone;
    }

    public Instant Start { get; }

    /// <summary>The end of the last step, itself not included.</summary>
    public Instant End => StartOf(Count);

    public Duration Step { get; }

    public double StepHours { get; }

    public int Count { get; }

    /// <summary>How many steps an offer looks ahead, the offered step included.</summary>
    public int HorizonSteps { get; }

    public DateTimeZone Zone { get; }

    public Instant StartOf(int step) => Start + (Step * step);

    /// <summary>With the zone's offset at that time.</summary>
    public DateTimeOffset LocalStartOf(int step) => StartOf(step).InZone(Zone).ToDateTimeOffset();

    /// <summary>On the local calendar.</summary>
    public Season SeasonOf(int step) => (_seasons ??= ListSeasons())[step];

    /// <summary>The minute of the day that the local clocks show at the start of a step.</summary>
    public int ClockMinuteOf(int step) => (_clockMinutes ??= ListClockMinutes())[step];

    /// <summary>The horizon cut at the end of the run; zero from there on.</summary>
    public int HorizonAt(int step) => Math.Clamp(Count - step, 0, HorizonSteps);

    /// <summary>The fewest whole steps that last at least <paramref name="duration"/>.</summary>
    public int StepsCovering(Duration duration) => (int)Math.Ceiling(duration / Step);

    /// <summary>ISO 8601 with the zone's offset.</summary>
    public string Format(Instant time) => Iso.Format(time.InZone(Zone).ToOffsetDateTime());

    /// <summary>A step as messages name it.</summary>
    public string Describe(int step) => $"step {step} ({Format(StartOf(step))})";

    private short[] ListClockMinutes() => [.. Enumerable.Range(0, Count)
        .Select(step => (short)(StartOf(step).InZone(Zone).TickOfDay / NodaConstants.TicksPerMinute))];

    private Season[] ListSeasons() =>
        [.. Enumerable.Range(0, Count).Select(step => (Season)(StartOf(step).InZone(Zone).Month % 12 / 3))];
}
