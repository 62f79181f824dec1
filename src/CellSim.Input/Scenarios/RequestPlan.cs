using CellSim.Core.Simulation;
using CellSim.Core.Time;
using CellSim.Input.Series;
using CellSim.Input.Yaml;

namespace CellSim.Input.Scenarios;

/// <summary>The <c>requests</c> section. It becomes a profile once the number of households is known.</summary>
internal sealed record RequestPlan(NamedSeries? Series, double Scale, double? SharedByHouseholds, RequestSplit Split)
{
    public static RequestPlan Read(Section root, SeriesCatalog catalog)
    {
        Section? section = root.Optional("requests")?.Section();
        if (section is null)
        {
            root.Findings.Warn(root.Place, "There are no requests, so the homes keep to their baseline.", "Add 'requests'.");
            return new RequestPlan(null, 1, null, RequestSplit.Pooled);
        }

        return new RequestPlan(
            catalog.Find(section.Required("series", "imbalance"), Quantity.Power),
            section.Optional("scale")?.Number(NumberRule.Any) ?? 1,
            section.Optional("shared_by_households")?.Number(NumberRule.Whole(1, 10_000_000_000)),
            section.Optional("split")?.Choice("pooled", "fixed") == "fixed" ? RequestSplit.Fixed : RequestSplit.Pooled);
    }

    public Profile For(int households, TimeGrid time) => Series is null
        ? Profile.Constant(0, time)
        : new Profile(Series[0].Values, Scale * (households / SharedByHouseholds ?? 1));
}
