using System.Net;
using System.Text.RegularExpressions;
using Survival.Core;
using Survival.Ingest.Feeds.Documents;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>ISO 15143-3 keeps fault codes out of the snapshot, in a time series for each machine, at an address that differs by vendor.</summary>
internal static partial class FaultSeries
{
    public static readonly string[] Fields = ["{id}", "{pin}", "{serial}", "{make}", "{model}", "{start}", "{end}", Iso15143Pages.PageField];

    // The series goes by when a fault occurred, and a machine out of coverage reports it later.
    private static readonly TimeSpan Overlap = TimeSpan.FromDays(1);
    private static readonly TimeSpan LongestWindow = TimeSpan.FromDays(14);

    public static string? UnknownField(string template) => Field().Matches(template).Select(match => match.Value).Except(Fields).FirstOrDefault();

    /// <param name="machines">Each asset's header.</param>
    public static async Task ReadAsync(Poll poll, PollSettings settings, IReadOnlyDictionary<string, Node> machines, CancellationToken cancel)
    {
        var now = poll.Intake.Clock.GetUtcNow();
        var start = poll.Cursor.Since - Overlap ?? now - (settings.Backfill ?? Overlap);
        var refusals = new List<Reply>();
        for (; start < now; start += LongestWindow)
        {
            var end = start + LongestWindow < now ? start + LongestWindow : now;
            foreach (var (asset, header) in machines)
            {
                // The series need not say whose it is. Where it has nothing, some servers answer 404.
                poll.Decoder.Asset = asset;
                var seen = new HashSet<string>();
                var template = Fill(settings.FaultsUrl!, header, start, end);
                var refusal = await Iso15143Pages.WalkAsync(poll, template, page => seen.Add(page.ToJson()), cancel);
                if (refusal is { Status: not HttpStatusCode.NotFound })
                    refusals.Add(refusal);
            }

            if (refusals.Count == 0)
                poll.Save(poll.Cursor with { Since = end });
        }

        if (refusals is [var first, ..])
        {
            poll.Intake.Warn(
                $"{Words.Count(refusals.Count, "request")} for fault codes failed, and will be repeated. {poll.Client.Refusal(first).Message}");
        }
    }

    private static string Fill(string url, Node header, DateTimeOffset start, DateTimeOffset end) => Field().Replace(url, field => field.Value switch
    {
        "{start}" => Poll.Spell(start),
        "{end}" => Poll.Spell(end),
        "{id}" => Escape(header["EquipmentID"]),
        "{pin}" => Escape(header["PIN"]),
        "{serial}" => Escape(header["SerialNumber"]),
        "{make}" => Escape(header["OEMName"] ?? header["Make"]),
        "{model}" => Escape(header["Model"]),
        _ => field.Value,
    });

    private static string Escape(Node? value) => Uri.EscapeDataString(value?.Text ?? "");

    [GeneratedRegex("{[^{}]*}")]
    private static partial Regex Field();
}
