using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>A battery: a store behind a converter with losses. Power is at the meter.</summary>
internal sealed class BatteryModel
{
    /// <param name="model">Gets the variables and constraints.</param>
    /// <param name="store">The cells, which also set the horizon.</param>
    /// <param name="powerKw">The limit for charging and discharging.</param>
    /// <param name="chargeEfficiency">Stored over drawn energy.</param>
    /// <param name="dischargeEfficiency">Delivered over released energy.</param>
    /// <param name="oneWay">Forbids charging and discharging in one step, which pays wherever wasting energy does.</param>
    public BatteryModel(
        LinearModel model, StoreModel store, Size powerKw, double chargeEfficiency, double dischargeEfficiency, bool oneWay)
    {
        Store = store;
        ChargeKw = Array.ConvertAll(store.InflowKw, _ => powerKw.NewVariable(model));
        DischargeKw = Array.ConvertAll(store.InflowKw, _ => powerKw.NewVariable(model));
        PowerKw = [.. ChargeKw.Zip(DischargeKw, (charge, discharge) => charge - discharge)];
        for (int step = 0; step < PowerKw.Length; step++)
        {
            model.Equal(store.InflowKw[step], (chargeEfficiency * ChargeKw[step]) - (DischargeKw[step] / dischargeEfficiency));
            if (oneWay)
            {
                Linear charging = model.Switch();
                model.AtMost(ChargeKw[step], powerKw.Max * charging);
                model.AtMost(DischargeKw[step], powerKw.Max * (1 - charging));

                // These follow from the switch. Stated, they leave far less for the search to decide.
                model.AtMost(chargeEfficiency * ChargeKw[step], store.RoomKw[step]);
                model.AtMost(DischargeKw[step] / dischargeEfficiency, store.ContentKw[step]);
            }
        }
    }

    public StoreModel Store { get; }

    public Linear[] ChargeKw { get; }

    public Linear[] DischargeKw { get; }

    /// <summary>Consumption: positive when charging.</summary>
    public Linear[] PowerKw { get; }
}
