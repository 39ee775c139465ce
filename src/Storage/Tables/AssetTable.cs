using Survival.Contracts;
using Survival.Core;

namespace Survival.Storage.Tables;

internal static class AssetTable
{
    public static void NoteAsset(this Session session, string asset) =>
        session.Execute("INSERT INTO assets (asset) VALUES (@p1) ON CONFLICT DO NOTHING", asset);

    public static bool HasAsset(this Session session, string asset) => session.Number("SELECT 1 FROM assets WHERE asset = @p1", asset) is not null;

    /// <summary>In ordinal order.</summary>
    public static List<string> AssetNames(this Session session) =>
        [.. session.Query("SELECT asset FROM assets", row => row.GetString(0)).Order(StringComparer.Ordinal)];

    public static AssetRecord? AssetRecord(this Session session, string asset) =>
        session.First("SELECT record FROM assets WHERE asset = @p1 AND record IS NOT NULL", row => Json.Read<AssetRecord>(row.GetString(0)), asset);

    public static void PutAssetRecord(this Session session, AssetRecord record) =>
        session.Execute(
            "INSERT INTO assets VALUES (@p1, @p2) ON CONFLICT (asset) DO UPDATE SET record = excluded.record", record.Asset, Json.Write(record));

    public static AssetHistory History(this Session session, string asset) =>
        new(session.AssetRecord(asset) ?? new AssetRecord(asset), session.WorkOrders(asset), session.Snapshots(asset));
}
