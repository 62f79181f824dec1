using CellSim.Core.Time;

namespace CellSim.Core.Devices.HeatPumps;

/// <summary>A heat pump's coefficient of performance: heat per electricity, always above zero.</summary>
internal abstract record CopModel
{
    public abstract double At(int step);

    /// <summary>At another flow temperature than the heating's. A model that knows no temperatures ignores it.</summary>
    public virtual double At(int step, double flowC) => At(step);

    /// <summary>The same model with every series that it reads passed through a function.</summary>
    public abstract CopModel WithSeries(Func<Profile, SeriesRole, Profile> change);
}

internal sealed record ConstantCop(double Value) : CopModel
{
    public override double At(int step) => Value;

    public override CopModel WithSeries(Func<Profile, SeriesRole, Profile> change) => this;
}

internal sealed record SeriesCop(Profile Values) : CopModel
{
    public override double At(int step) => Values[step];

    public override CopModel WithSeries(Func<Profile, SeriesRole, Profile> change) =>
        new SeriesCop(change(Values, SeriesRole.Efficiency));
}

/// <summary>A share of the Carnot limit between the source and the heating curve's flow temperature.</summary>
/// <param name="Share">The quality grade, about 0.4 to 0.5.</param>
/// <param name="OutdoorC">Sets the flow temperature, and is the source unless that is given.</param>
/// <param name="Curve">Flow temperature by outdoor temperature.</param>
/// <param name="MaxCop">Caps the COP, which grows without bound as the lift vanishes.</param>
/// <param name="SourceC">The constant temperature of a ground or water source.</param>
internal sealed record CarnotCop(double Share, Profile OutdoorC, HeatingCurve Curve, double MaxCop, double? SourceC)
    : CopModel
{
    private const double ZeroCelsiusInKelvin = 273.15;

    /// <summary>The COP of an ideal heat pump; infinite without a lift.</summary>
    public static double Limit(double sourceC, double flowC) =>
        flowC <= sourceC ? double.PositiveInfinity : (flowC + ZeroCelsiusInKelvin) / (flowC - sourceC);

    public override double At(int step) => AtTemperature(OutdoorC[step]);

    public override double At(int step, double flowC) => AtTemperatures(OutdoorC[step], flowC);

    public override CopModel WithSeries(Func<Profile, SeriesRole, Profile> change) =>
        this with { OutdoorC = change(OutdoorC, SeriesRole.OutdoorTemperature) };

    /// <summary>Never below 1, which direct electric heating reaches.</summary>
    public double AtTemperature(double outdoorC) => AtTemperatures(outdoorC, Curve.FlowC(outdoorC));

    private double AtTemperatures(double outdoorC, double flowC)
    {
        double liftK = flowC - (SourceC ?? outdoorC);
        return liftK <= 0 ? MaxCop : Math.Clamp(Share * (flowC + ZeroCelsiusInKelvin) / liftK, 1, MaxCop);
    }
}
