using CellSim.Reporting.Files;
using CellSim.Tests.Support;

namespace CellSim.Tests.Reporting;

public sealed class ResultFolderTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public ResultFolderTests() => _scratch.Write("a.csv", "old");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_commit_replaces_results_and_leaves_other_files()
    {
        _scratch.Write("notes.txt", "mine");
        using (ResultFolder folder = WithNew("a.csv"))
        {
            Assert.Equal("old", _scratch.Read("a.csv"));
            folder.Commit([]);
        }

        Assert.Equal(["a.csv: new", "notes.txt: mine"], Content());
    }

    [Fact]
    public void Without_a_commit_nothing_changes()
    {
        WithNew("a.csv", "b.csv").Dispose();

        Assert.Equal(["a.csv: old"], Content());
    }

    [Fact]
    public void A_commit_that_fails_halfway_puts_everything_back()
    {
        Directory.CreateDirectory(_scratch.PathOf("c.csv"));
        using (ResultFolder folder = WithNew("a.csv", "b.csv", "c.csv"))
        {
            Assert.Throws<IOException>(() => folder.Commit([]));
        }

        Directory.Delete(_scratch.PathOf("c.csv"));
        Assert.Equal(["a.csv: old"], Content());
    }

    [Fact]
    public void A_second_writer_is_refused()
    {
        using ResultFolder first = WithNew();

        Assert.Contains("Another run", Assert.Throws<ResultFolderException>(() => new ResultFolder(_scratch.Root)).Message);
    }

    [Fact]
    public void A_file_in_place_of_the_folder_is_refused() =>
        Assert.Contains(
            "not a folder", Assert.Throws<ResultFolderException>(() => new ResultFolder(_scratch.PathOf("a.csv"))).Message);

    private ResultFolder WithNew(params string[] names)
    {
        var folder = new ResultFolder(_scratch.Root);
        foreach (string name in names)
        {
            using FileStream file = folder.Create(name);
            file.Write("new"u8);
        }

        return folder;
    }

    private IEnumerable<string> Content() =>
        Directory.GetFileSystemEntries(_scratch.Root).Order().Select(
            path => $"{Path.GetFileName(path)}: {File.ReadAllText(path)}");
}
