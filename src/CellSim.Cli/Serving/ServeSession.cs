using System.Text.Json;
using CellSim.Core.Simulation;
using CellSim.Engine;
using CellSim.Engine.Outside;
using CellSim.Input.Diagnostics;

namespace CellSim.Cli.Serving;

/// <summary>Answers a client's messages until it leaves. docs/co-simulation.md is the specification.</summary>
/// <param name="client">The connection.</param>
/// <param name="runs">The scenario's runs.</param>
/// <param name="scenario">As the command line gives it, which the greeting describes until the first reset.</param>
internal sealed class ServeSession(ClientLine client, ServedRuns runs, PortfolioSpec scenario)
{
    private const int Protocol = 1;

    private static readonly string[] Types = ["hello", "reset", "step", "save", "return", "forget", "finish"];

    private static readonly string[] StepKeys =
    [
        "request_kw", "district_set_points_kw", "set_points_kw", "device_set_points_kw", "traded_kw", "bids", "load_kw", "pv_kw",
        "heat_kw", "max_import_kw", "max_export_kw",
    ];

    private readonly Dictionary<double, SavedState> _saved = [];
    private StateWriter _state = new(null);
    private PortfolioSpec _spec = scenario;
    private IReadOnlyList<string> _inputWarnings = [];
    private int _saves;

    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            while (true)
            {
                string line = client.Read();
                try
                {
                    await AnswerAsync(Message.Parse(line), cancellation);
                }
                catch (Exception wrong)
                    when (wrong is ArgumentException or InvalidOperationException or InputException or SimulationException)
                {
                    client.WriteError(wrong.Message);
                }
            }
        }
        catch (ClientGoneException)
        {
            // That is how a session ends.
        }
    }

    private static StepCommand CommandOf(Message step) => new()
    {
        RequestKw = step.Number("request_kw"),
        DistrictSetPointsKw = step.NumbersByName("district_set_points_kw"),
        SetPointsKw = step.NumbersByName("set_points_kw"),
        DeviceSetPointsKw = step.NumbersByName("device_set_points_kw"),
        TradedKw = step.Number("traded_kw"),
        Bids = step.Object("bids")?.Allowing("up_kw", "down_kw") is { } bids
            ? (bids.Number("up_kw") ?? 0, bids.Number("down_kw") ?? 0)
            : null,
        LoadKw = step.NumbersByName("load_kw") ?? [],
        PvKw = step.NumbersByName("pv_kw") ?? [],
        HeatKw = step.NumbersByName("heat_kw") ?? [],
        MaxImportKw = step.NumbersByName("max_import_kw") ?? [],
        MaxExportKw = step.NumbersByName("max_export_kw") ?? [],
    };

    private async Task AnswerAsync(Message message, CancellationToken cancellation)
    {
        switch (message.Type)
        {
            case "step":
                await runs.Current.SteerHereAsync(CommandOf(message.Allowing(StepKeys)), cancellation);
                WriteState();
                break;
            case "hello":
                Greet(message.Allowing("protocol").Number("protocol") ?? Protocol);
                break;
            case "reset":
                await ResetAsync(
                    message.Allowing("seed", "overrides", "start", "end", "stress", "inputs", "observe"), cancellation);
                break;
            case "save":
                message.Allowing();
                _saved[_saves + 1] = await runs.Current.SaveAsync(cancellation);
                client.Write("saved", json => json.WriteNumber("id", ++_saves));
                break;
            case "return":
                await runs.Current.ReturnToAsync(_saved[SavedId(message)], cancellation);
                WriteState();
                break;
            case "forget":
                _saved.Remove(SavedId(message));
                client.Write("forgotten");
                break;
            case "finish":
                await FinishAsync(message.Allowing("out").Text("out"), cancellation);
                break;
            case var type:
                throw new ArgumentException(
                    $"There is no type of message {Wording.Quote(type ?? "")}. {Wording.Suggest(type ?? "", Types)}");
        }
    }

    private void Greet(double protocol)
    {
        if (protocol != Protocol)
        {
            throw new ArgumentException($"CellSim speaks protocol {Protocol}, and not {protocol}.");
        }

        var names = new PartNames(_spec);
        client.Write("hello", json =>
        {
            json.WriteNumber("protocol", Protocol);
            json.WriteNumber("steps", _spec.Time.Count);
            json.WriteNumber("step_hours", _spec.Time.StepHours);
            json.WriteNumber("horizon_steps", _spec.Time.HorizonSteps);
            json.WriteBoolean("market", _spec.Market is not null);
            foreach (Level level in (Level[])[Level.District, Level.Household, Level.Device])
            {
                json.WritePropertyName($"{StateWriter.KeyOf(level)}s");
                JsonSerializer.Serialize(json, names[level].Select(part => part.Name));
            }

            json.WritePropertyName("warnings");
            JsonSerializer.Serialize(json, _inputWarnings);
        });
    }

    private async Task ResetAsync(Message message, CancellationToken cancellation)
    {
        var state = new StateWriter(message.Object("observe"));
        string?[] overrides =
        [
            .. message.Texts("overrides") ?? [],
            message.Number("seed") is { } seed ? $"seed={seed:R}" : null,
            message.Text("start") is { } start ? $"time.start={JsonSerializer.Serialize(start)}" : null,
            message.Text("end") is { } end ? $"time.end={JsonSerializer.Serialize(end)}" : null,
        ];
        await runs.ResetAsync(
            new Episode([.. overrides.OfType<string>()], message.Text("stress") ?? "none", message.Flag("inputs") ?? false),
            cancellation);
        (_state, _spec, _inputWarnings) = (state, runs.Current.Spec, runs.Current.Warnings);
        _saved.Clear();
        WriteState();
    }

    private async Task FinishAsync(string? folder, CancellationToken cancellation)
    {
        Simulation simulation = runs.Current;
        if (!simulation.IsFinished)
        {
            throw new InvalidOperationException(
                $"The run has done {simulation.NextStep} of its {simulation.StepCount} steps. Take the rest first, or reset it "
                + "with an earlier end.");
        }

        await (folder is null ? Task.CompletedTask : simulation.WriteResultsAsync(folder, cancellation));
        client.Write("finished", json =>
        {
            StateWriter.WriteNumbers(json, "summary", simulation.Summary);
            json.WritePropertyName("warnings");
            JsonSerializer.Serialize(json, simulation.Warnings);
        });
    }

    private double SavedId(Message message) => message.Allowing("id").RequiredNumber("id") is var id && _saved.ContainsKey(id)
        ? id
        : throw new ArgumentException($"There is no saved state {id}. A reset forgets them all.");

    private void WriteState() => client.Write("state", json => _state.Write(json, runs.Current));
}
