using System.CommandLine;
using System.CommandLine.Parsing;

namespace CellSim.Cli;

/// <summary>What commands share about the paths that they take.</summary>
internal static class PathArguments
{
    public static Option<string> OutputFolder()
    {
        var option = new Option<string>("--out")
        {
            Description = "The folder for the results. Earlier results there are replaced only on success.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "results",
        };
        option.Validators.Add(RefuseUnknownOption);
        return option;
    }

    /// <summary>The parser would take a misspelt option for a path.</summary>
    public static void RefuseUnknownOption(SymbolResult result)
    {
        if (result.Tokens is [{ Value: var text }, ..] && (text.StartsWith('-') || string.IsNullOrWhiteSpace(text)))
        {
            result.AddError(text.StartsWith('-') ? $"Unknown option '{text}'." : "A path is empty.");
        }
    }
}
