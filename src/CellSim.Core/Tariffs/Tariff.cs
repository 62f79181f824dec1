using CellSim.Core.Time;

namespace CellSim.Core.Tariffs;

/// <summary>What homes pay for a kWh that they draw, and earn for one that they feed in.</summary>
internal sealed record Tariff(Price Import, Price Export)
{
    public static Tariff Usual { get; } = new(new Price(0.30), new Price(0.08));

    public double CostPerHour(int step, double drawKw) => drawKw * (drawKw > 0 ? Import : Export).At(step);
}

/// <summary>A price in euros per kWh: a fixed part, and one that follows a series.</summary>
internal readonly record struct Price(double FixedEurPerKwh, Profile? VaryingEurPerKwh = null)
{
    public double At(int step) => FixedEurPerKwh + (VaryingEurPerKwh?[step] ?? 0);
}
