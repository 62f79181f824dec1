using CellSim.Core.Planning;
using CellSim.Reporting.Html;

namespace CellSim.Reporting.Planning;

/// <summary>How every kind of study reports its solves.</summary>
internal static class SolverWording
{
    /// <summary>For summary.json.</summary>
    public static object Summary(SolveQuality quality) => new { Status = quality.StatusName, quality.Gap, quality.Solves };

    public static KeyFigure Figure(SolveQuality quality) => new(
        "Solver",
        quality.StatusName.Replace('_', ' '),
        $"largest gap {100 * quality.Gap:0.###} % in {Readable.Count(quality.Solves, "solve")}");

    /// <summary>Null if all solves were optimal.</summary>
    /// <param name="quality">Of the solves.</param>
    /// <param name="what">What they were for, such as "the sizes".</param>
    public static string? Notice(SolveQuality quality, string what) => quality.Status switch
    {
        SolveStatus.Optimal => null,
        SolveStatus.TimeLimit => $"Not proven optimal: the time limit stopped the search for {what}. This is the best solution "
            + $"found, with a gap of {100 * quality.Gap:0.###} %, and another run may differ. Raise solver.time_limit.",
        _ => $"Incomplete: a search for {what} ended with no solution ({quality.StatusName}), and is left out.",
    };
}
