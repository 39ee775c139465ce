using System.Globalization;
using Survival.Contracts;
using Survival.Storage.Tables;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

internal sealed record AlertList(IReadOnlyList<Alert> Alerts, string? Next);

internal static class AlertRoutes
{
    public static IReadOnlyList<Operation> Operations { get; } =
    [
        Operation.Get(
            "listAlerts", "/v1/alerts", "Alerts, newest first.", List,
            Parameter.Of<string>("asset", "Only this asset."), Parameter.Of<string>("component", "Only this component."),
            Parameter.Of<AlertKind>("kind", "Only this kind."), Parameter.Of<AlertStatus>("status", "Only alerts with this status."),
            Parameter.Limit(Call.LargestPage), Parameter.Cursor),
        Operation.Post(
            "acknowledgeAlert", "/v1/alerts/{id}/ack", "Marks an open alert as seen. It stands until its life ends.",
            call => Task.FromResult(Acknowledge(call, call.Segment("id")))),
        new Operation(
            "streamEvents", HttpMethods.Get, "/v1/events",
            "Server-sent events: `event` is the CloudEvents type and `data` is the alert. The header Last-Event-ID resumes a stream, on any replica.",
            Returns: null, StreamAsync)
        {
            ContentType = "text/event-stream",
            Parameters =
                [Parameter.Of<long>("after", "Begin after this event id; 0 for all. Without it or Last-Event-ID, only new events are sent.")],
        },
    ];

    public static Alert Acknowledge(Call call, string id) => call.Store.Database.Write(session => session.Acknowledge(id)) ?? throw Unknown(id);

    private static RefusedException Unknown(string id) => RefusedException.NotFound($"No alert has the id '{id}'.");

    private static AlertList List(Call call)
    {
        var query = new AlertQuery
        {
            Asset = call.Text("asset"),
            Component = call.Text("component"),
            Kind = call.Choice<AlertKind>("kind"),
            Status = call.Choice<AlertStatus>("status"),
            Limit = call.Limit(Call.LargestPage),
            Cursor = call.NumberCursor(),
        };
        var page = call.Read(session => session.Alerts(query));
        return new AlertList(page.Alerts, page.Next?.ToString(CultureInfo.InvariantCulture));
    }

    private static async Task<object?> StreamAsync(Call call)
    {
        await call.Service<EventStream>().SendAsync(call);
        return null;
    }
}
