namespace Survival.Ingest.Tables;

/// <summary>Cells for a comma-separated file.</summary>
internal static class CsvText
{
    public static string Quote(string text) =>
        text.AsSpan().ContainsAny(",\"\r\n;\t") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe before it, which keeps it text.</summary>
    public static string Guard(string text) => Quote(text.AsSpan().TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? "'" + text : text);
}
