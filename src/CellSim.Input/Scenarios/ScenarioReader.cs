using CellSim.Core.Assessment;
using CellSim.Core.Devices;
using CellSim.Core.Flexibility;
using CellSim.Core.Markets;
using CellSim.Core.Reserves;
using CellSim.Core.Simulation;
using CellSim.Core.Strategies;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Customers;
using CellSim.Input.Devices;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Scenarios;

/// <summary>Reads a scenario with all its series, and draws its homes.</summary>
internal static class ScenarioReader
{
    private static readonly string[] BuiltInStrategies = [.. StrategySource.RuleBased.Select(create => create().Name), "optimal"];

    /// <exception cref="InputException">With every error found.</exception>
    public static Scenario Read(string path, IEnumerable<string> overrides) =>
        Read(InputFile.Read(path, new Place(path)), overrides);

    /// <param name="file">The scenario.</param>
    /// <param name="overrides">Assignments from <c>--set</c>.</param>
    /// <param name="strategies">The names that it may use; by default the built-in ones.</param>
    /// <param name="forAssessment">Lets series keep their gaps, and by default takes any name for the strategy.</param>
    /// <param name="setup">Null for the usual one.</param>
    /// <param name="leaveOut">The full names of homes in tables to do without, beside those that the scenario lists.</param>
    /// <exception cref="InputException">With every error found.</exception>
    public static Scenario Read(
        InputFile file,
        IEnumerable<string> overrides,
        IReadOnlyCollection<string>? strategies = null,
        bool forAssessment = false,
        ReadingSetup? setup = null,
        IEnumerable<string>? leaveOut = null)
    {
        var files = new InputFiles(Path.GetDirectoryName(file.Path) ?? "");
        var document = new YamlDocument(files.Note(file), "scenario", overrides);
        if (CommonKeys.LooksLikeStudy(document.Root))
        {
            // It would get an error for each of its keys, none of which says what is wrong.
            throw new InputException(new Place(file.Path), "This is a study, not a scenario.", "Solve it with 'cellsim plan'.");
        }

        var tables = new TableHomes(document, files, leaveOut ?? []);
        try
        {
            return Read(document, files, tables, strategies, forAssessment, setup ?? new ReadingSetup()) with
            {
                Name = Path.GetFileNameWithoutExtension(file.Path),
            };
        }
        catch (InputException refusal)
        {
            throw tables.WithHomes(refusal);
        }
    }

    private static Scenario Read(
        YamlDocument document,
        InputFiles files,
        TableHomes tables,
        IReadOnlyCollection<string>? strategies,
        bool forAssessment,
        ReadingSetup setup)
    {
        Section root = document.Root;
        ScenarioDefaults defaults = ScenarioDefaults.Of(CommonKeys.ReadFormat(root, "scenario", CommonKeys.ScenarioFormat));
        long seed = CommonKeys.ReadSeed(root);
        TimeGrid? time = CommonKeys.ReadTime(root);
        Section? declared = root.Optional("series")?.Section();
        Value? districts = tables.WriteOut(root.Required("districts", "[{ name: north, households: [...] }]"));
        YamlNode?[] users = [districts?.Node, root.Map.Only(key => key is not ("series" or "districts"))];
        var series = new SeriesCatalog(declared, time, seed, files, setup, users.OfType<YamlNode>(), count =>
            (time is null ? null : new MemoryNeed(time, count))?.Require(setup, root.Place))
        {
            AllowsMissingSteps = forAssessment,
        };
        PopulationPlan population = PopulationPlan.Read(root, districts, series, files, setup.OnlyDistricts);
        RequestPlan requests = RequestPlan.Read(root, series, time, population.ReadDistrictName, population.HasGrid);
        string strategy = ReadStrategy(root.Optional("strategy"), strategies ?? (forAssessment ? null : BuiltInStrategies));
        ReturnPolicy policy = ReadReturn(root.Optional("return"), time) ?? defaults.Return;
        Section? marketSection = root.Optional("market")?.Section();
        MarketSpec? market = marketSection is null ? null : MarketReader.Read(marketSection, series, time);
        Protection protection =
            root.Optional("protect")?.Choice<Protection>() ?? (marketSection is null ? Protection.Schedule : Protection.Needs);
        Tariff? tariff = ReadTariff(root.Optional("tariff")?.Section(), series);
        var stresses = StressReader.Read(root.Optional("stresses")?.Section(), time, population.ReadDistrictName);
        var reserves = new ReserveReader(root.Optional("reserves"), series);
        (Profile? residualLoadKw, Seasons seasons) = ResidualLoadReader.Read(root, series);
        document.Finish();

        // Finish has thrown unless every part, the time included, was read.
        var rules = new RunRules(time!, policy) { Seed = seed, Tariff = tariff ?? Tariff.Usual, Protection = protection };
        MemoryNeed memory = MemoryNeed.Of(rules.Time, series.Uses, population.Size);
        memory.Require(setup, root.Place);
        var draw = new HomeDraw(seed, "", rules.Time, document.Findings);
        PortfolioSpec portfolio =
            requests.For(rules, population.Draw(draw)) with { Tolerance = requests.Tolerance ?? defaults.Tolerance };
        portfolio = portfolio with { UpperGrid = population.UpperGrid?.Build(rules.Time) };
        if (portfolio is { UpperGrid: not null, Split: RequestSplit.Fixed })
        {
            root.Optional("grid")?.Error(
                "Districts on one grid depend on each other in every step, so they can't run ahead on a fixed split.",
                "Remove 'split: fixed' from 'requests'.");
        }

        portfolio = market is null ? portfolio : portfolio.Selling(market);
        if (forAssessment)
        {
            RefusePriceSchedulesOverGaps(portfolio, root);
        }

        document.Findings.ThrowIfErrors();
        var planner = new ReservePlanner(reserves.Settings, rules.Time);
        portfolio =
            reserves.Apply(portfolio, planner, document.Findings) with { ResidualLoadKw = residualLoadKw, Seasons = seasons };
        DeviceSpec[] devices = [.. portfolio.Households.SelectMany(home => home.Devices)];
        if (tariff is null && devices.Any(device => device.ReadsTariff))
        {
            document.Findings.Warn(
                root.Place, "A device follows the price, and without a tariff that never changes.", "Add 'tariff'.");
        }

        string[] generated = [.. series.GeneratedInUse, .. population.HasGeneratedGrid ? ["the grids"] : Array.Empty<string>()];
        return new Scenario("", seed, portfolio, files.Records, generated, RepeatedWarnings.SummedUp(document.Findings.Warnings))
        {
            Memory = memory,
            SuppliesFor = ScenarioSupplies.Of(files, population.UsesByDistrict(series.Uses), series.Declared),
            Strategy = strategy,
            RestorePlace = marketSection?.Optional("restore")?.Place ?? root.Place,
            Stresses = stresses,
            HasGaps = series.HasGapsInUse,
            ReserveRule = reserves.Rule,
            Reserves = planner,
            DependsOnSeed = generated.Length > 0 || draw.AnyDrawn || devices.Any(device => device.DependsOnName),
        };
    }

    private static void RefusePriceSchedulesOverGaps(PortfolioSpec spec, Section root)
    {
        Tariff tariff = spec.Rules.Tariff;
        bool pricesHaveGaps = Enumerable.Range(0, spec.Time.Count)
            .Any(step => double.IsNaN(tariff.CostPerHour(step, 1) + tariff.CostPerHour(step, -1)));
        if (spec.Households.FirstOrDefault(home => home.Devices.Any(device => device.ReadsTariff) && (pricesHaveGaps
            || (home.Devices.Any(device => device.FollowsPrice) && new GaplessHome(home).HasGaps))) is { } planned)
        {
            root.Error(
                $"The household {Wording.Quote(planned.FullName)} follows the price, which can't be planned across the gaps in "
                + (pricesHaveGaps ? "the tariff." : "its series."),
                "Fill them with 'gaps: interpolate', previous-day or zero, or give it another schedule.");
        }
    }

    private static string ReadStrategy(Value? value, IReadOnlyCollection<string>? strategies)
    {
        string? name = value?.Text();
        if (name is not null && strategies is not null && !strategies.Contains(name))
        {
            value?.Error(
                $"strategy can't be {Wording.Quote(name)}.",
                $"{Wording.Suggest(name, strategies)} Your own is added by --strategy-program or --strategy-assembly.");
        }

        return name ?? BuiltInStrategies[0];
    }

    private static Tariff? ReadTariff(Section? section, SeriesCatalog series) => section is null ? null : new Tariff(
        PriceReader.Read(section.Optional("import_price"), series) ?? Tariff.Usual.Import,
        PriceReader.Read(section.Optional("export_price"), series) ?? Tariff.Usual.Export);

    private static ReturnPolicy? ReadReturn(Value? value, TimeGrid? time)
    {
        Section? section = value?.Node is YamlMap ? value.Section() : null;
        Value? over = section?.Optional("over");
        string? name = (section is null ? value : section.Required("policy", "spread"))
            ?.Choice("own-control", "opposite-request", "immediate", "spread");
        if (over is not null && name is not (null or "spread"))
        {
            over.Error($"'over' has no effect with the policy {name}.", "Remove it, or use the policy spread.");
        }

        return name switch
        {
            "immediate" => ReturnPolicy.Immediate,
            "spread" => ReturnPolicy.Spread(over?.Duration() ?? time?.Step * time?.HorizonSteps ?? Duration.Zero),
            "opposite-request" => ReturnPolicy.OppositeRequest,
            "own-control" => ReturnPolicy.OwnControl,
            _ => null,
        };
    }
}
