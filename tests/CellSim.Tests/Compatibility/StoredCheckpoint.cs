using CellSim.Tests.Support;

namespace CellSim.Tests.Compatibility;

/// <summary>Resumes a checkpoint that an earlier version stored, beside a run that was never interrupted.</summary>
internal static class StoredCheckpoint
{
    public static string Folder(string name) => Repository.PathOf($"tests/CellSim.Tests/Compatibility/{name}");

    /// <summary>Runs a stored scenario with the options that its checkpoint was made with.</summary>
    public static Task<ToolResult> RunAsync(string stored, string output, params string[] more) => Tool.SucceedAsync([
        "run", Path.Combine(stored, "scenario.yaml"), "--stress", "all", "--trace", "north/home-1/battery", "--out", output,
        .. more,
    ]);

    /// <summary>Writes the folders <c>whole</c> and <c>resumed</c>, and returns the resumed run's messages.</summary>
    public static async Task<string> ResumeAsync(string stored, Scratch scratch)
    {
        Directory.CreateDirectory(scratch.PathOf("resumed/checkpoints"));
        foreach (string file in Directory.GetFiles(Path.Combine(stored, "checkpoints")))
        {
            File.Copy(file, scratch.PathOf($"resumed/checkpoints/{Path.GetFileName(file)}"));
        }

        await RunAsync(stored, scratch.PathOf("whole"));
        return (await RunAsync(stored, scratch.PathOf("resumed"), "--resume")).Error;
    }

    /// <summary>
    /// Fails unless two tables agree. A column that is newer than the checkpoint may have empty cells in the second. The
    /// firm offer is left out, since an offer that comes late from before the checkpoint has none.
    /// </summary>
    public static void AssertAgree(Table expected, Table resumed, IReadOnlyCollection<string> columnsOfItsTime) =>
        Assert.All(expected.Header.Except(["firm_up_kw", "firm_down_kw"]), column =>
        {
            Assert.Equal(expected.Texts(column).Length, resumed.Texts(column).Length);
            Assert.All(expected.Texts(column).Zip(resumed.Texts(column)), cells => Assert.True(
                Agree(cells.First, cells.Second) || (cells.Second == "" && !columnsOfItsTime.Contains(column)),
                $"{column}: {cells}"));
        });

    public static void AssertAgree(string[] expectedCells, string[] cells) => Assert.Equal(expectedCells, cells, Agree);

    /// <summary>Each line of such a file is a result file or a command, and then its names.</summary>
    public static IEnumerable<(string Of, string[] Names)> Promises(string stored, string file) =>
        File.ReadLines(Path.Combine(stored, file)).Select(line => line.Split(' ')).Select(words => (words[0], words[1..]));

    /// <summary>The CSV files among the promised results, with their columns.</summary>
    public static IEnumerable<(string Of, string[] Names)> Tables(string stored) =>
        Promises(stored, "results.txt").Where(file => file.Of.EndsWith(".csv", StringComparison.Ordinal));

    private static bool Agree(string expected, string actual) => expected == actual
        || (double.TryParse(expected, out double first) && double.TryParse(actual, out double second)
            && Math.Abs(first - second) < 1e-6);
}
