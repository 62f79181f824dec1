using CellSim.Core.Randomness;

namespace CellSim.Input.Generation;

/// <summary>
/// Standard normal noise with memory: a first-order autoregression over quarter hours, whose correlation falls to
/// 1/e in the given time.
/// </summary>
internal sealed class Drift(SeededRandom random, double memoryHours)
{
    private readonly double _kept = KeptOver(memoryHours);
    private readonly double _fresh = Math.Sqrt(1 - (KeptOver(memoryHours) * KeptOver(memoryHours)));
    private double _value = random.Normal();

    public double Next() => _value = (_kept * _value) + (_fresh * random.Normal());

    private static double KeptOver(double memoryHours) => Math.Exp(-CalendarYear.StepHours / memoryHours);
}
