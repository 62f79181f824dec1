using System.Text.Json;
using System.Text.Json.Nodes;
using CellSim.Tests.Support;
using ExampleStrategy;

namespace CellSim.Tests.Strategies;

public sealed class OwnStrategyTests : IDisposable
{
    private const string Greeting = """
        import json, sys, time
        sys.stdin.readline()
        print('{"protocol": 1}', flush=True)
        for line in sys.stdin:
            question = json.loads(line)
            def answer(kw): print(json.dumps({"id": question["id"], "set_points_kw": kw}), flush=True)

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [SkippableFact]
    public async Task The_python_example_gives_the_built_in_results_to_the_bit()
    {
        string[] run = ["run", Repository.PathOf("scenarios/stress-test.yaml"), "--set", "time.end=2025-02-05", "--out"];

        await Tool.SucceedAsync([.. run, _scratch.PathOf("own"), "--strategy-program",
            Program(Repository.PathOf("tools/strategies/proportional.py"))]);
        await Tool.SucceedAsync([.. run, _scratch.PathOf("built-in"), "--strategy", "proportional"]);

        Assert.Equal("mine", (string)_scratch.Json("own/summary.json")["strategy"]!);
        Assert.Equal(_scratch.Read("built-in/steps.csv"), _scratch.Read("own/steps.csv"));
        Assert.Equal(_scratch.Read("built-in/households.csv"), _scratch.Read("own/households.csv"));
    }

    [SkippableTheory]
    [InlineData("raise ValueError('no idea')", "ended with exit status 1", "ValueError: no idea")]
    [InlineData("answer([float('nan')])", "answered NaN", "step 0")]
    [InlineData("answer([None])", "no number", "step 0")]
    [InlineData("answer([1, 2])", "with 1 numbers", "step 0")]
    [InlineData("print('thinking', flush=True)", "'thinking'", "standard error")]
    [InlineData("answer([1]); answer([1])", "does not repeat the id 2", "north")]
    public async Task A_program_that_fails_ends_the_run_with_the_reason(string body, string reason, string detail)
    {
        ToolResult result = await Tool.RunAsync(RunWith(body));

        Assert.Equal(1, result.Status);
        Assert.All(["The strategy mine failed", reason, detail], expected => Assert.Contains(expected, result.Error));
        Assert.False(Directory.Exists(_scratch.PathOf("out")));
    }

    [SkippableFact]
    public async Task A_program_gets_what_it_needs_with_the_values_of_the_whole_offers_and_nothing_else()
    {
        string[] fields =
            ["name", "up_kw", "down_kw", "rebound_kw", "owed_kwh", "stored_kwh", "up_cost_eur_per_kwh", "down_cost_eur_per_kwh"];
        string[] all = [.. fields, "one_step_kw", "one_step_up_kw", "one_step_down_kw", "forecast_kw"];

        JsonObject[] whole = await QuestionsAsync(null), listed = await QuestionsAsync(all), few = await QuestionsAsync(["name"]);

        Assert.Equal([whole.Length, whole.Length], [listed.Length, few.Length]);
        Assert.Contains(whole, question => (double)question["dispatch_kw"]! < 0);
        foreach ((JsonObject expected, JsonObject question, JsonObject shortest) in whole.Zip(listed, few))
        {
            (JsonArray offers, JsonNode columns) = (expected["offers"]!.AsArray(), question["columns"]!);
            void AssertColumn(string name, Func<JsonNode, JsonNode?> of) =>
                Assert.Equal(offers.Select(offer => $"{of(offer!)}"), columns[name]!.AsArray().Select(entry => $"{entry}"));

            Assert.All(fields, field => AssertColumn(field, offer => offer[field]));
            AssertColumn("one_step_up_kw", offer => offer["up_kw"]![0]);
            AssertColumn("one_step_down_kw", offer => offer["down_kw"]![0]);
            AssertColumn("one_step_kw", offer => offer[(double)expected["dispatch_kw"]! > 0 ? "up_kw" : "down_kw"]![0]);
            Assert.All(expected.Where(field => field.Key != "offers"), field =>
                Assert.Equal($"{field.Value}", $"{question[field.Key]}"));
            Assert.Equal(["name"], shortest["columns"]!.AsObject().Select(column => column.Key));
            Assert.False(shortest.ContainsKey("offers") || shortest.ContainsKey("forecast_kw"));
        }
    }

    [SkippableTheory]
    [InlineData("""["one_step"]""", "needs 'one_step', which is unknown")]
    [InlineData("1", "is no list")]
    public async Task A_wrong_need_ends_the_run_with_the_known_ones(string needs, string reason)
    {
        string script = _scratch.Write("needs.py", $$"""input(); print('{"protocol": 1, "needs": {{needs}}}', flush=True)""");

        ToolResult result = await Tool.RunAsync(Run("--strategy-program", Program(script)));

        Assert.Equal(1, result.Status);
        Assert.All([reason, "one_step_kw"], expected => Assert.Contains(expected, result.Error));
    }

    [SkippableFact]
    public async Task A_program_that_hangs_is_stopped()
    {
        ToolResult result = await Tool.RunAsync([.. RunWith("time.sleep(60)"), "--strategy-timeout", "1s"]);

        Assert.Equal(1, result.Status);
        Assert.Contains("no answer within 1 s", result.Error);
    }

    [SkippableFact]
    public async Task A_set_point_beyond_its_offer_is_cut_and_counted()
    {
        // The offers are 4, 1 and −4 kW. Only the portfolio's answers exceed them, since the district is told no more.
        ToolResult result =
            await Tool.SucceedAsync(RunWith("answer([question['dispatch_kw'] * (1 if question['district'] else 9)])"));

        Close.To([4, 1, 0, -4], _scratch.Csv("out/steps.csv").Numbers("delivered_kw"));
        Assert.Equal(3, (int)_scratch.Json("out/summary.json")["clamped_set_points"]!);
        Assert.Contains("3 set points of mine exceeded the offer", result.Error);
    }

    [Fact]
    public async Task A_program_that_does_not_exist_is_named()
    {
        ToolResult result = await Tool.RunAsync(Run("--strategy-program", $"mine={_scratch.PathOf("gone")}"));

        Assert.Equal(1, result.Status);
        Assert.Contains("could not be started", result.Error);
    }

    [Fact]
    public async Task A_strategy_from_an_assembly_keeps_its_state()
    {
        // The first home gives 3 kW, then the second, then the first takes 1.
        await Tool.SucceedAsync(
            Run("--strategy-assembly", typeof(TakeTurns).Assembly.Location, "--set", $"{SmallScenario.Home}.count=2"));

        Close.To([3, 3], _scratch.Csv("out/households.csv").Numbers("delivered_up_kwh"));
        Close.To([-1, 0], _scratch.Csv("out/households.csv").Numbers("delivered_down_kwh"));
    }

    /// <summary>The first home gives 3 kW before the last checkpoint, so the second must take the 1 kW after it.</summary>
    [Fact]
    public async Task A_strategy_from_an_assembly_resumes_with_its_state()
    {
        string[] run = Run("--strategy-assembly", typeof(TakeTurns).Assembly.Location);

        Assert.DoesNotContain("starts anew", await ResumeInTurnsAsync(run));
        Close.To([0, -1], _scratch.Csv("out/households.csv").Numbers("delivered_down_kwh"));
    }

    [SkippableTheory]
    [InlineData("true", new[] { 0.0, -1 })]
    [InlineData("false", new[] { -1.0, 0 })]
    public async Task A_program_resumes_with_its_state_if_it_offers_one_and_else_with_a_warning(string offers, double[] downKwh)
    {
        string script = _scratch.Write("turns.py", $$"""
            import json, sys
            sys.stdin.readline()
            print('{"protocol": 1, "state": {{offers}}}', flush=True)
            turns = {}
            for line in sys.stdin:
                question = json.loads(line)
                district, answer = question["district"], {"id": question["id"]}
                turn = turns.get(district, 0)
                if question["type"] == "save":
                    answer["state"] = {"turn": turn}
                elif question["type"] == "restore":
                    turns[district] = question["state"]["turn"]
                else:
                    count = len(question["offers"])
                    answer["set_points_kw"] = [question["dispatch_kw"] * (index == turn % count) for index in range(count)]
                    turns[district] = turn + 1
                print(json.dumps(answer), flush=True)
            """);

        string said = await ResumeInTurnsAsync(Run("--strategy-program", Program(script)));

        Assert.Equal(offers == "false", said.Contains("starts anew", StringComparison.Ordinal));
        Close.To(downKwh, _scratch.Csv("out/households.csv").Numbers("delivered_down_kwh"));
    }

    [Theory]
    [InlineData("--strategy", "merit_order", "Did you mean 'merit-order'? The choices are 'longest-duration', 'proportional'")]
    [InlineData("--set", "strategy=python3 mine.py", "added by --strategy-program")]
    [InlineData("--set", "strategy={program: mine.py}", "can't be a mapping")]
    [InlineData("--strategy-program", "optimal=mine.py", "is taken")]
    [InlineData("--strategy-program", "mine.py", "no name with a command")]
    [InlineData("--strategy-assembly", "gone.dll", "no file")]
    [InlineData("--strategy-timeout", "soon", "no time limit")]
    public async Task A_strategy_that_is_not_there_is_refused(string option, string value, string expected) =>
        Assert.Contains(expected, await Tool.RefusedAsync(Run(option, value)));

    [Fact]
    public async Task A_file_that_is_no_assembly_is_refused() =>
        Assert.Contains("can't be loaded", await Tool.RefusedAsync(Run("--strategy-assembly", _scratch.Write("x.dll", "text"))));

    /// <summary>
    /// All that a program with these needs is asked in a run of two homes. It puts every dispatch on the first.
    /// </summary>
    private async Task<JsonObject[]> QuestionsAsync(string[]? needs)
    {
        string greeting = needs is null ? "" : $", \"needs\": {JsonSerializer.Serialize(needs)}";
        string script = _scratch.Write("record.py", $$"""
            import json, pathlib, sys
            sys.stdin.readline()
            print('{"protocol": 1{{greeting}}}', flush=True)
            record = pathlib.Path(__file__).with_name("questions").open("w")
            for line in sys.stdin:
                print(line, end="", file=record, flush=True)
                question = json.loads(line)
                kw = [question["dispatch_kw"]] + ([0] if question["district"] else [])
                print(json.dumps({"id": question["id"], "set_points_kw": kw}), flush=True)
            """);
        await Tool.SucceedAsync(Run("--strategy-program", Program(script), "--set", $"{SmallScenario.Home}.count=2"));
        return [.. File.ReadLines(_scratch.PathOf("questions")).Select(line => JsonNode.Parse(line)!.AsObject())];
    }

    private static string Program(string script) => $"mine={Python.CommandFor(script)}";

    /// <summary>
    /// Two homes are asked for 3, 0, 0 and −1 kW, and the run resumes before the last step. Returns its messages.
    /// </summary>
    private async Task<string> ResumeInTurnsAsync(string[] run)
    {
        _scratch.Write("data.csv", SmallScenario.Csv.Replace(",3,1000", ",0,1000", StringComparison.Ordinal));
        run = [.. run, "--set", $"{SmallScenario.Home}.count=2", "--checkpoint-every", "1h"];
        await Interrupted.RunAsync(_scratch.PathOf("out"), run);
        return (await Tool.SucceedAsync([.. run, "--resume"])).Error;
    }

    private string[] RunWith(string body) =>
        Run("--strategy-program", Program(_scratch.Write("my strategy.py", $"{Greeting}    {body}\n")));

    private string[] Run(params string[] more) =>
        ["run", SmallScenario.WriteTo(_scratch), "--out", _scratch.PathOf("out"), .. more];
}
