using System.Diagnostics;
using CellSim.Core.Planning;
using CellSim.Core.Simulation;
using Google.OrTools.LinearSolver;
using OrSolver = Google.OrTools.LinearSolver.Solver;
using OrVariable = Google.OrTools.LinearSolver.Variable;

namespace CellSim.Optimization.Solving;

/// <summary>A model inside one of OR-Tools' solvers. Of a model shaped like the last, only changed numbers are sent.</summary>
/// <param name="withSwitches">SCIP if so; otherwise GLOP, which takes switches for continuous.</param>
/// <param name="limits">For each solve.</param>
/// <param name="cancellation">Stops a running solve.</param>
/// <param name="workLimit">
/// Ends SCIP's search at so many nodes times variables, or GLOP's at so many pivots. Unlike a time limit, this is repeatable.
/// </param>
internal sealed class NativeModel(bool withSwitches, SolveLimits limits, CancellationToken cancellation, int? workLimit = null)
    : IDisposable
{
    /// <summary>The solvers' tolerances are absolute, so an objective that breaks ties is scaled up to clear them.</summary>
    private const double TieScale = 1000;

    /// <summary>SCIP keeps every change of a factor as a further term, so a model is renewed now and then.</summary>
    private const int MostReuses = 200;

    /// <summary>Up to this many variables, presolving, cuts and heuristics cost more than they save.</summary>
    private const int SmallModel = 250;

    private OrSolver? _solver;
    private OrVariable[] _nativeVariables = [];
    private Constraint[] _nativeRows = [];
    private Variable[] _variables = [];
    private Row[] _rows = [];
    private int _reuses;

    private bool IsSmall => _variables.Length <= SmallModel;

    public Solution Solve(LinearModel model)
    {
        cancellation.ThrowIfCancellationRequested();
        OrSolver solver = _solver is not null && _reuses++ < MostReuses && HasShapeOf(model) ? _solver : Renew(model);
        Update(model);
        double scale = model.BreaksTies ? TieScale : 1;
        Linear cost = scale * model.Objective;
        Objective objective = solver.Objective();
        objective.Clear();
        foreach (Term term in cost.Merged())
        {
            objective.SetCoefficient(_nativeVariables[term.Variable], term.Factor);
        }

        objective.SetOffset(cost.Constant);
        long started = Stopwatch.GetTimestamp();
        OrSolver.ResultStatus status = Run(solver);
        cancellation.ThrowIfCancellationRequested();
        bool isOutOfTime = Stopwatch.GetElapsedTime(started) >= 0.9 * limits.TimeLimit;
        if (status is not (OrSolver.ResultStatus.OPTIMAL or OrSolver.ResultStatus.FEASIBLE))
        {
            return new Solution(status == OrSolver.ResultStatus.INFEASIBLE ? SolveStatus.Infeasible
                : isOutOfTime ? SolveStatus.NoSolutionInTime
                : SolveStatus.Failed);
        }

        double[] values = new double[_variables.Length];
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = Math.Clamp(_nativeVariables[index].SolutionValue(), _variables[index].Min, _variables[index].Max);
        }

        // A search that the work limit ends is optimal within the gap that it states.
        bool isComplete = status == OrSolver.ResultStatus.OPTIMAL || (withSwitches && workLimit is not null && !isOutOfTime);
        return new Solution(
            isComplete ? SolveStatus.Optimal : SolveStatus.TimeLimit,
            values,
            withSwitches ? Solution.GapOf(objective.Value() / scale, objective.BestBound() / scale) : 0);
    }

    public void Dispose()
    {
        Array.ForEach(_nativeVariables, variable => variable.Dispose());
        Array.ForEach(_nativeRows, row => row.Dispose());
        _solver?.Dispose();
        _solver = null;
    }

    private static OrSolver Create(string name)
    {
        try
        {
            return OrSolver.CreateSolver(name);
        }
        catch (Exception error) when (error is TypeInitializationException or DllNotFoundException)
        {
            throw new RunFailedException(SolverPlatform.ExplainLoadFailure(), error);
        }
    }

    private OrSolver.ResultStatus Run(OrSolver solver)
    {
        using var parameters = new MPSolverParameters();
        if (withSwitches)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, limits.Gap);
        }

        if (IsSmall)
        {
            parameters.SetIntegerParam(
                MPSolverParameters.IntegerParam.PRESOLVE, (int)MPSolverParameters.PresolveValues.PRESOLVE_OFF);
        }

        // A solver forgets an interruption that comes before it has started, so it is repeated until the solve ends.
        using var ended = new ManualResetEventSlim();
        Thread? interrupter = null;
        CancellationTokenRegistration registration = cancellation.Register(() =>
        {
            interrupter = new Thread(() =>
            {
                do
                {
                    solver.InterruptSolve();
                }
                while (!ended.Wait(20));
            });
            interrupter.Start();
        });
        try
        {
            return solver.Solve(parameters);
        }
        finally
        {
            registration.Dispose();
            ended.Set();
            interrupter?.Join();
        }
    }

    private bool HasShapeOf(LinearModel model) =>
        _variables.Length == model.Variables.Count && _rows.Length == model.Rows.Count
        && _variables.Zip(model.Variables).All(pair => !withSwitches || pair.First.IsSwitch == pair.Second.IsSwitch)
        && _rows.Zip(model.Rows).All(pair => pair.First.Terms == pair.Second.Terms
            || pair.First.Terms.AsSpan().SequenceEqual(pair.Second.Terms, SameVariable.Instance));

    private OrSolver Renew(LinearModel model)
    {
        Dispose();
        OrSolver solver = _solver = Create(withSwitches ? "SCIP" : "GLOP");
        _reuses = 0;
        _variables = [.. model.Variables];
        _rows = [.. model.Rows.Select(row => row with { Terms = [] })];
        _nativeVariables =
            Array.ConvertAll(_variables, each => solver.MakeVar(each.Min, each.Max, withSwitches && each.IsSwitch, ""));
        _nativeRows = Array.ConvertAll(_rows, row => solver.MakeConstraint(row.Min, row.Max));
        solver.SuppressOutput();
        if (limits.TimeLimit is { } limit)
        {
            solver.SetTimeLimit(Math.Max(1, (long)limit.TotalMilliseconds));
        }

        int? nodeLimit = 1 + (workLimit / Math.Max(1, _variables.Length));
        if (withSwitches && !solver.SetSolverSpecificParametersAsString(ScipSettings.For(IsSmall, nodeLimit)))
        {
            throw new InvalidOperationException("SCIP refused its settings.");
        }

        if (!withSwitches && workLimit is not null
            && !solver.SetSolverSpecificParametersAsString($"max_number_of_iterations: {workLimit}"))
        {
            throw new InvalidOperationException("GLOP refused its settings.");
        }

        if (withSwitches)
        {
            // On the first solve, OR-Tools hands a row's terms to SCIP in an order that depends on memory addresses, and
            // SCIP's path depends on that order. Terms set later arrive one by one, so the first solve gets empty rows.
            Run(solver);
        }

        return solver;
    }

    private void Update(LinearModel model)
    {
        for (int index = 0; index < _variables.Length; index++)
        {
            Variable variable = model.Variables[index];
            if (variable != _variables[index])
            {
                _nativeVariables[index].SetBounds(variable.Min, variable.Max);
                _variables[index] = variable;
            }
        }

        for (int index = 0; index < _rows.Length; index++)
        {
            Row row = model.Rows[index], loaded = _rows[index];
            if ((row.Min, row.Max) != (loaded.Min, loaded.Max))
            {
                _nativeRows[index].SetBounds(row.Min, row.Max);
            }

            for (int term = 0; term < row.Terms.Length; term++)
            {
                if (loaded.Terms.Length == 0 || row.Terms[term] != loaded.Terms[term])
                {
                    _nativeRows[index].SetCoefficient(_nativeVariables[row.Terms[term].Variable], row.Terms[term].Factor);
                }
            }

            _rows[index] = row;
        }
    }

    private sealed class SameVariable : IEqualityComparer<Term>
    {
        public static SameVariable Instance { get; } = new();

        public bool Equals(Term x, Term y) => x.Variable == y.Variable;

        public int GetHashCode(Term obj) => obj.Variable;
    }
}
