using Survival.Core;
using Survival.Ingest;
using Survival.Ingest.Tables;
using Survival.Reports.Population;
using Survival.Statistics;

namespace Survival.Cli.Commands.Analyze;

/// <summary>Reads and checks the cells of a lifetimes table's current row.</summary>
internal sealed class LifetimeRow
{
    private const int Absent = -1;
    private readonly Table _table;
    private readonly string _source;
    private readonly int _time, _event, _entry, _until, _group;
    private readonly int[] _covariates;
    private readonly EventWord _setEvent = EventWord.Unknown;
    private readonly Func<string> _place;

    public LifetimeRow(Table table, ReadOptions options, LifetimeColumns columns)
    {
        (_table, _source, _place) = (table, options.Source, Place);
        Words = new EventWords(options.Mapping.Actions);
        _time = Find(columns.Time, "Name the column of ages with --time.");
        _event =
            Find(columns.Event, "Name the column that tells failed from censored with --event, or pass --set event=failed if every life failed.");
        (_entry, _until, _group) =
            (Find(columns.Entry, "Correct --entry."), Find(columns.Until, "Correct --until."), Find(columns.Group, "Correct --group."));
        _covariates = [.. columns.Covariates.Select(name => Find(name, "Correct --covariates."))];
        if (columns.SetEvent is { } word && (_setEvent = Words.Read(word)) is not (EventWord.Failed or EventWord.Censored))
            throw new UsageException($"--set event must be failed or censored, not {Spelling.Quote(word)}.");
    }

    public EventWords Words { get; }

    public string Place() => $"{_source}, line {_table.Line}";

    /// <summary>Signs that the flags do not say what the table means.</summary>
    public IEnumerable<string> Doubts()
    {
        int[] used = [_time, _event, _entry, _until, _group, .. _covariates];
        foreach (var (name, column) in new[] { ("entry", _entry), ("until", _until) })
        {
            if (column == Absent && _table.Find(name) is >= 0 and var unused && !used.Contains(unused))
                yield return $"The column '{_table.Columns[unused]}' was not used. Pass --{name} {_table.Columns[unused]} if it should count.";
        }

        if (_event != Absent && !Words.HasOwnWords && Spelling.Key(_table.Columns[_event]) is ['c', 'e', 'n', 's', ..] or ['s', 'u', 's', 'p', ..])
        {
            yield return $"In the column '{_table.Columns[_event]}', 1, yes and true are read as failed. If they mean censored, "
                + "say so with --actions 1=planned,0=failure.";
        }
    }

    /// <summary>Null where a needed cell is empty. The letter F counts as failed until the whole column is known.</summary>
    public (Lifetime Life, EventWord Word)? Life()
    {
        if (_table.Fault is { } fault)
            throw Wrong($"{fault.TrimEnd('.')}. Correct or remove the row");

        var until = _until == Absent || (_table.Number(_until, out var end) == Cell.Value && double.IsPositiveInfinity(end)) ? null : Age(_until);
        var word = _event != Absent ? Event() : _setEvent != EventWord.Unknown ? _setEvent : until is null ? EventWord.Censored : EventWord.Failed;

        // As in R, an interval without a start is left censoring.
        if ((Age(_time) ?? (until is null ? null : 0)) is not { } time || word is null || (_entry == Absent ? 0 : Age(_entry)) is not { } entry)
            return null;
        if (until < time)
            throw Wrong($"{Quoted(_until)} is before {Quoted(_time)}. A failure lies in (time, until], so correct or swap them");

        var isInterval = until is not null && word != EventWord.Censored;
        if (entry > (isInterval ? until : time))
            throw Wrong($"{Quoted(_entry)} is after {Quoted(isInterval ? _until : _time)}. Both are ages since installation, so correct one of them");
        return (isInterval ? Lifetime.FailedBetween(time, until!.Value, entry) : Lifetime.Of(time, word != EventWord.Censored, entry), word.Value);
    }

    public string? Group() => _group == Absent ? null : _table.Text(_group);

    public void AddCovariates(IReadOnlyList<CovariateColumn> columns)
    {
        for (var i = 0; i < _covariates.Length; i++)
        {
            var (cell, column) = (_table.Number(_covariates[i], out var number), columns[i]);
            if (cell == Cell.Value && double.IsFinite(number))
                column.AddNumber(number, column.NeedsText ? _table.Text(_covariates[i]) : null);
            else if (_table.Text(_covariates[i]) is var text && CovariateColumn.IsMissing(text))
                column.AddMissing();
            else
                column.AddText(text, _place);
        }
    }

    private int Find(string? name, string remedy) =>
        name is null ? Absent
        : _table.Find(name) is >= 0 and var column ? column
        : throw new InputException($"{_source} has no column {Spelling.Quote(name)}. Its columns are: {Spelling.List(_table.Columns, 30)}. {remedy}");

    private double? Age(int column) => _table.Number(column, out var age) switch
    {
        Cell.Value when age < 0 => throw Wrong($"{Quoted(column)} is negative. An age is 0 or more, so correct or remove the row"),
        Cell.Value when double.IsFinite(age) => age,
        Cell.Empty => null,
        _ when CovariateColumn.IsMissing(_table.Text(column)) => null,
        _ => throw Wrong($"{Quoted(column)} is not a finite number. Give the age in hours, days, cycles or the like, without a unit"),
    };

    private EventWord? Event()
    {
        const string Remedy =
            "Write 1 or failed for a failure and 0 or censored otherwise, or say what the values mean, as in --actions 2=failure,1=planned";
        if (!Words.HasOwnWords && _table.Number(_event, out var code) == Cell.Value && double.IsFinite(code))
        {
            return code switch
            {
                0 => EventWord.Censored,
                1 => EventWord.Failed,
                2 => throw Wrong($"{Quoted(_event)} is ambiguous: in a column of 1 and 2, either may mean failed. {Remedy}"),
                _ => throw Wrong($"{Quoted(_event)} is neither 0 nor 1. {Remedy}"),
            };
        }

        var text = _table.Text(_event);
        return (CovariateColumn.IsMissing(text) ? EventWord.Ignored : Words.Read(text)) switch
        {
            EventWord.Ignored => null,
            EventWord.Unknown => throw Wrong($"{Quoted(_event)} does not say whether the life failed. {Remedy}"),
            var word => word,
        };
    }

    private string Quoted(int column) => $"{_table.Columns[column]} {Spelling.Quote(_table.Text(column))}";

    private InputException Wrong(string what) => new($"{Place()}: {what}.");
}
