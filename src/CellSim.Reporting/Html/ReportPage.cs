namespace CellSim.Reporting.Html;

/// <summary>The content of a report. All text is plain; <see cref="HtmlReport"/> escapes it.</summary>
/// <param name="Title">The heading.</param>
/// <param name="Subtitle">What was studied, in a line.</param>
/// <param name="Answer">The finding, in a few sentences.</param>
/// <param name="Notices">What the reader must know before trusting the numbers.</param>
/// <param name="Figures">The headline numbers.</param>
/// <param name="Sections">The plots and tables.</param>
internal sealed record ReportPage(
    string Title,
    string Subtitle,
    string Answer,
    IReadOnlyList<string> Notices,
    IReadOnlyList<KeyFigure> Figures,
    IReadOnlyList<ReportSection> Sections)
{
    /// <summary>What was doubtful in the inputs. Kept apart from the notices, as the terminal shows these earlier.</summary>
    public IReadOnlyList<string> InputWarnings { get; init; } = [];

    /// <summary>Explains the words of the answer and the figures, right below them.</summary>
    public string Terms { get; init; } = "";
}

/// <summary>A headline number with its unit, and what it means.</summary>
internal sealed record KeyFigure(string Label, string Value, string Meaning);

/// <summary>A heading, an explanation, and a chart, a table or both.</summary>
internal sealed record ReportSection(string Heading, string Text, Chart? Chart = null, ReportTable? Table = null);

/// <summary>A column of names, then columns of numbers, and if <paramref name="EndsInProse"/> one of sentences.</summary>
internal sealed record ReportTable(
    IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows, bool EndsInProse = false);
