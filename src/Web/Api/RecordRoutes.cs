using System.Collections.Concurrent;
using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;
using Survival.Ingest;
using Survival.Pipeline;
using Survival.Storage.Tables;
using Survival.Web.Access;

namespace Survival.Web.Api;

internal sealed record RejectedList(IReadOnlyList<RejectedRecord> Rejected, long Total, string? Next);

/// <summary>Records coming in, and those that were set aside.</summary>
internal static class RecordRoutes
{
    public static IReadOnlyList<Operation> Operations { get; } =
    [
        Taking<Reading>(RecordKind.Telemetry, "sendTelemetry", "readings"),
        Taking<WorkOrder>(RecordKind.Maintenance, "sendMaintenance", "work orders"),
        Taking<AssetRecord>(RecordKind.Assets, "sendAssets", "asset records"),
        Operation.Get(
            "listRejected", "/v1/rejected", "Rejected records and dropped values with their reasons, newest first.", Rejected,
            Parameter.Of<string>("asset", "Only this asset."), Parameter.Limit(), Parameter.Cursor),
    ];

    private static Operation Taking<TRecord>(RecordKind kind, string id, string what)
    {
        var summary = $"Takes {what}, and answers once they are durable. Sending them again is harmless.";
        var format = Parameter.Of<string>("format", "A vendor's format, in place of Survival's own.");
        return Operation.Post(id, $"/v1/{Words.Of(kind)}", summary, call => TakeAsync(call, kind), format) with
        {
            Needs = Scope.Ingest,
            Status = StatusCodes.Status202Accepted,
            Takes = typeof(TRecord),
        };
    }

    private static Task<Tally> TakeAsync(Call call, RecordKind kind) => call.Service<RequestBodies>().WithBodyAsync(call.Context, async body =>
    {
        var notices = new ConcurrentQueue<string>();
        var options = new ReadOptions($"/v1/{Words.Of(kind)}", call.Now)
        {
            Fleet = call.Store.Rules().Fleet,
            Format = call.Text("format"),
            IsRequest = true,
            Notice = notices.Enqueue,
        };

        // The whole request is read before any of it is stored, so that a refusal leaves nothing behind.
        var whole = new RecordBatch { Source = options.Source };
        foreach (var batch in RecordReader.Read(body, kind, options))
            Append(batch, whole);
        var tally = await call.Service<IPipeline>().SubmitAsync(whole, call.Aborted);
        foreach (var notice in notices)
            tally.Warn(notice);
        return tally;
    });

    private static void Append(RecordBatch part, RecordBatch whole)
    {
        for (var i = 0; i < part.Readings.Count; i++)
        {
            var reading = part.Readings[i];
            foreach (var (name, value, isEvent) in reading.Measurements)
            {
                if (isEvent)
                    whole.Readings.AddEvent(name, (int)value);
                else
                    whole.Readings.AddSignal(name, value);
            }

            whole.Readings.Commit(reading.Asset, reading.Time, reading.Line);
        }

        whole.WorkOrders.AddRange(part.WorkOrders);
        whole.Assets.AddRange(part.Assets);
        whole.Rejections.AddRange(part.Rejections);
    }

    private static RejectedList Rejected(Call call)
    {
        var (asset, limit, skipped) = (call.Text("asset"), call.Limit(), Math.Clamp(call.NumberCursor() ?? 0, 0, int.MaxValue));
        var (records, total) = call.Read(session => (session.Rejected(asset, limit, skipped), session.RejectedCount(asset)));
        return new RejectedList(records, total, skipped + limit < total ? (skipped + limit).ToString(CultureInfo.InvariantCulture) : null);
    }
}
