using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios.Homes;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>districts</c> section. Its homes are drawn only once the whole scenario is known to be valid.</summary>
internal sealed class PopulationPlan
{
    private readonly List<(CountedName Names, HouseholdGroup[] Groups)> _districts = [];

    public static PopulationPlan Read(Section root, SeriesCatalog catalog)
    {
        var plan = new PopulationPlan();
        Value? districts = root.Required("districts", "[{ name: north, households: [...] }]");
        IReadOnlyList<Value>? entries = districts?.Items();
        foreach (Section section in (entries ?? []).Select(entry => entry.Section()).OfType<Section>())
        {
            plan.ReadDistrict(section, catalog);
        }

        double homes = plan._districts.Sum(
            district => district.Names.Count * district.Groups.Sum(group => (double)group.Names.Count));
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

    public IReadOnlyList<DistrictSpec> Draw(long seed, TimeGrid time, Findings findings)
    {
        RequireUnique("district", _districts.SelectMany(entry => entry.Names.All.Select(name => (name, entry.Names))), findings);
        RequireUnique(
            "household",
            from entry in _districts
            from district in entry.Names.All
            from homes in entry.Groups
            from name in homes.Names.All
            select ($"{district}/{name}", homes.Names),
            findings);
        return [.. _districts.SelectMany(entry => entry.Names.All.Select(name =>
            new DistrictSpec(name, [.. entry.Groups.SelectMany(group => group.Draw(name, seed, time, findings))])))];
    }

    private static void RequireUnique(string kind, IEnumerable<(string Name, CountedName Entry)> names, Findings findings)
    {
        var firstUse = new Dictionary<string, Place>();
        foreach ((string name, CountedName entry) in names)
        {
            if (!firstUse.TryAdd(name, entry.Place))
            {
                findings.Error(
                    entry.Place,
                    $"The {kind} name {Wording.Quote(name)} is already used at {firstUse[name]}.",
                    "Rename one of them; copies from 'count' are named NAME-1, NAME-2 and so on.");
                findings.ThrowIfErrors();
            }
        }
    }

    private void ReadDistrict(Section section, SeriesCatalog catalog)
    {
        CountedName names = CountedName.Read(section, "north");
        Value? households = section.Optional("households");
        IReadOnlyList<Value>? entries = households?.Node is null or YamlScalar { IsBlank: true } ? [] : households.Items();
        HouseholdGroup[] groups = [.. (entries ?? [])
            .Select(entry => entry.Section())
            .OfType<Section>()
            .Select(home => new HouseholdGroup(home, catalog))];
        if (entries?.Count == groups.Length && groups.All(group => group.Names.Count == 0))
        {
            section.Findings.Error(
                households?.Place ?? section.Place,
                $"The district {Wording.Quote(names.Name)} has no households.",
                "List at least one under 'households', or remove the district.");
        }

        _districts.Add((names, groups));
    }
}
