namespace CellSim.Core.Results;

/// <summary>What a result measures, which decides how its steps add up to the total of a run.</summary>
internal enum ResultUnit
{
    /// <summary>A mean power in kW. The total is an energy in kWh.</summary>
    Power,

    /// <summary>An energy in kWh that falls due in one step. The total is their sum.</summary>
    Energy,

    /// <summary>How often something happened in the step. The total is their sum.</summary>
    Count,

    /// <summary>How many devices or homes are in some state. The total is their time in that state, in hours.</summary>
    Duration,

    /// <summary>A deviation of temperature in K. The total is in kelvin-hours.</summary>
    Deviation,
}

/// <summary>The runs in which the tables of steps have a column for a result. Its total is given in every run.</summary>
internal enum ShownIn
{
    RunsWithItsDevice,
    AllRuns,
    RunsWithGrid,
    RunsWithForecastError,
}

/// <summary>
/// A quantity that is reported in every step, and that adds up over devices, homes and districts. This declaration alone gives
/// it a column in steps.csv and districts.parquet, a total in households.csv, summary.json and runs.csv, and a row in the
/// report.
/// </summary>
/// <param name="StepColumn">Its name in the tables of steps and in checkpoints.</param>
/// <param name="TotalKey">The name of its total over the run.</param>
/// <param name="Unit">What it measures.</param>
/// <param name="Meaning">For a reader of the report, without a full stop.</param>
internal sealed record StepResult(string StepColumn, string TotalKey, ResultUnit Unit, string Meaning)
{
    public ShownIn ShownIn { get; init; }

    /// <summary>True if only a whole home has it, so that the traces of single devices leave it out.</summary>
    public bool BelongsToHome { get; init; }

    /// <summary>The same quantity as it would be without any request; null if that is not reported.</summary>
    public StepResult? InBaseline { get; private init; }

    /// <summary>
    /// Set for a harm to the homes. If the total is above zero, the terminal and the report open with this sentence, which is
    /// given the total with its unit and has no full stop.
    /// </summary>
    public Func<string, string>? Warning { get; init; }

    /// <summary>Named <c>stem_kw</c> per step and <c>stem_kwh</c> in total.</summary>
    public static StepResult Power(string stem, string meaning) => new($"{stem}_kw", $"{stem}_kwh", ResultUnit.Power, meaning);

    /// <summary>Named <c>stem_kwh</c>, both per step and in total.</summary>
    public static StepResult Energy(string stem, string meaning) => new($"{stem}_kwh", $"{stem}_kwh", ResultUnit.Energy, meaning);

    /// <summary>Named <c>stem_k</c> per step and <c>stem_kh</c> in total.</summary>
    public static StepResult Deviation(string stem, string meaning) =>
        new($"{stem}_k", $"{stem}_kh", ResultUnit.Deviation, meaning);

    /// <summary>Adds <see cref="InBaseline"/>, whose names start with <c>baseline_</c>.</summary>
    public StepResult WithBaseline() => this with
    {
        InBaseline = new($"baseline_{StepColumn}", $"baseline_{TotalKey}", Unit, $"{Meaning}, without any request"),
    };

    /// <summary>The total of a run, from the plain sum of its steps.</summary>
    public double Total(double sumOfSteps, double stepHours) =>
        Unit is ResultUnit.Power or ResultUnit.Duration or ResultUnit.Deviation ? stepHours * sumOfSteps : sumOfSteps;
}
