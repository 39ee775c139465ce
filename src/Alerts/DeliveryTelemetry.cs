using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using Survival.Core;
using Survival.Storage.Tables;

namespace Survival.Alerts;

/// <summary>The relays' metrics and spans.</summary>
internal sealed class DeliveryTelemetry : IDisposable
{
    public const string Name = "Survival.Alerts";

    private static readonly ActivitySource Traces = new(Name);
    private readonly ConcurrentDictionary<string, Backlog> _backlogs = new();
    private readonly Counter<long> _attempts;
    private readonly Histogram<double> _delay;

    public DeliveryTelemetry(TimeProvider time)
    {
        _attempts = Meter.CreateCounter<long>(
            "survival.outbox.attempts", description: "Attempts to deliver an event, by the state that each left it in.");
        _delay = Meter.CreateHistogram(
            "survival.outbox.delay", "s", "From an event's queueing to its delivery.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.01, 0.1, 1, 10, 60, 600, 3600, 86_400] });
        Meter.CreateObservableGauge(
            "survival.outbox.depth", () => BySink(backlog => backlog.Events), description: "Events that a sink has yet to take.");
        Meter.CreateObservableGauge(
            "survival.outbox.oldest", () => BySink(backlog => (time.GetUtcNow() - backlog.OldestQueuedAt)?.TotalSeconds ?? 0), "s",
            "How long the oldest of those events has waited.");
    }

    public Meter Meter { get; } = new(Name);

    public static Activity? StartSending(string sink, AlertMessage message) =>
        Traces.StartActivity("deliver alert", ActivityKind.Producer)?.SetTag("survival.sink", sink).SetTag("cloudevents.event_id", message.Id);

    public void Saw(string sink, Backlog backlog) => _backlogs[sink] = backlog;

    public void Attempted(Delivery delivery, DeliveryState state, DateTimeOffset now)
    {
        _attempts.Add(1, SinkTag(delivery.Sink), new("state", Words.Of(state)));
        if (state == DeliveryState.Delivered)
            _delay.Record((now - delivery.QueuedAt).TotalSeconds, SinkTag(delivery.Sink));
    }

    public void Dispose() => Meter.Dispose();

    private static KeyValuePair<string, object?> SinkTag(string sink) => new("sink", sink);

    private IEnumerable<Measurement<double>> BySink(Func<Backlog, double> value) =>
        _backlogs.Select(pair => new Measurement<double>(value(pair.Value), SinkTag(pair.Key)));
}
