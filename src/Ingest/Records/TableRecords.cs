using Survival.Core.Records;
using Survival.Ingest.Tables;

namespace Survival.Ingest.Records;

/// <summary>Turns one source's records into checked ones, a record at a time.</summary>
internal interface IRecords : IDisposable
{
    /// <summary>Adds the next record or its rejection. False at the end.</summary>
    bool ReadInto(RecordBatch batch);
}

/// <summary>What the three kinds of table share: each row has an asset, and one that fails is kept with its reason.</summary>
internal abstract class TableRecords : IRecords
{
    private const int MostAssetsCompared = 1 << 17;
    private readonly RecordKind _kind;
    private readonly HashSet<string> _assetsInAnyCase = new(StringComparer.OrdinalIgnoreCase);

    protected TableRecords(Table table, RecordKind kind, ReadOptions options)
    {
        (_kind, Table, Options, Layout) = (kind, table, options, new Layout(table, kind, options));
        var column = Layout.Find(Vocabulary.Asset, candidate => table.Profile(candidate).Filled > 0 || table.Sample.Count == 0);
        if (column < 0 && kind != RecordKind.Maintenance && Layout.Constant(Vocabulary.Asset) is null)
            column = Layout.Named(["id"]).DefaultIfEmpty(-1).First();
        Assets = Layout.Names(Vocabulary.Asset, Layout.Require(Vocabulary.Asset, column), NoteCase);
    }

    public Layout Layout { get; }

    protected Table Table { get; }

    protected ReadOptions Options { get; }

    protected NameColumn Assets { get; }

    public bool ReadInto(RecordBatch batch)
    {
        if (!Table.Read())
        {
            End();
            return false;
        }

        if ((Table.Fault ?? Add(batch)) is { } reason)
            Reject(batch, reason, RejectionScope.Record);
        return true;
    }

    public void Dispose() => Table.Dispose();

    /// <summary>Adds the table's current row, or gives the reason to reject it.</summary>
    protected abstract string? Add(RecordBatch batch);

    protected virtual void End()
    {
    }

    protected void Reject(RecordBatch batch, string reason, RejectionScope scope) =>
        batch.Rejections.Add(new Rejection(_kind, Options.Source, Table.Line, reason)
        {
            Scope = scope,
            Asset = Table.Fault is null && Assets.TryRead(out var asset, out _) ? asset : null,
            Record = Table.Row.ToString(),
        });

    /// <summary>Identifiers may differ by case alone, so they are not merged; but it is more often a slip.</summary>
    private string NoteCase(string asset)
    {
        if (_assetsInAnyCase.TryGetValue(asset, out var other) && other != asset)
            Table.TellOnce($"{Spelling.Quote(other)} and {Spelling.Quote(asset)} (line {Table.Line}) differ only in letter case, and count as two " +
                $"assets.", "case");
        else if (_assetsInAnyCase.Count < MostAssetsCompared)
            _assetsInAnyCase.Add(asset);
        return asset;
    }
}
