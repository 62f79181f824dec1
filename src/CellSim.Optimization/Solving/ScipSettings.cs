namespace CellSim.Optimization.Solving;

/// <summary>SCIP's parameters, in the form of its settings files.</summary>
internal static class ScipSettings
{
    /// <summary>SCIP would otherwise take Ctrl-C for itself, and say so on standard output.</summary>
    private const string Always = "misc/catchctrlc = FALSE\n";

    private const string PlainBranching = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        presolving/maxrestarts = 0
        limits/maxorigsol = 0
        conflict/enable = FALSE
        branching/mostinf/priority = 1000000
        """;

    public static string For(bool isSmallModel) => isSmallModel ? Always + PlainBranching : Always;
}
