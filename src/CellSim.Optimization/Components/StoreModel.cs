using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>What a store holds at the two ends of the horizon.</summary>
internal sealed record StoreEnds(double? StartKwh, double? StartSoc, bool IsCyclic)
{
    /// <summary>It ends as it starts: at a share of its capacity or, with none, wherever is best.</summary>
    public static StoreEnds Cyclic(double? soc = null) => new(null, soc, true);

    /// <summary>It starts with this energy, and may end with any.</summary>
    public static StoreEnds From(double startKwh) => new(startKwh, null, false);
}

/// <summary>
/// A store of electricity, heat or cold: E' = (1 − loss)^hours · E + hours · inflow, from zero to its capacity. Its owner
/// ties <see cref="InflowKw"/> into a balance. A store that starts outside its limits may stay that far out, at a penalty
/// that brings it back as fast as it can.
/// </summary>
internal sealed class StoreModel
{
    /// <summary>Per kWh and step; far above any price of energy.</summary>
    private const double OutsidePenalty = 1000;

    public StoreModel(LinearModel model, Horizon horizon, Size capacityKwh, StoreEnds ends, double lossPerHour = 0)
        : this(model, horizon, capacityKwh, ends, _ => lossPerHour)
    {
    }

    /// <summary>One whose loss differs from step to step.</summary>
    public StoreModel(LinearModel model, Horizon horizon, Size capacityKwh, StoreEnds ends, Func<int, double> lossPerHour)
    {
        Linear start = ends switch
        {
            { StartKwh: { } kwh } => kwh,
            { StartSoc: { } soc } => soc * capacityKwh.Value,
            _ => capacityKwh.NewVariable(model),
        };
        double outsideKwh = ends.StartKwh is { } given ? given - Math.Clamp(given, 0, capacityKwh.Max) : 0;
        EnergyKwh = [start, .. horizon.Each(step => ends.IsCyclic && step == horizon.Steps - 1 ? start : NewLevel())];
        double[] keep = horizon.Each(step => Math.Pow(1 - lossPerHour(step), horizon.StepHours));
        InflowKw = horizon.Each(step => (EnergyKwh[step + 1] - (keep[step] * EnergyKwh[step])) / horizon.StepHours);
        RoomKw = horizon.Each(step =>
            (capacityKwh.Value + Math.Max(0, outsideKwh) - (keep[step] * EnergyKwh[step])) / horizon.StepHours);
        ContentKw = horizon.Each(step => ((keep[step] * EnergyKwh[step]) - Math.Min(0, outsideKwh)) / horizon.StepHours);

        Linear NewLevel()
        {
            Linear inside = capacityKwh.NewVariable(model);
            if (outsideKwh == 0)
            {
                return inside;
            }

            Linear outside = model.Variable(0, Math.Abs(outsideKwh));
            model.Penalise(OutsidePenalty * outside);
            return inside + (Math.Sign(outsideKwh) * outside);
        }
    }

    /// <summary>At the start of each step, and at the end of the last.</summary>
    public Linear[] EnergyKwh { get; }

    /// <summary>Net, in each step; negative when the store gives.</summary>
    public Linear[] InflowKw { get; }

    /// <summary>The inflow that would fill it within each step.</summary>
    public Linear[] RoomKw { get; }

    /// <summary>The outflow that would empty it within each step.</summary>
    public Linear[] ContentKw { get; }
}
