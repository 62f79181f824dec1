using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Strategies;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Scenarios;

/// <summary>Reads a scenario with all its series, and draws its homes.</summary>
internal static class ScenarioReader
{
    public const int Format = 1;
    private const long LargestSeed = 1L << 53;

    private static readonly IDispatchStrategy[] Strategies = [new LongestDuration()];

    /// <exception cref="InputException">With every error found.</exception>
    public static Scenario Read(string path, IEnumerable<string> overrides) =>
        Read(InputFile.Read(path, new Place(path)), overrides);

    /// <param name="file">The scenario.</param>
    /// <param name="overrides">Assignments from <c>--set</c>.</param>
    /// <exception cref="InputException">With every error found.</exception>
    public static Scenario Read(InputFile file, IEnumerable<string> overrides)
    {
        var files = new InputFiles(Path.GetDirectoryName(file.Path) ?? "");
        var document = new YamlDocument(files.Note(file), "scenario", overrides);
        Section root = document.Root;
        RequireKnownFormat(root);
        long seed = (long)(root.Optional("seed")?.Number(NumberRule.Whole(-LargestSeed, LargestSeed)) ?? 1);
        TimeGrid? time = TimeReader.Read(root.Required("time", "{ start: 2019-01-01, end: 2020-01-01 }")?.Section());
        var series = new SeriesCatalog(root.Optional("series")?.Section(), time, seed, files);
        RequestPlan requests = RequestPlan.Read(root, series);
        IDispatchStrategy strategy = ReadStrategy(root.Optional("strategy"));
        ReturnPolicy policy = ReadReturn(root.Optional("return"), time);
        PopulationPlan population = PopulationPlan.Read(root, series, files);
        document.Finish();

        // Finish has thrown unless every part, the time included, was read.
        var rules = new RunRules(time!, strategy, policy);
        IReadOnlyList<DistrictSpec> districts = population.Draw(seed, rules.Time, document.Findings);
        Profile requestKw = requests.For(districts.Sum(district => district.Households.Count), rules.Time);
        document.Findings.ThrowIfErrors();
        return new Scenario(
            Path.GetFileNameWithoutExtension(file.Path),
            seed,
            new PortfolioSpec(rules, requestKw, districts) { Split = requests.Split },
            files.Records,
            [.. series.GeneratedInUse, .. population.HasGeneratedGrid ? ["the grids"] : Array.Empty<string>()],
            document.Findings.Warnings);
    }

    /// <summary>Stops at once for a later format, whose keys would only give a list of misleading errors.</summary>
    private static void RequireKnownFormat(Section root)
    {
        Value? value = root.Required("format", $"{Format}");
        if (value?.Number(NumberRule.Whole(1, int.MaxValue)) is > Format and var format)
        {
            throw new InputException(
                value.Place,
                $"The scenario has format {format}, and this version of CellSim reads up to format {Format}.",
                "Update CellSim.");
        }
    }

    private static IDispatchStrategy ReadStrategy(Value? value)
    {
        string? name = value?.Choice([.. Strategies.Select(strategy => strategy.Name)]);
        return Array.Find(Strategies, strategy => strategy.Name == name) ?? Strategies[0];
    }

    private static ReturnPolicy ReadReturn(Value? value, TimeGrid? time)
    {
        Section? section = value?.Node is YamlMap ? value.Section() : null;
        Value? over = section?.Optional("over");
        string? name = (section is null ? value : section.Required("policy", "spread"))
            ?.Choice("opposite-request", "immediate", "spread");
        if (over is not null && name is not (null or "spread"))
        {
            over.Error($"'over' has no effect with the policy {name}.", "Remove it, or use the policy spread.");
        }

        return name switch
        {
            "immediate" => ReturnPolicy.Immediate,
            "spread" => ReturnPolicy.Spread(over?.Duration() ?? time?.Step * time?.HorizonSteps ?? Duration.Zero),
            _ => ReturnPolicy.OppositeRequest,
        };
    }
}
