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

    public AssetListRecords(Table table, ReadOptions options)
        : base(table, RecordKind.Assets, options)
    {
        var inService = Layout.Take(Vocabulary.InService, Layout.Find(Vocabulary.InService, column => table.Profile(column).Switches == 0));
        _inService = inService < 0 ? null : new TimeColumn(table, options, inService) { AcceptsYears = true };
        List<string> known = [.. options.Fleet?.Components.Values.SelectMany(component => component.AppliesTo.Keys) ?? []];
        _attributes = [.. Layout.Rest.Select(column => (Column: column, Name: Layout.NameOf(column, known))).Where(attribute => attribute.Name.Length > 0)];
        if (_attributes.GroupBy(attribute => attribute.Name).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw new InputException($"{options.Source} has {twice.Count()} columns named {Spelling.Quote(twice.Key)}. Rename or remove all but one.");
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

    /// <summary>A number is spelt one way whatever the file's conventions, but a code keeps its leading zeros, and a region may be "NA".</summary>
    private string? Value(int column)
    {
        var cell = Table.Row[column];
        if (!Table.Profile(column).IsNumeric)
            return NumberText.IsMissing(cell) && !cell.SequenceEqual("NA"u8) && !cell.SequenceEqual("None"u8) ? null : Table.Text(column);
        if (!cell.ContainsAnyExceptInRange((byte)'0', (byte)'9') || (Table.Profile(column).Unit.Length > 0 && !NumberText.IsMissing(cell)))
            return Table.Text(column);
        return Table.Number(column, out var number) switch
        {
            Cell.Value => double.IsFinite(number) ? number.ToString("R", CultureInfo.InvariantCulture) : null,
            Cell.Empty => null,
            _ => Table.Text(column),
        };
    }
}
