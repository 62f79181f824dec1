namespace CellSim.Core.Schedules;

/// <summary>
/// Chooses the method for a home's least cost. One store needs only dynamic programming. Several are a linear program, which is
/// exact unless it would pay to go both ways in one step: to charge and discharge, or to import and export. Then the stores take
/// turns at finding their own cheapest course, which picks one way for each such step, and the linear program is solved within
/// those ways. No search is needed, so it never stalls.
/// </summary>
internal static class CheapestSchedule
{
    private const int Rounds = 3;

    /// <summary>Null if the solver failed.</summary>
    /// <param name="home">What to plan.</param>
    /// <param name="general">Takes the homes with a heating system, and any that the network simplex gives up on.</param>
    public static StretchPlan? Of(HomeStretch home, ScheduleSolver general)
    {
        if (home is { Stores: [var only], Heating: null })
        {
            return new StretchPlan([Alone(home, only)], []);
        }

        StretchPlan? Solve(double[][]? guideKw) =>
            (home.Heating is null ? StoreNetwork.Solve(home, guideKw) : null) ?? general(home, guideKw);

        StretchPlan? plan = Solve(null);
        bool goesBothWays = plan?.GoesBothWays == true;
        for (int round = 0; goesBothWays && plan is { PowerKw: var powerKw } && round < Rounds; round++)
        {
            for (int turn = 0; turn < Rounds * home.Stores.Length; turn++)
            {
                int store = turn % home.Stores.Length;
                Array.Clear(powerKw[store]);
                powerKw[store] = Alone(home with { OtherKw = home.DrawKw(powerKw) }, home.Stores[store]);
            }

            plan = Solve(powerKw);
        }

        return plan;
    }

    private static double[] Alone(HomeStretch home, StoreStretch store) =>
        ConvexCourse.Plan(home, store) ?? CheapestCourse.Plan(home, store);
}
