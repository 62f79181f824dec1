using CellSim.Actors.Checkpoints;
using CellSim.Actors.Packing;
using CellSim.Actors.Running;
using CellSim.Core.Simulation;
using CellSim.Core.Stresses;
using CellSim.Tests.Support;
using NodaTime;

namespace CellSim.Tests.Actors;

public sealed class CheckpointTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_run_restored_at_any_step_goes_on_to_the_same_bits()
    {
        var faults = new StressSpec
        {
            Forecast = new(0.3, 0.3, 0.3),
            Outages = new(900, Duration.FromHours(1)),
            LateOffers = 0.3,
            LateSetPoints = 0.3,
        };
        var specs = new List<PortfolioSpec>();
        Seeded.Check(RandomRuns.Portfolios, 10, spec =>
            specs.Add(
                (spec with { Events = [new(new(5, 12), 2)] }).Under(specs.Count % 2 == 0 ? faults : StressSpec.None).Traced()));

        foreach (PortfolioSpec spec in specs)
        {
            var states = new List<RunState>();
            (List<PortfolioStep> steps, DistrictTotals[] totals) =
                await RunAsync(spec, new RunOptions { Checkpoints = (new(7), states.Add) });

            Assert.Equal([7, 14, 21, 28, 35], states.Select(state => state.Step));
            foreach (RunState state in states)
            {
                (List<PortfolioStep> rest, DistrictTotals[] restTotals) =
                    await RunAsync(spec, new RunOptions { Start = state });

                Assert.Equal(PositionalArchive.Write(to => to.Steps([.. steps[state.Step..]])),
                    PositionalArchive.Write(to => to.Steps([.. rest])));
                Assert.Equal(totals.SelectMany(each => each.Households), restTotals.SelectMany(each => each.Households));
            }
        }
    }

    [Fact]
    public async Task Checkpoints_that_come_before_the_least_pause_is_over_are_left_out()
    {
        PortfolioSpec spec = Specs.Portfolio(
            Specs.Rules(Specs.Time(48, horizonSteps: 4)), new double[48], Specs.Home("a", "h", Specs.Battery(5, 2)));
        var states = new List<RunState>();

        (List<PortfolioStep> steps, _) =
            await RunAsync(spec, new RunOptions { Checkpoints = (new(7, TimeSpan.FromDays(1)), states.Add) });

        Assert.Empty(states);
        Assert.Equal(Enumerable.Range(0, 48), steps.Select(step => step.Step));
    }

    /// <summary>With the fixed split, two days are under way when the stop comes.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_stopped_run_hands_on_every_step_before_its_last_snapshot(bool isFixed)
    {
        double[] requestKw = [.. Enumerable.Range(0, 240).Select(step => 3 * Math.Sin(step))];
        PortfolioSpec spec = Specs.Portfolio(
            Specs.Rules(Specs.Time(240, horizonSteps: 4)),
            requestKw,
            Specs.Home("a", "h", Specs.Battery(5, 2)),
            Specs.Home("b", "h", Specs.Battery(3, 2)));
        spec = spec with { Split = isFixed ? RequestSplit.Fixed : RequestSplit.Pooled };
        using var stop = new CancellationTokenSource();
        (List<PortfolioStep> steps, List<RunState> states) = ([], []);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => ActorLoop.RunAsync(
            spec,
            new RunOptions { Checkpoints = (new(60), states.Add) },
            day =>
            {
                steps.AddRange(day);
                return stop.CancelAsync();
            },
            stop.Token));

        Assert.InRange(states[^1].Step, 24, 60);
        steps.AddRange((await RunAsync(spec, new RunOptions { Start = states[^1] })).Steps);
        Assert.Equal(PositionalArchive.Write(to => to.Steps([.. PlainLoop.Run(spec).Steps])),
            PositionalArchive.Write(to => to.Steps([.. steps])));
    }

    [Fact]
    public async Task Resume_without_a_checkpoint_starts_from_the_beginning_and_says_so()
    {
        SmallScenario.WriteTo(_scratch);

        Assert.Contains("no checkpoint", (await Tool.SucceedAsync(Run("--resume"))).Error);
        AssertWhole();
    }

    [Theory]
    [InlineData("data.csv", "--verbose", "the file data.csv")]
    [InlineData("scenario.yaml", "--verbose", "the file scenario.yaml")]
    [InlineData(null, "--set=requests.scale=2", "--set requests.scale=2")]
    [InlineData(null, "--strategy=proportional", "the strategy")]
    public async Task Changed_inputs_are_refused_by_name_and_the_checkpoint_stays(string? file, string option, string name)
    {
        await FailAfterCheckpointsAsync();
        if (file is not null)
        {
            _scratch.Write(file, $"{_scratch.Read(file)}\n");
        }

        Assert.Contains($"changed since the checkpoint: {name}.", await Tool.RefusedAsync(Run("--resume", option)));

        SmallScenario.WriteTo(_scratch);
        Assert.Contains("Resuming from 2019-01-01T03:00", (await Tool.SucceedAsync(Run("--resume"))).Error);
        AssertWhole();
    }

    [Theory]
    [InlineData("latest.checkpoint", true)]
    [InlineData("latest.checkpoint", false)]
    [InlineData("steps.journal", true)]
    public async Task A_damaged_checkpoint_is_named_and_the_one_before_is_used(string name, bool cutShort)
    {
        await FailAfterCheckpointsAsync();
        string path = _scratch.PathOf($"out/checkpoints/{name}");
        byte[] bytes = await File.ReadAllBytesAsync(path);
        bytes[^40] ^= 1;
        await File.WriteAllBytesAsync(path, cutShort ? bytes[..(bytes.Length * 5 / 8)] : bytes);

        string said = (await Tool.SucceedAsync(Run("--resume"))).Error;

        Assert.Matches(@"latest\.checkpoint is damaged(.|\n)*Resuming from 2019-01-01T02:00", said);
        AssertWhole();
    }

    [Fact]
    public async Task With_both_checkpoints_damaged_it_stops_and_a_fresh_run_moves_them_aside()
    {
        await FailAfterCheckpointsAsync();
        _scratch.Write("out/checkpoints/latest.checkpoint", "");
        _scratch.Write("out/checkpoints/previous.checkpoint", "rubbish");

        Assert.Contains("Run without --resume", await Tool.RefusedAsync(Run("--resume")));
        Assert.Contains("were moved to", (await Tool.SucceedAsync(Run())).Error);
        Assert.Equal("rubbish", _scratch.Read("out/checkpoints.old/previous.checkpoint"));
    }

    [SkippableFact]
    public void A_full_disk_costs_no_earlier_checkpoint()
    {
        Skip.IfNot(File.Exists("/dev/full"), "There is no /dev/full to stand for a full disk.");
        using var store = new CheckpointStore(_scratch.Root, "1", [], _ => { });
        store.Save(new RunState(4, [], [[1, 2]]));
        File.CreateSymbolicLink(_scratch.PathOf("unfinished.checkpoint"), "/dev/full");

        Assert.Contains("No space left", Assert.Throws<IOException>(() => store.Save(new RunState(8, [], [[3]]))).Message);
        Assert.Equal(4, store.Rewind(Specs.Portfolio(Specs.Rules(Specs.Time(9)), [])).Step);
    }

    private static async Task<(List<PortfolioStep> Steps, DistrictTotals[] Totals)> RunAsync(
        PortfolioSpec spec, RunOptions options)
    {
        var steps = new List<PortfolioStep>();
        return (steps,
            await ActorLoop.RunAsync(
                spec, options, finished => Task.Run(() => steps.AddRange(finished)), CancellationToken.None));
    }

    /// <summary>Leaves checkpoints after each hour.</summary>
    private Task FailAfterCheckpointsAsync()
    {
        SmallScenario.WriteTo(_scratch);
        return Interrupted.RunAsync(_scratch.PathOf("out"), Run());
    }

    private void AssertWhole() => Close.To([3, 2, 0, -1], _scratch.Csv("out/steps.csv").Numbers("delivered_kw"));

    private string[] Run(params string[] more) =>
        ["run", _scratch.PathOf("scenario.yaml"), "--out", _scratch.PathOf("out"), "--checkpoint-every", "1h", .. more];
}
