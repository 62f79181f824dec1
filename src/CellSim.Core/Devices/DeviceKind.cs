using CellSim.Core.Results;
using CellSim.Core.Time;

namespace CellSim.Core.Devices;

/// <summary>A kind of device, with all that it adds to the results of a run. It stands in the folder of that device.</summary>
/// <param name="Key">
/// Its key in a scenario's household, and the last part of a device's name in results. Two models of one device share it, and
/// may share results and sizes.
/// </param>
internal sealed record DeviceKind(string Key)
{
    /// <summary>What its devices report in every step.</summary>
    public IReadOnlyList<StepResult> Results { get; init; } = [];

    /// <summary>Its columns in households.csv that say what a home was given or drew.</summary>
    public IReadOnlyList<DeviceSize> Sizes { get; init; } = [];

    /// <summary>Its figures in summary.json that relate a result to a size, such as a battery's cycles.</summary>
    public IReadOnlyList<ResultPerSize> Ratios { get; init; } = [];

    /// <summary>Its figures in summary.json and households.csv that relate two of its results.</summary>
    public IReadOnlyList<ResultQuotient> Quotients { get; init; } = [];

    /// <summary>Of a home's devices, the one with the highest priority keeps the home's reserve. Zero never keeps it.</summary>
    public int ReservePriority { get; init; }

    /// <summary>The results, each followed by its twin in the baseline if it has one.</summary>
    public IEnumerable<StepResult> ResultsAndBaselines =>
        Results.SelectMany(result => result.InBaseline is { } twin ? [result, twin] : new[] { result });
}

/// <summary>A rating of a device, or the energy of one of its series.</summary>
/// <param name="Column">Its name in households.csv.</param>
/// <param name="Of">Is given a device of its kind, and a function that sums a series of power to kWh.</param>
internal sealed record DeviceSize(string Column, Func<DeviceSpec, Func<Profile, double>, double> Of)
{
    public static DeviceSize Rating<TSpec>(string column, Func<TSpec, double> rating)
        where TSpec : DeviceSpec => new(column, (device, _) => rating((TSpec)device));

    public static DeviceSize EnergyOf<TSpec>(string column, Func<TSpec, Profile> powerKw)
        where TSpec : DeviceSpec => new(column, (device, sumKwh) => sumKwh(powerKw((TSpec)device)));
}

/// <summary>The total of one result over that of another. It is unknown where the second is zero.</summary>
internal sealed record ResultQuotient(string Key, StepResult Numerator, StepResult Denominator)
{
    /// <summary>Itself, and its twin in the baseline if both results have one.</summary>
    public IEnumerable<ResultQuotient> AndBaseline => (Numerator.InBaseline, Denominator.InBaseline) is ({ } above, { } below)
        ? [this, new($"baseline_{Key}", above, below)]
        : [this];

    public double? Of(Func<StepResult, double?> total) =>
        total(Denominator) is > 0 and var below ? total(Numerator) / below : null;
}

/// <summary>The total of a result over the sum of a size, for the whole run. It is unknown where that size is zero.</summary>
/// <param name="Key">Its name in summary.json. The baseline's, if the result has one, starts with <c>baseline_</c>.</param>
/// <param name="Result">The numerator.</param>
/// <param name="Size">The denominator.</param>
internal sealed record ResultPerSize(string Key, StepResult Result, DeviceSize Size);
