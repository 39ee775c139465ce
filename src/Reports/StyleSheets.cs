namespace Survival.Reports;

internal static class StyleSheets
{
    /// <summary>What any page that shows a chart must include. It follows the page's <c>color</c> and <c>color-scheme</c>.</summary>
    public static string Charts { get; } = Read("charts.css");

    public static string Report { get; } = Read("report.css");

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(StyleSheets).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
