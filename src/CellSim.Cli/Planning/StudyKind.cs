using CellSim.Input.Studies;
using CellSim.Optimization.Solving;
using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Cli.Planning;

/// <summary>Solves a study that has been read, writes summary.json and its other files, and returns its report.</summary>
internal delegate ReportPage StudyRun(Workers workers, ResultFolder folder, Provenance provenance);

/// <summary>A kind of study for <c>cellsim plan</c>, which finds it by its deriving from this class.</summary>
/// <param name="name">The value of a study file's key <c>study</c>.</param>
internal abstract class StudyKind(string name)
{
    public static IReadOnlyList<StudyKind> All { get; } = [.. typeof(StudyKind).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(StudyKind)) && !type.IsAbstract)
        .Select(Activator.CreateInstance)
        .Cast<StudyKind>()
        .OrderBy(kind => kind.Name, StringComparer.Ordinal)];

    public string Name => name;

    /// <summary>Reads the kind's own keys and all series that it needs, and finishes the file.</summary>
    public abstract StudyRun Read(StudyFile file);
}
