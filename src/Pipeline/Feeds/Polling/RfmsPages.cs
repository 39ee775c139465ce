using System.Net;
using System.Web;
using Survival.Core;
using Survival.Ingest.Cells;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Documents;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>
/// Walks rFMS's vehicle statuses in the order in which the vendor received them, and moves the cursor after each page that is stored.
/// With no cursor and no backfill, it begins with each vehicle's latest status.
/// </summary>
internal sealed class RfmsPages(Poll poll, PollSettings settings)
{
    private const string Accept = "application/json; rfms=vehiclestatuses.v4.0";
    private const int MostEmptyPages = 50;

    // Vendors must keep two weeks. Some refuse a start before what they have.
    private static readonly TimeSpan SurelyKept = TimeSpan.FromDays(14) - TimeSpan.FromHours(1);

    private readonly LocalTimes _utc = LocalTimes.In(null);
    private readonly HashSet<Uri> _asked = [];
    private DateTimeOffset? _received;
    private string? _lastVin;

    /// <summary>The resource's address, from the host alone, the rFMS base, or the resource itself. Filters in the query are kept.</summary>
    public static Uri Statuses(Uri url, string query)
    {
        var path = url.GetLeftPart(UriPartial.Path).TrimEnd('/');
        var rest = path.EndsWith("/vehiclestatuses", StringComparison.OrdinalIgnoreCase) ? ""
            : url.AbsolutePath.Contains("rfms", StringComparison.OrdinalIgnoreCase) ? "/vehiclestatuses"
            : "/rfms/vehiclestatuses";
        return new Uri($"{path}{rest}{(url.Query.Length > 1 ? url.Query + "&" : "?")}{query}");
    }

    public async Task ReadAsync(CancellationToken cancel)
    {
        var now = poll.Intake.Clock.GetUtcNow();
        var start = poll.Cursor.Since ?? now - settings.Backfill;
        var reply = await GetAsync(start is { } since ? From(since) : Latest(), cancel);
        if (reply.Status == HttpStatusCode.BadRequest && start < now - SurelyKept
            && await GetAsync(From(now - SurelyKept), cancel) is { IsSuccess: true } recent)
        {
            poll.Intake.Warn($"The vendor no longer has the statuses from {Words.Time(start)} to {Words.Time(now - SurelyKept)} UTC.");
            reply = recent;
        }

        DateTimeOffset? complete = null;
        for (var empty = 0; ;)
        {
            var records = 0;
            var page = await poll.StoreAsync(reply, record => records += Note(record), cancel);
            empty = records == 0 ? empty + 1 : 0;

            // An answer covers everything up to its own time only if it was asked for with an open end. Otherwise the first page's time holds.
            var query = HttpUtility.ParseQueryString(reply.Address.Query);
            if (complete is null || (query["starttime"] is not null && query["stoptime"] is null))
                complete = TimeOf(page["requestServerDateTime"]) ?? complete;
            if (ReadingWriter.Number(page["moreDataAvailable"]?.Text) != 1)
            {
                MoveTo(complete ?? (start is null ? now : _received ?? start));
                return;
            }

            if (start is not null)
                MoveTo(_received);
            if (Next(page, reply.Address, isLatest: start is null) is not { } next || empty >= MostEmptyPages || _asked.Count >= Poll.MostPages)
            {
                poll.Intake.Warn("The server says that it has more, but its pages lead nowhere new. The next poll asks again.");
                return;
            }

            reply = await GetAsync(next, cancel);
        }
    }

    private Task<Reply> GetAsync(Uri address, CancellationToken cancel)
    {
        _asked.Add(address);
        return poll.Client.GetAsync(address, Accept, cancel);
    }

    private Uri From(DateTimeOffset time) => Statuses(poll.Intake.Feed.Url, $"starttime={Poll.Spell(time)}");

    private Uri Latest() =>
        Statuses(poll.Intake.Feed.Url, _lastVin is null ? "latestOnly=true" : $"latestOnly=true&lastVin={Uri.EscapeDataString(_lastVin)}");

    /// <summary>The link, if it is new and on our host. Otherwise the standard's own rule: the last time plus a second, or the last VIN.</summary>
    private Uri? Next(Node page, Uri current, bool isLatest)
    {
        if (page["moreDataAvailableLink"]?.Text is { } link && Uri.TryCreate(current, link, out var linked) && poll.Client.IsOwn(linked))
        {
            // Behind a gateway, a link from the root lacks the gateway's part of the path.
            var isShortened = current.AbsolutePath.EndsWith(linked.AbsolutePath, StringComparison.Ordinal);
            linked = isShortened ? new Uri(current.GetLeftPart(UriPartial.Path) + linked.Query) : linked;
            if (!_asked.Contains(linked))
                return linked;
        }

        var own = isLatest ? Latest() : _received is { } last ? From(last.AddSeconds(1)) : null;
        return own is null || _asked.Contains(own) ? null : own;
    }

    private int Note(Node record)
    {
        _lastVin = record["vin"]?.Text ?? _lastVin;
        _received = new[] { _received, TimeOf(record["receivedDateTime"]) }.Max();
        return 1;
    }

    /// <summary>A time in the future is ignored: as a cursor it would skip all that comes until then.</summary>
    private DateTimeOffset? TimeOf(Node? node) =>
        node?.Text is { } text && ReadingWriter.Time(text, _utc) is { } ticks && ticks <= (poll.Intake.Clock.GetUtcNow() + Limits.ClockSkew).UtcTicks
            ? Ticks.ToTime(ticks)
            : null;

    private void MoveTo(DateTimeOffset? time)
    {
        if (time is not null && !(time <= poll.Cursor.Since))
            poll.Save(poll.Cursor with { Since = time });
    }
}
