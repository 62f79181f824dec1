namespace CellSim.Core.Planning.Reliability;

/// <summary>A size with its schedule of least cost. The storage's energy has one entry more, for the end.</summary>
internal sealed record HeatPlan(
    double StorageKwh, double[] HeatKw, double[] PowerKw, double[] EnergyKwh, double[] UnsuppliedKw, SolveQuality Quality)
{
    public double UnsuppliedKwh(HeatSystem system) => system.Time.StepHours * UnsuppliedKw.Sum();

    public double Investment(HeatSystem system) => system.Storage.CostPerKwh * StorageKwh;

    public double HeatPumpCost(HeatSystem system) =>
        system.Time.StepHours * PowerKw.Select((kw, step) => kw * system.ElectricityPrice[step]).Sum();

    public double Cost(HeatSystem system) =>
        Investment(system) + HeatPumpCost(system) + system.OtherEnergyCost + (system.UnsuppliedPrice * UnsuppliedKwh(system));

    /// <summary>How much more the heat pump draws on its true curve than on the straight pieces.</summary>
    public double PowerErrorKw(HeatSystem system, int step) => system.HeatPump.PowerKw(step, HeatKw[step]) - PowerKw[step];

    /// <summary>What that power costs.</summary>
    public double CostError(HeatSystem system) => system.Time.StepHours
        * Enumerable.Range(0, HeatKw.Length).Sum(step => PowerErrorKw(system, step) * system.ElectricityPrice[step]);
}
