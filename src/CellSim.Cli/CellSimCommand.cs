using System.CommandLine;
using CellSim.Cli.Terminal;

namespace CellSim.Cli;

/// <summary>A command of the tool. It reports failure by throwing; <see cref="CellSimApp"/> picks the exit status.</summary>
internal abstract class CellSimCommand : Command
{
    /// <param name="name">As it is typed.</param>
    /// <param name="description">A sentence or two for the help.</param>
    /// <param name="example">A whole command line.</param>
    protected CellSimCommand(string name, string description, string example)
        : base(name, $"{description}\nExample: {example}")
    {
    }

    public abstract Task ExecuteAsync(ParseResult arguments, UserTerminal terminal, CancellationToken cancellation);
}
