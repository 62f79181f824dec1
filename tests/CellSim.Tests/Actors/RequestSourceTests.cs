using CellSim.Actors.Checkpoints;
using CellSim.Actors.Running;
using CellSim.Core;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Tests.Support;
using static CellSim.Tests.Support.Specs;

namespace CellSim.Tests.Actors;

public sealed class RequestSourceTests
{
    private static readonly PortfolioSpec Pool = Portfolio(
        Rules(Time(4)), new double[4], Home("north", "a", Battery(16, 8)), Home("south", "b", Battery(16, 8))) with
    {
        RequestSource = new(_ => new HalfTheOffer(), NeedsAnswers: true),
    };

    /// <summary>
    /// The stores hold 16 kWh. Half of that is 8; then half of 8 less 1 for the step seen; then half of 5 less 2…
    /// </summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_source_sees_each_offer_and_outcome_and_resumes_with_its_state(bool splitFixed)
    {
        PortfolioSpec spec = Pool with { Split = splitFixed ? RequestSplit.Fixed : RequestSplit.Pooled };
        var states = new List<RunState>();

        double[] whole = await DeliveredAsync(spec, new RunOptions { Checkpoints = (new(2), states.Add) });

        Close.To([8, 3, 0.5, -0.75], whole);
        Close.To([0.5, -0.75], await DeliveredAsync(spec, new RunOptions { Start = Assert.Single(states) }));
    }

    private static async Task<double[]> DeliveredAsync(PortfolioSpec spec, RunOptions options)
    {
        var steps = new List<PortfolioStep>();
        await ActorLoop.RunAsync(spec, options, finished => Task.Run(() => steps.AddRange(finished)), CancellationToken.None);
        return [.. steps.Select(step => step.Outcome.DeliveredKw)];
    }

    /// <summary>Asks for half of the pool's up offer, less 1 kW for each step that it has seen.</summary>
    private sealed class HalfTheOffer : IRequestSource
    {
        private int _stepsSeen;

        public StepRequest RequestFor(int step, Offer? poolOffer) => new((poolOffer!.UpKw[0] / 2) - _stepsSeen);

        public void Observe(PortfolioStep finished) => _stepsSeen++;

        public void Persist(Archive archive) => _stepsSeen = archive.Whole("steps_seen", _stepsSeen);
    }
}
