using Survival.Core.Binary;

namespace Survival.Core.Snapshots;

/// <summary>The summary of one asset's readings in one period. It knows nothing of components or models, and it does not change.</summary>
internal sealed class Snapshot
{
    private const int FormatVersion = 1;
    private readonly SignalSummary[] _summaries;

    /// <param name="summaries">At least one, in <see cref="Order"/>.</param>
    public Snapshot(long period, long revision, SignalSummary[] summaries)
    {
        (Period, Revision, _summaries) = (period, revision, summaries);
        FirstTime = long.MaxValue;
        foreach (var summary in summaries)
        {
            FirstTime = Math.Min(FirstTime, summary.First.Time);
            LastTime = Math.Max(LastTime, summary.Last.Time);
        }
    }

    /// <summary>Signals, then event codes, each in ordinal order.</summary>
    public static Comparison<SignalSummary> Order { get; } = (a, b) => Compare(a, b.Name, b.IsEvent);

    /// <summary>The period's number: see <see cref="Ticks.PeriodOf"/>.</summary>
    public long Period { get; }

    /// <summary>The number of measurements. It rises with every reading that is not a repeat, in whatever order or batches they came.</summary>
    public long Revision { get; }

    public long FirstTime { get; }

    public long LastTime { get; }

    public ReadOnlySpan<SignalSummary> Summaries => _summaries;

    public SignalSummary? Signal(string name) => Find(name, isEvent: false);

    public double EventCount(string code) => Find(code, isEvent: true)?.Sum ?? 0;

    public void Write(ByteWriter writer)
    {
        writer.WriteByte(FormatVersion);
        writer.WriteLong(Period);
        writer.WriteCount(Revision);
        TimeSet.WriteGap(writer, FirstTime);
        writer.WriteCount(_summaries.Length);
        foreach (var summary in _summaries)
            summary.Write(writer, FirstTime);
    }

    /// <summary>Reads the summaries, and leaves unread the times that may follow them (see <see cref="OpenSnapshot"/>).</summary>
    public static Snapshot Read(ref ByteReader reader)
    {
        reader.ReadVersion(FormatVersion, "snapshot");
        var (period, revision, origin) = (reader.ReadLong(), reader.ReadCount(), TimeSet.ReadGap(ref reader));
        var summaries = new SignalSummary[reader.ReadLength()];
        for (var i = 0; i < summaries.Length; i++)
            summaries[i] = SignalSummary.Read(ref reader, origin);
        return new Snapshot(period, revision, summaries);
    }

    public static Snapshot FromBytes(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        return Read(ref reader);
    }

    private SignalSummary? Find(string name, bool isEvent)
    {
        for (var (low, high) = (0, _summaries.Length - 1); low <= high;)
        {
            var middle = (low + high) / 2;
            var order = Compare(_summaries[middle], name, isEvent);
            if (order == 0)
                return _summaries[middle];
            (low, high) = order < 0 ? (middle + 1, high) : (low, middle - 1);
        }

        return null;
    }

    private static int Compare(SignalSummary summary, string name, bool isEvent) =>
        summary.IsEvent == isEvent ? string.CompareOrdinal(summary.Name, name) : summary.IsEvent.CompareTo(isEvent);
}
