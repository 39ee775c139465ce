using System.Diagnostics;
using System.Text;
using Confluent.Kafka;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>
/// Carries W3C trace context through the topics. A batch has one span for each trace that its records bring, and one that the others
/// share. A span lasts until the batch has been passed on.
/// </summary>
internal sealed class Tracing(string role)
{
    public const string Header = "traceparent";

    public static readonly ActivitySource Source = new("Survival.Cluster");

    private readonly Dictionary<(string Topic, string? Parent), Activity?> _spans = [];

    public static Headers? HeadersOf(string? trace) => trace is null ? null : new Headers { { Header, Encoding.ASCII.GetBytes(trace) } };

    /// <returns>The context to hand on with what comes of the record; null where nobody listens.</returns>
    public string? Continue(string topic, Headers? headers)
    {
        if (!Source.HasListeners())
            return null;
        var parent = headers is not null && headers.TryGetLastBytes(Header, out var bytes) && bytes is not null
            ? Encoding.ASCII.GetString(bytes)
            : null;
        if (!_spans.TryGetValue((topic, parent), out var span))
        {
            _ = ActivityContext.TryParse(parent, traceState: null, isRemote: true, out var context);
            _spans[(topic, parent)] = span = Source.StartActivity($"process {topic}", ActivityKind.Consumer, context)
                ?.SetTag("messaging.system", "kafka").SetTag("messaging.operation.type", "process").SetTag("messaging.destination.name", topic)
                .SetTag("survival.role", role);
            Activity.Current = null;
        }

        return span?.Id;
    }

    public void EndBatch()
    {
        foreach (var span in _spans.Values)
            span?.Dispose();
        _spans.Clear();
    }
}
