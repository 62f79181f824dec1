namespace CellSim.Core.Planning.Design;

/// <summary>A step of a representative day, both counted from zero.</summary>
internal readonly record struct Moment(int Day, int Step);

/// <summary>Components whose sizes are multiplied together, by each factor in turn.</summary>
internal sealed record Sweep(IReadOnlyList<Component> Components, IReadOnlyList<double> Factors)
{
    public string Key => string.Join('+', Components.Select(component => component.Key));

    public string Label => string.Join(" and ", Components.Select(component => component.Label));
}

/// <summary>Where envelopes are drawn.</summary>
/// <param name="Moments">When they start.</param>
/// <param name="Slices">The number of reactive powers at which the range of active power is found.</param>
/// <param name="Sweeps">Other sizes to draw them for.</param>
internal sealed record EnvelopePlan(IReadOnlyList<Moment> Moments, int Slices, IReadOnlyList<Sweep> Sweeps);

/// <summary>Which other sizes are tried.</summary>
/// <param name="DurationSteps">Of the flexibility that is compared.</param>
/// <param name="Singles">Each on its own.</param>
/// <param name="Pair">None, or two whose factors are tried in every combination.</param>
/// <param name="PlateauTolerance">Flexibility within this share of its largest value has stopped growing.</param>
internal sealed record SensitivityPlan(
    int DurationSteps, IReadOnlyList<Sweep> Singles, IReadOnlyList<Sweep> Pair, double PlateauTolerance);

/// <summary>A site, and what is to be found out about it.</summary>
internal sealed record DesignStudy(
    Site Site,
    int ClusterCount,
    bool KeepPeakDay,
    double ResponseHours,
    IReadOnlyList<int> DurationsSteps,
    EnvelopePlan Envelopes,
    SensitivityPlan? Sensitivity,
    SolveLimits Limits);
