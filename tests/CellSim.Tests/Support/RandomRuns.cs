using CellSim.Core.Devices;
using CellSim.Core.Devices.Batteries;
using CellSim.Core.Devices.Cars;
using CellSim.Core.Devices.HeatPumps;
using CellSim.Core.Devices.HeatPumps.Buildings;
using CellSim.Core.Devices.HeatPumps.Heating;
using CellSim.Core.Devices.Solar;
using CellSim.Core.Devices.Storage;
using CellSim.Core.Devices.WaterHeaters;
using CellSim.Core.Flexibility;
using CellSim.Core.Simulation;
using CellSim.Core.Tariffs;
using CellSim.Core.Time;
using CsCheck;
using NodaTime;

namespace CellSim.Tests.Support;

/// <summary>Generators of small runs whose stores often hit their limits, with every feature switched on at times.</summary>
internal static class RandomRuns
{
    public static Gen<RunRules> Rules { get; } =
        from minutes in Gen.OneOf(5, 15, 60)
        from horizon in Gen.Int[1, 12]
        from policy in Gen.OneOf(
            ReturnPolicy.OwnControl,
            ReturnPolicy.OppositeRequest,
            ReturnPolicy.Immediate,
            ReturnPolicy.Spread(Duration.FromMinutes(4 * minutes)))
        from protection in Gen.Enum<Protection>()
        let time = Specs.Time(40, minutes, horizon)
        from prices in Series(time, 0.1, 0.4)
        select Specs.Rules(time, policy) with { Protection = protection, Tariff = new(new Price(0, prices), new Price(0.08)) };

    public static Gen<PortfolioSpec> Portfolios { get; } =
        from rules in Rules
        from homes in Home(rules.Time).Array[1, 7]
        from requests in Requests(rules.Time, 4 * homes.Length)
        from split in Gen.Enum<RequestSplit>()
        select Specs.Portfolio(
            rules, requests, [.. homes.Select((home, index) => home with { District = $"d{index % 3}", Name = $"h{index}" })])
        with
        { Split = split };

    /// <summary>Zero in about a third of the steps.</summary>
    public static Gen<double[]> Requests(TimeGrid time, double largestKw) =>
        Gen.Frequency((1, Gen.Const(0.0)), (2, Between(-largestKw, largestKw))).Array[time.Count];

    public static Gen<BatterySpec> Battery(TimeGrid time) =>
        from store in Store(time)
        from powerKw in Between(1, 6)
        from charge in OrElse(1, Between(0.6, 1))
        from discharge in OrElse(1, Between(0.6, 1))
        from given in Series(time, -4, 4)
        select new BatterySpec(store, powerKw, charge, discharge) { GivenPowerKw = given };

    public static Gen<HeatPumpSpec> HeatPump(TimeGrid time) =>
        from store in Store(time)
        from margin in OrElse(0, Between(0, 0.4))
        from electricKw in Between(0.5, 4)
        from cop in Series(time, 2, 4)
        from demand in Series(time, 0, 6)
        from given in Series(time, -1, 4).Nullable(0.6)
        from heatKw in Between(2, 10).Nullable(0.7)
        select new HeatPumpSpec(electricKw, new SeriesCop(cop), demand, store with { MarginKwh = margin * store.CapacityKwh })
        {
            GivenPowerKw = given,
            HeatKw = heatKw,
        };

    /// <summary>With any mix of a building or a demand, a buffer, hot water and a rod. It is often too small.</summary>
    public static Gen<HeatingSystemSpec> HeatingSystem(TimeGrid time) =>
        from building in Building(time)
        from pump in HeatPump(time)
        from tank in Store(time)
        from draw in Series(time, -6, 4)
        from shares in Between(0, 1).Array[3]
        from has in Gen.Int[0, 3].Array[5]
        let water = new TapWaterTank(tank, 10, 50, 10 + (30 * shares[0]))
        select new HeatingSystemSpec(new RatedCompressor(pump.ElectricKw, pump.Cop, pump.HeatKw))
        {
            Building = has[0] > 0 ? building : null,
            HeatDemandKw = has[0] > 0 ? null : pump.HeatDemandKw,
            Buffer = has[1] > 1 ? pump.Storage : null,
            HotWater = has[2] == 0 ? null : new HotWaterSpec(
                new Profile([.. draw.Values.Select(kw => Math.Max(0, kw))]), water, 55,
                new Thermostat((1 + water.LeastSoc) / 2, 0.98))
            {
                Cop = 1.5 + shares[1],
            },
            BackupKw = has[3] > 1 ? 5 * shares[2] : 0,
            GivenPowerKw = has[4] == 0 ? pump.GivenPowerKw : null,
        };

    /// <summary>It leaves within the first day of the run, and never starts with more than its required charge.</summary>
    public static Gen<CarSpec> Car(TimeGrid time) =>
        from store in Store(time)
        from powerKw in Between(1, 8)
        from efficiency in OrElse(1, Between(0.7, 1))
        from shares in Between(0.1, 1).Array[3]
        from leavesAfter in Gen.Int[2, 20]
        from awaySteps in Gen.Int[1, 12]
        from feedsBack in Gen.Bool
        from onPrice in Gen.Bool
        let departure = LocalTime.Midnight.PlusMinutes(leavesAfter * (long)time.Step.TotalMinutes)
        select new CarSpec(
            new StoreSpec(store.CapacityKwh, store.InitialSoc * shares[0]),
            powerKw,
            efficiency,
            RequiredSoc: shares[0],
            TripKwh: shares[1] * shares[0] * store.CapacityKwh,
            new DrivingHabits(departure, departure.PlusMinutes(awaySteps * (long)time.Step.TotalMinutes)))
        {
            FeedsBack = feedsBack,
            MinSoc = shares[2] / 2,
            ChargesWhenCheapest = onPrice,
        };

    public static Gen<WaterHeaterSpec> WaterHeater(TimeGrid time) =>
        from store in Store(time)
        from powerKw in Between(2, 5)
        from draw in Series(time, 0, 3)
        select new WaterHeaterSpec(powerKw, draw, store);

    /// <summary>Any device with a store, with no reaction time or duty cycle.</summary>
    public static Gen<DeviceSpec> StorageDevice(TimeGrid time) =>
        Gen.OneOf<DeviceSpec>(Battery(time), HeatPump(time), Car(time), WaterHeater(time));

    private static Gen<HouseholdSpec> Home(TimeGrid time) =>
        from load in Series(time, 0, 4)
        from pv in Series(time, 0, 5)
        from battery in Battery(time)
        from heatPump in HeatPump(time)
        from heating in HeatingSystem(time)
        from car in Car(time)
        from waterHeater in WaterHeater(time)
        from has in Gen.Int[0, 3].Array[8]
        from responses in Responses(time).Array[5]
        let devices = new DeviceSpec?[]
        {
            has[0] == 0 ? new CurtailablePvSpec(pv, 5) : null,
            has[1] == 0 ? null
                : has[7] > 1 ? heating with { FollowsPrice = has[6] == 0 && heating.GivenPowerKw is not null }
                : heatPump with { FollowsPrice = has[6] == 0 && heatPump.GivenPowerKw is not null },
            has[4] == 0 ? waterHeater : null,
            has[5] == 0 ? car : null,
            has[2] > 0 ? battery with { GivenPowerKw = has[3] > 0 ? null : battery.GivenPowerKw } : null,
        }
        select new HouseholdSpec(
            "", "", load, has[0] == 0 ? null : pv,
            [.. devices.OfType<DeviceSpec>().Select((device, index) => device with { Response = responses[index] })]);

    /// <summary>Light, so that it reaches the ends of its band within a few steps. Its weather swings widely.</summary>
    private static Gen<BuildingSpec> Building(TimeGrid time) =>
        from lossKwPerK in Between(0.05, 0.3)
        from capacity in Between(1, 8)
        from emitter in Gen.Enum<Emitter>()
        from noise in Series(time, -2, 2)
        from phases in Between(0, 7).Array[2]
        from setbackK in OrElse(0, Between(0, 4))
        select new BuildingSpec(
            new ThermalNetwork(new HeatLosses(0.25, 0.25, 0.5).Times(lossKwPerK), 150, capacity, emitter).Calibrated(),
            new Profile([.. noise.Values.Select((kelvin, step) => kelvin + (14 * Math.Sin(phases[0] + (step / 23.0))))]),
            InternalGainsKw: 0.3,
            new Comfort(21, 19.5, 23) { Setback = new Setback(setbackK, 60, 180) })
        {
            SunKw = [new Profile([.. noise.Values.Select((_, step) => Math.Max(0, 5 * Math.Sin(phases[1] + (step / 9.0)) - 2))])],
        };

    private static Gen<Response> Responses(TimeGrid time) =>
        from reaction in OrElse(0, Between(0, 0.9))
        from duty in OrElse(0, Between(0, 3))
        select new Response(time.Step * reaction, time.Step * duty);

    private static Gen<StoreSpec> Store(TimeGrid time) =>
        from steps in Between(1, 30)
        from soc in Gen.Frequency((1, Gen.OneOf(0.0, 1.0)), (3, Between(0, 1)))
        from loss in OrElse(0, Between(0, 0.2))
        select new StoreSpec(steps * time.StepHours, soc, loss);

    private static Gen<Profile> Series(TimeGrid time, double low, double high) =>
        Between(low, high).Array[time.Count].Select(values => new Profile(values));

    private static Gen<double> OrElse(double usual, Gen<double> other) => Gen.OneOf(Gen.Const(usual), other);

    /// <summary>Evenly spread. <c>Gen.Double</c> favours tiny magnitudes, which say little about a store.</summary>
    private static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_003].Select(step => double.Lerp(low, high, step / 1_000_003.0));
}
