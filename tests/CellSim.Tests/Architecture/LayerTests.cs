using CellSim.Tests.Support;
using static CellSim.Tests.Architecture.FolderUses;

namespace CellSim.Tests.Architecture;

public sealed class LayerTests
{
    /// <summary>The top folders of Core. Each may use only those before it; docs/architecture.md shows the same order.</summary>
    private static readonly string[] CoreLayers =
    [
        "", "Time", "Randomness", "Tariffs", "Flexibility", "Results", "Stresses", "Devices", "Equipment", "Grid", "Markets",
        "Strategies",
        "Schedules", "Simulation", "Reserves", "Indicators", "Assessment", "Planning",
    ];

    public static TheoryData<string> Projects { get; } =
        [.. Directory.GetDirectories(Repository.PathOf("src"), "CellSim.*").Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_use_each_other_in_a_circle(string project)
    {
        Use[] uses = In(project);
        Use[] ofTopFolders = [.. uses.Select(use => use with { From = TopFolder(use.From), To = TopFolder(use.To) })];

        Assert.NotEmpty(uses);
        AssertNone(OnCircles(uses).Concat(OnCircles(ofTopFolders)));
    }

    [Fact]
    public void A_folder_of_Core_uses_only_the_layers_before_it()
    {
        Use[] uses = In("CellSim.Core");

        Assert.All(uses, use => Assert.Contains(TopFolder(use.From), CoreLayers));
        AssertNone(
            uses.Where(use => Array.IndexOf(CoreLayers, TopFolder(use.To)) > Array.IndexOf(CoreLayers, TopFolder(use.From))));
    }

    [Fact]
    public void Only_the_register_and_its_own_folder_know_a_kind_of_device_in_Core() => AssertNone(In("CellSim.Core").Where(use =>
        use.To.StartsWith("CellSim.Core.Devices.", StringComparison.Ordinal)
        && !use.To.StartsWith("CellSim.Core.Devices.Storage", StringComparison.Ordinal)
        && use.From.Split('.').ElementAtOrDefault(3) != use.To.Split('.')[3]
        && TopFolder(use.From) is not ("Equipment" or "Planning")));

    [Fact]
    public void A_circle_of_three_is_found_and_a_use_beside_it_is_not() => Assert.Equal(
        ["ab", "bc", "ca"],
        OnCircles([new("a", "b", "ab"), new("b", "c", "bc"), new("c", "a", "ca"), new("c", "d", "cd")]).Select(
            use => use.Example));

    private static string TopFolder(string name) => name.Split('.').ElementAtOrDefault(2) ?? "";

    private static void AssertNone(IEnumerable<Use> uses)
    {
        string report = string.Join('\n', uses.Select(use => $"{use.From} -> {use.To}: {use.Example}"));
        Assert.True(report.Length == 0, report);
    }
}
