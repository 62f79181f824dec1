using CellSim.Actors.Running;
using CellSim.Core.Devices;
using CellSim.Core.Stresses;
using CellSim.Engine;
using CellSim.Engine.Running;
using CellSim.Input.Diagnostics;
using CellSim.Input.Scenarios;
using CellSim.Reporting.Files;

namespace CellSim.Cli.Serving;

/// <summary>What a reset asks for, on top of the command line.</summary>
/// <param name="Overrides">As for <c>--set</c>.</param>
/// <param name="Stress">Its name.</param>
/// <param name="TakesInputs">See <see cref="SimulationOptions.TakesInputs"/>.</param>
internal sealed record Episode(IReadOnlyList<string> Overrides, string Stress = "none", bool TakesInputs = false)
{
    public bool IsLike(Episode? other) =>
        other is not null && this == other with { Overrides = Overrides } && Overrides.SequenceEqual(other.Overrides);
}

/// <summary>The runs of one scenario that a client steps in turn. They share their series and their actor system.</summary>
/// <param name="read">Gives the scenario under further overrides, and its provenance.</param>
/// <param name="threads">For each run.</param>
/// <param name="providers">Simulates external households; null if the client can't.</param>
internal sealed class ServedRuns(
    Func<IReadOnlyList<string>, (Scenario Scenario, Provenance Provenance)> read, int threads, IExternalProviders? providers)
    : IAsyncDisposable
{
    private readonly SharedActorSystem _system = new(threads);
    private Simulation? _simulation;
    private Episode? _episode;

    /// <exception cref="InvalidOperationException">There has been no reset.</exception>
    public Simulation Current =>
        _simulation ?? throw new InvalidOperationException("There is no run yet. Send {\"type\": \"reset\"} first.");

    /// <summary>If the new run is refused, the current one stays as it is.</summary>
    public async Task ResetAsync(Episode episode, CancellationToken cancellation)
    {
        if (episode.IsLike(_episode))
        {
            await Current.ResetAsync(cancellation);
            return;
        }

        (Scenario scenario, Provenance provenance) = read(episode.Overrides);
        StressSpec stress = scenario.Stress(episode.Stress, new Place("stress"));
        Simulation opened = await Simulation.OpenSteerableAsync(
            new PreparedRun(PreparedRun.Under(scenario, stress), new(), scenario.Strategy, provenance),
            new SimulationOptions { TakesInputs = episode.TakesInputs, ExternalProviders = providers },
            new Execution(threads) { System = _system },
            cancellation);
        await DisposeCurrentAsync();
        (_simulation, _episode) = (opened, episode);
    }

    public async ValueTask DisposeAsync()
    {
        await using (_system)
        {
            await DisposeCurrentAsync();
        }
    }

    private Task DisposeCurrentAsync() => _simulation is null ? Task.CompletedTask : _simulation.DisposeAsync().AsTask();
}
