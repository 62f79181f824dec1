using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>The building and the tanks that a heating system has, as stores that can each live in an actor.</summary>
internal sealed class HeatingStores
{
    /// <summary>No building comes near this, so its mass has in effect no limits of its own.</summary>
    private const double FarthestC = 200;

    private readonly HeatingPhysics _physics;
    private readonly Store? _building;
    private readonly Store? _buffer;
    private readonly Store? _water;

    public HeatingStores(HeatingSystemSpec spec, HeatingPhysics physics, HeatLevels initial)
    {
        _physics = physics;
        double marginKwh = physics.BufferMarginKwh;
        _building = spec.Building?.Network.CapacityKwhPerK * FarthestC is { } farKwh
            ? new Store(physics.Room.Retention, -farKwh, farKwh, initial.MassKwh)
            : null;
        _buffer = spec.Buffer is null
            ? null
            : new Store(physics.BufferRetention, -marginKwh, physics.BufferKwh + marginKwh, initial.BufferKwh);
        _water = spec.HotWater is null ? null : new Store(physics.WaterRetention, 0, physics.WaterKwh, initial.WaterKwh);
        (string Name, Store? Store)[] named = [("building", _building), ("storage", _buffer), ("hot_water", _water)];
        All = [.. named.Where(each => each.Store is not null).Select(each => new NamedStore(each.Name, each.Store!))];
    }

    public IReadOnlyList<NamedStore> All { get; }

    /// <summary>Writes what passes each store in a step, in the order of <see cref="All"/>.</summary>
    public void FlowsOf(
        in Heats heats, in HeatLevels start, in HeatingConditions step, in HeatLevels baselineEnd, Span<StoreFlow> flows)
    {
        (double hours, int next) = (_physics.Hours, 0);
        if (_building is not null)
        {
            flows[next++] = new StoreFlow(_physics.Room.GainHours * heats.RoomKw, -step.DriftKwh, baselineEnd.MassKwh);
        }

        if (_buffer is not null)
        {
            flows[next++] = new StoreFlow(hours * heats.SpaceKw, hours * heats.RoomKw, baselineEnd.BufferKwh);
        }

        if (_water is not null)
        {
            double servedKwh =
                Math.Min(hours * step.DrawKw, (_physics.WaterRetention * start.WaterKwh) + (hours * heats.WaterKw));
            flows[next] = new StoreFlow(hours * heats.WaterKw, servedKwh, baselineEnd.WaterKwh);
        }
    }

    /// <summary>The stores' answers, and by how much they differ from what the heats should have led to.</summary>
    public (HeatLevels Levels, double ErrorKwh) Read(
        ReadOnlySpan<StoreLevel> answers, in HeatLevels expected, in HeatLevels baseline)
    {
        int next = 0;
        var levels = new HeatLevels(
            _building is null ? baseline.MassKwh : answers[next++].StoredKwh,
            _buffer is null ? baseline.BufferKwh : answers[next++].StoredKwh,
            _water is null ? baseline.WaterKwh : answers[next].StoredKwh);
        HeatLevels error = levels.Minus(expected);
        return (levels, (_building is null ? 0 : Math.Abs(error.MassKwh)) + Math.Abs(error.BufferKwh) + Math.Abs(error.WaterKwh));
    }

    public void Restore(HeatLevels levels)
    {
        _building?.StoredKwh = levels.MassKwh;
        _buffer?.StoredKwh = levels.BufferKwh;
        _water?.StoredKwh = levels.WaterKwh;
    }
}
