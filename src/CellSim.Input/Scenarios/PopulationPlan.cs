using CellSim.Core.Simulation;
using CellSim.Input.Catalog;
using CellSim.Input.Devices;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Grids;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>districts</c> section. Its homes are drawn only once the whole scenario is known to be valid.</summary>
internal sealed class PopulationPlan
{
    private const int MostNamesSuggested = 1000;

    private readonly List<Entry> _districts = [];
    private readonly IReadOnlySet<string>? _onlyDistricts;

    private PopulationPlan(IReadOnlySet<string>? onlyDistricts) => _onlyDistricts = onlyDistricts;

    public bool HasGrid => UpperGrid is not null || _districts.Exists(district => district.Grid.HasOwn);

    public bool HasGeneratedGrid => _districts.Exists(district => district.Grid.IsGenerated);

    /// <summary>Null if the scenario has no grid above its districts.</summary>
    public UpperGridPlan? UpperGrid { get; private init; }

    /// <summary>How many homes will be drawn in full, and about how many flexible devices they have.</summary>
    public (double Homes, double Devices) Size => (Sum(_ => 1), Sum(group => group.DevicesPerHome));

    /// <param name="root">The scenario.</param>
    /// <param name="districts">With its tables written out.</param>
    /// <param name="catalog">The scenario's series.</param>
    /// <param name="files">Opens the grids.</param>
    /// <param name="onlyDistricts">As in <see cref="ReadingSetup"/>.</param>
    public static PopulationPlan Read(
        Section root, Value? districts, SeriesCatalog catalog, InputFiles files, IReadOnlySet<string>? onlyDistricts)
    {
        var plan = new PopulationPlan(onlyDistricts)
        {
            UpperGrid = root.Optional("grid")?.Section() is { } upper ? new UpperGridPlan(upper, catalog, files) : null,
        };
        IReadOnlyList<Value>? entries = districts?.Items();
        foreach (Section section in (entries ?? []).Select(entry => entry.Section()).OfType<Section>())
        {
            plan._districts.Add(new Entry(
                section, CountedName.Read(section, "north"), new DistrictGridPlan(section, plan.UpperGrid, catalog, files)));
        }

        plan.TakeSubstations();
        for (int index = 0; index < plan._districts.Count; index++)
        {
            plan._districts[index] = plan.WithHomes(plan._districts[index], catalog);
        }

        double homes = plan._districts.Sum(
            district => district.Names.Count * district.Homes.Sum(names => (double)names.Count));
        if (homes > CountedName.LargestCount)
        {
            districts?.Error($"The scenario has {homes:N0} households.", $"Keep it to {CountedName.LargestCount:N0}.");
        }
        else if (entries?.Count == plan._districts.Count && plan._districts.All(district => district.Names.Count == 0))
        {
            districts?.Error("The scenario has no district.", "Add one, with its households.");
        }

        return plan;
    }

    /// <summary>The district that a value names; null if there is no value, or an error.</summary>
    public string? ReadDistrictName(Value? value)
    {
        IEnumerable<string> names = _districts.SelectMany(district => district.Names.All);
        if (value?.Text() is not { } name || names.Contains(name))
        {
            return (value?.Node as YamlScalar)?.Text;
        }

        value.Error($"There is no district {Wording.Quote(name)}.", Wording.Suggest(name, [.. names.Take(MostNamesSuggested)]));
        return null;
    }

    /// <summary>Each use of a series, with the district or copies of a district that it is for; null for any other use.</summary>
    public IEnumerable<(NamedSeries Series, CountedName? District)> UsesByDistrict(IReadOnlyList<NamedSeries> uses)
    {
        var users = new CountedName?[uses.Count];
        _districts.ForEach(entry => Array.Fill(users, entry.Names, entry.Uses.First, entry.Uses.Count));
        return uses.Zip(users);
    }

    public IReadOnlyList<DistrictSpec> Draw(HomeDraw common)
    {
        Findings findings = common.Findings;
        RequireUnique("district", _districts.SelectMany(entry => entry.Names.All.Select(name => (name, entry.Names))), findings);
        RequireUnique(
            "household",
            from entry in _districts
            from district in entry.Names.All
            from homes in entry.Homes
            from name in homes.All
            select ($"{district}/{name}", homes),
            findings);
        return [.. _districts.SelectMany(entry => entry.Names.All.Select(
            (name, copy) => IsWanted(name) ? entry.Draw(name, copy, common) : entry.Outline(name)))];
    }

    private static void RequireUnique(string kind, IEnumerable<(string Name, CountedName Entry)> names, Findings findings)
    {
        var firstUse = new Dictionary<string, Place>();
        var refused = new HashSet<CountedName>();
        foreach ((string name, CountedName entry) in names)
        {
            if (!firstUse.TryAdd(name, entry.Place) && refused.Add(entry))
            {
                findings.Error(
                    entry.Place,
                    $"The {kind} name {Wording.Quote(name)} is already used at {firstUse[name]}.",
                    "Rename one of them; copies from 'count' are named NAME-1, NAME-2 and so on.");
            }
        }

        findings.ThrowIfErrors();
    }

    private bool IsWanted(string district) => _onlyDistricts?.Contains(district) != false;

    private double Sum(Func<HouseholdGroup, double> perHome) => _districts.Sum(entry =>
        (_onlyDistricts is null ? entry.Names.Count : entry.Names.All.Count(IsWanted))
        * entry.Groups.Sum(group => group.Names.Count * perHome(group)));

    private Entry WithHomes(Entry entry, SeriesCatalog catalog)
    {
        Section section = entry.Section;
        Value? households = section.Optional("households");
        IReadOnlyList<Value>? entries = households?.Node is null or YamlScalar { IsBlank: true } ? [] : households.Items();
        Section[] homes = [.. (entries ?? []).Select(each => each.Section()).OfType<Section>()];
        if (_onlyDistricts is not null && !entry.Names.All.Any(IsWanted))
        {
            Array.ForEach(homes, home => home.All());
            return entry with { Homes = Array.ConvertAll(homes, home => CountedName.Read(home, "home")) };
        }

        int usesBefore = catalog.Uses.Count;
        HouseholdGroup[] groups = Array.ConvertAll(homes, home => new HouseholdGroup(home, catalog));
        if (entries?.Count == groups.Length && groups.All(group => group.Names.Count == 0))
        {
            section.Findings.Error(
                households?.Place ?? section.Place,
                $"The district {Wording.Quote(entry.Names.Name)} has no households.",
                "List at least one under 'households', or remove the district.");
        }

        return entry with
        {
            Homes = Array.ConvertAll(groups, group => group.Names),
            Groups = groups,
            Connections = Array.ConvertAll(homes, home => Connection.Read(home, section.Has("grid"))),
            Uses = (usesBefore, catalog.Uses.Count - usesBefore),
        };
    }

    /// <summary>An entry that is cut from the grid above stands for one district per substation.</summary>
    private void TakeSubstations()
    {
        foreach ((int index, Entry entry) in _districts.Index().OrderBy(each => UpperGridPlan.TakesAll(each.Item.Grid.Below)))
        {
            _districts[index] = entry.Grid.TakeSubstations() is > 0 and var count
                ? entry with { Names = entry.Names with { Count = count } }
                : entry;
        }
    }

    private sealed record Entry(Section Section, CountedName Names, DistrictGridPlan Grid)
    {
        public CountedName[] Homes { get; init; } = [];

        /// <summary>None on a worker that does not run it.</summary>
        public HouseholdGroup[] Groups { get; init; } = [];

        public Connection[] Connections { get; init; } = [];

        /// <summary>Its homes' stretch of the catalog's uses.</summary>
        public (int First, int Count) Uses { get; init; }

        /// <summary>With nothing but the names of its homes, whose number decides the other districts' shares.</summary>
        public DistrictSpec Outline(string name) =>
            new(name, [.. Homes.SelectMany(homes => homes.All).Select(home => new HouseholdSpec(name, home, null, null, []))]);

        public DistrictSpec Draw(string name, int copy, HomeDraw common)
        {
            (HouseholdSpec Home, Connection Connection)[] homes = [.. Groups.SelectMany(
                (group, index) => group.Draw(name, common).Select(home => (home, Connections[index])))];
            return Grid.Connect(name, copy, homes, common);
        }
    }
}
