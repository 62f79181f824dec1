using System.Collections.Concurrent;
using CellSim.Tests.Support;
using PuppeteerSharp;

namespace CellSim.Tests.Reporting;

/// <summary>The reports as a browser shows them.</summary>
public sealed class BrowserTests(HeadlessChromium chromium) : IClassFixture<HeadlessChromium>, IDisposable
{
    private const int PhoneWidth = 390;

    private const string EmptyCharts = """
        [...document.querySelectorAll(".chart")]
          .filter(chart => !chart.querySelector(".cartesianlayer :is(.js-line, .js-fill, .point, .box, .hm image)"))
          .map(chart => chart.ariaLabel)
        """;

    private const string AxesWithoutUnit = """
        [...document.querySelectorAll(".chart")].flatMap(chart => ["x", "y"]
          .filter(axis => chart.layout[`${axis}axis`].visible !== false)
          .filter(axis => ["linear", "log"].includes(chart.layout[`${axis}axis`].type))
          .filter(axis => !/\(.+\)/.test(chart.querySelector(`.${axis}title`)?.textContent))
          .map(axis => `${chart.ariaLabel}: ${axis}`))
        """;

    private const string SentencesOffScreen = """
        [...document.querySelectorAll(".prose td:last-child")]
          .filter(cell => cell.getBoundingClientRect().right > innerWidth)
          .map(cell => cell.textContent)
        """;

    private const string FirstChart = "document.querySelector('.chart')";

    private readonly Scratch _scratch = new();
    private readonly ConcurrentQueue<string> _complaints = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableTheory]
    [InlineData("run", 13, true, "^The homes met .* The grid ")]
    [InlineData("run with buildings", 8, true, "^The homes met .* No room fell below")]
    [InlineData("capacity", 2, false, "^The pool can sell")]
    [InlineData("assess", 4, true, "^Together the homes could have met")]
    [InlineData("assess --at", 6, true, "^3.0.kW (can be held|is beyond)")]
    [InlineData("compare", 2, false, "^[^.]*(lead|level)")]
    [InlineData("design", 10, false, "^The design per building: .*heat pump ")]
    [InlineData("operation", 9, false, "^The least cost is")]
    [InlineData("reliability", 4, false, "the cheapest storage holds")]
    [InlineData("grid", 1, true, "limit")]
    [InlineData("fdi", 3, false, "index")]
    public async Task A_report_opens_with_its_answer_and_draws_offline_on_a_phone_with_its_units(
        string kind, int leastCharts, bool namesScript, string answer)
    {
        chromium.SkipIfMissing();

        await using IPage page = await chromium.OpenAsync(await ReportCases.WriteAsync(kind, _scratch), PhoneWidth, _complaints);

        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.querySelectorAll('.chart').length"), leastCharts, 30);
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(EmptyCharts));
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(AxesWithoutUnit));
        Assert.InRange(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), 1, PhoneWidth);
        Assert.Empty(await page.EvaluateExpressionAsync<string[]>(SentencesOffScreen));
        string text = await page.EvaluateExpressionAsync<string>("document.body.innerText");
        Assert.Equal(namesScript, text.Contains("<script>"));
        Assert.DoesNotMatch(@"EUR\sEUR", text);
        Assert.Matches(answer, await page.EvaluateExpressionAsync<string>("document.querySelector('main > *').innerText"));
        Assert.Empty(await page.QuerySelectorAllAsync("main :is(b, i, script:not([type='application/json']))"));
        Assert.Empty(_complaints);
    }

    [SkippableFact]
    public async Task A_run_zooms_from_means_to_the_steps_of_a_day_and_shows_names_as_text()
    {
        chromium.SkipIfMissing();
        await using IPage page = await chromium.OpenAsync(await ReportCases.WriteAsync("run", _scratch), 1100, _complaints);
        Task<string> TextAsync(string selector) =>
            page.EvaluateFunctionAsync<string>("at => document.querySelector(at).textContent", selector);
        Assert.Equal("Means per 6 hours", await TextAsync("output"));
        Table steps = _scratch.Csv("out/steps.csv");
        double meanUpKw = steps.Numbers("request_kw")[..24].Average(kw => Math.Max(0, kw));
        Assert.Equal(meanUpKw, await page.EvaluateExpressionAsync<double>($"{FirstChart}.data[2].y[0]"), 1e-4 * meanUpKw);

        await page.ClickAsync("[data-days='1']");
        await page.ClickAsync("[data-move='1']");

        Assert.Equal("Single steps", await TextAsync("output"));
        Assert.Equal("2025-01-02 00:00:00", await page.EvaluateExpressionAsync<string>($"{FirstChart}.data[0].x0"));
        double[][] drawn = await page.EvaluateExpressionAsync<double[][]>($"{FirstChart}.data.map(trace => trace.y)");
        Assert.Equal([97, 97, 97], drawn.Select(series => series.Length));
        foreach ((string column, double[] drawnKw) in Enumerable.Zip(["delivered_kw", "request_kw", "rebound_kw"], drawn))
        {
            Assert.All(
                steps.Numbers(column)[96..192].Zip(drawnKw),
                kw => Assert.Equal(kw.First, kw.Second, 1e-9 + (Math.Abs(kw.First) / 2000)));
        }

        Assert.Contains("<script>", await TextAsync("[aria-label='Districts ranked'] .xaxislayer-above"));
        Assert.Contains("<b>south", await TextAsync("[aria-label='Districts ranked'] .xaxislayer-above"));
        Assert.Contains("<script>", await TextAsync("[aria-label='Homes ranked'] ~ .table"));
        Assert.Empty(_complaints);
    }
}
