namespace CellSim.Optimization.Solving;

/// <summary>Turns a solution in which switches were continuous into a guess in which each is 0 or 1.</summary>
internal static class SwitchRounding
{
    /// <summary>Sets each switch to the side that breaks its rows less, and returns the most that a row is broken by.</summary>
    public static double Apply(LinearModel model, double[] values)
    {
        ILookup<int, Row> rowsBySwitch = model.Rows
            .SelectMany(row => row.Terms.Where(term => model.Variables[term.Variable].IsSwitch), (row, term) => (row, term))
            .ToLookup(use => use.term.Variable, use => use.row);
        double worst = 0;
        foreach ((int index, Variable variable) in model.Variables.Index().Where(each => each.Item.IsSwitch))
        {
            double nearer = Math.Round(values[index]), farther = Math.Clamp(1 - nearer, variable.Min, variable.Max);
            worst = Math.Max(worst, Breach(index, Breach(index, nearer) <= Breach(index, farther) ? nearer : farther));
        }

        return worst;

        double Breach(int index, double value)
        {
            values[index] = value;
            return rowsBySwitch[index].Aggregate(0.0, (most, row) =>
            {
                double sum = new Linear(row.Terms, 0).ValueAt(values);
                return Math.Max(most, Math.Max(row.Min - sum, sum - row.Max));
            });
        }
    }
}
