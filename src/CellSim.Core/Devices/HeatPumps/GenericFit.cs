namespace CellSim.Core.Devices.HeatPumps;

/// <summary>
/// An average heat pump of the Keymark database, by the generic fits of hplib 1.9 (Forschungszentrum Jülich, CC BY 4.0).
/// </summary>
/// <remarks>
/// hplib fits a regulated pump's power at the part loads of its tests, which is not its capacity. So every type here has the
/// capacity of the on-off pumps with its source.
/// </remarks>
/// <param name="Type">One of <see cref="Types"/>.</param>
/// <param name="RatedHeatKw">Its capacity at −7 °C outdoors, 52 °C flow, and a source of −7, 0 or 10 °C.</param>
internal sealed record GenericFit(GenericType Type, double RatedHeatKw) : IPerformanceMap
{
    private const double RatedOutdoorC = -7;
    private const double RatedFlowC = 52;

    /// <summary>The tests end here, and beyond it the straight fits would promise too much.</summary>
    private const double WarmestTestC = 12;

    private static readonly GenericType OnOffAir = new(
        new(60.04852969530065, -0.060318340924377864, 5.696027224871861, -59.95319662642105),
        new(33.078415116263116, 0.01257697942928958, 0.3622942949769998, -33.07506855610028),
        RatedSourceC: -7,
        UsualSourceC: null);

    private static readonly GenericType OnOffGround = new(
        new(0.10392973889115242, -0.10392977605415851, 8.054635527742949, -0.03189750970762579),
        new(-0.015276068402439042, 0.015276057855876915, 0.24191657204403058, 0.00429767350476568),
        RatedSourceC: 0,
        UsualSourceC: 5);

    public static IReadOnlyDictionary<string, GenericType> Types { get; } = new Dictionary<string, GenericType>
    {
        ["air"] = OnOffAir with
        {
            RegulatedCop = new(46.37462900126993, -0.08756667775339223, 7.0454352113504, -46.22057938564581),
        },
        ["air-on-off"] = OnOffAir,
        ["ground"] = OnOffGround with
        {
            RegulatedCop = new(0.09856460505867312, -0.09856460590283955, 8.12241287944408, -0.00010931425657465474),
        },
        ["ground-on-off"] = OnOffGround,
        ["water-on-off"] = new(
            new(0.10991827117359057, -0.10991827583286336, 8.008766088742181, -0.011252304682216172),
            new(-0.01415791018658149, 0.01415790911617582, 0.39692237041861506, 0.0012291825426507675),
            RatedSourceC: 10,
            UsualSourceC: 10),
    };

    public OperatingPoint At(double sourceC, double flowC, double outdoorC)
    {
        outdoorC = Math.Min(outdoorC, WarmestTestC);
        sourceC = Type.UsualSourceC is null ? outdoorC : sourceC;
        double heatKw = RatedHeatKw * RelativeHeat(sourceC, flowC, outdoorC)
            / RelativeHeat(Type.RatedSourceC, RatedFlowC, RatedOutdoorC);
        return new OperatingPoint(heatKw, Math.Max(1, (Type.RegulatedCop ?? Type.OnOffCop).At(sourceC, flowC, outdoorC)));
    }

    private double RelativeHeat(double sourceC, double flowC, double outdoorC) =>
        Math.Max(0.01, Type.OnOffPower.At(sourceC, flowC, outdoorC)) * Math.Max(1, Type.OnOffCop.At(sourceC, flowC, outdoorC));
}

/// <summary>One of hplib's generic heat pumps.</summary>
/// <param name="OnOffCop">At full load.</param>
/// <param name="OnOffPower">The electric power at full load, over the rated one.</param>
/// <param name="RatedSourceC">At the rating point.</param>
/// <param name="UsualSourceC">In the heating season; null for outdoor air.</param>
internal sealed record GenericType(LinearFit OnOffCop, LinearFit OnOffPower, double RatedSourceC, double? UsualSourceC)
{
    /// <summary>Null for a pump that only switches on and off.</summary>
    public LinearFit? RegulatedCop { get; init; }
}

/// <summary>hplib's p1 to p4. For an air source the first and the last nearly cancel, so they must not be rounded.</summary>
internal readonly record struct LinearFit(double PerSourceK, double PerFlowK, double Constant, double PerOutdoorK)
{
    public double At(double sourceC, double flowC, double outdoorC) =>
        (PerSourceK * sourceC) + (PerFlowK * flowC) + Constant + (PerOutdoorK * outdoorC);
}
