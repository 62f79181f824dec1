using CellSim.Core.Devices;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios.Homes;

/// <summary>One entry under <c>households</c>: a single home, or a population with shares and ranges.</summary>
internal sealed class HouseholdGroup
{
    /// <summary>PV and batteries share a lottery, so that batteries go to homes with PV first.</summary>
    private const string SolarLottery = "pv";

    /// <summary>Every kind of device, in the order in which they plan their baseline.</summary>
    private static readonly (string Key, string Lottery, Func<Section, SeriesCatalog, Drawn<DeviceSpec>?> Read)[] Kinds =
    [
        (HeatPumpReader.Key, HeatPumpReader.Key, HeatPumpReader.Read),
        (BatteryReader.Key, SolarLottery, BatteryReader.Read),
    ];

    private readonly Drawn<DrawnProfile>? _load;
    private readonly Owned<Profile>? _fixedPv;
    private readonly List<Owned<DeviceSpec>> _devices = [];

    public HouseholdGroup(Section section, SeriesCatalog catalog)
    {
        Names = CountedName.Read(section, "home");
        _load = section.Optional("load")?.Section() is { } load
            ? HomeSizes.Checked(ProfileReader.Read(load, "load", catalog), "load")
            : null;
        if (section.Optional("pv")?.Section() is { } pv)
        {
            Drawn<DrawnProfile> output = ReadPvOutput(pv, catalog);
            Drawn<Response> response = ResponseReader.Read(pv);
            if (pv.Optional("curtailable")?.Flag() == true)
            {
                _devices.Add(new(ReadShare(pv), SolarLottery, home => Curtailable(output(home), response(home))));
            }
            else
            {
                _fixedPv = new(ReadShare(pv), SolarLottery, home => output(home).Profile);
            }
        }

        foreach ((string key, string lottery, Func<Section, SeriesCatalog, Drawn<DeviceSpec>?> read) in Kinds)
        {
            if (section.Optional(key)?.Section() is { } device
                && (ReadShare(device), read(device, catalog)) is (var share, { } spec))
            {
                _devices.Add(new(share, lottery, spec));
            }
        }
    }

    public CountedName Names { get; }

    public IEnumerable<HouseholdSpec> Draw(string district, long seed, TimeGrid time, Findings findings)
    {
        string[] names = [.. Names.All];
        HomeDraw[] homes = Array.ConvertAll(names, name => new HomeDraw(seed, $"{district}/{name}", time, findings));
        bool[]? hasFixedPv = _fixedPv?.Owners(homes);
        bool[][] hasDevice = [.. _devices.Select(device => device.Owners(homes))];
        return homes.Select((home, index) => new HouseholdSpec(
            district,
            names[index],
            _load?.Invoke(home).Profile,
            hasFixedPv?[index] == true ? _fixedPv?.Draw(home) : null,
            [.. _devices.Where((_, kind) => hasDevice[kind][index]).Select(device => device.Draw(home))]));
    }

    private static double ReadShare(Section section) => section.Optional("share")?.Number(NumberRule.Share) ?? 1;

    private static CurtailablePvSpec Curtailable(DrawnProfile output, Response response) =>
        new(output.Profile, Math.Max(0, output.Max)) { Response = response };

    private static Drawn<DrawnProfile> ReadPvOutput(Section section, SeriesCatalog catalog)
    {
        Drawn<DrawnProfile> output = HomeSizes.Checked(ProfileReader.Read(section, "pv", catalog), "PV output");
        return home =>
        {
            DrawnProfile drawn = output(home);
            if (drawn.Source.Mean < 0)
            {
                home.Findings.Warn(
                    drawn.Place,
                    $"The series {Wording.Quote(drawn.SeriesName)} is negative on average, so this PV consumes.",
                    "PV output counts positive; check the sign.");
            }

            return drawn;
        };
    }

    /// <summary>Equipment that a share of the group's homes has.</summary>
    private sealed record Owned<T>(double Share, string Lottery, Drawn<T> Draw)
    {
        /// <summary>Exactly the share, rounded to whole homes: those with the lowest lots.</summary>
        public bool[] Owners(HomeDraw[] homes)
        {
            int count = (int)Math.Round(Share * homes.Length, MidpointRounding.AwayFromZero);
            IEnumerable<int> indices = Enumerable.Range(0, homes.Length);
            string purpose = $"{Lottery}.share";
            bool[] owns = new bool[homes.Length];
            foreach (int index in indices.OrderBy(index => homes[index].Uniform(purpose)).Take(count))
            {
                owns[index] = true;
            }

            return owns;
        }
    }
}
