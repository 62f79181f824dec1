namespace CellSim.Core.Simulation;

/// <summary>What happened in one step at a device or a sum of them. Powers are means over the step.</summary>
internal record struct Outcome
{
    /// <summary>Net draw if there had never been a request.</summary>
    public double BaselineKw { get; set; }

    /// <summary>Net draw; negative for feed-in.</summary>
    public double ActualKw { get; set; }

    public double DispatchedKw { get; set; }

    /// <summary>Deviation from the baseline that nobody asked for. Devices of opposite sign cancel.</summary>
    public double ReboundKw { get; set; }

    /// <summary>Each device's rebound without its sign, summed.</summary>
    public double AbsoluteReboundKw { get; set; }

    /// <summary>Draw that the grid operator cut off; zero or more.</summary>
    public double DimmedKw { get; set; }

    public double UnmetHeatKw { get; set; }

    public double BaselineUnmetHeatKw { get; set; }

    /// <summary>PV output given up; zero or more.</summary>
    public double CurtailedKw { get; set; }

    /// <summary>Each store's inflow minus outflow, loss and change, without its sign, summed. Ideally zero.</summary>
    public double BalanceErrorKwh { get; set; }

    /// <summary>What the meters show of the flexibility: positive for up.</summary>
    public readonly double DeliveredKw => BaselineKw - ActualKw;

    public void Add(in Outcome other)
    {
        BaselineKw += other.BaselineKw;
        ActualKw += other.ActualKw;
        DispatchedKw += other.DispatchedKw;
        ReboundKw += other.ReboundKw;
        AbsoluteReboundKw += other.AbsoluteReboundKw;
        DimmedKw += other.DimmedKw;
        UnmetHeatKw += other.UnmetHeatKw;
        BaselineUnmetHeatKw += other.BaselineUnmetHeatKw;
        CurtailedKw += other.CurtailedKw;
        BalanceErrorKwh += other.BalanceErrorKwh;
    }
}
