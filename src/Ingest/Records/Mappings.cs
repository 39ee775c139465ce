using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Records;

/// <summary>Lays the mapping of one command over the one that the fleet file keeps.</summary>
internal static class Mappings
{
    public static FileMapping For(RecordKind kind, FleetSettings? fleet, FileMapping given)
    {
        var kept = fleet?.Mappings.GetValueOrDefault(Words.Of(kind)) ?? new FileMapping();
        var (map, set) = (ByField(given.Map), ByField(given.Set));

        // A column named now replaces a constant that was kept, and the reverse.
        return new FileMapping
        {
            Map = Over(map, ByField(kept.Map).Where(pair => !set.ContainsKey(pair.Key))),
            Set = Over(set, ByField(kept.Set).Where(pair => !map.ContainsKey(pair.Key))),
            Actions = Over(given.Actions, kept.Actions),
            DateOrder = given.DateOrder ?? kept.DateOrder,
            DecimalMark = given.DecimalMark ?? kept.DecimalMark,
            Encoding = given.Encoding ?? kept.Encoding,
            Sheet = given.Sheet ?? kept.Sheet,
        };
    }

    /// <summary>The part of a command's flags that bears on one kind of file, which has these columns; null if none does.</summary>
    public static FileMapping? Concerning(RecordKind kind, FileMapping flags, IReadOnlyCollection<string> columns)
    {
        bool IsField(string key) => Vocabulary.Fields(kind).Contains(key);
        bool Has(string column) =>
            Spelling.Match(column, columns) is not null || Spelling.Match(column, [.. columns.Select(Spelling.WithoutBrackets)]) is not null;
        var kept = flags with
        {
            Map = ByField(flags.Map)
                .Where(pair => Has(pair.Value) && (IsField(pair.Key) || (kind != RecordKind.Maintenance && Vocabulary.Field(pair.Key) is null)))
                .ToDictionary(),
            Set = ByField(flags.Set).Where(pair => IsField(pair.Key) || (kind == RecordKind.Assets && Vocabulary.Field(pair.Key) is null))
                .ToDictionary(),
            Actions = flags.Actions.Where(_ => kind == RecordKind.Maintenance).ToDictionary(),
        };
        return kept is { Map.Count: 0, Set.Count: 0, Actions.Count: 0, DateOrder: null, DecimalMark: null, Encoding: null, Sheet: null }
            ? null
            : kept;
    }

    private static Dictionary<string, string> ByField(IReadOnlyDictionary<string, string> pairs) =>
        Over(pairs.Select(pair => KeyValuePair.Create(Vocabulary.Field(pair.Key) ?? pair.Key, pair.Value)), []);

    private static Dictionary<string,
        string> Over(IEnumerable<KeyValuePair<string, string>> upper, IEnumerable<KeyValuePair<string, string>> lower) =>
        upper.Concat(lower).DistinctBy(pair => pair.Key).ToDictionary();
}
