using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Time;

namespace CellSim.Core.Planning.Reliability;

/// <summary>A heat pump whose COP falls in a straight line with its load.</summary>
/// <param name="SizeKw">Of heat; above zero.</param>
/// <param name="FullLoadCop">By step.</param>
/// <param name="PartLoadLoss">The share of that COP which is lost toward no load; below 1.</param>
internal sealed record CentralHeatPump(double SizeKw, CopModel FullLoadCop, double PartLoadLoss)
{
    /// <summary>Rising and concave in the heat.</summary>
    public double PowerKw(int step, double heatKw) =>
        heatKw / (FullLoadCop.At(step) * (1 - (PartLoadLoss * (1 - (heatKw / SizeKw)))));

    /// <summary>The inverse, for a power from zero to that of full load.</summary>
    public double HeatKw(int step, double powerKw) =>
        powerKw * FullLoadCop.At(step) * (1 - PartLoadLoss) / (1 - (powerKw * FullLoadCop.At(step) * PartLoadLoss / SizeKw));
}

/// <summary>A heat storage that is still to be sized.</summary>
/// <param name="MinKwh">The least size.</param>
/// <param name="MaxKwh">The largest.</param>
/// <param name="CostPerKwh">Its annuity over the study's period.</param>
/// <param name="Efficiency">Of charging, and again of discharging.</param>
/// <param name="MostOutKw">The limit of discharging; may be infinite.</param>
/// <param name="LossPerHour">By step.</param>
internal sealed record StorageOffer(
    double MinKwh, double MaxKwh, double CostPerKwh, double Efficiency, double MostOutKw, Profile LossPerHour);

/// <summary>A line or transformer in the DC power flow.</summary>
/// <param name="Name">As messages name it.</param>
/// <param name="IsTransformer">Otherwise a line.</param>
/// <param name="LimitKw">In either direction.</param>
/// <param name="OtherKw">Its flow in each step without the heat pump.</param>
/// <param name="Share">The part of the heat pump's power that it carries, which sets its positive direction.</param>
internal sealed record LoadedBranch(string Name, bool IsTransformer, double LimitKw, double[] OtherKw, double Share)
{
    /// <summary>An overload up to this is the solver's tolerance.</summary>
    public const double Tolerance = 1e-7;

    public double Loading(int step, double heatPumpKw) => Math.Abs(OtherKw[step] + (Share * heatPumpKw)) / LimitKw;
}

/// <summary>
/// A heat network that one heat pump and one storage feed, and the grid that the pump shares with its consumers.
/// </summary>
internal sealed record HeatSystem(TimeGrid Time, CentralHeatPump HeatPump, StorageOffer Storage, double NetworkEfficiency)
{
    /// <summary>The forecast for all consumers together.</summary>
    public required double[] DemandKw { get; init; }

    /// <summary>All electricity but the heat pump's.</summary>
    public required double[] OtherLoadKw { get; init; }

    public required IReadOnlyList<LoadedBranch> Branches { get; init; }

    /// <summary>Per kWh.</summary>
    public required Profile ElectricityPrice { get; init; }

    /// <summary>Per kWh that consumers go without.</summary>
    public required double UnsuppliedPrice { get; init; }

    public double OtherEnergyCost => Time.StepHours * OtherLoadKw.Select((kw, step) => kw * ElectricityPrice[step]).Sum();

    /// <summary>The most that a kWh from the pump costs at the consumers: in the dearest step, toward no load.</summary>
    public double DearestHeatPrice => Enumerable.Range(0, Time.Count)
        .Max(step => ElectricityPrice[step] / HeatPump.FullLoadCop.At(step)) / (1 - HeatPump.PartLoadLoss) / NetworkEfficiency;

    /// <summary>The heat that must enter the network.</summary>
    public double FeedKw(int step) => DemandKw[step] / NetworkEfficiency;
}
