using System.Globalization;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Feeds;
using Survival.Ingest.Feeds.Documents;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>One pass over a feed's pages: what the formats' ways of paging share.</summary>
internal sealed class Poll(FeedIntake intake, HostClient client, Cursor cursor)
{
    /// <summary>Ends a server's endless supply of new addresses.</summary>
    public const int MostPages = 10_000;

    private long _pages;
    private long _accepted;
    private long _repeated;
    private long _rejected;
    private string? _firstReason;

    public FeedIntake Intake => intake;

    public HostClient Client => client;

    public FeedDecoder Decoder { get; } = new(intake.Feed.Format, RecordKind.Telemetry, intake.Fleet, intake.Feed.Mapping) { IsOneSnapshot = true };

    public Cursor Cursor { get; private set; } = cursor;

    public string Summary => $"{Words.Count(_pages, "page")}: {_accepted:N0} accepted, {_repeated:N0} repeated, {_rejected:N0} rejected."
        + (_firstReason is null ? "" : $" {_firstReason}");

    /// <summary>In whole seconds, which is all that some servers take. Rounding down can only repeat records.</summary>
    public static string Spell(DateTimeOffset time) => time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    public void Save(Cursor moved)
    {
        moved.Save(intake);
        Cursor = moved;
    }

    /// <summary>
    /// Returns once a page's records are durable, with what the page holds besides them. A page that is broken or an error fails the poll,
    /// so the cursor stays before it.
    /// </summary>
    public async Task<Node> StoreAsync(Reply reply, Action<Node> onRecord, CancellationToken cancel)
    {
        if (!reply.IsSuccess)
            throw client.Refusal(reply);
        var (batch, root, now) = (intake.Feed.NewBatch(), new Node(""), intake.Clock.GetUtcNow());
        foreach (var part in reply.Body.Length == 0 ? [] : Decoder.Parts(reply.Body))
        {
            var flood = batch.Rejections.Count > FeedDecoder.MostRejections ? FeedDecoder.TooManyRejections : null;
            if (((part as BrokenPart)?.Fault.Message ?? flood) is { } fault)
                throw new FeedException($"The answer of {Reply.Show(reply.Address)} cannot be used. {client.Conceal(fault)}");
            Decoder.Add(part, part.Line, now, batch);
            if (part is RecordPart record)
                onRecord(record.Node);
            root = (part as RootPart)?.Node ?? root;
        }

        var tally = await intake.StoreAsync(batch, cancel);
        (_pages, _accepted, _repeated, _rejected) = (_pages + 1, _accepted + tally.Accepted, _repeated + tally.Repeated, _rejected + tally.Rejected);
        _firstReason ??= tally.Reasons is [var first, ..] ? first.Reason : null;
        return root;
    }
}
