using System.Text.Json;
using MassTransit;
using Survival.Contracts;

namespace Survival.WorkOrders;

/// <summary>
/// Opens a work order when a part is due, and closes it when the part has gone. A folder stands in for the maintenance system.
/// A message may come twice, so the order is filed under the alert's id, and handling it again changes nothing.
/// </summary>
internal sealed class WorkOrderConsumer(DirectoryInfo folder) : IConsumer<ReplacementDue>, IConsumer<ReplacementCleared>
{
    public Task Consume(ConsumeContext<ReplacementDue> context) => FileAsync(context.Message.Alert, "open");

    public Task Consume(ConsumeContext<ReplacementCleared> context) =>
        context.Message.Alert.Kind == AlertKind.ReplacementDue ? FileAsync(context.Message.Alert, "closed") : Task.CompletedTask;

    private async Task FileAsync(Alert alert, string status)
    {
        var task = $"Replace {alert.Component}{(alert.Position is null ? "" : $" ({alert.Position})")} on {alert.Asset}";
        var order = new { alert = alert.Id, task, status, why = alert.Reasons.Select(reason => reason.Text) };
        var path = Path.Combine(folder.FullName, Uri.EscapeDataString(alert.Id) + ".json");
        await File.WriteAllTextAsync(path + ".new", JsonSerializer.Serialize(order));
        File.Move(path + ".new", path, overwrite: true);
        Console.WriteLine($"{status}: {task}");
    }
}
