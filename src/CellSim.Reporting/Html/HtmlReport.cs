using System.Reflection;
using CellSim.Reporting.Files;

namespace CellSim.Reporting.Html;

/// <summary>Writes report.html: one file with its styles and plotly.js inside, so that it works offline.</summary>
/// <remarks>A template engine would take longer to start than a short run takes.</remarks>
internal sealed class HtmlReport
{
    public const string FileName = "report.html";
    private const int MostNotices = 20;
    private const int MostInputWarnings = 10;

    private static readonly Assembly Own = typeof(HtmlReport).Assembly;

    private readonly StreamWriter _writer;

    private HtmlReport(StreamWriter writer) => _writer = writer;

    public static async Task WriteAsync(ResultFolder folder, ReportPage page)
    {
        await using var writer = new StreamWriter(folder.Create(FileName)) { NewLine = "\n" };
        var report = new HtmlReport(writer);
        report.WriteHead(page);
        report.WriteAnswer(page);
        foreach (ReportSection section in page.Sections)
        {
            report.WriteSection(section);
        }

        report.WriteFoot();
    }

    private void WriteHead(ReportPage page)
    {
        Line($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{page.Title} · CellSim</title>
            """);
        Embed("style", Own, "report.css");
        Line($"""
            </head>
            <body>
            <header>
              <h1>{page.Title}</h1>
              <p class="subtitle">{page.Subtitle}</p>
            </header>
            <main>
            """);
    }

    private void WriteAnswer(ReportPage page)
    {
        Line($"""  <p class="answer">{page.Answer}</p>""");
        WriteNotices(page.Notices, MostNotices, more => $"And {more} more, which the command printed.");
        WriteNotices(
            [.. page.InputWarnings.Select(warning => $"Check the inputs: {warning}")],
            MostInputWarnings,
            more => $"run.json has {more} more warnings on the inputs.");
        Line($"""  <dl class="figures">""");
        foreach (KeyFigure figure in page.Figures)
        {
            Line($"""    <div><dt>{figure.Label}</dt><dd class="value">{figure.Value}</dd><dd>{figure.Meaning}</dd></div>""");
        }

        Line($"""
              </dl>
              <p class="terms">{page.Terms}</p>
              <noscript><p class="notice">The charts need JavaScript.</p></noscript>
            """);
    }

    private void WriteNotices(IReadOnlyList<string> notices, int most, Func<int, string> countRest)
    {
        foreach (string notice in notices.Count > most ? [.. notices.Take(most), countRest(notices.Count - most)] : notices)
        {
            Line($"""  <p class="notice">{notice}</p>""");
        }
    }

    private void WriteSection(ReportSection section)
    {
        Line($"""
              <section>
                <h2>{section.Heading}</h2>
                <p>{section.Text}</p>
            """);
        if (section.Chart is { } chart)
        {
            WriteChart(chart, section.Heading);
        }

        if (section.Table is { } table)
        {
            WriteTable(table);
        }

        Line($"  </section>");
    }

    private void WriteChart(Chart chart, string label)
    {
        if (chart.IsZoomable)
        {
            Line($"""
                    <div class="zoom">
                      <button data-days="Infinity">All</button>
                      <button data-days="31">Month</button>
                      <button data-days="7">Week</button>
                      <button data-days="1">Day</button>
                      <span>
                        <button data-move="-1" aria-label="Earlier">‹</button>
                        <input type="date" aria-label="First day shown">
                        <button data-move="1" aria-label="Later">›</button>
                      </span>
                      <output></output>
                    </div>
                """);
        }

        string height = $"{chart.HeightRem}";
        Line($"""    <div class="chart" data-height-rem="{height}" role="img" aria-label="{label}"></div>""");
        _writer.WriteLine($"""    <script type="application/json">{chart.Json}</script>""");
    }

    private void WriteTable(ReportTable table)
    {
        Line($"""    <div class="{(table.EndsInProse ? "table prose" : "table")}"><table>""");
        WriteRow("      <thead><tr>", "th", table.Header, "</tr></thead>");
        Line($"      <tbody>");
        foreach (IReadOnlyList<string> row in table.Rows)
        {
            WriteRow("        <tr>", "td", row, "</tr>");
        }

        Line($"      </tbody>");
        Line($"    </table></div>");
    }

    private void WriteRow(string opening, string cellTag, IEnumerable<string> cells, string closing)
    {
        Markup Cell(string text) => $"<{cellTag}>{text}</{cellTag}>";
        _writer.WriteLine(opening + string.Concat(cells.Select(text => Cell(text).ToString())) + closing);
    }

    private void WriteFoot()
    {
        const string Sources = "run.json in this folder lists the inputs. Charts by plotly.js (MIT licence).";
        Line($"</main>");
        Line($"<footer>Made with CellSim {Provenance.Version.Split('+')[0]}. {Sources}</footer>");
        Embed("script", typeof(Plotly.NET.Chart).Assembly, ".min.js.LICENSE.txt", ".min.js");
        Embed("script", Own, "zoom.js", "report.js");
        Line($"</body>");
        Line($"</html>");
    }

    private void Line(Markup markup) => _writer.WriteLine(markup.ToString());

    /// <summary>Copies the resources whose names end so into one element, byte for byte.</summary>
    private void Embed(string tag, Assembly assembly, params string[] endings)
    {
        _writer.Write($"<{tag}>");
        foreach (string ending in endings)
        {
            string name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
            using Stream resource = assembly.GetManifestResourceStream(name) ?? Stream.Null;
            _writer.Flush();
            resource.CopyTo(_writer.BaseStream);
            _writer.WriteLine();
        }

        _writer.WriteLine($"</{tag}>");
    }
}
