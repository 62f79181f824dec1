using CellSim.Core.Planning;
using CellSim.Core.Planning.Design;
using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Studies.Design;

/// <summary>Reads a design study's <c>grid</c>: a transformer, and cables that form a tree from it.</summary>
internal static class InternalGridReader
{
    /// <summary>The node on the transformer's low-voltage side.</summary>
    private const string Root = "transformer";

    private static readonly NumberRule Ohms = NumberRule.Between(0, 1000);

    public static InternalGrid Read(Section section, CirclePolygon inside)
    {
        Section? transformer = section.Required("transformer", "{ rating_kva: 40 }")?.Section();
        List<Branch> branches = [ReadBranch(transformer) with { Name = "the transformer", Node = Root }];
        var loose = new List<(Section Section, string From, string To, Branch Branch)>();
        foreach (Section cable in (section.Optional("cables")?.Items() ?? []).Select(item => item.Section()).OfType<Section>())
        {
            if ((cable.Required("from", Root)?.Text(), cable.Required("to", "a")?.Text(), ReadBranch(cable))
                is ({ } from, { } to, var branch))
            {
                string name = $"the cable from {Wording.Quote(from)} to {Wording.Quote(to)}";
                loose.Add((cable, from, to, branch with { Name = name }));
            }
        }

        while (loose.FindIndex(cable => NodeOf(cable.From) >= 0 || NodeOf(cable.To) >= 0) is >= 0 and var next)
        {
            (Section cable, string from, string to, Branch branch) = loose[next];
            loose.RemoveAt(next);
            (string near, string far) = NodeOf(from) >= 0 ? (from, to) : (to, from);
            if (NodeOf(far) >= 0)
            {
                cable.Error($"A loop is closed by {branch.Name}.", "Remove a cable; the grid must be radial.");
            }
            else
            {
                branches.Add(branch with { Node = far, Parent = NodeOf(near) });
            }
        }

        loose.ForEach(cable => cable.Section.Error(
            $"Nothing joins {cable.Branch.Name} to the transformer.", $"Check its nodes; the first cable starts at '{Root}'."));
        NumberRule perUnit = NumberRule.Between(0.5, 1.5);
        var grid = new InternalGrid(
            branches,
            section.Optional("polygon")?.Choice("inside", "paper") == "paper" ? CirclePolygon.PaperOctagon : inside,
            section.Optional("voltage_kv")?.Number(NumberRule.Between(0.1, 110)) ?? 0.4,
            section.Optional("slack_pu")?.Number(perUnit) ?? 1,
            section.Optional("min_pu")?.Number(perUnit) ?? 0.9,
            section.Optional("max_pu")?.Number(perUnit) ?? 1.1);
        if (grid.MinPu >= grid.MaxPu)
        {
            section.Error($"The voltage would be from {grid.MinPu} to {grid.MaxPu} pu.", "Keep min_pu below max_pu.");
        }

        return grid;

        int NodeOf(string name) => branches.FindIndex(branch => branch.Node == name);
    }

    private static Branch ReadBranch(Section? section) => new(
        "",
        "",
        -1,
        section?.Required("rating_kva", "32")?.Number(NumberRule.Between(0.001, 1e6)) ?? 0,
        section?.Optional("r_ohm")?.Number(Ohms) ?? 0,
        section?.Optional("x_ohm")?.Number(Ohms) ?? 0);
}
