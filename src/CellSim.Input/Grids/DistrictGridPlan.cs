using CellSim.Core.Grid.Operation;
using CellSim.Core.Grid.Topology;
using CellSim.Core.Simulation;
using CellSim.Input.Catalog;
using CellSim.Input.Devices;
using CellSim.Input.Files;
using CellSim.Input.Yaml;

namespace CellSim.Input.Grids;

/// <summary>The <c>grid</c> and <c>node</c> of one entry under <c>districts</c>.</summary>
internal sealed class DistrictGridPlan
{
    private readonly Section _district;
    private readonly GridPlan? _own;
    private readonly UpperGridPlan? _upper;
    private readonly Value? _node;
    private Substation[] _substations = [];
    private GridSpec[]? _cut;

    /// <param name="district">The entry.</param>
    /// <param name="upper">Null if the scenario has no grid above its districts.</param>
    /// <param name="catalog">The scenario's series.</param>
    /// <param name="files">Opens a grid file.</param>
    public DistrictGridPlan(Section district, UpperGridPlan? upper, SeriesCatalog catalog, InputFiles files)
    {
        (_district, _upper, _node) = (district, upper, district.Optional("node"));
        _own = district.Optional("grid")?.Section() is { } grid
            ? new GridPlan(grid, new GridSource(grid, files, upper?.Source), catalog)
            : null;
        if (_node?.Text() is not null && upper is null)
        {
            _node.Error(
                "The district has a node, and the scenario no grid above its districts.",
                "Add 'grid' at the top of the scenario, or remove 'node'.");
        }
        else if (upper is not null && (_node is null) == (Below is null))
        {
            district.Error(
                "The district needs exactly one place on the grid above the districts.",
                "Give it a 'node', or cut it from that grid with 'grid: { below: TRANSFORMER }'.");
        }

        if (Below is not null)
        {
            district.Optional("count")?.Error("'below' gives a district for each transformer.", "Remove 'count'.");
        }
    }

    /// <summary>See <see cref="GridSource.Below"/>.</summary>
    public Value? Below => _own?.Source.Below;

    public bool HasOwn => _own is not null;

    public bool IsGenerated => _own?.Source.IsGenerated == true;

    /// <summary>How many districts the entry stands for, if it is cut from the grid above. Call it once.</summary>
    public int? TakeSubstations() => Below is null || _upper is null ? null : (_substations = _upper.Take(Below)).Length;

    /// <summary>Call only once the scenario is known to be free of errors.</summary>
    /// <param name="name">The district's.</param>
    /// <param name="copy">Its place among the entry's districts, from 0.</param>
    /// <param name="homes">Its homes.</param>
    /// <param name="common">The scenario's seed, time and findings.</param>
    public DistrictSpec Connect(string name, int copy, (HouseholdSpec Home, Connection Connection)[] homes, HomeDraw common)
    {
        GridSpec Own(Func<GridNetwork, GridNetwork>? adapt) => _own!.Build(name, homes.Length, common.Seed, common.Time, adapt);
        GridSpec? grid = _upper is null ? _own is null ? null : Own(null)
            : _node is not null ? _upper.Hang(_node, common.Time, _own is null ? null : Own)
            : (_cut ??= _upper.Cut(_substations, _own!, common.Time))[copy];
        return grid is null ? new DistrictSpec(name, [.. homes.Select(each => each.Home)]) : new DistrictSpec(
            name,
            Connection.Place(homes, grid.Grid, _own?.HomeNodes(grid) ?? [0], _own?.Place ?? _district.Place, common.Findings),
            grid);
    }
}
