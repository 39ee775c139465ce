using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest.Cells;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Assets from a table, whose every further column is an attribute.</summary>
internal sealed class AssetListRecords : TableRecords
{
    private readonly TimeColumn? _inService;
    private readonly List<(int Column, string Name)> _attributes;
    private readonly Dictionary<int, CommonSpellings> _spellings;

    public AssetListRecords(Table table, ReadOptions options)
        : base(table, RecordKind.Assets, options)
    {
        var inService = Layout.Take(Vocabulary.InService, Layout.Find(Vocabulary.InService, column => table.Profile(column).Switches == 0));
        _inService = inService < 0 ? null : new TimeColumn(table, options, inService) { AcceptsYears = true };
        List<string> known = [.. options.Fleet?.Components.Values.SelectMany(component => component.AppliesTo.Keys) ?? []];
        _attributes =
            [.. Layout.Rest.Select(column => (Column: column, Name: Layout.NameOf(column, known))).Where(attribute => attribute.Name.Length > 0)];
        if (_attributes.GroupBy(attribute => attribute.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException(
                $"{options.Source} has {twice.Count()} columns named {Spelling.Quote(twice.Key)}. Rename or remove all but one.");
        _spellings = _attributes.ToDictionary(attribute => attribute.Column, attribute => new CommonSpellings(table, attribute.Column));
        Layout.Tell();
    }

    protected override string? Add(RecordBatch batch)
    {
        if (!Assets.TryRead(out var name, out var fault))
            return fault;
        (long Earlier, long Later) time = default;
        var dated = _inService?.Read(Table.Row, out time) ?? Cell.Empty;
        if (dated == Cell.Invalid)
            return _inService!.Explain(Table.Row, "date in service");

        var attributes = Options.Mapping.Set.Where(constant => Vocabulary.Field(constant.Key) is null).ToDictionary();
        foreach (var (column, attribute) in _attributes)
        {
            if (Value(column) is { Length: > 0 } value)
                attributes[attribute] = value;
        }

        var asset = new AssetRecord(name) { InService = dated == Cell.Value ? Ticks.ToTime(time.Earlier) : null, Attributes = attributes };
        if (RecordChecks.Of(asset) is { } reason)
            return reason;
        batch.Assets.Add(new Located<AssetRecord>(asset, Table.Line));
        return null;
    }

    /// <summary>
    /// A number is spelt with a point whatever the file's conventions. But codes such as 007 and 1.10 stay as they are, and a region may be NA.
    /// </summary>
    private string? Value(int column)
    {
        var cell = Table.Row[column];
        var cells = Table.Profile(column);
        if (NumberText.IsMissing(cell))
            return cells.Filled > 0 && !cells.IsNumeric && (cell.SequenceEqual("NA"u8) || cell.SequenceEqual("None"u8)) ? Table.Text(column) : null;
        var text = Table.Text(column);
        if (!cells.IsNumeric || cells.Unit.Length > 0 || Table.Number(column, out var number) != Cell.Value)
            return _spellings[column].Of(text);
        var isPlain = NumberText.TryPlain(cell, NumberText.Point, out var plain) && plain == number && !cell[1..].ContainsAny((byte)'+', (byte)'-');
        return isPlain ? text : double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : null;
    }
}
