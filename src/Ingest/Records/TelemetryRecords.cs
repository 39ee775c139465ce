using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Readings from a wide table, with a column a signal, or from a long one, with a row a value.</summary>
internal sealed class TelemetryRecords : TableRecords
{
    private readonly TimeColumn _times;
    private readonly RepeatedHour? _repeatedHour;
    private readonly NameColumn? _signalNames;
    private readonly NameColumn? _events;
    private readonly SignalColumn[] _signals = [];
    private readonly int _valueColumn = -1;
    private readonly int _fewestCells;
    private readonly long _now;
    private readonly List<string> _badValues = [];

    public TelemetryRecords(Table table, ReadOptions options)
        : base(table, RecordKind.Telemetry, options)
    {
        _now = options.Now.UtcTicks;
        _times = TimeLayout.Find(Layout);
        _repeatedHour = _times.HasLocalTimes ? new RepeatedHour() : null;

        // A numeric "error" or "alarm" is a level, and a numeric "sensor" beside a "value" is a second signal.
        bool IsText(int column) => !table.Profile(column).IsNumeric && table.Profile(column).Switches == 0;
        bool IsCode(int column) => IsText(column) || Spelling.Key(table.Columns[column]) is [.., 'i', 'd'] or [.., 'c', 'o', 'd', 'e'] or "dtc";
        var events = Layout.Take(Vocabulary.Event, Layout.Find(Vocabulary.Event, column => IsCode(column) && !IsListed(table.Columns[column])));
        if (events >= 0 || Layout.Constant(Vocabulary.Event) is not null)
            _events = Layout.Names(Vocabulary.Event, events, new CommonSpellings(table, events).Of);

        var (signal, value) = (Layout.Find(Vocabulary.Signal, column => IsCode(column) || table.Columns.Count <= 4), Layout.Find(Vocabulary.Value));
        if (value >= 0 && (signal >= 0 || Layout.Constant(Vocabulary.Signal) is not null))
        {
            List<string> known = [.. options.Fleet?.Signals.Keys ?? []];
            var spellings = new CommonSpellings(table, signal);
            _signalNames = Layout.Names(Vocabulary.Signal, signal, name => Spelling.Match(name, known) ?? spellings.Of(name));
            _valueColumn = Layout.Take(Vocabulary.Value, value);
        }

        Layout.Tell();
        if (_signalNames is null)
            _signals = SignalColumns.Choose(Layout);
        else if (Layout.Rest.Select(column => table.Columns[column]).Where(name => name.Length > 0).ToList() is [_, ..] unused)
            options.Tell($"Each row is one signal's value, so the other columns are skipped: {Spelling.List(unused)}.");
        if (_signalNames is null && _events is null && _signals.Length == 0)
            throw new MissingColumnException(
                $"{options.Source} has no column of numbers and no column of events. For a row a value, pass --map signal=COLUMN,value=COLUMN.");

        foreach (var column in _signals.Select(column => column.Index).Append(_valueColumn))
            table.SettleNumbers(column);

        // Some programs leave out empty cells at the end of a row. In a file that does not, a short row has lost a cell or was cut off.
        var shortRows = table.Sample.Count(row => row.Count < table.Columns.Count);
        var needed = _signals.Select(column => column.Index).Append(_valueColumn).Max() + 1;
        _fewestCells = table.Separator == '\0' || (shortRows > 1 && 4 * shortRows > table.Sample.Count) ? 0 : needed;
    }

    protected override string? Add(RecordBatch batch)
    {
        var row = Table.Row;
        if (row.Count < _fewestCells)
            return $"The row has {row.Count} of the header's {Table.Columns.Count} cells, so it is cut short or its values have shifted.";
        if (!Assets.TryRead(out var asset, out var fault))
            return fault;
        if (_times.Read(row, out var times) != Cell.Value)
            return _times.Explain(row, Vocabulary.Time);

        var readings = batch.Readings;
        _badValues.Clear();
        foreach (var signal in _signals)
        {
            if (Table.Number(signal.Index, out var value) == Cell.Value)
            {
                readings.AddSignal(signal.Name, value);
                signal.IsProven = true;
            }
            else
            {
                AddOddValue(readings, signal.Index, signal.Name, signal.IsProven);
            }
        }

        string? series = null;
        fault = (_signalNames is null ? null : AddNamedValue(readings, out series)) ?? (_events is null ? null : AddEvents(readings, ref series));
        var time = _repeatedHour is null || fault is not null ? times.Earlier : Choose(asset, series, times);
        fault ??= RecordChecks.ReadingTime(time, _now)
            ?? (readings.Uncommitted.IsEmpty && _badValues.Count > 0 ? _badValues[0] : RecordChecks.MeasurementCount(readings.Uncommitted.Length));
        if (fault is not null)
        {
            readings.Discard();
            return fault;
        }

        readings.Commit(asset, time, row.Line);
        if (_badValues.Count > 0)
            Reject(batch, string.Join(' ', _badValues.Take(5)), RejectionScope.Value);
        return null;
    }

    private bool IsListed(string name) => Spelling.Match(name, [.. Options.Fleet?.Signals.Keys ?? []]) is not null;

    private long Choose(string asset, string? series, (long Earlier, long Later) times)
    {
        if (times.Earlier != times.Later)
            Table.TellOnce($"The clocks went back at the time on line {Table.Line}. The order of the rows tells the repeated hour's two passes " +
                $"apart.", "repeated hour");
        return _repeatedHour!.Choose(asset, series, times);
    }

    private void AddOddValue(ReadingBatch readings, int column, string signal, bool isProven)
    {
        var cell = Table.Row[column];
        if (NumberText.IsMissing(cell))
            return;
        if (NumberText.Switch(cell) is { } position)
            readings.AddSignal(signal, position);
        else if (isProven)
            _badValues.Add($"The value {Spelling.Quote(Table.Row.Text(column))} of {signal} is not a number.");
        else
            Table.TellOnce($"Text in {Table.Columns[column]} is skipped, from line {Table.Line}.", signal);
    }

    private string? AddNamedValue(ReadingBatch readings, out string? signal)
    {
        signal = null;
        if (_signalNames!.IsEmpty && NumberText.IsMissing(Table.Row[_valueColumn]))
            return null;
        if (!_signalNames.TryRead(out signal, out var fault))
            return fault;
        if (Table.Number(_valueColumn, out var value) == Cell.Value)
            readings.AddSignal(signal, value);
        else
            AddOddValue(readings, _valueColumn, signal, isProven: true);
        return null;
    }

    private string? AddEvents(ReadingBatch readings, ref string? series)
    {
        if (_events!.IsEmpty)
            return null;
        if (!_events.TryRead(out var codes, out var fault))
            return fault;
        series ??= readings.Uncommitted.IsEmpty ? codes : null;
        foreach (var range in codes.AsSpan().SplitAny(";|"))
        {
            if (codes.AsSpan(range).Trim() is { IsEmpty: false } code)
                readings.AddEvent(code.Length == codes.Length ? codes : Names.Of(code));
        }

        return null;
    }
}
