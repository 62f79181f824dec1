using CellSim.Core.Grid.Topology;
using CellSim.Core.Randomness;
using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Grids;

/// <summary>A synthetic radial grid: one transformer, and streets that leave it with one node for each home.</summary>
internal sealed class GeneratedFeeders(Section section)
{
    private readonly int _feeders = (int)(section.Optional("feeders")?.Number(NumberRule.Whole(1, 100)) ?? 3);
    private readonly double _spacingM = section.Optional("spacing_m")?.Number(NumberRule.Between(1, 10_000)) ?? 25;
    private readonly double _supplyPu = section.Optional("voltage_pu")?.Number(GridRules.VoltagePu) ?? 1;
    private readonly LineData _cable = WrittenGrid.ReadCable(section.Optional("cable")?.Section());
    private readonly TransformerData? _transformer =
        section.Required("transformer", "{ rated_kva: 400 }")?.Section() is { } data ? WrittenGrid.ReadTransformer(data) : null;

    /// <summary>The distance from one home to the next is drawn within half the spacing either way.</summary>
    public GridNetwork Build(string district, int homes, long seed, Findings findings)
    {
        TransformerData transformer = _transformer ?? throw new InvalidOperationException("The grid was read with errors.");
        Place place = section.Place;
        var grid = new GridBuilder($"{district} (generated)", place, findings);
        grid.AddNode(new GridNode("supply", transformer.HighKv) { Position = (0, 0) }, place);
        grid.AddNode(new GridNode("busbar", transformer.LowKv) { Position = (0, 0) }, place);
        grid.Add(new Supply(0, _supplyPu));
        grid.Add(grid.Transformer("transformer", transformer, 0, 1, place), place);
        var random = new SeededRandom(seed, district, "feeders");
        var ends = new (int Node, double DistanceM)[_feeders];
        Array.Fill(ends, (1, 0));
        for (int home = 0; home < homes; home++)
        {
            (int feeder, int node, double lengthM) = (home % _feeders, home + 2, _spacingM * random.Between(0.5, 1.5));
            string name = $"{feeder + 1}.{(home / _feeders) + 1}";
            double distanceM = ends[feeder].DistanceM + lengthM;
            (double north, double east) = Math.SinCos(Math.Tau * (feeder + 0.125) / _feeders);
            grid.AddNode(
                new GridNode($"node {name}", transformer.LowKv) { Position = (east * distanceM, north * distanceM) }, place);
            grid.Add(
                grid.Line($"cable {name}", _cable with { LengthKm = lengthM / 1000 }, ends[feeder].Node, node, place), place);
            grid.Add(new TableDraw(node, 0, 0, IsLoad: true));
            ends[feeder] = (node, distanceM);
        }

        return grid.Build();
    }
}
