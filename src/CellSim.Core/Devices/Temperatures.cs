namespace CellSim.Core.Devices;

/// <summary>The temperatures of a device at the end of a step. One that it does not have is NaN.</summary>
/// <param name="IndoorC">The building's operative temperature.</param>
/// <param name="BaselineIndoorC">The same without any request.</param>
/// <param name="HotWaterC">The mean of the hot-water tank.</param>
/// <param name="BaselineHotWaterC">The same without any request.</param>
internal readonly record struct Temperatures(double IndoorC, double BaselineIndoorC, double HotWaterC, double BaselineHotWaterC)
{
    public static Temperatures None { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);

    public static Temperatures Layout(Archive archive, Temperatures known) => new(
        archive.Number("indoor_c", known.IndoorC),
        archive.Number("baseline_indoor_c", known.BaselineIndoorC),
        archive.Number("hot_water_c", known.HotWaterC),
        archive.Number("baseline_hot_water_c", known.BaselineHotWaterC));
}

/// <summary>The lowest and the highest indoor temperature of one or many buildings, and the same without any request.</summary>
internal readonly record struct IndoorExtremes(double MinC, double MaxC, double BaselineMinC, double BaselineMaxC)
{
    /// <summary>Null stands for no building.</summary>
    public static IndoorExtremes? Layout(Archive archive, IndoorExtremes? extremes)
    {
        using Archive.Scope group = archive.Group("indoor");
        IndoorExtremes known = extremes.GetValueOrDefault();
        return !archive.Flag("exists", extremes is not null) ? null : new IndoorExtremes(
            archive.Number("min_c", known.MinC),
            archive.Number("max_c", known.MaxC),
            archive.Number("baseline_min_c", known.BaselineMinC),
            archive.Number("baseline_max_c", known.BaselineMaxC));
    }

    /// <summary>Null if none is known.</summary>
    public static IndoorExtremes? Of(IEnumerable<IndoorExtremes?> parts) =>
        parts.Aggregate((IndoorExtremes?)null, (all, part) => part?.With(all) ?? all);

    public IndoorExtremes With(IndoorExtremes? other) => other is not { } known ? this : new(
        double.MinNative(MinC, known.MinC),
        double.MaxNative(MaxC, known.MaxC),
        double.MinNative(BaselineMinC, known.BaselineMinC),
        double.MaxNative(BaselineMaxC, known.BaselineMaxC));
}
