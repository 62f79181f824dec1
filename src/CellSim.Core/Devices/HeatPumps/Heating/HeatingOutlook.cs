namespace CellSim.Core.Devices.HeatPumps.Heating;

/// <summary>Runs a heating system's own control ahead of the run, for its price schedule to be planned against.</summary>
internal sealed class HeatingOutlook(HeatingBaseline usual) : ISystemOutlook
{
    private PlannedHeating[] _steps = [];
    private int _end;

    public ISystemStretch Over(int first, int end, double[] startKwh)
    {
        var steps = new PlannedHeating[end - first];
        _steps.AsSpan(_steps.Length - Math.Max(0, _end - first)).CopyTo(steps);
        for (; _end < end; _end++)
        {
            usual.Plan(_end, 0);
            if (_end >= first)
            {
                steps[_end - first] = usual[_end];
            }
        }

        HeatLevels start = first == 0 ? usual.Initial : new HeatLevels(startKwh[0], startKwh[1], startKwh[2]);
        return new HeatingStretch(usual.Physics, start, _steps = steps);
    }
}

/// <summary>A heating system over a stretch of steps.</summary>
/// <param name="Physics">Of the system.</param>
/// <param name="Start">Its levels before the first step.</param>
/// <param name="Usual">Its baseline under its own control, which gives the conditions and the comfort to keep.</param>
internal sealed record HeatingStretch(HeatingPhysics Physics, HeatLevels Start, PlannedHeating[] Usual) : ISystemStretch
{
    private const int HeatsPerStep = 3;

    public double MaxKw => Physics.MaxKw;

    /// <summary>From the values that a schedule has for a step.</summary>
    public static Heats HeatsOf(ReadOnlySpan<double> valuesKw) => new(valuesKw[0], valuesKw[1], valuesKw[2]);

    public static double[] ValuesOf(IEnumerable<Heats> steps) =>
        [.. steps.SelectMany(heats => new[] { heats.RoomKw, heats.SpaceKw, heats.WaterKw })];

    public (double[] ValuesKw, double[] EndKwh) Follow(double[]? plannedKw, double[] drawKw)
    {
        (HeatLevels levels, var heats) = (Start, new Heats[drawKw.Length]);
        for (int step = 0; step < drawKw.Length; step++)
        {
            ref readonly PlannedHeating usual = ref Usual[step];
            HeatLevels idle = Physics.Idle(levels, usual.Conditions);
            Heats wanted = plannedKw is null ? usual.Heats : HeatsOf(plannedKw.AsSpan(HeatsPerStep * step));
            heats[step] = HeatingControl.Follow(Physics, wanted, idle, usual.Conditions);
            levels = Physics.End(idle, heats[step]).Held;
            drawKw[step] += HeatingPhysics.PowerFor(heats[step], usual.Conditions).TotalKw;
        }

        return (ValuesOf(heats), [levels.MassKwh, levels.BufferKwh, levels.WaterKwh]);
    }
}
