using System.Globalization;
using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Feeds.Documents;
using Survival.Ingest.Records;

namespace Survival.Ingest.Feeds;

/// <summary>Turns one vendor record at a time into checked readings, and remembers what could not be read. For one thread.</summary>
internal sealed class ReadingWriter(FleetSettings? fleet, FileMapping mapping)
{
    private const int MostFaults = 5;
    private const int MostNamesKept = 10_000;

    private readonly LocalTimes _times = LocalTimes.In(fleet?.TimeZone);
    private readonly List<string> _listed = [.. fleet?.Signals.Keys ?? []];
    private readonly Dictionary<string, string> _names = [];
    private readonly HashSet<string> _added = [];
    private readonly List<string> _faults = [];
    private ReadingBatch _readings = new();
    private string _asset = "";
    private long _line;
    private long _now;

    /// <summary>How many readings the record has given.</summary>
    public int Committed { get; private set; }

    /// <summary>What was wrong with the record, or with some of its values.</summary>
    public string? Faults => _faults.Count > 0 ? string.Join(' ', _faults) : null;

    /// <summary>The counters seen so far that the fleet file does not list, and that would so be taken for gauges.</summary>
    public SortedSet<string> UnlistedCounters { get; } = new(StringComparer.Ordinal);

    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : text is { Length: <= 5 } ? NumberText.Switch(Encoding.UTF8.GetBytes(text))
        : null;

    /// <summary>UTC ticks, or null if the text is not a time whose day and month are certain.</summary>
    public static long? Time(string text, LocalTimes zone)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var stamp = IsoTime.TryRead(bytes, out var iso) ? iso
            : NumericTime.Number(bytes) is { } number ? NumericTime.Read(number)
            : DateText.Date(bytes)?.Alone();
        return stamp is { } known && known.Ticks < DateTime.MaxValue.Ticks - (3 * TimeSpan.TicksPerDay) ? zone.ToUtc(known).Earlier : null;
    }

    public void Begin(string asset, long line, DateTimeOffset now, ReadingBatch into)
    {
        (_asset, _line, _now, _readings, Committed) = (asset, line, now.UtcTicks, into, 0);
        _faults.Clear();
    }

    /// <summary>The time of a reading, or null after noting why it has none.</summary>
    public long? Time(Node? node, string what)
    {
        var time = node?.Text is { } text ? Time(text, _times) : null;
        var fault = time is { } ticks ? RecordChecks.ReadingTime(ticks, _now)
            : node?.Text is { } unread ? $"{what} is {Spelling.Quote(unread)}, which is not a time such as 2026-03-01T08:15:00Z."
            : $"{what} is missing.";
        if (fault is null)
            return time;
        Fault(fault);
        return null;
    }

    public void Add(string signal, Node? value) => Add(signal, value, Unit.Same);

    /// <summary>A value that is absent or null is no value.</summary>
    public void Add(string signal, Node? value, Unit unit)
    {
        if (value?.Text is not { } text)
            return;
        if (Number(text) is { } number)
            Add(signal, unit.Convert(number));
        else if (!NumberText.IsMissing(Encoding.UTF8.GetBytes(text)))
            Fault($"The value {Spelling.Quote(text)} of {Spelling.Quote(signal)} is not a number.");
    }

    /// <summary>The first value of a signal in a reading counts.</summary>
    public void Add(string signal, double value)
    {
        if (Admit(signal, Vocabulary.Signal) && NameOf(signal) is var name && _added.Add(name))
            _readings.AddSignal(name, value);
    }

    /// <summary>Adds the event <c>kind_code</c>, with the code as the vendor wrote it.</summary>
    public void AddEvent(string kind, string? code)
    {
        if (!string.IsNullOrEmpty(code) && $"{kind}_{code}" is var name && Admit(name, "event code"))
            _readings.AddEvent(Names.Of(name));
    }

    /// <summary>Ends a reading. One with nothing in it is left out.</summary>
    public void Commit(long time)
    {
        var count = _readings.Uncommitted.Length;
        if (count > Limits.SignalsPerAsset)
        {
            Fault(RecordChecks.MeasurementCount(count)!);
        }
        else if (count > 0)
        {
            _readings.Commit(_asset, time, _line);
            Committed++;
        }

        _readings.Discard();
        _added.Clear();
    }

    public void Fault(string reason)
    {
        if (_faults.Count < MostFaults && !_faults.Contains(reason))
            _faults.Add(reason);
    }

    private bool Admit(string name, string what)
    {
        if (RecordChecks.Name(name, what) is not { } fault)
            return _readings.Uncommitted.Length <= Limits.SignalsPerAsset;
        Fault(fault);
        return false;
    }

    /// <summary>The user's own name for a signal, from a mapping or as the fleet file spells it.</summary>
    private string NameOf(string signal)
    {
        if (_names.TryGetValue(signal, out var name))
            return name;
        if (_names.Count == MostNamesKept)
            _names.Clear();
        var mapped = mapping.Map.FirstOrDefault(pair => pair.Value == signal && Vocabulary.Field(pair.Key) is null).Key;
        name = Names.Of(mapped ?? Spelling.Match(signal, _listed) ?? signal);
        if (UnlistedCounters.Count < MostNamesKept && FeedSignals.Settings(signal)?.Kind == SignalKind.Counter && !_listed.Contains(name))
            UnlistedCounters.Add(name);
        return _names[signal] = name;
    }
}
