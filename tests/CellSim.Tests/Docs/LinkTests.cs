using System.Text.RegularExpressions;
using CellSim.Tests.Support;

namespace CellSim.Tests.Docs;

public sealed partial class LinkTests
{
    private static readonly string Readme = Repository.PathOf("README.md");
    private static readonly string[] Pages = Directory.GetFiles(Repository.PathOf("docs"), "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_its_heading()
    {
        string[] broken = [..
            from page in Pages.Append(Readme)
            from link in LinksIn(page)
            where !Path.Exists(link.File) || (link.Anchor.Length > 0 && !AnchorsIn(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)} links to {link.File}#{link.Anchor}"];

        Assert.True(broken.Length == 0, string.Join('\n', broken));
    }

    [Fact]
    public void The_readme_links_to_every_page() =>
        Assert.Empty(Pages.Select(Path.GetFullPath).Except(LinksIn(Readme).Select(link => link.File)));

    private static string Prose(string page) => CodeBlock().Replace(File.ReadAllText(page), "");

    private static IEnumerable<(string File, string Anchor)> LinksIn(string page) =>
        from Match link in RelativeLink().Matches(Prose(page))
        let file = link.Groups["file"].Value
        select (file.Length == 0 ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups["anchor"].Value);

    /// <summary>As GitHub makes them: in lower case, without punctuation, and with hyphens for spaces.</summary>
    private static IEnumerable<string> AnchorsIn(string page) => Heading().Matches(Prose(page))
        .Select(heading => Punctuation().Replace(heading.Groups[1].Value.ToLowerInvariant(), "").Replace(' ', '-'));

    [GeneratedRegex("^```.*?^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex(@"\]\((?!\w+:)(?<file>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex("^#+ (.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
