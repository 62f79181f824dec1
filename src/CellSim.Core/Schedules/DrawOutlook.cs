using CellSim.Core.Devices;

namespace CellSim.Core.Schedules;

/// <summary>
/// A home's net draw without its devices on price, as far ahead as a day's plan looks. The run's devices on rules plan only a
/// horizon ahead, so it runs copies of them. They depend on no request, so after a resume it runs them again from the first step,
/// and needs nothing in a checkpoint.
/// </summary>
internal sealed class DrawOutlook(ScheduledHome home)
{
    // A battery on self-consumption follows the planned devices, so they can't plan on it.
    private readonly IBaselinePlanner[] _onRules = [.. home.Devices
        .Where(device => device.Spec is { FollowsPrice: false, FollowsHomeDraw: false })
        .Select(device => device.Spec.Build(device.Context).Planner)];

    private double[] _drawKw = [];
    private int _end;

    /// <summary>From one step up to before another. Neither ever goes back.</summary>
    public double[] Over(int first, int end)
    {
        double[] drawKw = new double[end - first];
        _drawKw.AsSpan(_drawKw.Length - Math.Max(0, _end - first)).CopyTo(drawKw);
        for (_end = _onRules.Length == 0 ? Math.Max(_end, first) : _end; _end < end; _end++)
        {
            double onRulesKw = 0;
            foreach (IBaselinePlanner planner in _onRules)
            {
                onRulesKw += planner.Plan(_end, 0);
            }

            if (_end >= first)
            {
                drawKw[_end - first] = home.FixedKw(_end) + onRulesKw;
            }
        }

        return _drawKw = drawKw;
    }
}
