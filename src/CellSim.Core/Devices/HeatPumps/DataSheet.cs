namespace CellSim.Core.Devices.HeatPumps;

/// <summary>
/// A maker's table of capacity and COP, straight between its points. Toward a larger lift than the table covers, both fall with
/// the Carnot limit. Toward a smaller one, they stay at the nearest point's.
/// </summary>
internal sealed class DataSheet : IPerformanceMap
{
    private readonly (double FlowC, (double SourceC, OperatingPoint Point)[] BySource)[] _byFlow;

    /// <param name="points">At least one, and no two at the same temperatures.</param>
    public DataSheet(IEnumerable<(double SourceC, double FlowC, OperatingPoint Point)> points) => _byFlow =
    [
        .. points.GroupBy(each => each.FlowC).OrderBy(line => line.Key).Select(
            line => (line.Key, line.OrderBy(each => each.SourceC).Select(each => (each.SourceC, each.Point)).ToArray())),
    ];

    /// <summary>The source temperature of all its points; null if they have several.</summary>
    public double? OnlySourceC =>
        _byFlow.SelectMany(line => line.BySource, (_, point) => point.SourceC).Distinct().ToArray() is [var onlyC] ? onlyC : null;

    public OperatingPoint At(double sourceC, double flowC, double outdoorC)
    {
        int above = 0;
        while (above < _byFlow.Length - 1 && _byFlow[above].FlowC < flowC)
        {
            above++;
        }

        (double highC, OperatingPoint high) = (_byFlow[above].FlowC, AlongLine(above, sourceC));
        return above == 0 || flowC >= highC
            ? Derated(high, CarnotCop.Limit(sourceC, highC), CarnotCop.Limit(sourceC, flowC))
            : Between(
                AlongLine(above - 1, sourceC), high, (flowC - _byFlow[above - 1].FlowC) / (highC - _byFlow[above - 1].FlowC));
    }

    private static OperatingPoint Between(OperatingPoint low, OperatingPoint high, double share) =>
        new(double.Lerp(low.HeatKw, high.HeatKw, share), double.Lerp(low.Cop, high.Cop, share));

    /// <summary>The electric power stays that of the known point.</summary>
    private static OperatingPoint Derated(OperatingPoint known, double knownLimit, double limit)
    {
        double cop = limit >= knownLimit ? known.Cop : Math.Max(1, known.Cop * limit / knownLimit);
        return new OperatingPoint(known.HeatKw * (cop / known.Cop), cop);
    }

    private OperatingPoint AlongLine(int line, double sourceC)
    {
        (double flowC, (double SourceC, OperatingPoint Point)[] points) = _byFlow[line];
        if (sourceC <= points[0].SourceC)
        {
            return Derated(points[0].Point, CarnotCop.Limit(points[0].SourceC, flowC), CarnotCop.Limit(sourceC, flowC));
        }

        for (int index = 1; index < points.Length; index++)
        {
            ((double colderC, OperatingPoint colder), (double warmerC, OperatingPoint warmer)) =
                (points[index - 1], points[index]);
            if (sourceC < warmerC)
            {
                return Between(colder, warmer, (sourceC - colderC) / (warmerC - colderC));
            }
        }

        return points[^1].Point;
    }
}
