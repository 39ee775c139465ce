using System.Diagnostics;
using System.Globalization;
using Microsoft.Extensions.Hosting;
using Survival.Core;
using Survival.Storage;
using Survival.Storage.Tables;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

/// <summary>Sends the outbox as server-sent events. An event's id is its number there, so a client can resume on any replica.</summary>
internal sealed class EventStream(Database database, IHostApplicationLifetime lifetime)
{
    private const int MostStreams = 1000;
    private const int EventsAtOnce = 500;

    // Other processes' commits are seen only by asking; this one's come faster than is worth asking.
    private static readonly TimeSpan LongestPause = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(20);

    // Proxies close a connection that stays quiet.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    private readonly Lock _gate = new();
    private Task<long>? _look;
    private Task _commitSinceLook = Task.CompletedTask;
    private int _streams;

    public async Task SendAsync(Call call)
    {
        var last = database.Read(session => session.LastAlertEvent());

        // An id past the end comes from storage that has since been restored or replaced.
        var after = Math.Min(ResumesAfter(call) ?? last, last);
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(call.Aborted, lifetime.ApplicationStopping);
        try
        {
            if (Interlocked.Increment(ref _streams) > MostStreams)
                throw new RefusedException(StatusCodes.Status429TooManyRequests, $"This process is at its limit of {MostStreams:N0} event streams.");
            await FollowAsync(call.Context.Response, after, last, ending.Token);
        }
        catch (OperationCanceledException) when (ending.IsCancellationRequested)
        {
            // The client left, or the service is draining and the client will reconnect.
        }
        finally
        {
            Interlocked.Decrement(ref _streams);
        }
    }

    private static long? ResumesAfter(Call call) =>
        (call.Context.Request.Headers["Last-Event-ID"] is [{ Length: > 0 } id] ? id : call.Text("after")) switch
        {
            null => null,
            var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) => number,
            _ => throw new InputException("Last-Event-ID and `after` must be the id of an event from this stream, or 0 for all."),
        };

    private async Task FollowAsync(HttpResponse response, long after, long last, CancellationToken cancel)
    {
        response.ContentType = "text/event-stream";
        response.Headers["X-Accel-Buffering"] = "no";

        // An id without data gives a client that is cut off before its first event a place to resume from.
        await response.WriteAsync(after == last ? $"retry: 2000\nid: {after}\n\n" : "retry: 2000\n\n", cancel);
        for (var quietSince = Stopwatch.GetTimestamp(); ;)
        {
            if (after < last)
            {
                var events = database.Read(session => session.AlertEvents(after, EventsAtOnce));
                await response.WriteAsync(
                    string.Concat(events.Select(sent => $"id: {sent.Number}\nevent: {sent.Type}\ndata: {Json.Write(sent.Alert)}\n\n")), cancel);
                after = events.Count > 0 ? events[^1].Number : last;
                continue;
            }

            if (Stopwatch.GetElapsedTime(quietSince) > Heartbeat)
            {
                await response.WriteAsync(": waiting\n\n", cancel);
                quietSince = Stopwatch.GetTimestamp();
            }

            last = await NextLook().WaitAsync(cancel);
        }
    }

    /// <summary>The last event's number, a moment from now. All the streams share one query.</summary>
    private Task<long> NextLook()
    {
        lock (_gate)
            return _look is { IsCompleted: false } ? _look : _look = LookAsync();
    }

    private async Task<long> LookAsync()
    {
        await Task.Delay(ShortestPause);
        await Task.WhenAny(_commitSinceLook, Task.Delay(LongestPause));
        _commitSinceLook = database.NextCommit;
        return database.Read(session => session.LastAlertEvent());
    }
}
