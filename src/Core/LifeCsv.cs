using System.Buffers;
using System.Globalization;
using Survival.Contracts;

namespace Survival.Core;

/// <summary>Running lives as CSV, for `status --csv` and the dashboard's download.</summary>
internal static class LifeCsv
{
    private const string Header =
        "asset,component,position,installedAt,age,clock,hazardRate,cumulativeHazard,vitalSign,wear,state,"
        + "remainingP10,remainingP50,remainingP90,topReason,model,modelVersion";

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    /// <summary>The lines, without their endings.</summary>
    public static IEnumerable<string> Lines(IEnumerable<LifeStatus> lives) => lives.Select(life => string.Join(
        ',',
        Text(life.Asset), Text(life.Component), Text(life.Position),
        life.InstalledAt?.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture),
        Number(life.Age), Text(life.Clock), Number(life.HazardRate), Number(life.CumulativeHazard), Number(life.VitalSign), Number(life.Wear),
        Words.Of(life.State), Number(life.RemainingLife?.P10), Number(life.RemainingLife?.P50), Number(life.RemainingLife?.P90),
        Text(life.Reasons is [var top, ..] ? top.Text : null), Text(life.Model), Number(life.ModelVersion))).Prepend(Header);

    /// <summary>A cell of text. One that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Text(string? text)
    {
        if (text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text!.Replace("\"", "\"\"")}\"" : text ?? "";
    }

    private static string Number(double? value) =>
        value is { } number && double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : "";
}
