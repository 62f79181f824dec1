using CellSim.Core.Time;

namespace CellSim.Core.Devices.Storage;

/// <summary>One step of a storage device's baseline.</summary>
/// <param name="PowerKw">Electric consumption.</param>
/// <param name="Gain">The charge efficiency or the COP.</param>
/// <param name="StoredKwh">At the end of the step.</param>
/// <param name="UnmetKw">Demand that even full power leaves unserved.</param>
/// <param name="DemandKw">Heat or driving energy taken from the store, served or not.</param>
internal readonly record struct PlannedStep(
    double PowerKw, double Gain, double StoredKwh, double UnmetKw, double DemandKw);

/// <summary>A car's connection in one step.</summary>
/// <param name="IsIn">False while it is away, and has no power.</param>
/// <param name="TargetKwh">The least that it should hold at the end of the step.</param>
/// <param name="LeavesAfter">True in its last step at home, when the target is its required charge.</param>
internal readonly record struct Plug(bool IsIn, double TargetKwh = double.NegativeInfinity, bool LeavesAfter = false)
{
    /// <summary>For a device that is always connected, and has no target.</summary>
    public static Plug Fixed => new(IsIn: true);

    public static Plug Out => new(IsIn: false);
}

/// <summary>
/// The baseline of a storage device as a window that rolls one horizon ahead of the run. A schedule says what it
/// wants; the window clips that to the nominal limits, and comfort comes first.
/// </summary>
internal sealed class StorageBaseline(in StoragePhysics physics, double initialKwh, TimeGrid time, bool hasPlug = false)
{
    private readonly StoragePhysics _physics = physics;

    // The step being run stays readable while the next horizon's last step is already planned.
    private readonly PlannedStep[] _ring = new PlannedStep[time.HorizonSteps + 1];
    private readonly Plug[]? _plugs = hasPlug ? new Plug[time.HorizonSteps + 1] : null;
    private int _nextSlot;

    public ref readonly StoragePhysics Physics => ref _physics;

    /// <summary>The stored energy at the start of the next step to plan.</summary>
    public double PlannedKwh { get; private set; } = initialKwh;

    /// <summary>A step lies at <see cref="SlotOf"/>; the following ones wrap around.</summary>
    public ReadOnlySpan<PlannedStep> Ring => _ring;

    public bool HasPlug => _plugs is not null;

    public ref readonly PlannedStep this[int step] => ref _ring[SlotOf(step)];

    public int SlotOf(int step) => step % _ring.Length;

    public Plug PlugAt(int step) => _plugs?[SlotOf(step)] ?? Plug.Fixed;

    /// <summary>Appends a step and returns its power.</summary>
    public double Append(double wantedKw, double gain, double demandKw, Plug? plug = null)
    {
        double hours = _physics.StepHours;
        double idleKwh = (_physics.Keep * PlannedKwh) - (hours * demandKw);
        double powerKw = _physics.LimitPower(wantedKw);
        double nextKwh = idleKwh + (hours * _physics.Inflow(powerKw, gain));
        double unmetKw = 0;
        if (nextKwh > _physics.CapacityKwh || nextKwh < 0)
        {
            nextKwh = nextKwh < 0 ? 0 : _physics.CapacityKwh;
            double neededKw = _physics.PowerFor((nextKwh - idleKwh) / hours, gain);
            powerKw = plug?.IsIn == false ? 0 : _physics.LimitPower(neededKw);
            unmetKw = neededKw - powerKw > StoragePhysics.NegligibleKwh ? (neededKw - powerKw) * gain : 0;
        }

        _plugs?[_nextSlot] = plug ?? Plug.Fixed;
        PlannedKwh = nextKwh;
        _ring[_nextSlot] = new PlannedStep(powerKw, gain, nextKwh, unmetKw, demandKw);
        _nextSlot = _nextSlot + 1 == _ring.Length ? 0 : _nextSlot + 1;
        return powerKw;
    }

    public void Persist(Archive archive)
    {
        (PlannedKwh, _nextSlot) = (archive.Number(PlannedKwh), archive.Whole(_nextSlot));
        archive.Doubles(_ring.AsSpan());
        foreach (ref Plug plug in _plugs.AsSpan())
        {
            plug = new Plug(archive.Flag(plug.IsIn), archive.Number(plug.TargetKwh), archive.Flag(plug.LeavesAfter));
        }
    }
}
