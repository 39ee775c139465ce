using System.Globalization;
using Survival.Contracts;
using Survival.Storage.Tables;
using Survival.Web.Fleet;

namespace Survival.Web.Api;

internal sealed record AssetDetails(
    string Asset, DateTimeOffset? InService, IReadOnlyDictionary<string, string> Attributes, DateTimeOffset? LastReading,
    IReadOnlyList<LifeStatus> Lives, IReadOnlyList<WorkOrder> Maintenance);

internal sealed record SnapshotList(string Asset, IReadOnlyList<SnapshotView> Snapshots, string? Next);

internal sealed record AssetPaths(string Asset, IReadOnlyList<ReplayedLife> Lives);

internal static class AssetRoutes
{
    public static IReadOnlyList<Operation> Operations { get; } =
    [
        Operation.Get(
            "listLives", "/v1/lives", "Running lives, most urgent first.", Lives,
            Parameter.Of<string>("component", "Only this component."), Parameter.Of<string>("asset", "Only this asset."),
            Parameter.Of<LifeState>("state", "Only lives in this state."), Parameter.Limit(), Parameter.Cursor),
        Operation.Get("getAsset", "/v1/assets/{asset}", "An asset, with its running lives and its work orders.", Details, Parameter.NameOverride),
        Operation.Get(
            "listSnapshots", "/v1/assets/{asset}/snapshots", "An asset's snapshots, oldest first.", Snapshots,
            Parameter.Limit(Call.LargestPage), Parameter.Cursor, Parameter.NameOverride),
        Operation.Get(
            "getHistory", "/v1/assets/{asset}/history",
                "Each of an asset's lives, ended or running, with its vital sign's path under the serving model.",
            History, Parameter.NameOverride),
    ];

    private static LifePage Lives(Call call)
    {
        var query = new LifeQuery(call.Now)
        {
            Asset = call.Text("asset"),
            Component = call.Text("component"),
            State = call.Choice<LifeState>("state"),
            Limit = call.Limit(),
            Cursor = call.Text("cursor"),
        };
        return call.Read(session => session.Lives(query));
    }

    private static AssetDetails Details(Call call)
    {
        var asset = call.Asset();
        return call.Read(session =>
        {
            var record = session.AssetRecord(asset) ?? new AssetRecord(asset);
            var lives = session.Lives(new LifeQuery(call.Now) { Asset = asset }).Lives;
            return new AssetDetails(asset, record.InService, record.Attributes, session.LastReadingOf(asset), lives, session.WorkOrders(asset));
        });
    }

    private static SnapshotList Snapshots(Call call)
    {
        var (asset, limit, from, period) =
            (call.Asset(), call.Limit(Call.LargestPage), call.NumberCursor() ?? long.MinValue, call.Store.Rules().Fleet.Period);
        var snapshots = call.Read(session => session.Snapshots(asset, from, limit + 1));
        var next = snapshots.Count > limit ? snapshots[^1].Period.ToString(CultureInfo.InvariantCulture) : null;
        return new SnapshotList(asset, [.. snapshots.Take(limit).Select(snapshot => SnapshotView.Of(snapshot, period))], next);
    }

    private static AssetPaths History(Call call)
    {
        var asset = call.Asset();
        var history = call.Read(session => session.History(asset));
        return new AssetPaths(asset, ReplayedLife.Of(history, call.Store.Rules(), call.Now));
    }
}
