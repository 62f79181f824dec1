using CellSim.Reporting.Files;
using CellSim.Reporting.Html;

namespace CellSim.Cli.Terminal;

internal static class PagePrinting
{
    /// <summary>Prints what heads a report, and where to find the rest.</summary>
    public static void Print(this UserTerminal terminal, ReportPage page, ResultFolder folder)
    {
        terminal.Output.WriteLine(page.Subtitle);
        terminal.Print(page.Figures);
        foreach (string notice in page.Notices)
        {
            terminal.Output.WriteLine(notice);
        }

        terminal.Output.WriteLine($"Report: {folder.PathOf(HtmlReport.FileName)}");
    }
}
