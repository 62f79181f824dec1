using CellSim.Core.Simulation;

namespace CellSim.Core.Planning.Design;

/// <summary>
/// Checks a solver's answer without the solver: it steps the set points through the device and grid equations, with true
/// circles, and returns the most by which any of them is broken, in kW, kWh, kVA or per cent of voltage.
/// </summary>
internal static class Replay
{
    /// <summary>More than this is no rounding of the solver's.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Returns the breach if it is mere rounding.</summary>
    /// <exception cref="RunFailedException">It is more.</exception>
    public static double Require(DesignCase design, Operation operation)
    {
        double breach = Breach(design.Site, design.Sizes, operation);
        return breach <= Tolerance ? breach : throw new RunFailedException(
            $"The solver's answer for {design.Label} from {design.Site.Time.Describe(operation.Steps[0])} breaks a limit by "
            + $"{breach:G3}. Look for sizes or series of an extreme scale.");
    }

    public static double Breach(Site site, Sizes sizes, Operation operation) => site.Buildings
        .SelectMany((building, index) => DeviceBreaches(site, sizes, building, operation.Steps, operation.Buildings[index]))
        .Concat(Enumerable.Range(0, operation.Steps.Length).SelectMany(index => MeterAndGridBreaches(site, operation, index)))
        .Append(0)
        .Max();

    /// <summary>Whether it stays inside the largest circles that fit the grid's polygons, and so inside those.</summary>
    public static bool SurelyKeepsGrid(Site site, Operation operation)
    {
        InternalGrid? inner = site.Grid is not { } grid ? null : grid with
        {
            Polygon = grid.Polygon with { IsInside = true },
            Branches = [.. grid.Branches.Select(each => each with { RatingKva = each.RatingKva * grid.Polygon.SideDistance })],
        };
        return Enumerable.Range(0, operation.Steps.Length)
            .All(index => MeterAndGridBreaches(site with { Grid = inner }, operation, index).Max() <= 1e-9);
    }

    private static IEnumerable<double> DeviceBreaches(
        Site site, Sizes sizes, Building building, int[] steps, BuildingOperation devices)
    {
        (BatteryType battery, double hours) = (site.Equipment.Battery, site.Time.StepHours);
        double leastHeatKw = site.Equipment.HeatPump.MinPartLoadWith(sizes.HeatStorageKwh) * sizes.HeatPumpKw;
        double batteryKwh = devices.BatteryKwh[0], heatKwh = devices.HeatStorageKwh[0];
        foreach ((int index, int step) in steps.Index())
        {
            double batteryKw = devices.BatteryKw[index], pvKw = devices.PvKw[index];
            batteryKwh = (batteryKwh * Math.Pow(1 - battery.LossPerHour, hours))
                + (hours * (batteryKw > 0 ? batteryKw * battery.ChargeEfficiency : batteryKw / battery.DischargeEfficiency));
            yield return Outside(batteryKwh, 0, sizes.BatteryKwh);
            yield return double.Hypot(batteryKw, devices.BatteryKvar[index]) - (battery.KwPerKwh * sizes.BatteryKwh);

            yield return Outside(pvKw, 0, Math.Max(0, building.PvKwPerKwp[step]) * sizes.PvKwp);
            yield return double.Hypot(pvKw, devices.PvKvar[index]) - sizes.PvKwp;
            yield return Math.Abs(devices.PvKvar[index]) - (site.Equipment.Pv.LeastPowerFactor.KvarPerKw * pvKw);

            double heatKw = building.Cop.At(step) * devices.HeatPumpKw[index];
            heatKwh = (heatKwh * Math.Pow(1 - site.Equipment.HeatLossPerHour, hours))
                + (hours * (heatKw - building.HeatKw[step]));
            yield return Math.Min(Math.Abs(heatKw), Outside(heatKw, leastHeatKw, sizes.HeatPumpKw));
            yield return Outside(heatKwh, 0, sizes.HeatStorageKwh);
        }
    }

    private static IEnumerable<double> MeterAndGridBreaches(Site site, Operation operation, int index)
    {
        int step = operation.Steps[index];
        (int Node, double Kw, double Kvar)[] draws = [.. site.Buildings.Zip(operation.Buildings, (building, devices) => (
            building.Node,
            building.LoadKw[step] + devices.BatteryKw[index] + devices.HeatPumpKw[index] - devices.PvKw[index],
            (building.LoadPowerFactor.KvarPerKw * building.LoadKw[step]) + devices.BatteryKvar[index] + devices.PvKvar[index]
                + (site.Equipment.HeatPump.PowerFactor.KvarPerKw * devices.HeatPumpKw[index])))];
        yield return Math.Abs(draws.Sum(draw => draw.Kw) - operation.DrawKw[index]);
        yield return Math.Abs(draws.Sum(draw => draw.Kvar) - operation.DrawKvar[index]);
        if (site.Grid is not { } grid)
        {
            yield break;
        }

        double[] squaredPu = new double[grid.Branches.Count];
        foreach ((int node, Branch branch) in grid.Branches.Index())
        {
            double kw = draws.Where(draw => grid.Feeds(node, draw.Node)).Sum(draw => draw.Kw);
            double kvar = draws.Where(draw => grid.Feeds(node, draw.Node)).Sum(draw => draw.Kvar);
            squaredPu[node] = (branch.Parent < 0 ? grid.SlackPu * grid.SlackPu : squaredPu[branch.Parent])
                - (grid.DropPerOhmKw * ((branch.ROhm * kw) + (branch.XOhm * kvar)));
            yield return double.Hypot(kw, kvar) - (branch.RatingKva * (1 + Math.Max(0, grid.Polygon.Error)));
            yield return 100 * Outside(Math.Sqrt(Math.Max(0, squaredPu[node])), grid.MinPu, grid.MaxPu);
        }
    }

    private static double Outside(double value, double min, double max) => Math.Max(min - value, value - max);
}
