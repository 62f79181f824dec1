using CellSim.Core.Devices;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Flexibility;
using CellSim.Input.Times;
using CellSim.Input.Yaml;
using NodaTime;
using NodaTime.Text;

namespace CellSim.Input.Devices;

/// <summary>Reads the keys that several kinds of device have in common.</summary>
internal static class DeviceKeys
{
    /// <summary>A battery's price over the energy that it cycles in its life: about 300 € per kWh over 6,000 cycles.</summary>
    private const double UsualWearEurPerKwh = 0.05;

    private const double UsualPowerFactor = 0.95;

    private static readonly LocalTimePattern Clock = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    /// <summary>Reads the keys that every device has: reaction time, minimal duty cycle and activation cost.</summary>
    /// <param name="section">The device's mapping.</param>
    /// <param name="key">Its key in the household.</param>
    /// <param name="device">The device as its own keys describe it.</param>
    public static Drawn<DeviceSpec> AddTo(Section section, string key, Drawn<DeviceSpec> device)
    {
        Value? reaction = section.Optional("reaction_time"), costValue = section.Optional("activation_cost_eur_per_kwh");
        var response = new Response(
            reaction?.Duration() ?? Duration.Zero, section.Optional("min_duty_cycle")?.Duration() ?? Duration.Zero);
        Drawn<double> cost = Ranges.Size(costValue, key, NumberRule.NonNegative, 0);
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

            DeviceSpec own = device(home);
            return own with
            {
                Response = response,
                Cost = costValue is null ? own.Cost : own.Cost with { EurPerKwh = cost(home) },
            };
        };
    }

    /// <summary>Of a device or a home's load; inductive.</summary>
    public static double ReadPowerFactor(Section section) =>
        section.Optional("power_factor")?.Number(NumberRule.Between(0.5, 1)) ?? UsualPowerFactor;

    /// <summary>For a device with a store of heat.</summary>
    public static Thermostat ReadThermostat(Section device, Thermostat usual)
    {
        Section? section = device.Optional("thermostat")?.Section();
        var thermostat = new Thermostat(
            section?.Optional("on_below_soc")?.Number(NumberRule.Share) ?? usual.OnBelowSoc,
            section?.Optional("off_at_soc")?.Number(NumberRule.Share) ?? usual.OffAtSoc);
        if (thermostat.OnBelowSoc > thermostat.OffAtSoc)
        {
            section?.Error(
                $"The thermostat would switch on below {thermostat.OnBelowSoc} and off at {thermostat.OffAtSoc}.",
                "Keep on_below_soc at or under off_at_soc.");
        }

        return thermostat;
    }

    /// <summary>For a device with cells.</summary>
    public static Drawn<ActivationCost> ReadWear(Section section, string key)
    {
        Drawn<double> wear = Ranges.Size(section.Optional("wear_eur_per_kwh"), key, NumberRule.NonNegative, UsualWearEurPerKwh);
        return home => new ActivationCost(0, wear(home));
    }

    public static double? ReadMinuteOfDay(Value value)
    {
        if (Clock.Parse((value.Node as YamlScalar)?.Text ?? "") is { Success: true, Value: var time })
        {
            return (60 * time.Hour) + time.Minute;
        }

        value.Refuse("a time of day from \"00:00\" to \"23:59\"");
        return null;
    }
}
