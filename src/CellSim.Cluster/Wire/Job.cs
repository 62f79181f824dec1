using CellSim.Core;

namespace CellSim.Cluster.Wire;

/// <summary>
/// How a worker builds its part of the run that the coordinator has, with no disk in common. Its files and series come first.
/// </summary>
/// <param name="Districts">The names of the worker's own.</param>
/// <param name="Overrides">The assignments from <c>--set</c>.</param>
/// <param name="Strategy">Its name. A worker knows a user's own only from its own command line.</param>
/// <param name="Stress">Its name.</param>
/// <param name="TracedDevices">Their full names.</param>
internal sealed record Job(
    IReadOnlyList<string> Districts,
    IReadOnlyList<string> Overrides,
    string Strategy,
    string Stress,
    IReadOnlyList<string> TracedDevices)
{
    public static Job Blank { get; } = new([], [], "", "", []);

    public Job Layout(Archive to) => new(
        Texts(to, "districts", Districts),
        Texts(to, "overrides", Overrides),
        to.Text("strategy", Strategy),
        to.Text("stress", Stress),
        Texts(to, "traced_devices", TracedDevices));

    private static string[] Texts(Archive to, string name, IReadOnlyList<string> texts) =>
        to.List(name, texts, "", static (to, text) => to.Text("text", text));
}
