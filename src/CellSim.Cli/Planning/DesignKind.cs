using CellSim.Core.Planning.Design;
using CellSim.Input.Studies;
using CellSim.Input.Studies.Design;
using CellSim.Optimization.Design;
using CellSim.Reporting.Planning.Design;

namespace CellSim.Cli.Planning;

/// <summary>Sizes a building or community, and finds how each component changes its flexibility.</summary>
internal sealed class DesignKind() : StudyKind("design")
{
    public override StudyRun Read(StudyFile file)
    {
        (DesignStudy study, DesignScenario scenario) = DesignStudyReader.Read(file);
        return (workers, folder, provenance) =>
        {
            DesignResult result = DesignRun.Run(study, workers);
            DesignSummary.Write(folder, result, provenance);
            DesignTables.Write(folder, result);
            using var writer = new StreamWriter(folder.Create("design-scenario.yaml"));
            writer.Write(scenario.Text(result.Reference.Case.Sizes));
            return DesignReport.Page(result, provenance);
        };
    }
}
