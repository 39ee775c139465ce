using Confluent.Kafka;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>Some records on their way, which are waited for together.</summary>
internal sealed class Dispatch
{
    private readonly TaskCompletionSource _acknowledged = new(TaskCreationOptions.RunContinuationsAsynchronously);

    // One more than are on their way, until the last has been queued.
    private int _awaited = 1;

    public Dispatch(Publisher publisher, CancellationToken cancel)
    {
        (Publisher, Cancel) = (publisher, cancel);
        Report = report =>
        {
            if (report.Error.IsError)
                _acknowledged.TrySetException(publisher.Unavailable(report.Error));
            Arrive();
        };
    }

    public Publisher Publisher { get; }

    public CancellationToken Cancel { get; }

    public Action<DeliveryReport<byte[]?, byte[]?>> Report { get; }

    public void Send(TopicPartition to, byte[]? key, byte[]? value, Headers? headers = null) => Publisher.Send(to, key, value, headers, this);

    public void Expect() => Interlocked.Increment(ref _awaited);

    /// <summary>Completes when the brokers have acknowledged every record. Nothing more may be sent.</summary>
    public Task FinishAsync()
    {
        Arrive();
        return _acknowledged.Task.WaitAsync(Cancel);
    }

    /// <inheritdoc cref="FinishAsync"/>
    public void Finish() => FinishAsync().GetAwaiter().GetResult();

    private void Arrive()
    {
        if (Interlocked.Decrement(ref _awaited) == 0)
            _acknowledged.TrySetResult();
    }
}
