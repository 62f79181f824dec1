using CellSim.Core.Flexibility;
using CellSim.Input.Times;
using CellSim.Input.Yaml;
using NodaTime;

namespace CellSim.Input.Scenarios.Homes;

/// <summary>Reads the reaction time and minimal duty cycle, which every flexible device has.</summary>
internal static class ResponseReader
{
    public static Drawn<Response> Read(Section device)
    {
        Value? reaction = device.Optional("reaction_time");
        var response = new Response(
            reaction?.Duration() ?? Duration.Zero, device.Optional("min_duty_cycle")?.Duration() ?? Duration.Zero);
        return home =>
        {
            if (reaction is not null && response.ReactionTime >= home.Time.Step)
            {
                home.Findings.Warn(
                    reaction.Place,
                    $"The reaction time uses up a whole step of {DurationText.Format(home.Time.Step)}, so this device "
                    + "offers nothing.",
                    "Use a longer step if it should take part.");
            }

            return response;
        };
    }
}
