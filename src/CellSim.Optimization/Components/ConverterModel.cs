using CellSim.Core.Planning.SiteOperation;
using CellSim.Optimization.Solving;

namespace CellSim.Optimization.Components;

/// <summary>A machine that is rated by what it does, and takes gas or electricity in proportion.</summary>
/// <param name="DutyKw">The heat that it makes, the cold that it makes, or the heat that it rejects.</param>
/// <param name="InputKw">Gas for a boiler, electricity for the others.</param>
internal sealed record ConverterModel(Linear[] DutyKw, Linear[] InputKw)
{
    public static ConverterModel Boiler(LinearModel model, Horizon horizon, Boiler boiler) =>
        Of(model, horizon, boiler.HeatKw, boiler.MinPartLoad, _ => 1 / boiler.Efficiency);

    /// <param name="model">Gets the variables and constraints.</param>
    /// <param name="horizon">The steps.</param>
    /// <param name="chiller">A compression chiller.</param>
    /// <param name="firstStep">The step of its COP series at which the horizon starts.</param>
    public static ConverterModel Chiller(LinearModel model, Horizon horizon, Chiller chiller, int firstStep) =>
        Of(model, horizon, chiller.CoolingKw, chiller.MinPartLoad, step => 1 / chiller.Cop.At(firstStep + step));

    /// <summary>An emergency cooler, which can reject only the heat of the machine that it cools.</summary>
    public static ConverterModel Cooler(LinearModel model, Horizon horizon, Cooler cooler, Linear[] sourceKw)
    {
        ConverterModel made = Of(model, horizon, cooler.HeatKw, 0, _ => cooler.KwPerKw);
        foreach ((Linear rejected, Linear source) in made.DutyKw.Zip(sourceKw))
        {
            model.AtMost(rejected, source);
        }

        return made;
    }

    private static ConverterModel Of(
        LinearModel model, Horizon horizon, double sizeKw, double minPartLoad, Func<int, double> inputPerKw)
    {
        Linear[] duty = horizon.Each(_ => sizeKw == 0 ? 0 : PartLoad.NewOutput(model, sizeKw, minPartLoad));
        return new ConverterModel(duty, horizon.Each(step => inputPerKw(step) * duty[step]));
    }
}
