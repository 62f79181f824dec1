using System.Text.Json;
using System.Text.Json.Nodes;
using CellSim.Tests.Support;

namespace CellSim.Tests.Serving;

/// <summary>In the small scenario, a battery with 4 kW holds 5 of 10 kWh, and is asked for 3, 3, 0 and −1 kW.</summary>
public sealed class ServeTests : IDisposable
{
    private const string Step = "{'type': 'step'}";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("tests/CellSim.Tests/Compatibility/format-1/scenario.yaml", "all", "requests.split=pooled", "'request_kw': 7")]
    [InlineData("tests/CellSim.Tests/Compatibility/format-1/scenario.yaml", "all", "requests.split=fixed", "'set_points_kw': {}")]
    [InlineData("scenarios/town.yaml", "none", "time.end=2025-01-02", "'request_kw': 700")]
    [InlineData("scenarios/market.yaml", "forecast", "time.end=2025-01-02", "'traded_kw': 9, 'bids': {'up_kw': 3}")]
    public async Task After_a_reset_and_a_return_it_writes_the_bytes_of_run(string file, string stress, string set, string detour)
    {
        string scenario = Repository.PathOf(file);
        await Tool.SucceedAsync("run", scenario, "--stress", stress, "--set", set, "--out", _scratch.PathOf("run"));
        await using Peer client = await Peer.StartAsync("serve", scenario, "--set", set, "--connect");
        async Task TakeAsync(int steps, string line)
        {
            for (int step = 0; step < steps; step++)
            {
                JsonNode answer = await client.SendAsync(line);
                Assert.True((string?)answer["type"] == "state", $"{answer}");
            }
        }

        string reset = $"{{'type': 'reset', 'stress': '{stress}'}}", otherStep = $"{{'type': 'step', {detour}}}";
        await TakeAsync(1, reset);
        await TakeAsync(9, otherStep);
        await TakeAsync(1, reset);
        await TakeAsync(20, Step);
        await client.SendAsync("{'type': 'save'}");
        await TakeAsync(30, otherStep);
        await TakeAsync(1, "{'type': 'return', 'id': 1}");
        await TakeAsync((int)(await client.SendAsync("{'type': 'hello', 'protocol': 1}"))["steps"]! - 20, Step);
        await client.SendAsync($"{{'type': 'finish', 'out': {JsonSerializer.Serialize(_scratch.PathOf("served"))}}}");

        Assert.All(Directory.GetFiles(_scratch.PathOf("run")).Select(Path.GetFileName).Except(["run.json"]), name =>
            Assert.Equal(
                File.ReadAllBytes(_scratch.PathOf($"run/{name}")), File.ReadAllBytes(_scratch.PathOf($"served/{name}"))));
    }

    [Theory]
    [InlineData("'request_kw': -2", -2, 0)]
    [InlineData("'district_set_points_kw': {'north': 1}", 1, 0)]
    [InlineData("'set_points_kw': {'home': 2.5}", 2.5, 0)]
    [InlineData("'set_points_kw': {'north/home': 9}", 4, 1)]
    [InlineData("'set_points_kw': {}", 0, 0)]
    [InlineData("'device_set_points_kw': {'home/battery': -9}", -4, 1)]
    [InlineData("'max_export_kw': {'north': 1}", 1.5, 0)]
    public async Task A_command_moves_the_battery_as_far_as_its_offer_and_limits_go(string keys, double deliveredKw, int clamps)
    {
        await using Peer client = await StartSmallAsync();
        await client.SendAsync("{'type': 'reset', 'end': '2019-01-01T01:00+01:00', 'observe': {'device': ['stored_kwh']}}");

        JsonNode state = await client.SendAsync($"{{'type': 'step', {keys}}}");

        Assert.Equal(deliveredKw, (double)state["result"]!["delivered_kw"]!, 1e-6);
        Assert.Equal(5 - deliveredKw, (double)state["device"]!["stored_kwh"]![0]!, 1e-6);
        Assert.Equal(clamps, (double)(await client.SendAsync("{'type': 'finish'}"))["summary"]!["clamped_set_points"]!);
    }

    /// <summary>
    /// Each of two homes draws 0.5 kW, and has 1.5 kW of curtailable PV beside its battery. A home's own set point is shared
    /// between the two as 1.5 to 4.
    /// </summary>
    [Theory]
    [InlineData("'load_kw': {'home-1': 0.6}, 'device_set_points_kw': {'home-1/pv': -1, 'home-1/battery': 2}", 2.1, -1, 0, 0)]
    [InlineData("'max_import_kw': {'north': 1}, 'device_set_points_kw': {'home-1/battery': -4}", -3, 0, 0, 1)]
    [InlineData("'max_import_kw': {'north': 0}, 'set_points_kw': {'home-1': -4, 'home-2': 1}", -24 / 11.0, -9 / 11.0, 1, 1)]
    public async Task Set_points_that_must_change_stay_with_their_devices(
        string keys, double batteryKw, double pvKw, double neighbourKw, int clamps)
    {
        await using Peer client = await StartSmallAsync(
            $"{SmallScenario.Home}.count=2", $"{SmallScenario.Home}.pv={{series: load, scale: 3, curtailable: true}}");
        await client.SendAsync(
            "{'type': 'reset', 'end': '2019-01-01T01:00+01:00', 'inputs': true, 'observe': {'device': ['last_delivered_kw']}}");
        JsonArray names = (await client.SendAsync("{'type': 'hello'}"))["devices"]!.AsArray();

        JsonNode state = await client.SendAsync($"{{'type': 'step', {keys}}}");

        var deliveredKw = names.Zip(state["device"]!["last_delivered_kw"]!.AsArray())
            .ToDictionary(each => (string)each.First!, each => (double)each.Second!);
        Close.To([batteryKw, pvKw, neighbourKw, 0], [
            deliveredKw["home-1/battery"], deliveredKw["home-1/pv"], deliveredKw["home-2/battery"], deliveredKw["home-2/pv"]]);
        Assert.Equal(clamps, (double)(await client.SendAsync("{'type': 'finish'}"))["summary"]!["clamped_set_points"]!);
    }

    /// <summary>
    /// The cable carries 6.928 kW (10 A at 400 V). The home draws 0.5 kW and feeds in 1.5 kW, so it may draw 7.928 kW more, and
    /// is told to draw 10.5 kW more. Both set points shrink alike. A split by the offers would give the PV 1.03 kW.
    /// </summary>
    [Fact]
    public async Task An_enforced_grid_cuts_set_points_and_leaves_them_with_their_devices()
    {
        const string Home = SmallScenario.Home;
        await using Peer client = await StartSmallAsync(
            "districts.0.grid={supplies: [{node: busbar}], lines: [{from: busbar, to: end, length_m: 1, rated_a: 10}]}",
            $"{Home}.node=end",
            $"{Home}.power_factor=1",
            $"{Home}.battery={{capacity_kwh: 100, power_kw: 10, schedule: {{power: nothing}}}}",
            $"{Home}.pv={{series: load, scale: 3, curtailable: true}}");
        await client.SendAsync("{'type': 'reset', 'end': '2019-01-01T01:00+01:00', "
            + "'observe': {'device': ['last_delivered_kw'], 'district': ['last_max_loading']}}");
        JsonArray names = (await client.SendAsync("{'type': 'hello'}"))["devices"]!.AsArray();

        JsonNode state =
            await client.SendAsync("{'type': 'step', 'device_set_points_kw': {'home/battery': -10, 'home/pv': -0.5}}");

        var deliveredKw = names.Zip(state["device"]!["last_delivered_kw"]!.AsArray())
            .ToDictionary(each => (string)each.First!, each => (double)each.Second!);
        Close.To([-10 * 7.928 / 10.5, -0.5 * 7.928 / 10.5], [deliveredKw["home/battery"], deliveredKw["home/pv"]], 0.04);
        Assert.InRange((double)state["district"]!["last_max_loading"]![0]!, 0.99, 1);
        Assert.Equal(1, (double)(await client.SendAsync("{'type': 'finish'}"))["summary"]!["clamped_set_points"]!);
    }

    /// <summary>
    /// Without import, the battery's 5 kWh just cover the loads of 0.5, 1, 1.5 and 2 kW. If it delivers the 3 kW that the first
    /// step asks for, it has only 1 kWh left for the third step, and nothing for the fourth.
    /// </summary>
    [Fact]
    public async Task A_limit_that_the_offers_cannot_keep_gives_a_warning_until_a_return_undoes_it()
    {
        const string Limited = "{'type': 'step', 'request_kw': 0, 'max_import_kw': {'north': 0}}";
        await using Peer client = await StartSmallAsync("return=opposite-request");
        async Task<string> WarningsAfterAsync(params string[] lines)
        {
            foreach (string line in lines)
            {
                await client.SendAsync(line);
            }

            return string.Join('\n', (await client.SendAsync("{'type': 'finish'}"))["warnings"]!.AsArray());
        }

        Assert.Contains(
            "exceeded in 2 of the steps, at most by 2 kW, in 'north' in step 3",
            await WarningsAfterAsync("{'type': 'reset'}", "{'type': 'save'}", Step, Limited, Limited, Limited));
        Assert.DoesNotContain(
            "exceeded", await WarningsAfterAsync("{'type': 'return', 'id': 1}", Limited, Limited, Limited, Limited));
    }

    [Fact]
    public async Task Only_what_is_chosen_is_sent()
    {
        await using Peer client = await StartSmallAsync();

        JsonNode state = await client.SendAsync("{'type': 'reset', 'observe': {'offer': false, 'result': false, "
            + "'portfolio': ['request_kw'], 'household': ['baseline_kw', 'up_kw', 'last_actual_kw']}}");

        Assert.Equal(["type", "step", "time", "done", "portfolio", "household"], state.AsObject().Select(entry => entry.Key));
        Assert.Equal(3, (double)state["portfolio"]!["request_kw"]!);
        Assert.Equal("""{"baseline_kw":[0.5],"up_kw":[[4,2.5]],"last_actual_kw":[null]}""", state["household"]!.ToJsonString());
    }

    [Theory]
    [InlineData("step", "is no JSON")]
    [InlineData("[1]", "must be a JSON object")]
    [InlineData("{'type': 'stp'}", "step")]
    [InlineData("{'type': 'step', 'request': 1}", "request_kw")]
    [InlineData("{'type': 'step', 'request_kw': NaN}", "NaN")]
    [InlineData("{'type': 'step', 'request_kw': 1e300}", "request")]
    [InlineData("{'type': 'step', 'request_kw': '1'}", "a number")]
    [InlineData("{'type': 'step', 'set_points_kw': {'house': 1}}", "no household")]
    [InlineData("{'type': 'step', 'set_points_kw': {'home': 1}, 'district_set_points_kw': {'north': 1}}", "set twice")]
    [InlineData("{'type': 'step', 'traded_kw': 1}", "no market")]
    [InlineData("{'type': 'step', 'load_kw': {'home': 1}}", "inputs")]
    [InlineData("{'type': 'reset', 'overrides': ['requests.scael=2']}", "scael")]
    [InlineData("{'type': 'reset', 'observe': {'household': ['charge']}}", "to observe")]
    [InlineData("{'type': 'return', 'id': 4}", "no saved state")]
    [InlineData("{'type': 'finish'}", "1 of its 4 steps")]
    [InlineData("{'type': 'hello', 'protocol': 2}", "protocol 1")]
    public async Task Nonsense_gets_an_error_and_the_run_goes_on_unchanged(string line, string words)
    {
        await using Peer client = await StartSmallAsync();
        await client.SendAsync("{'type': 'reset'}");
        await client.SendAsync(Step);

        Assert.Contains(words, (string?)(await client.SendAsync(line))["message"]);

        Assert.Equal(2, (double)(await client.SendAsync(Step))["result"]!["delivered_kw"]!);
    }

    [Fact]
    public async Task A_true_load_reaches_the_meter_and_a_reset_forgets_it()
    {
        await using Peer client = await StartSmallAsync($"{SmallScenario.Home}.battery=null", "requests.scale=0");
        await client.SendAsync("{'type': 'reset', 'inputs': true}");

        JsonNode given = (await client.SendAsync("{'type': 'step', 'load_kw': {'home': 2}}"))["result"]!;
        await client.SendAsync("{'type': 'reset', 'inputs': true}");
        JsonNode forecast = (await client.SendAsync(Step))["result"]!;

        Assert.Equal((2, 0.5), ((double)given["actual_kw"]!, (double)forecast["actual_kw"]!));
    }

    [Fact]
    public async Task An_external_household_is_asked_again_after_a_wrong_answer_and_may_vanish()
    {
        await using Peer client =
            await StartSmallAsync($"{SmallScenario.Home}.battery=null", $"{SmallScenario.Home}.external={{power_kw: 2}}");
        const string Offer = "{'baseline_kw': 1, 'up_kw': [2]}";

        Assert.Equal("north/home", (string?)(await client.SendAsync("{'type': 'reset'}"))["household"]);
        Assert.Contains("baseline_kw", (string?)(await client.SendAsync("{'up_kw': [2]}"))["error"]);
        Assert.Equal("[2,0]", (await client.SendAsync(Offer))["offer"]!["up_kw"]!.ToJsonString());
        Assert.Equal(2, (double)(await client.SendAsync(Step))["set_point_kw"]!);
        Assert.Equal(1, (int)(await client.SendAsync("{'actual_kw': -0.5}"))["step"]!);
        JsonNode result = (await client.SendAsync(Offer))["result"]!;
        Assert.Equal("dispatch", (string?)(await client.SendAsync(Step))["type"]);

        // The home's load is 0.5 kW.
        Assert.Equal(
            (1.5, 0, 1.5), ((double)result["baseline_kw"]!, (double)result["actual_kw"]!, (double)result["delivered_kw"]!));
    }

    [Fact]
    public async Task Run_refuses_an_external_household() => Assert.Contains("cellsim serve", await Tool.RefusedAsync(
        "run", SmallScenario.WriteTo(_scratch), "--set", $"{SmallScenario.Home}.external={{power_kw: 2}}", "--out",
        _scratch.PathOf("out")));

    private Task<Peer> StartSmallAsync(params string[] overrides) => Peer.StartAsync(
        ["serve", SmallScenario.WriteTo(_scratch), .. overrides.SelectMany(each => new[] { "--set", each }), "--connect"]);
}
