using System.Diagnostics.Metrics;
using Survival.Pipeline;

namespace Survival.Web.Fleet;

/// <summary>How many records this process has taken in lately, by whatever way, from the pipeline's own counter.</summary>
internal sealed class ArrivalRate : IDisposable
{
    private const int Seconds = 60;

    private readonly MeterListener _listener = new();
    private readonly (long Second, long Records)[] _slots = new (long, long)[Seconds];

    public ArrivalRate()
    {
        _listener.InstrumentPublished = (instrument, listener) =>
        {
            if (instrument is { Name: "survival.records" } && instrument.Meter == PipelineMetrics.Meter)
                listener.EnableMeasurementEvents(instrument);
        };
        _listener.SetMeasurementEventCallback<long>((_, records, _, _) => Add(records));
        _listener.Start();
    }

    private static long Now => Environment.TickCount64 / 1000;

    public long PerMinute()
    {
        lock (_slots)
            return _slots.Where(slot => Now - slot.Second < Seconds).Sum(slot => slot.Records);
    }

    public void Dispose() => _listener.Dispose();

    private void Add(long records)
    {
        var second = Now;
        lock (_slots)
        {
            ref var slot = ref _slots[second % Seconds];
            slot = (second, records + (slot.Second == second ? slot.Records : 0));
        }
    }
}
