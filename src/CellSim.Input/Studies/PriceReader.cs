using CellSim.Core.Time;
using CellSim.Input.Yaml;

namespace CellSim.Input.Studies;

/// <summary>Reads a price as a scenario does, and lays it on the study's steps in EUR per kWh.</summary>
internal static class PriceReader
{
    /// <summary>Null if it is left out or has an error.</summary>
    public static Profile? Read(Value? value, StudyFile file) =>
        Scenarios.PriceReader.Read(value, file.Series) is { } price && file.Time is { } time
            ? new Profile([.. Enumerable.Range(0, time.Count).Select(price.At)])
            : null;
}
