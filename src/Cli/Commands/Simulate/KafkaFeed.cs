using Confluent.Kafka;
using Survival.Alerts.Kafka;
using Survival.Core;
using Survival.Ingest;
using Survival.Simulator;

namespace Survival.Cli.Commands.Simulate;

/// <summary>Sends a simulated fleet's records to the input topics, as its trucks and workshop would.</summary>
internal sealed class KafkaFeed : IDisposable
{
    private const string TelemetryTopic = "vehicle.telemetry";
    private const string MaintenanceTopic = "fleet.maintenance";
    private const string AssetsTopic = "fleet.assets";
    private const int MostInFlight = 20_000;

    private readonly IProducer<string, byte[]> _producer;
    private readonly List<Task> _inFlight = [];
    private volatile string? _lastComplaint;

    public KafkaFeed(KafkaSinkSettings settings) => _producer = settings.Connect(producer =>
        producer.SetLogHandler((_, entry) => _lastComplaint = entry.Level <= SyslogLevel.Error ? entry.Message : _lastComplaint));

    public long Readings { get; private set; }

    public long WorkOrders { get; private set; }

    /// <summary>Returns once the brokers have all of it.</summary>
    public void SendHistory(SimulatedFleet fleet, int days, IProgress<WorkProgress> progress)
    {
        foreach (var records in fleet.Stream(days))
        {
            Send(records);
            progress.Report(new WorkProgress("Sending the history", (double)fleet.Day / days));
        }

        Confirm();
    }

    /// <summary>Runs the fleet up to the present, and from then on sends each record when its time comes.</summary>
    public async Task SendLiveAsync(SimulatedFleet fleet, TimeProvider clock, CancellationToken cancel)
    {
        while (true)
        {
            var (dawn, records) = (fleet.Now, fleet.Step());
            DateTimeOffset Arrival(DateTimeOffset time) => time > dawn ? time : dawn;
            var (readings, orders) =
                (records.Readings.ToLookup(reading => Arrival(reading.Time)), records.WorkOrders.ToLookup(order => Arrival(order.Time)));
            foreach (var time in readings.Select(group => group.Key).Union(orders.Select(group => group.Key)).Order())
            {
                if (time - clock.GetUtcNow() is { Ticks: > 0 } wait)
                {
                    Confirm();
                    await Task.Delay(wait, clock, cancel);
                }

                var due = new SimulatedRecords();
                due.Readings.AddRange(readings[time]);
                due.WorkOrders.AddRange(orders[time]);
                Send(due);
            }
        }
    }

    public void Dispose() => _producer.Dispose();

    private void Send(SimulatedRecords records)
    {
        records.Assets.ForEach(asset => Send(AssetsTopic, asset.Asset, RecordJson.Write(asset)));
        records.WorkOrders.ForEach(order => Send(MaintenanceTopic, order.Asset, RecordJson.Write(order)));
        records.Readings.ForEach(reading => Send(TelemetryTopic, reading.Asset, RecordJson.Write(reading)));
        Readings += records.Readings.Count;
        WorkOrders += records.WorkOrders.Count;
    }

    private void Send(string topic, string asset, byte[] json)
    {
        _inFlight.Add(_producer.ProduceAsync(topic, new Message<string, byte[]> { Key = asset, Value = json }));
        if (_inFlight.Count == MostInFlight)
            Confirm();
    }

    private void Confirm()
    {
        try
        {
            Task.WhenAll(_inFlight).GetAwaiter().GetResult();
            _inFlight.Clear();
        }
        catch (ProduceException<string, byte[]> failure)
        {
            throw new InputException(
                $"Kafka did not take a record for {failure.DeliveryResult.Topic}: {_lastComplaint ?? failure.Error.Reason}. "
                + "Check --kafka, and that the topic exists.",
                failure);
        }
    }
}
