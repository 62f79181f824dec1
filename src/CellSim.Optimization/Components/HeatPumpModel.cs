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

    /// <summary>
    /// One whose power is any curve of its heat in one step, drawn straight between points. Switches fill the pieces in their
    /// order, which a concave curve would not do by itself.
    /// </summary>
    /// <param name="model">Gets the variables and constraints.</param>
    /// <param name="pointsKw">Heat at the ends of the pieces, rising from zero. Equal neighbours are allowed.</param>
    /// <param name="powerKw">The curve.</param>
    public static (Linear PowerKw, Linear[] PiecesKw) OnCurve(LinearModel model, double[] pointsKw, Func<double, double> powerKw)
    {
        var pieces = new Linear[pointsKw.Length - 1];
        Linear power = 0;
        (Linear Kw, double WidthKw)? before = null;
        for (int index = 0; index < pieces.Length; index++)
        {
            if (pointsKw[index + 1] - pointsKw[index] is > 1e-9 and var widthKw)
            {
                Linear piece = pieces[index] = model.Variable(0, widthKw);
                power += (powerKw(pointsKw[index + 1]) - powerKw(pointsKw[index])) / widthKw * piece;
                if (before is { } lower)
                {
                    Linear reached = model.Switch();
                    model.AtLeast(lower.Kw, lower.WidthKw * reached);
                    model.AtMost(piece, widthKw * reached);
                }

                before = (piece, widthKw);
            }
        }

        return (power, pieces);
    }

    /// <summary>One whose size limits its electric power, as in a scenario.</summary>
    public static HeatPumpModel RatedByPower(
        LinearModel model, Horizon horizon, Size electricKw, Func<int, double> cop, double minPartLoad = 0)
    {
        Linear[] power = horizon.Each(_ => PartLoad.NewOutput(model, electricKw, minPartLoad));
        return new HeatPumpModel(power, horizon.Each(step => cop(step) * power[step]));
    }
}
