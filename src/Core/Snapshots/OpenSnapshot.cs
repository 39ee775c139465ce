using Survival.Core.Binary;
using Survival.Core.Records;

namespace Survival.Core.Snapshots;

/// <summary>
/// A snapshot that takes readings. It remembers when each signal was measured, so that a repeat changes nothing. Signals that always
/// arrive together share one set of times; the set is copied when they first part. Its bytes are a <see cref="Snapshot"/> followed by those sets.
/// </summary>
internal sealed class OpenSnapshot(long period)
{
    private const int LongestScan = 24;

    private readonly List<Entry> _entries = [];
    private Dictionary<(string Name, bool IsEvent), Entry>? _index;

    // The entries of the previous reading, in its order. The next reading nearly always has the same.
    private Entry?[] _recent = [];
    private long _readingNumber;

    public long Period { get; } = period;

    /// <inheritdoc cref="Snapshot.Revision"/>
    public long Revision { get; private set; }

    /// <summary>Whether a reading names just what the previous one did, in the same order, so that it brings no new name.</summary>
    public bool IsLikePrevious(ReadOnlySpan<Measurement> measurements)
    {
        if (measurements.Length > _recent.Length)
            return false;
        for (var i = 0; i < measurements.Length; i++)
        {
            if (!Matches(_recent[i], measurements[i]))
                return false;
        }

        return true;
    }

    /// <summary>Adds the measurements that are not repeats, and returns how many that was.</summary>
    public int Add(long time, ReadOnlySpan<Measurement> measurements, Func<string, double[]> binEdgesOf)
    {
        if (_recent.Length < measurements.Length)
            Array.Resize(ref _recent, measurements.Length);
        var reading = ++_readingNumber;

        SharedTimes? timesOfNewcomers = null;
        for (var i = 0; i < measurements.Length; i++)
        {
            ref readonly var measurement = ref measurements[i];
            var entry = _recent[i];
            if (!Matches(entry, measurement))
                _recent[i] = entry = Find(measurement) ?? Create(measurement, binEdgesOf, timesOfNewcomers ??= new SharedTimes(new TimeSet()));
            if (entry!.Reading == reading)
                continue;
            entry.Reading = reading;
            entry.Times.Attend(reading, time);
        }

        var added = 0;
        for (var i = 0; i < measurements.Length; i++)
        {
            var entry = _recent[i]!;
            if (entry.Reading != reading || entry.Times.IsRepeat)
                continue;

            // A name given twice in one reading counts once, with its first value.
            entry.Reading = 0;
            if (entry.Times.Extend(time) is { } parted)
                entry.Times = parted;
            entry.Summary.Add(time, measurements[i].Value);
            added++;
        }

        Revision += added;
        return added;
    }

    /// <summary>The summaries as they stand. The result shares them, so use it before adding more.</summary>
    public Snapshot View()
    {
        _entries.Sort((a, b) => Snapshot.Order(a.Summary, b.Summary));
        var summaries = new SignalSummary[_entries.Count];
        for (var i = 0; i < summaries.Length; i++)
            summaries[i] = _entries[i].Summary;
        return new Snapshot(Period, Revision, summaries);
    }

    public void Write(ByteWriter writer)
    {
        View().Write(writer);
        var distinct = new List<TimeSet>();
        foreach (var entry in _entries)
        {
            if (entry.Summary.Count == 1)
                continue;
            var times = entry.Times.Set;
            var number = 0;
            while (number < distinct.Count && distinct[number] != times && !distinct[number].Packed().SequenceEqual(times.Packed()))
                number++;
            writer.WriteCount(number);
            if (number < distinct.Count)
                continue;
            distinct.Add(times);
            writer.WriteBytes(times.Packed());
        }
    }

    public byte[] ToBytes()
    {
        var writer = new ByteWriter();
        Write(writer);
        return writer.ToArray();
    }

    public static OpenSnapshot FromBytes(ReadOnlySpan<byte> bytes)
    {
        var reader = new ByteReader(bytes);
        var snapshot = Snapshot.Read(ref reader);
        var open = new OpenSnapshot(snapshot.Period) { Revision = snapshot.Revision };
        var distinct = new List<SharedTimes>();
        (long Time, SharedTimes? Times) single = default;
        foreach (var summary in snapshot.Summaries)
        {
            if (summary.Count == 1)
            {
                if (single.Time != summary.Last.Time)
                {
                    single = (summary.Last.Time, new SharedTimes(new TimeSet()));
                    single.Times.Set.Add(single.Time);
                }

                open.Keep(summary, single.Times!);
                continue;
            }

            var number = (int)reader.ReadCount();
            if (number == distinct.Count)
                distinct.Add(new SharedTimes(TimeSet.FromPacked(reader.ReadBytes(), summary.Last.Time)));
            open.Keep(summary, distinct[number]);
        }

        return open;
    }

    private static bool Matches(Entry? entry, in Measurement measurement) =>
        entry is not null && entry.Summary.IsEvent == measurement.IsEvent && entry.Summary.Name == measurement.Name;

    private Entry? Find(in Measurement measurement)
    {
        if (_entries.Count > LongestScan)
        {
            _index ??= _entries.ToDictionary(entry => (entry.Summary.Name, entry.Summary.IsEvent));
            return _index.GetValueOrDefault((measurement.Name, measurement.IsEvent));
        }

        foreach (var entry in _entries)
        {
            if (Matches(entry, measurement))
                return entry;
        }

        return null;
    }

    private Entry Create(in Measurement measurement, Func<string, double[]> binEdgesOf, SharedTimes times) =>
        Keep(new SignalSummary(measurement.Name, measurement.IsEvent, measurement.IsEvent ? [] : binEdgesOf(measurement.Name)), times);

    private Entry Keep(SignalSummary summary, SharedTimes times)
    {
        var entry = new Entry(summary) { Times = times };
        times.Members++;
        _entries.Add(entry);
        _index?.Add((summary.Name, summary.IsEvent), entry);
        return entry;
    }

    private sealed class Entry(SignalSummary summary)
    {
        public SignalSummary Summary { get; } = summary;

        public required SharedTimes Times { get; set; }

        public long Reading { get; set; }
    }

    private sealed class SharedTimes(TimeSet set)
    {
        private long _reading;
        private int _attending;
        private bool _extended;
        private SharedTimes? _parted;

        public TimeSet Set { get; } = set;

        public int Members { get; set; }

        public bool IsRepeat { get; private set; }

        /// <summary>Notes that one member is in this reading.</summary>
        public void Attend(long reading, long time)
        {
            if (_reading != reading)
                (_reading, _attending, _extended, _parted, IsRepeat) = (reading, 0, false, null, Set.Contains(time));
            _attending++;
        }

        /// <summary>Adds the time for the members that attended. If some did not, those that did move to the copy that is returned.</summary>
        public SharedTimes? Extend(long time)
        {
            if (_extended)
                return _parted;
            _extended = true;
            if (_attending < Members)
            {
                Members -= _attending;
                _parted = new SharedTimes(Set.Copy()) { Members = _attending };
            }

            (_parted ?? this).Set.Add(time);
            return _parted;
        }
    }
}
