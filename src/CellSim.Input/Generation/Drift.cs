using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// Standard normal noise with memory: a first-order autoregression over quarter hours, whose correlation falls to
/// 1/e in the given time.
/// </summary>
internal sealed class Drift(SeededRandom random, double memoryHours)
{
    private readonly double _kept = Math.Exp(-CalendarYear.StepHours / memoryHours);
    private double _value = random.Normal();

    public double Next() => _value = (_kept * _value) + (Math.Sqrt(1 - (_kept * _kept)) * random.Normal());
}
