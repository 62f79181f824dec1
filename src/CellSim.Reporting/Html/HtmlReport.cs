using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Unicode;
using CellSim.Reporting.Files;
using Fluid;

namespace CellSim.Reporting.Html;

/// <summary>Writes report.html: one file with its styles and plotly.js inside, so that it works offline.</summary>
internal static class HtmlReport
{
    public const string FileName = "report.html";

    private static readonly Lazy<IFluidTemplate> Template =
        new(() => new FluidParser().Parse(Resource(typeof(HtmlReport).Assembly, "report.liquid")));

    /// <summary>
    /// Parses the template on another thread. That takes about as long as a short run, so it pays to start early.
    /// </summary>
    public static void PrepareInBackground() => _ = Task.Run(() => Template.Value);

    public static async Task WriteAsync(ResultFolder folder, ReportPage page)
    {
        Assembly own = typeof(HtmlReport).Assembly, plotly = typeof(Plotly.NET.Chart).Assembly;
        var context = new TemplateContext(page);
        context.SetValue("Styles", Resource(own, "report.css"));
        context.SetValue("Script", Resource(own, "zoom.js") + Resource(own, "report.js"));
        context.SetValue("Plotly", Resource(plotly, ".min.js"));
        context.SetValue("PlotlyLicence", Resource(plotly, ".min.js.LICENSE.txt"));
        context.SetValue("Version", Provenance.Version.Split('+')[0]);
        await using var writer = new StreamWriter(folder.Create(FileName));
        await Template.Value.RenderAsync(writer, HtmlEncoder.Create(UnicodeRanges.All), context);
    }

    private static string Resource(Assembly assembly, string ending)
    {
        string name = assembly.GetManifestResourceNames().Single(name => name.EndsWith(ending, StringComparison.Ordinal));
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name) ?? Stream.Null);
        return reader.ReadToEnd();
    }
}
