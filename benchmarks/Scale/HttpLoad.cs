using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.ServerSentEvents;
using Survival.Contracts;
using Survival.Core;
using Survival.TestSupport.Services;

namespace Survival.Benchmarks.Scale;

/// <summary>Posts a large fleet's readings to a real <c>serve</c> process on loopback.</summary>
internal sealed class HttpLoad(LargeFleet fleet) : IDisposable
{
    private const int Connections = 4;

    private readonly SurvivalService _service = new(new Dictionary<string, string> { ["SURVIVAL_Refit__Schedule"] = "off" }, "--data", fleet.Folder);
    private long _sent;

    public double MegabytesNow => Megabytes(process => process.WorkingSet64);

    public double PeakMegabytes => Megabytes(process => process.PeakWorkingSet64);

    /// <summary>Sends readings as fast as they are acknowledged, and gives the readings a second.</summary>
    public async Task<double> PeakAsync(int readings)
    {
        var requests = Take(readings, size: 500).ToList();
        var watch = Stopwatch.StartNew();
        await Parallel.ForEachAsync(requests, new ParallelOptions { MaxDegreeOfParallelism = Connections }, async (body, _) => await PostAsync(body));
        return readings / watch.Elapsed.TotalSeconds;
    }

    /// <summary>Sends on a fixed timetable, whether or not earlier requests have been answered.</summary>
    public async Task SteadyAsync(double readingsPerSecond, TimeSpan length)
    {
        const int size = 100;
        var (watch, unanswered, count) = (Stopwatch.StartNew(), new List<Task>(), 0);
        foreach (var body in Take((long)(readingsPerSecond * length.TotalSeconds), size))
        {
            var wait = TimeSpan.FromSeconds(count++ * size / readingsPerSecond) - watch.Elapsed;
            if (wait > TimeSpan.Zero)
                await Task.Delay(wait);
            unanswered.RemoveAll(request => request.IsCompletedSuccessfully);
            unanswered.Add(PostAsync(body));
        }

        await Task.WhenAll(unanswered);
    }

    /// <summary>
    /// While other load runs, times readings from their sending until their alert arrives on the event stream. Milliseconds, ascending.
    /// </summary>
    public async Task<List<double>> AlertDelaysAsync(int probes, TimeSpan length)
    {
        var sentAt = new ConcurrentDictionary<string, long>();
        await using var stream = await _service.Http.GetStreamAsync("v1/events");
        var sending = Task.WhenAll(Enumerable.Range(0, probes).Select(async probe =>
        {
            await Task.Delay(length * probe / probes);
            sentAt[$"probe-{probe}"] = Stopwatch.GetTimestamp();
            await PostAsync(fleet.Overdue($"probe-{probe}"));
        }));

        var delays = new List<double>();
        using var patience = new CancellationTokenSource(length + TimeSpan.FromMinutes(1));
        await foreach (var message in SseParser.Create(stream).EnumerateAsync(patience.Token))
        {
            if (message.EventType == ReplacementDue.EventType && sentAt.TryRemove(Json.Read<Alert>(message.Data).Asset, out var sent))
                delays.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);
            if (delays.Count == probes)
                break;
        }

        await sending;
        return [.. delays.Order()];
    }

    public void Dispose() => _service.Dispose();

    private IEnumerable<byte[]> Take(long readings, int size)
    {
        for (var end = _sent + readings; _sent < end; _sent += size)
            yield return fleet.Request(_sent, size);
    }

    private async Task PostAsync(byte[] body)
    {
        using var content = new ByteArrayContent(body);
        using var response = await _service.Http.PostAsync("v1/telemetry", content);
        response.EnsureSuccessStatusCode();
    }

    private double Megabytes(Func<Process, long> bytes)
    {
        using var process = Process.GetProcessById(_service.ProcessId);
        return bytes(process) / 1e6;
    }
}
