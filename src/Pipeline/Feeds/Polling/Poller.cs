using Microsoft.Extensions.Hosting;
using Survival.Ingest;
using Survival.Ingest.Feeds;
using Survival.Pipeline.Feeds.Http;

namespace Survival.Pipeline.Feeds.Polling;

/// <summary>
/// Polls one feed whenever its stored cursor says that it is due. Replicas share the cursor and a lock, so together they poll as one.
/// </summary>
internal sealed class Poller : BackgroundService
{
    private const int Retries = 4;
    private static readonly TimeSpan RequestTimeout = TimeSpan.FromMinutes(2);
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(10);

    private readonly PollSettings _settings;
    private readonly FeedIntake _intake;
    private readonly Transport _transport;
    private readonly HostClient _client;
    private bool _hasToldCounters;

    public Poller(PollSettings settings, FeedIntake intake)
    {
        (_settings, _intake, _transport) = (settings, intake, new Transport(intake.Clock, RequestTimeout, Retries));
        _client = new HostClient(intake.Feed.Url, settings.Credentials, _transport, intake.Clock);
    }

    /// <summary>Polls if it is time and no other replica is doing so. Gives how long to wait before looking again.</summary>
    public async Task<TimeSpan> PollIfDueAsync(CancellationToken cancel)
    {
        using var alone = _intake.Store.Database.TryLock(_intake.Feed.Key);
        if (alone is null)
            return Shorter(FirstPause, _settings.Interval);
        var cursor = Cursor.Load(_intake);
        if (new[] { cursor.PolledAt + _settings.Interval, cursor.NotBefore }.Max() - _intake.Clock.GetUtcNow() is { Ticks: > 0 } early)
            return Shorter(early + TimeSpan.FromMilliseconds(1), _settings.Interval);

        var poll = new Poll(_intake, _client, cursor);
        _transport.Throttled = reply =>
        {
            poll.Save(poll.Cursor with { NotBefore = _intake.Clock.GetUtcNow() + reply.RetryAfter });
            _intake.Tell($"{Reply.Show(reply.Address)} asks for a pause of {reply.RetryAfter!.Value.TotalSeconds:0.#} s.");
        };
        await (_intake.Feed.Format == FeedFormat.Rfms
            ? new RfmsPages(poll, _settings).ReadAsync(cancel)
            : Iso15143Pages.ReadFleetAsync(poll, _settings, cancel));
        poll.Save(poll.Cursor with { PolledAt = _intake.Clock.GetUtcNow() });
        _intake.Succeeded();
        _intake.Tell(poll.Summary);
        if (!_hasToldCounters && poll.Decoder.UnlistedCounters is { Count: > 0 } counters)
        {
            _hasToldCounters = true;
            _intake.Warn($"These are running totals; list them in the fleet file with `kind: counter`: {Spelling.List(counters)}.");
        }

        return _settings.Interval;
    }

    public override void Dispose()
    {
        base.Dispose();
        _transport.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var credentials = _settings.Credentials;
        if (!credentials.IsEmpty && new[] { _intake.Feed.Url, credentials.TokenUrl }.Any(address => address is { Scheme: "http", IsLoopback: false }))
            _intake.Warn("Its credentials travel unencrypted. Use https.");
        for (var failures = 0; !stoppingToken.IsCancellationRequested;)
        {
            TimeSpan pause;
            try
            {
                (pause, failures) = (await PollIfDueAsync(stoppingToken), 0);
            }
            catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
            {
                // Neither a vendor nor the database may end the service, or the other feeds.
                pause = Shorter(FirstPause * Math.Pow(2, Math.Min(failures++, 16)), _settings.Interval);
                _intake.Failed(failure is FeedException ? failure.Message : _client.Conceal(failure.Message), pause);
            }

            await Task.Delay(pause, _intake.Clock, stoppingToken);
        }
    }

    private static TimeSpan Shorter(TimeSpan one, TimeSpan other) => one < other ? one : other;
}
