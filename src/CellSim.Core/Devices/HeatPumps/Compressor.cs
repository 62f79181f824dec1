using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps;

/// <summary>What a compressor gives at full power.</summary>
/// <param name="HeatKw">Its capacity.</param>
/// <param name="Cop">Heat per electricity, at any part load.</param>
internal readonly record struct OperatingPoint(double HeatKw, double Cop);

/// <summary>A heat pump's capacity and COP over a run.</summary>
internal abstract record Compressor
{
    /// <summary>The most electric power that it ever draws.</summary>
    public abstract double ElectricKw { get; }

    /// <param name="step">Of the run.</param>
    /// <param name="flowC">Null for the heating curve's flow temperature.</param>
    public abstract OperatingPoint At(int step, double? flowC = null);

    public abstract Compressor WithSeries(Func<Profile, SeriesRole, Profile> change);
}

/// <summary>A constant electric power. Its capacity falls with its COP, and may have a limit of its own.</summary>
internal sealed record RatedCompressor(double RatedKw, CopModel Cop, double? HeatKw = null) : Compressor
{
    public override double ElectricKw => RatedKw;

    public override OperatingPoint At(int step, double? flowC = null)
    {
        double cop = flowC is { } givenC ? Cop.At(step, givenC) : Cop.At(step);
        return new OperatingPoint(Math.Min(RatedKw * cop, HeatKw ?? double.PositiveInfinity), cop);
    }

    public override Compressor WithSeries(Func<Profile, SeriesRole, Profile> change) =>
        this with { Cop = Cop.WithSeries(change) };
}

/// <summary>Capacity and COP by the temperatures around a heat pump. The COP is at least 1.</summary>
internal interface IPerformanceMap
{
    /// <summary>For an air source, the source is the outdoor air.</summary>
    OperatingPoint At(double sourceC, double flowC, double outdoorC);
}

/// <summary>A heat pump from a data sheet or a fit.</summary>
/// <param name="Map">Its performance.</param>
/// <param name="OutdoorC">Sets the flow temperature, and is the source unless that is given.</param>
/// <param name="Curve">Flow temperature by outdoor temperature.</param>
/// <param name="SourceC">The constant temperature of a ground or water source.</param>
/// <param name="HotWaterFlowC">The one other flow temperature that it is asked for, if any.</param>
internal sealed record MappedCompressor(
    IPerformanceMap Map, Profile OutdoorC, HeatingCurve Curve, double? SourceC, double? HotWaterFlowC) : Compressor
{
    private const int ColdestC = -20;
    private const int WarmestC = 20;

    public override double ElectricKw { get; } = (
        from outdoorC in Enumerable.Range(ColdestC, WarmestC - ColdestC + 1)
        from flowC in new[] { Curve.FlowC(outdoorC), HotWaterFlowC ?? Curve.FlowC(outdoorC) }
        let point = Map.At(SourceC ?? outdoorC, flowC, outdoorC)
        select point.HeatKw / point.Cop).Max();

    public override OperatingPoint At(int step, double? flowC = null)
    {
        double outdoorC = OutdoorC[step];
        OperatingPoint point = Map.At(SourceC ?? outdoorC, flowC ?? Curve.FlowC(outdoorC), outdoorC);
        return point with { HeatKw = Math.Min(point.HeatKw, ElectricKw * point.Cop) };
    }

    public override Compressor WithSeries(Func<Profile, SeriesRole, Profile> change) =>
        this with { OutdoorC = change(OutdoorC, SeriesRole.OutdoorTemperature) };
}
