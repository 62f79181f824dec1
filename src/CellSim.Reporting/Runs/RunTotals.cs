using CellSim.Core.Devices;
using CellSim.Core.Equipment;
using CellSim.Core.Indicators;
using CellSim.Core.Results;
using CellSim.Core.Simulation;

namespace CellSim.Reporting.Runs;

/// <summary>The totals of a run, from which all its figures follow. It takes the steps as they stream by.</summary>
internal sealed class RunTotals(PortfolioSpec spec)
{
    private readonly HashSet<DeviceKind> _kinds =
        [.. spec.Households.SelectMany(home => home.Devices, (_, device) => device.Kind)];

    public PortfolioSpec Spec => spec;

    public DeliveryTotals Delivery { get; } = new(spec.Time.StepHours);

    /// <summary>Null without a grid.</summary>
    public GridIndicators? Grid { get; } = spec.HasGrid ? new(spec.Time.StepHours) : null;

    /// <summary>Null without a market.</summary>
    public MarketTotals? Market { get; } = spec.Market is { } market ? new(market, spec.Time.StepHours, spec.Tolerance) : null;

    /// <summary>Null until the run is complete.</summary>
    public HomeIndicators? Homes { get; private set; }

    /// <summary>Empty until the run is complete.</summary>
    public IReadOnlyList<DistrictTotals> Districts { get; private set; } = [];

    /// <summary>Over all buildings; null if there are none.</summary>
    public IndoorExtremes? Indoor =>
        IndoorExtremes.Of(Districts.SelectMany(district => district.Households, (_, home) => home.Indoor));

    /// <summary>The home-days whose price schedule could not be solved, and fell back to rules.</summary>
    public int FailedScheduleDays => Districts.Sum(district => district.Households.Sum(home => home.FailedScheduleDays));

    /// <summary>The kinds of device that the run has, in the order of the register.</summary>
    public IEnumerable<DeviceKind> Kinds => DeviceKinds.All.Where(_kinds.Contains);

    public void Add(PortfolioStep step)
    {
        Delivery.Add(step);
        Grid?.Add(step);
        Market?.Add(step);
    }

    public void Complete(IReadOnlyList<DistrictTotals> districts) =>
        (Districts, Homes) = (districts, HomeIndicators.Of(spec, districts));

    /// <summary>Null if the run resumed from a checkpoint that had not recorded this result.</summary>
    public double? Total(StepResult result) => ResultScope.Known(Delivery.Total(result), result, spec, _kinds);

    /// <summary>The sum of a size over all devices of its kind.</summary>
    public double SumOf(DeviceKind kind, DeviceSize size)
    {
        var energies = new SeriesEnergies(spec.Time);
        return spec.Households.SelectMany(home => home.Devices).Where(device => device.Kind == kind)
            .Sum(device => size.Of(device, energies.Kwh));
    }
}
