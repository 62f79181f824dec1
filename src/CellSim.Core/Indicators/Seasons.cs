using CellSim.Core.Time;

namespace CellSim.Core.Indicators;

/// <summary>Summer by its first and last month, which may wrap around the new year. Winter is the rest.</summary>
internal sealed record Seasons(int FirstSummerMonth, int LastSummerMonth)
{
    public static Seasons Default { get; } = new(5, 9);

    /// <summary>Tells whether a step starts in summer, on the local calendar.</summary>
    public Func<int, bool> Summer(TimeGrid time) => step => IsSummer(time.StartOf(step).InZone(time.Zone).Month);

    public Func<int, bool> Winter(TimeGrid time) => step => !IsSummer(time.StartOf(step).InZone(time.Zone).Month);

    private bool IsSummer(int month) => (month - FirstSummerMonth + 12) % 12 <= (LastSummerMonth - FirstSummerMonth + 12) % 12;
}
