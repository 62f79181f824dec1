using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>What a net draw costs when import and export have prices of their own.</summary>
internal static class MeterModel
{
    /// <summary>The cost per hour in one step. It is exact once it is minimised.</summary>
    /// <param name="model">Gets the variables and constraints.</param>
    /// <param name="drawKw">Positive for import.</param>
    /// <param name="importPrice">Paid per kWh.</param>
    /// <param name="exportPrice">Earned per kWh.</param>
    /// <param name="mostKw">A bound on the draw in either direction.</param>
    public static Linear CostPerHour(LinearModel model, Linear drawKw, double importPrice, double exportPrice, double mostKw)
    {
        Linear import = model.Variable(0, mostKw), export = model.Variable(0, mostKw);
        model.Equal(import - export, drawKw);
        if (exportPrice > importPrice)
        {
            // Buying and selling at once would pay.
            Linear importing = model.Switch();
            model.AtMost(import, mostKw * importing);
            model.AtMost(export, mostKw * (1 - importing));
        }

        return (importPrice * import) - (exportPrice * export);
    }
}
