using CellSim.Tests.Support;

namespace CellSim.Tests.Compatibility;

/// <summary>Programs that were written against a release still find its flags, columns and keys.</summary>
public sealed class ReleasedNameTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Releases => ["format-1", "format-2"];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_scenario_still_gives_every_key_and_every_column_in_its_place(string release)
    {
        string stored = StoredCheckpoint.Folder(release);
        await StoredCheckpoint.RunAsync(stored, _scratch.PathOf("out"));

        Assert.All(StoredCheckpoint.Tables(stored), file =>
            Assert.Equal(file.Names, _scratch.Csv($"out/{file.Of}").Header[..file.Names.Length]));
        Assert.All(
            StoredCheckpoint.Promises(stored, "results.txt").Where(file => file.Of.EndsWith(".json", StringComparison.Ordinal)),
            file => Assert.Empty(file.Names.Except(_scratch.Json($"out/{file.Of}").AsObject().Select(entry => entry.Key))));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Every_command_still_has_its_flags(string release)
    {
        foreach ((string command, string[] flags) in StoredCheckpoint.Promises(StoredCheckpoint.Folder(release), "commands.txt"))
        {
            string help = (await Tool.SucceedAsync(command, "--help")).Output;

            Assert.All(flags, flag => Assert.Matches($@"(?m)^  (-\S+, )*{flag}[ ,]", help));
        }
    }
}
