namespace CellSim.Optimization.Components;

/// <summary>The steps that a component is modelled over, numbered from zero.</summary>
internal readonly record struct Horizon(int Steps, double StepHours)
{
    public T[] Each<T>(Func<int, T> make) => [.. Enumerable.Range(0, Steps).Select(make)];
}
