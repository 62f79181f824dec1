using CellSim.Core.Devices.Storage;

namespace CellSim.Core.Schedules;

/// <summary>
/// The linear program of a home with several plain stores, as a flow of energy. Each step has a node for the meter and one for
/// each store. Arcs import, export, charge, discharge, leave heat unmet, and carry a store's energy to the next step.
/// </summary>
internal static class StoreNetwork
{
    private const double RoundingKw = 1e-7;

    /// <summary>
    /// Makes an exchange with the grid dearer for each step that it comes earlier. Of equally cheap plans, that takes the one
    /// that keeps the meter at zero for longest.
    /// </summary>
    private const double HasteEurPerKwh = 1e-9;

    [ThreadStatic]
    private static NetworkSimplex? _ofThread;

    /// <inheritdoc cref="ScheduleSolver"/>
    public static StretchPlan? Solve(HomeStretch home, double[][]? guideKw)
    {
        NetworkSimplex simplex = _ofThread ??= new NetworkSimplex(new GainNetwork());
        GainNetwork network = simplex.Network;
        int nodesPerStep = home.Stores.Length + 1;
        network.Clear(home.Steps * nodesPerStep);
        (double hours, double devicesKw) = (home.Stores[0].Physics.StepHours, home.DevicesKw);
        double[]? guidingDrawKw = guideKw is null ? null : home.DrawKw(guideKw);

        // For each node, the arc that brings energy in from the grid or the meter, and the one that takes it back.
        var ways = new (int In, int Out)[home.Steps * nodesPerStep];
        for (int step = 0; step < home.Steps; step++)
        {
            int meter = step * nodesPerStep;
            double mostKwh = hours * (Math.Abs(home.OtherKw[step]) + devicesKw), haste = HasteEurPerKwh * (home.Steps - step);
            double? guidingKw = home.PaysForResale(step) ? guidingDrawKw?[step] : null;
            ways[meter] = (
                network.Add(network.Outside, meter, 1, guidingKw < 0 ? 0 : mostKwh, home.ImportEurPerKwh[step] + haste),
                network.Add(meter, network.Outside, 1, guidingKw >= 0 ? 0 : mostKwh, haste - home.ExportEurPerKwh[step]));
            network.SetNode(meter, hours * home.OtherKw[step], home.OtherKw[step] >= 0 ? ways[meter].In : ways[meter].Out);
            for (int store = 0; store < home.Stores.Length; store++)
            {
                guidingKw = home.PaysForLosses(step) ? guideKw?[store][step] : null;
                int node = meter + 1 + store, next = step + 1 < home.Steps ? node + nodesPerStep : network.Outside;
                ways[node] = AddStore(network, home.Stores[store], step, (meter, node, next), guidingKw);
            }
        }

        if (!simplex.Solve())
        {
            return null;
        }

        (double[][] powerKw, bool goesBothWays) = (Array.ConvertAll(home.Stores, _ => new double[home.Steps]), false);
        for (int step = 0, node = 0; step < home.Steps; step++)
        {
            for (int store = -1; store < powerKw.Length; store++, node++)
            {
                double inKw = network.Taken(ways[node].In) / hours;
                double outKw = ways[node].Out < 0 ? 0 : network.Delivered(ways[node].Out) / hours;
                goesBothWays |= inKw > RoundingKw && outKw > RoundingKw;
                if (store >= 0)
                {
                    powerKw[store][step] = inKw - outKw;
                }
            }
        }

        return new StretchPlan(powerKw, [], goesBothWays);
    }

    /// <summary>Returns the arcs that charge and discharge it, or -1 for one that it lacks.</summary>
    private static (int In, int Out) AddStore(
        GainNetwork network, StoreStretch store, int step, (int Meter, int Store, int Next) nodes, double? guidingKw)
    {
        (StoragePhysics physics, (double gain, double demandKw)) = (store.Physics, store.Steps[step]);
        (double hours, double wear, bool isBattery) = (physics.StepHours, store.WearEurPerKwh, physics.MinKw < 0);
        double inKwh = isBattery && guidingKw < 0 ? 0 : hours * physics.MaxKwAt(gain);
        int charge = network.Add(nodes.Meter, nodes.Store, gain, inKwh, wear);

        (double outKwh, double efficiency) =
            (guidingKw >= 0 ? 0 : -store.InflowKwh(step, physics.MinKw), physics.DischargeEfficiency);
        int discharge = isBattery ? network.Add(nodes.Store, nodes.Meter, efficiency, outKwh, wear * efficiency) : -1;
        if (demandKw > 0)
        {
            network.Add(network.Outside, nodes.Store, 1, hours * demandKw, HomeStretch.UnmetHeatEurPerKwh);
        }

        int carry = network.Add(nodes.Store, nodes.Next, physics.Retention, physics.CapacityKwh, 0);
        network.SetNode(nodes.Store, -store.IdleKwh(step, step == 0 ? store.StartKwh : 0), carry);
        return (charge, discharge);
    }
}
