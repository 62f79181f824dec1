using CellSim.Core.Flexibility;
using CellSim.Core.Time;

namespace CellSim.Core.Devices;

/// <summary>
/// The immutable description of a flexible device, from which a run builds its state. Code outside a device's folder asks
/// these members, and never which class a device has.
/// </summary>
internal abstract record DeviceSpec
{
    public abstract DeviceKind Kind { get; }

    public Response Response { get; init; }

    /// <summary>Inductive while it draws. It matters only on a grid.</summary>
    public double PowerFactor { get; init; } = 1;

    /// <summary>Its phase and its voltage control. They matter only on a grid.</summary>
    public Terminal Terminal { get; init; }

    public ActivationCost Cost { get; init; }

    /// <summary>Only a device with a store keeps one.</summary>
    public Reserve? Reserve { get; init; }

    /// <summary>A schedule of electric power, positive for consumption, that replaces the device's own rule.</summary>
    public Profile? GivenPowerKw { get; init; }

    /// <summary>True if its baseline is to be the cheapest under the tariff. Its home then gives it a schedule.</summary>
    public bool FollowsPrice { get; init; }

    /// <summary>The price schedule, once its home has given it one.</summary>
    public IDeviceSchedule? Schedule { get; init; }

    /// <summary>True if a given power or a price schedule replaces its own rule.</summary>
    public bool IsScheduled => GivenPowerKw is not null || FollowsPrice;

    /// <summary>True if another program must simulate it.</summary>
    public virtual bool NeedsClient => false;

    /// <summary>True if its baseline depends on the tariff.</summary>
    public virtual bool ReadsTariff => FollowsPrice;

    /// <summary>True if its rule reacts to the home's load, its PV and the devices that plan before it.</summary>
    public virtual bool FollowsHomeDraw => false;

    /// <summary>True if its baseline has random draws of its own, so that equal devices in two homes differ.</summary>
    public virtual bool DependsOnName => false;

    /// <summary>True if it is more than one plain store, such as a heat pump with a building and a hot-water tank.</summary>
    public virtual bool HasSeveralStores => false;

    public virtual bool HeatsBuilding => false;

    /// <summary>What it generates when left alone, if it is the home's PV; otherwise null.</summary>
    public virtual Profile? PvOutputKw => null;

    public abstract FlexibilityBox Box { get; }

    /// <summary>The power that a device with one store is to draw in a step. Null if it follows its own rule.</summary>
    public double? ScheduledKw(int step) => Schedule is { } schedule ? schedule.At(step)[0] : GivenPowerKw?[step];

    /// <summary>Every series that it reads.</summary>
    public IReadOnlyList<Profile> Series()
    {
        var found = new List<Profile>();
        WithSeries((series, _) =>
        {
            found.Add(series);
            return series;
        });
        return found;
    }

    /// <summary>The same device with every series that it reads passed through a function.</summary>
    public DeviceSpec WithSeries(Func<Profile, SeriesRole, Profile> change) =>
        WithOwnSeries(change) with { GivenPowerKw = GivenPowerKw is { } given ? change(given, SeriesRole.Power) : null };

    /// <summary>
    /// The heat that a kWh of electricity stores in a step. Null for a device that stores electricity, or nothing.
    /// </summary>
    public virtual double? HeatPerElectricity(int step) => null;

    /// <summary>The same device with this permitted deviation of its store's temperature. Null if it has no such store.</summary>
    public virtual DeviceSpec? WithTemperatureDeviation(double kelvin) => null;

    /// <summary>Builds the device, and the planner through which its household feeds it the baseline.</summary>
    public abstract (FlexibleDevice Device, IBaselinePlanner Planner) Build(DeviceContext context);

    /// <summary>Passes each series of its own kind through a function. Gaps and stresses find its series this way.</summary>
    protected abstract DeviceSpec WithOwnSeries(Func<Profile, SeriesRole, Profile> change);
}
