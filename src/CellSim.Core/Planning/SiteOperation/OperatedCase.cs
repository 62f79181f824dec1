using CellSim.Core.Indicators;

namespace CellSim.Core.Planning.SiteOperation;

/// <summary>A site in one step. The draw is positive for import, and the stores' energy is that at the step's end.</summary>
internal sealed record PlantStep(
    double DrawKw,
    double GasKw,
    double ChpKw,
    double ChpHeatKw,
    double BoilerKw,
    double RejectedHeatKw,
    double ChillerCoolingKw,
    double HeatStorageKwh,
    double ColdStorageKwh)
{
    public double ImportKw => Math.Max(0, DrawKw);

    public double ExportKw => Math.Max(0, -DrawKw);
}

/// <summary>The deployment index of the whole period and of its seasons, each as a period of its own.</summary>
internal sealed record SeasonalDeployment(DeploymentIndex Year, DeploymentIndex Summer, DeploymentIndex Winter);

/// <summary>The schedule of one concept under one tariff, and what follows from it.</summary>
internal sealed class OperatedCase
{
    private readonly double _stepHours;

    public OperatedCase(
        OperationStudy study, Concept concept, SiteTariff tariff, IReadOnlyList<PlantStep> steps, SolveQuality quality)
    {
        (Concept, Tariff, Steps, Quality, _stepHours) = (concept, tariff, steps, quality, study.Time.StepHours);
        ImportCost = Total((at, step) => at.ImportKw * tariff.Import[step]);
        ExportRevenue = Total((at, step) => at.ExportKw * tariff.Export[step]);
        GasCost = Total((at, step) => at.GasKw * tariff.Gas[step]);
        EmissionsKg = study.Emissions is not { } factors ? null : Total((at, step) => (at.GasKw * factors.GasKgPerKwh)
            + (at.ImportKw * factors.ImportKgPerKwh(step)) - (at.ExportKw * factors.ExportKgPerKwh(step)));
        double[] drawKw = [.. steps.Select(at => at.DrawKw)];
        Deployment = study.ResidualLoadKw is not { } residualLoad ? null : new SeasonalDeployment(
            new DeploymentIndex(drawKw, residualLoad),
            new DeploymentIndex(drawKw, residualLoad, study.Seasons.Summer(study.Time)),
            new DeploymentIndex(drawKw, residualLoad, study.Seasons.Winter(study.Time)));
    }

    public Concept Concept { get; }

    public SiteTariff Tariff { get; }

    public IReadOnlyList<PlantStep> Steps { get; }

    public SolveQuality Quality { get; }

    public double ImportCost { get; }

    public double ExportRevenue { get; }

    public double GasCost { get; }

    public double Cost => ImportCost - ExportRevenue + GasCost;

    public double? EmissionsKg { get; }

    public SeasonalDeployment? Deployment { get; }

    public int ChpStarts => Steps.Where((at, step) => at.ChpKw > 1e-3 && (step == 0 || Steps[step - 1].ChpKw <= 1e-3)).Count();

    public double Kwh(Func<PlantStep, double> kw) => _stepHours * Steps.Sum(kw);

    private double Total(Func<PlantStep, int, double> perHour) => _stepHours * Steps.Select(perHour).Sum();
}
