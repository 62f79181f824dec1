using CellSim.Core.Grid.Topology;

namespace CellSim.Reporting.Grids;

/// <summary>Where to draw a grid's nodes: at their own positions if all have one, else as a tree from the supplies.</summary>
internal static class GridLayout
{
    public static (double X, double Y)[] Of(GridNetwork network)
    {
        (double X, double Y)[] given = [.. network.Nodes.Select(node => node.Position).OfType<(double, double)>()];
        if (given.Length < network.Nodes.Count || given.Distinct().Count() == 1)
        {
            return Tree(network);
        }

        // From the corner, so that few digits tell the positions apart.
        (double west, double south) = (given.Min(point => point.X), given.Min(point => point.Y));
        return Array.ConvertAll(given, point => (point.X - west, point.Y - south));
    }

    /// <summary>Depth first. Each step goes one to the right, and each side branch starts a new row.</summary>
    private static (double X, double Y)[] Tree(GridNetwork network)
    {
        ILookup<int, int> neighbours =
            network.Joined.Concat(network.Branches.Select(branch => (First: branch.From, Second: branch.To)))
            .SelectMany(pair => new[] { pair, (First: pair.Second, Second: pair.First) })
            .ToLookup(pair => pair.First, pair => pair.Second);
        var points = new (double X, double Y)?[network.Nodes.Count];
        var waiting = new Stack<(int Node, int Depth)>(
            network.Supplies.Select(supply => supply.Node).Concat(Enumerable.Range(0, points.Length)).Reverse().Select(
                node => (node, 0)));
        (int row, int lastDepth) = (0, -1);
        while (waiting.TryPop(out (int Node, int Depth) next))
        {
            if (points[next.Node] is null)
            {
                row += next.Depth <= lastDepth ? 1 : 0;
                (points[next.Node], lastDepth) = ((next.Depth, -row), next.Depth);
                foreach (int neighbour in neighbours[next.Node].Reverse())
                {
                    waiting.Push((neighbour, next.Depth + 1));
                }
            }
        }

        return Array.ConvertAll(points, point => point ?? default);
    }
}
