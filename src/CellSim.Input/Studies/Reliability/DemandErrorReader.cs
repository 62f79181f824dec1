using CellSim.Core.Planning.Reliability;
using CellSim.Core.Time;
using CellSim.Input.Yaml;

namespace CellSim.Input.Studies.Reliability;

/// <summary>Reads the mean and covariance of heat-demand errors: as shares of each consumer's demand, or as a matrix.</summary>
internal static class DemandErrorReader
{
    /// <summary>Returns what sums the errors, given each consumer's forecast and the number of steps.</summary>
    /// <param name="section">Null for no errors.</param>
    /// <param name="groups">The number of entries of <c>consumers</c>.</param>
    public static Func<Profile[], int, DemandErrors> Read(Section? section, int groups)
    {
        Value? matrix = section?.Optional("covariance_kw2"), means = section?.Optional("mean_kw");
        Value? deviationValue = matrix is null ? section?.Required("deviation", "0.1") : section?.Optional("deviation");
        Value? biasValue = section?.Optional("bias"), correlationValue = section?.Optional("correlation");
        if ((matrix ?? means) is not null && (deviationValue ?? biasValue ?? correlationValue) is { } both)
        {
            both.Error(
                "The errors are given both as shares and in kW.",
                "Give deviation, correlation and bias, or covariance_kw2 and mean_kw.");
        }

        if (matrix is not null)
        {
            double meanKw = means is null ? 0 : ReadRow(means, groups).Sum();
            double deviationKw = Math.Sqrt(Math.Max(0, ReadCovariance(matrix, groups).Sum(row => row.Sum())));
            return (_, steps) =>
                new DemandErrors([.. Enumerable.Repeat(meanKw, steps)], [.. Enumerable.Repeat(deviationKw, steps)]);
        }

        double deviation = deviationValue?.Number(NumberRule.Share) ?? 0;
        double bias = biasValue?.Number(NumberRule.Between(-1, 1)) ?? 0;
        double correlation = correlationValue?.Number(NumberRule.Share) ?? 1;
        return (heatKw, steps) =>
        {
            (double Sum, double Squares)[] totals = [.. Enumerable.Range(0, steps)
                .Select(step => (heatKw.Sum(kw => kw[step]), heatKw.Sum(kw => kw[step] * kw[step])))];
            return new DemandErrors(
                Array.ConvertAll(totals, total => bias * total.Sum),
                Array.ConvertAll(totals, total =>
                    deviation * Math.Sqrt(double.Lerp(total.Squares, total.Sum * total.Sum, correlation))));
        };
    }

    private static double[] ReadRow(Value value, int length)
    {
        if (value.Node is YamlList list && list.Items.Count == length)
        {
            return [.. value.Items()!.Select(item => item.Number(NumberRule.Any) ?? 0)];
        }

        value.Refuse($"a list of numbers, one for each of the {length} entries of consumers");
        return new double[length];
    }

    private static double[][] ReadCovariance(Value value, int size)
    {
        if (value.Node is not YamlList list || list.Items.Count != size)
        {
            value.Refuse($"a list of rows, one for each of the {size} entries of consumers");
            return [];
        }

        double[][] matrix = [.. value.Items()!.Select(row => ReadRow(row, size))];
        if (!IsCovariance(matrix))
        {
            value.Error(
                "This is no covariance matrix: it must be symmetric, and give no sum of errors a negative variance.",
                "Check its entries, which are in kW².");
        }

        return matrix;
    }

    /// <summary>
    /// By Cholesky's factorisation, with the diagonal raised a little so that singular and rounded matrices pass.
    /// </summary>
    private static bool IsCovariance(double[][] matrix)
    {
        double slack = 1e-12 + (1e-4 * matrix.SelectMany(row => row).DefaultIfEmpty().Max(Math.Abs));
        double[][] lower = Array.ConvertAll(matrix, row => new double[row.Length]);
        for (int row = 0; row < matrix.Length; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                double rest = matrix[row][column]
                    - lower[row].Zip(lower[column]).Take(column).Sum(pair => pair.First * pair.Second);
                if (Math.Abs(matrix[row][column] - matrix[column][row]) > slack || (row == column && rest + slack <= 0))
                {
                    return false;
                }

                lower[row][column] = row == column ? Math.Sqrt(rest + slack) : rest / lower[column][column];
            }
        }

        return true;
    }
}
