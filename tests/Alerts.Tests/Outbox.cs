using Survival.Contracts;
using Survival.Core;
using Survival.Core.Scoring;
using Survival.Storage;
using Survival.Storage.Tables;

namespace Survival.Alerts.Tests;

/// <summary>Writes to the outbox as the scorer does.</summary>
internal sealed class Outbox(Database database, TimeProvider time)
{
    public Alert Raise(string asset, AlertKind kind = AlertKind.ReplacementDue)
    {
        var alert = new Alert
        {
            Id = StableId.Of(asset, Words.Of(kind)),
            Asset = asset,
            Component = "engine",
            Kind = kind,
            Trigger = Trigger.Wear,
            Time = time.GetUtcNow(),
            Age = 8123.5,
            Clock = "engine_hours",
            HazardRate = 1.2e-4,
            CumulativeHazard = 0.21,
            VitalSign = 0.19,
            State = kind == AlertKind.ReplacementDue ? LifeState.Due : LifeState.Upcoming,
            RemainingLife = new RemainingLife(310, 1240, null),
            Reasons = [new Reason("coolant", "coolant is 12 °C above normal", 1.9)],
            Model = "cox",
            ModelVersion = 3,
        };
        database.Write(session => session.Apply(new AlertChange.Raise(alert, "life"), time.GetUtcNow()));
        return alert;
    }

    public void Clear(Alert alert) => database.Write(session => session.Apply(new AlertChange.Clear(alert.Id), time.GetUtcNow()));

    public List<DeliveryStatus> DeliveriesOf(Alert alert) => database.Read(session => session.Deliveries(alert.Id));

    public Task DeliveredAsync(Alert alert, string sink) => Eventually.True(
        () => DeliveriesOf(alert).FindAll(status => status.Sink == sink) is [_, ..] all
            && all.TrueForAll(status => status.State == DeliveryState.Delivered),
        $"{alert.Asset}'s alert to reach {sink}");

    public Task FailedAsync(Alert alert, string sink) =>
        Eventually.True(
            () => DeliveriesOf(alert).Exists(status => status.Sink == sink && status.LastError is not null), $"an attempt at {sink} to fail");
}
