using CellSim.Core.Simulation;
using CellSim.Input.Diagnostics;
using CellSim.Input.Files;

namespace CellSim.Input.Scenarios;

/// <summary>A scenario that was read and found valid.</summary>
/// <param name="Name">The file's name without its folder and ending.</param>
/// <param name="Seed">What all random draws derived from.</param>
/// <param name="Portfolio">What to run.</param>
/// <param name="Inputs">The scenario file, then every file that it names.</param>
/// <param name="GeneratedSeries">The names of the series in use that are synthetic, not measured.</param>
/// <param name="Warnings">What is allowed but may not be meant.</param>
internal sealed record Scenario(
    string Name,
    long Seed,
    PortfolioSpec Portfolio,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<string> GeneratedSeries,
    IReadOnlyList<Problem> Warnings);
