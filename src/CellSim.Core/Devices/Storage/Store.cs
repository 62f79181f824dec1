namespace CellSim.Core.Devices.Storage;

/// <summary>The energy that a battery's cells, a tank or a building's mass really hold.</summary>
internal sealed class Store(double retention, double floorKwh, double ceilingKwh, double initialKwh)
{
    public double StoredKwh { get; set; } = initialKwh;

    /// <summary>
    /// Runs one step. The converter keeps the flow within the limits; energy that it pushes beyond them would be
    /// lost here, and so show in the energy balance.
    /// </summary>
    public StoreLevel Advance(in StoreFlow flow)
    {
        double keptKwh = retention * StoredKwh;
        double lostKwh = StoredKwh - keptKwh;
        double nextKwh = keptKwh + flow.InKwh - flow.OutKwh;

        // Without this, rounding would move a store off its baseline although it was never dispatched.
        bool onBaseline = Math.Abs(nextKwh - flow.BaselineKwh) <= StoragePhysics.NegligibleKwh * (1 + ceilingKwh);
        StoredKwh = onBaseline ? flow.BaselineKwh : Math.Clamp(nextKwh, floorKwh, ceilingKwh);
        return new StoreLevel(StoredKwh, lostKwh);
    }

    public void Persist(Archive archive) => StoredKwh = archive.Number("stored_kwh", StoredKwh);
}

/// <summary>What passes a store in one step.</summary>
/// <param name="InKwh">From the converter; negative when a battery discharges.</param>
/// <param name="OutKwh">To the heating.</param>
/// <param name="BaselineKwh">Where the baseline ends this step.</param>
internal readonly record struct StoreFlow(double InKwh, double OutKwh, double BaselineKwh);

/// <summary>A store at the end of a step, and its standing loss or self-discharge in that step.</summary>
internal readonly record struct StoreLevel(double StoredKwh, double LostKwh);
