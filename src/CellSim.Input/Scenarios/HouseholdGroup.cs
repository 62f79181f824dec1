using CellSim.Core.Devices;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using CellSim.Input.Catalog;
using CellSim.Input.Devices;
using CellSim.Input.Diagnostics;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>One entry under <c>households</c>: a single home, or a population with shares and ranges.</summary>
internal sealed class HouseholdGroup
{
    private readonly Drawn<DrawnProfile>? _load;
    private readonly Drawn<Phase>? _loadPhase;
    private readonly Owned<(Profile Kw, Terminal Terminal)>? _fixedPv;
    private readonly Drawn<(Profile Import, Profile? Export)>? _meter;
    private readonly List<Owned<DeviceSpec>> _devices = [];

    public HouseholdGroup(Section section, SeriesCatalog catalog)
    {
        Names = CountedName.Read(section, "home");
        if (section.Optional("load")?.Section() is { } load)
        {
            _load = HomeSizes.Checked(ProfileReader.Read(load, "load", catalog), "load");
            _loadPhase = TerminalReader.ReadPhase(load, "load");
        }

        // PV is a device only if it may be curtailed, and otherwise a part of the home, so it is read here.
        string pvKey = CurtailablePvSpec.Declaration.Key;
        if (section.Optional(pvKey)?.Section() is { } pv)
        {
            Drawn<DrawnProfile> output = ReadPvOutput(pv, catalog);
            var terminal = new TerminalReader(pv, pvKey, hasScale: true);
            Drawn<DeviceSpec> curtailable = DeviceKeys.AddTo(
                pv, pvKey, home => Curtailable(output(home)) with { Terminal = terminal.OfPv(home, output(home)) });
            if (pv.Optional("curtailable")?.Flag() == true)
            {
                _devices.Add(new(ReadShare(pv), pvKey, curtailable));
            }
            else
            {
                _fixedPv = new(ReadShare(pv), pvKey, home => (output(home).Profile, terminal.OfPv(home, output(home))));
            }
        }

        if (section.Optional(MeterReader.Key)?.Section() is { } meter)
        {
            _meter = MeterReader.Read(meter, catalog);
            (section.Optional("load") ?? section.Optional(pvKey))?.Error(
                "The home's meter holds its load and PV already.", "Remove 'meter', or else 'load' and 'pv'.");
        }

        foreach (DeviceReader reader in DeviceReader.All)
        {
            Section? device = section.Optional(reader.Key)?.Section();
            Drawn<DeviceSpec>? read = reader.ReadFrom(section, device, catalog);
            if (device is not null)
            {
                // A reader gives null only after an error, and then no home is drawn.
                Drawn<DeviceSpec> own = read ?? (_ => throw new InvalidOperationException($"{reader.Key} has errors."));
                Drawn<DeviceSpec> connected = new TerminalReader(device, reader.Key).Connect(own);
                _devices.Add(new(ReadShare(device), reader.OwnershipDraw, DeviceKeys.AddTo(device, reader.Key, connected)));
            }
        }
    }

    public CountedName Names { get; }

    /// <summary>How many flexible devices a home has on average.</summary>
    public double DevicesPerHome => _devices.Sum(device => device.Share);

    public IEnumerable<HouseholdSpec> Draw(string district, HomeDraw common)
    {
        string[] names = [.. Names.All];
        HomeDraw[] homes = Array.ConvertAll(names, name => common with { FullName = $"{district}/{name}" });
        bool[]? hasFixedPv = _fixedPv?.Owners(homes);
        bool[][] hasDevice = [.. _devices.Select(device => device.Owners(homes))];
        return homes.Select((home, index) =>
        {
            (Profile Import, Profile? Export)? meter = _meter?.Invoke(home);
            Profile? loadKw = meter?.Import ?? _load?.Invoke(home).Profile;
            (Profile Kw, Terminal Terminal)? pv = hasFixedPv?[index] == true ? _fixedPv?.Draw(home) : null;
            DeviceSpec[] devices = [.. _devices.Where((_, kind) => hasDevice[kind][index]).Select(device => device.Draw(home))];
            return new HouseholdSpec(district, names[index], loadKw, pv?.Kw ?? meter?.Export, devices)
            {
                LoadPhase = _loadPhase?.Invoke(home) ?? Phase.All,
                PvTerminal = pv?.Terminal ?? default,
            };
        });
    }

    private static CurtailablePvSpec Curtailable(DrawnProfile output) =>
        new(output.Profile, Math.Max(0, output.Max)) { Cost = new ActivationCost(Tariff.Usual.Export.FixedEurPerKwh) };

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

    private double ReadShare(Section section)
    {
        Value? value = section.Optional("share");
        double share = value?.Number(NumberRule.Share) ?? 1;
        if (Names.Count == 1 && share is > 0 and < 1)
        {
            value?.Warn(
                $"This share is of a single home, as in each row of a table, so it counts as {(share < 0.5 ? 0 : 1)}.",
                "Give the entry a 'count', or take the share from a column that says yes or no.");
        }

        return share;
    }

    /// <summary>Equipment that a share of the group's homes has.</summary>
    private sealed record Owned<T>(double Share, string OwnershipDraw, Drawn<T> Draw)
    {
        /// <summary>Exactly the share, rounded to whole homes: those with the lowest lots.</summary>
        public bool[] Owners(HomeDraw[] homes)
        {
            int count = (int)Math.Round(Share * homes.Length, MidpointRounding.AwayFromZero);
            IEnumerable<int> indices = Enumerable.Range(0, homes.Length);
            string purpose = $"{OwnershipDraw}.share";
            bool[] owns = new bool[homes.Length];
            bool needsLots = count > 0 && count < homes.Length;
            foreach (int index in (needsLots ? indices.OrderBy(index => homes[index].Uniform(purpose)) : indices).Take(count))
            {
                owns[index] = true;
            }

            return owns;
        }
    }
}
