using Confluent.Kafka;
using Survival.Core;
using Survival.Storage;

namespace Survival.Pipeline.Cluster.Kafka;

/// <summary>An idempotent producer, and the questions about topics that are asked through its connections. Any thread may use it.</summary>
internal sealed class Publisher : IDisposable
{
    /// <summary>The largest value that is sent. With its key and headers it stays under the brokers' usual limit of about a megabyte.</summary>
    public const int LargestValue = 900_000;

    private readonly KafkaClients _clients;
    private readonly IProducer<byte[]?, byte[]?> _producer;
    private readonly IAdminClient _admin;
    private volatile Error? _lastError;

    /// <inheritdoc cref="KafkaClients.Producer"/>
    public Publisher(KafkaClients clients, TimeSpan patience)
    {
        _clients = clients;
        _producer = KafkaClientSettings.Checked(new ProducerBuilder<byte[]?, byte[]?>(clients.Producer(patience))
            .SetLogHandler((_, entry) => clients.Log(entry))
            .SetErrorHandler((_, error) =>
            {
                clients.Log(error);
                if (error.Code != ErrorCode.Local_AllBrokersDown && !IsBroken)
                    _lastError = error;
            })
            .Build);
        _admin = new DependentAdminClientBuilder(_producer.Handle).Build();
    }

    /// <summary>After a fatal error it refuses every record, and another must take its place.</summary>
    public bool IsBroken => _lastError is { IsFatal: true };

    /// <summary>Queues a record. It waits while the queue is full.</summary>
    public void Send(TopicPartition to, byte[]? key, byte[]? value, Headers? headers, Dispatch dispatch)
    {
        var message = new Message<byte[]?, byte[]?> { Key = key, Value = value, Headers = headers };
        dispatch.Expect();
        while (true)
        {
            try
            {
                _producer.Produce(to, message, dispatch.Report);
                return;
            }
            catch (KafkaException full) when (full.Error.Code == ErrorCode.Local_QueueFull)
            {
                dispatch.Cancel.ThrowIfCancellationRequested();
                Thread.Sleep(10);
            }
            catch (KafkaException failure)
            {
                throw Unavailable(failure.Error);
            }
        }
    }

    public T Ask<T>(Func<IAdminClient, T> question)
    {
        try
        {
            return question(_admin);
        }
        catch (KafkaException failure)
        {
            throw Unavailable(failure.Error);
        }
    }

    /// <summary>A timeout says little, so the connection's own last error stands in for it: a refused password, say.</summary>
    public UnavailableException Unavailable(Error error) => _clients.Unavailable(
        error.Code is ErrorCode.Local_Transport or ErrorCode.Local_TimedOut or ErrorCode.Local_MsgTimedOut ? _lastError?.Reason
            ?? error.Reason : error.Reason);

    public void Dispose()
    {
        _admin.Dispose();
        _producer.Dispose();
    }
}
