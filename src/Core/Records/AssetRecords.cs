using Survival.Contracts;

namespace Survival.Core.Records;

internal static class AssetRecords
{
    /// <summary>What is known of an asset after a further record, or null if that says nothing new.</summary>
    public static AssetRecord? Merge(AssetRecord? known, AssetRecord record)
    {
        var isRepeat = known is not null && (record.InService ?? known.InService) == known.InService
            && record.Attributes.All(attribute => known.Attributes.GetValueOrDefault(attribute.Key) == attribute.Value);
        if (isRepeat)
            return null;

        var attributes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        foreach (var (name, value) in (known?.Attributes.AsEnumerable() ?? []).Concat(record.Attributes))
            attributes[name] = value;
        return new AssetRecord(record.Asset) { InService = record.InService ?? known?.InService, Attributes = attributes };
    }
}
