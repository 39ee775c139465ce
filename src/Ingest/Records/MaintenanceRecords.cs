using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Work orders from a table.</summary>
internal sealed class MaintenanceRecords : TableRecords
{
    private const int MostWordsTold = 1000;
    private readonly TimeColumn _times;
    private readonly ActionWords _words;
    private readonly NameColumn _components;
    private readonly NameColumn _ids;
    private readonly NameColumn _positions;
    private readonly int _action;
    private readonly int _failedFlag = -1;
    private readonly int _meter;
    private readonly string? _constantAction;
    private readonly SortedDictionary<string, string> _translated = new(StringComparer.OrdinalIgnoreCase);
    private long _ignored;

    public MaintenanceRecords(Table table, ReadOptions options)
        : base(table, RecordKind.Maintenance, options)
    {
        _words = new ActionWords(options.Mapping);
        _times = TimeLayout.Find(Layout);
        var (component, failedPart) = (Layout.Find(Vocabulary.Component), MaintenanceLayout.FailedPart(Layout));
        if (component < 0 && Layout.Constant(Vocabulary.Component) is null && failedPart >= 0
            && !table.Sample.All(row => _words.Knows(row.Text(failedPart))))
            component = failedPart;
        var spellings = new CommonSpellings(table, Layout.Require(Vocabulary.Component, component));
        _components = Layout.Names(Vocabulary.Component, component, name => PartNames.Component(name, options.Fleet) ?? spellings.Of(name));

        _action = MaintenanceLayout.Action(Layout, _words);
        _constantAction = Layout.Constant(Vocabulary.Action);
        var namesFailures = component >= 0 && Spelling.Key(table.Columns[component]).StartsWith("fail", StringComparison.Ordinal);
        if (_action < 0 && namesFailures && (component == failedPart || _constantAction is null))
        {
            _constantAction = Words.Of(MaintenanceAction.Failure);
            options.Tell($"The column {table.Columns[component]} names the part, so every row is a failure.");
        }
        else if (_action < 0 && _constantAction is null)
        {
            _failedFlag = Layout.Require(Vocabulary.Action, MaintenanceLayout.FailedFlag(Layout));
        }
        else if (Layout.Take(Vocabulary.Action, _action) >= 0 && _constantAction is not null)
        {
            options.Tell($"The column {table.Columns[_action]} gives the action, so action={_constantAction} only fills its empty cells.");
        }

        _meter = Layout.Take(Vocabulary.Meter, MaintenanceLayout.Meter(Layout));
        _ids = Layout.Names(Vocabulary.Id, MaintenanceLayout.Id(Layout));
        var position = Layout.Find(Vocabulary.Position);
        _positions = Layout.Names(Vocabulary.Position, position, new CommonSpellings(table, position).Of);
        table.SettleNumbers(_meter);
        Layout.Tell();
        MaintenanceLayout.TellUnused(Layout);
    }

    protected override string? Add(RecordBatch batch)
    {
        var word = ActionWord();
        var meaning = word.Length == 0 && _action < 0 ? null : _words.Meaning(word);
        if (meaning is null)
            return ActionWords.Unknown(word);
        if (meaning == ActionWords.Ignore)
        {
            _ignored++;
            return null;
        }

        if (Spelling.Key(word) != Spelling.Key(meaning) && _translated.Count < MostWordsTold)
            _translated.TryAdd(word, meaning);
        string? id = null, fault = null;
        if (!_ids.IsEmpty && !_ids.TryRead(out id, out fault))
            return fault;
        var order = new WorkOrder("", "", default, Words.Parse<MaintenanceAction>(meaning)!.Value) { Id = id };
        if (((order.Action == MaintenanceAction.Void ? null : Fill(ref order)) ?? RecordChecks.Of(order, Options.Now.UtcTicks)) is { } reason)
            return reason;
        batch.WorkOrders.Add(new Located<WorkOrder>(order, Table.Line));
        return null;
    }

    protected override void End()
    {
        if (_translated.Count > 0)
            Table.TellOnce($"Recognised the actions {Spelling.List(_translated.Select(word => $"{word.Key} = {word.Value}"))}.");
        if (_ignored > 0)
            Table.TellOnce($"Skipped {Words.Count(_ignored, "row")} whose action is mapped to {ActionWords.Ignore}.");
    }

    private string ActionWord()
    {
        if (Table.Row[_failedFlag] is { IsEmpty: false } flag)
            return (NumberText.Switch(flag) ?? NumberText.Read(flag).WithPoint) switch
            {
                1 => "failure",
                0 => "planned",
                _ =>
                Table.Text(_failedFlag)
            };
        return Table.Row[_action].IsEmpty ? _constantAction ?? "" : Table.Text(_action);
    }

    private string? Fill(ref WorkOrder order)
    {
        string? position = null;
        if (!Assets.TryRead(out var asset, out var fault) || !_components.TryRead(out var component, out fault)
            || (!_positions.IsEmpty && !_positions.TryRead(out position, out fault)))
        {
            return fault;
        }

        if (_times.Read(Table.Row, out var time) != Cell.Value)
            return _times.Explain(Table.Row, Vocabulary.Time);
        if (Table.Number(_meter, out var meter) == Cell.Invalid)
            return $"The meter {Spelling.Quote(Table.Row.Text(_meter))} is not a number. Correct it or leave it empty.";
        order = order with
        {
            Asset = asset,
            Component = component,
            Time = Ticks.ToTime(time.Earlier),
            Meter = double.IsNaN(meter) ? null : meter,
            Position = position is null ? null : PartNames.Position(position, component, Options.Fleet),
        };
        return null;
    }
}
