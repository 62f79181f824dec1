using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>A heat pump: heat is the step's COP times electric power. Its owner ties the heat into a balance.</summary>
internal sealed class HeatPumpModel
{
    private HeatPumpModel(Linear[] powerKw, Linear[] heatKw) => (PowerKw, HeatKw) = (powerKw, heatKw);

    public Linear[] PowerKw { get; }

    public Linear[] HeatKw { get; }

    /// <summary>One whose size limits its heat, as in a design.</summary>
    public static HeatPumpModel RatedByHeat(
        LinearModel model, Horizon horizon, Size heatKw, Func<int, double> cop, double minPartLoad = 0)
    {
        Linear[] heat = horizon.Each(_ => PartLoad.NewOutput(model, heatKw, minPartLoad));
        return new HeatPumpModel(horizon.Each(step => heat[step] / cop(step)), heat);
    }

    /// <summary>One whose size limits its electric power, as in a scenario.</summary>
    public static HeatPumpModel RatedByPower(
        LinearModel model, Horizon horizon, Size electricKw, Func<int, double> cop, double minPartLoad = 0)
    {
        Linear[] power = horizon.Each(_ => PartLoad.NewOutput(model, electricKw, minPartLoad));
        return new HeatPumpModel(power, horizon.Each(step => cop(step) * power[step]));
    }
}
