using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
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
    /// <summary>What the car's own control wants it to hold at the end of the step.</summary>
    public double GoalKwh { get; init; }

    /// <summary>For a device that is always connected, and has no target.</summary>
    public static Plug Fixed => new(IsIn: true);

    public static Plug Out => new(IsIn: false);
}

/// <summary>
/// The baseline of a storage device as a window that rolls one horizon ahead of the run. The device's control rule
/// gives a wanted power for each step. That is cut where the store would overflow, and raised where demand would go unmet.
/// </summary>
internal sealed class StorageBaseline(
    in StoragePhysics physics, double initialKwh, TimeGrid time, bool hasPlug = false, bool keepsWanted = false)
{
    /// <summary>The fields of a planned step, in the order of their rings.</summary>
    private static readonly string[] FieldNames = ["power_kw", "gain", "stored_kwh", "unmet_kw", "demand_kw"];

    private static readonly Plug AlwaysIn = Plug.Fixed;

    private readonly StoragePhysics _physics = physics;

    // A ring for each field of a planned step. Its first entries stand again behind it, so that a block never wraps around.
    private readonly double[] _rings = new double[FieldNames.Length * (time.HorizonSteps + Lanes.Count)];
    private readonly Plug[]? _plugs = hasPlug ? new Plug[time.HorizonSteps + 1] : null;
    private readonly double[]? _wantedKw = keepsWanted ? new double[time.HorizonSteps + 1] : null;
    private int _plannedSteps;
    private int _nextSlot;
    private int _lastUnmetStep = -1;
    private bool _isOn;

    public ref readonly StoragePhysics Physics => ref _physics;

    /// <summary>The stored energy at the start of the next step to plan.</summary>
    public double PlannedKwh { get; private set; } = initialKwh;

    public ControlRule Control { get; init; } = ControlRule.FollowSignal;

    /// <summary>
    /// For a device that follows its home's draw: how much less the other devices draw than in their baseline, in the step that
    /// it offers for next.
    /// </summary>
    public double OthersReboundKw { get; set; }

    public bool HasPlug => _plugs is not null;

    /// <summary>The step being run stays readable while the next horizon's last step is already planned.</summary>
    public int Slots { get; } = time.HorizonSteps + 1;

    private int Stride => Slots + Lanes.Count - 1;

    /// <summary>A step inside the window.</summary>
    public PlannedStep this[int step] => At(SlotOf(step));

    /// <summary>An empty baseline for a device of a run.</summary>
    public static StorageBaseline For(
        DeviceContext context, in StoragePhysics physics, double initialKwh, ControlRule control, bool hasPlug = false) =>
        new(physics, initialKwh, context.Time, hasPlug, keepsWanted: context.Rules.Return.RunsOwnControl) { Control = control };

    public Plug PlugAt(int step) => PlugIn(SlotOf(step));

    public ref readonly Plug PlugIn(int slot) => ref _plugs is null ? ref AlwaysIn : ref _plugs[slot];

    /// <summary>What the rule asked for in a slot's step, before any limit. Only a baseline that keeps it can tell.</summary>
    public double WantedKwIn(int slot) => _wantedKw?[slot] ?? throw new InvalidOperationException("It was not kept.");

    /// <summary>Whether a step, or one planned after it, has unmet demand.</summary>
    public bool HasUnmetFrom(int step) => _lastUnmetStep >= step;

    /// <summary>Where a step lies in the window. The following ones wrap around.</summary>
    public int SlotOf(int step) => _nextSlot - (_plannedSteps - step) is var slot && slot < 0 ? slot + Slots : slot;

    /// <summary>Four steps from a slot on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Vector256<double> PowerKw, Vector256<double> Gain, Vector256<double> StoredKwh) BlockAt(int slot)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)slot, (uint)Slots);
        ref double first = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_rings), (uint)slot);
        nuint stride = (uint)Stride;
        return (
            Vector256.LoadUnsafe(ref first),
            Vector256.LoadUnsafe(ref first, stride),
            Vector256.LoadUnsafe(ref first, 2 * stride));
    }

    /// <summary>Appends a step under the control rule, and returns its power.</summary>
    public double Append(double signalKw, double gain, double demandKw, Plug? plug = null)
    {
        double wantedKw = Control.WantedKw(PlannedKwh, signalKw, plug ?? Plug.Fixed, ref _isOn);
        double hours = _physics.StepHours;
        double idleKwh = (_physics.Retention * PlannedKwh) - (hours * demandKw);
        double powerKw = _physics.LimitPower(wantedKw, gain);
        double nextKwh = idleKwh + (hours * _physics.Inflow(powerKw, gain));
        double unmetKw = 0;
        if (nextKwh > _physics.CapacityKwh || nextKwh < 0)
        {
            nextKwh = nextKwh < 0 ? 0 : _physics.CapacityKwh;
            double neededKw = _physics.PowerFor((nextKwh - idleKwh) / hours, gain);
            powerKw = plug?.IsIn == false ? 0 : _physics.LimitPower(neededKw, gain);
            unmetKw = neededKw - powerKw > StoragePhysics.NegligibleKwh ? (neededKw - powerKw) * gain : 0;
        }

        _plugs?[_nextSlot] = plug ?? Plug.Fixed;
        _wantedKw?[_nextSlot] = wantedKw;
        PlannedKwh = nextKwh;
        Put(_nextSlot, new PlannedStep(powerKw, gain, nextKwh, unmetKw, demandKw));
        _lastUnmetStep = unmetKw > 0 ? _plannedSteps : _lastUnmetStep;
        _plannedSteps++;
        _nextSlot = _nextSlot + 1 == Slots ? 0 : _nextSlot + 1;
        return powerKw;
    }

    public void Persist(Archive archive)
    {
        _isOn = archive.Flag("thermostat_on", _isOn);
        using Archive.Scope group = archive.Group("baseline");
        PlannedKwh = archive.Number("planned_kwh", PlannedKwh);
        _plannedSteps = archive.Whole("planned_steps", _plannedSteps);
        _lastUnmetStep = archive.Whole("last_unmet_step", _lastUnmetStep);
        _nextSlot = _plannedSteps % Slots;
        for (int field = 0; field < FieldNames.Length; field++)
        {
            archive.Numbers(FieldNames[field], _rings.AsSpan(field * Stride, Slots));
        }

        // This repeats the first entries of each ring behind its end.
        for (int slot = 0; archive.IsReading && slot < Slots; slot++)
        {
            Put(slot, At(slot));
        }

        if (_wantedKw is not null)
        {
            archive.Numbers("wanted_kw", _wantedKw);
        }

        if (_plugs is not null)
        {
            archive.List("plugs", _plugs, default, static (to, plug) => new Plug(
                to.Flag("is_in", plug.IsIn),
                to.Number("target_kwh", plug.TargetKwh),
                to.Flag("leaves_after", plug.LeavesAfter))
            {
                GoalKwh = to.Number("goal_kwh", plug.GoalKwh),
            }).CopyTo(_plugs);
        }
    }

    /// <summary>The step in a slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlannedStep At(int slot)
    {
        (double[] rings, int stride) = (_rings, Stride);
        return new PlannedStep(
            PowerKw: rings[slot],
            Gain: rings[slot + stride],
            StoredKwh: rings[slot + (2 * stride)],
            UnmetKw: rings[slot + (3 * stride)],
            DemandKw: rings[slot + (4 * stride)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int slot, in PlannedStep plan)
    {
        (double[] rings, int stride) = (_rings, Stride);
        for (; slot < stride; slot += Slots)
        {
            (rings[slot], rings[slot + stride], rings[slot + (2 * stride)]) = (plan.PowerKw, plan.Gain, plan.StoredKwh);
            (rings[slot + (3 * stride)], rings[slot + (4 * stride)]) = (plan.UnmetKw, plan.DemandKw);
        }
    }
}
