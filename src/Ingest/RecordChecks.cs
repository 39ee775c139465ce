using Survival.Contracts;
using Survival.Core;

namespace Survival.Ingest;

/// <summary>What every record must satisfy, whatever format it came in. Each check gives the reason for a rejection, or null.</summary>
internal static class RecordChecks
{
    private static readonly long FirstSetClock = new DateTime(1971, 1, 1).Ticks;

    // Databases and spreadsheets write "no date" as year 1, 1753, 1899 or the first of January 1900.
    private static readonly long FirstRealDate = new DateTime(1900, 1, 3).Ticks;

    public static string? Name(string? name, string what) => name switch
    {
        null or "" => $"The {what} is missing.",
        { Length: > Limits.NameLength } => $"The {what} {Spelling.Quote(name)} is longer than the limit of {Limits.NameLength} characters a name.",
        _ when name.Contains('\0', StringComparison.Ordinal) => $"The {what} {Spelling.Quote(name)} contains a NUL character.",
        _ => null,
    };

    public static string? ReadingTime(long utcTicks, long nowTicks) => utcTicks < FirstSetClock
        ? $"The time {Words.Time(Ticks.ToTime(utcTicks))} is before 1971, which means that the device's clock was not set."
        : Ahead(utcTicks, nowTicks);

    public static string? MeasurementCount(int count) => count switch
    {
        0 => "The reading has no signal value and no event.",
        > Limits.SignalsPerAsset => $"The reading has more than the limit of {Limits.SignalsPerAsset:N0} signals and event codes an asset.",
        _ => null,
    };

    public static string? Of(WorkOrder order, long nowTicks)
    {
        if (order.Action == MaintenanceAction.Void)
            return order.Id is null ? "A void needs the id of the work order that it withdraws." : Name(order.Id, "id");
        return Name(order.Asset, "asset")
            ?? Name(order.Component, "component")
            ?? (order.Id is null ? null : Name(order.Id, "id"))
            ?? (order.Position is null ? null : Name(order.Position, "position"))
            ?? Placeholder(order.Time)
            ?? Ahead(order.Time.UtcTicks, nowTicks)
            ?? (order.Meter is null or (>= 0 and <= Limits.Magnitude)
                ? null
                : $"The meter is {order.Meter}. It must be a number from 0 up, or empty.");
    }

    /// <summary>An asset may be announced before it enters service, so its date may lie ahead.</summary>
    public static string? Of(AssetRecord asset) => Name(asset.Asset, "asset")
        ?? (asset.InService is { } inService ? Placeholder(inService) : null)
        ?? (asset.Attributes.Count > Limits.SignalsPerAsset ? $"The asset has more than the limit of {Limits.SignalsPerAsset:N0} attributes." : null)
        ?? asset.Attributes.Select(Attribute).FirstOrDefault(fault => fault is not null);

    private static string? Attribute(KeyValuePair<string, string> attribute) => Name(attribute.Key, "attribute's name")
        ?? (attribute.Value.Contains('\0', StringComparison.Ordinal) ? $"The attribute {attribute.Key} contains a NUL character." : null);

    private static string? Placeholder(DateTimeOffset time) =>
        time.UtcTicks < FirstRealDate ? $"The date {Words.Time(time)} stands for no date. Give the real one." : null;

    private static string? Ahead(long utcTicks, long nowTicks) => utcTicks - nowTicks > Limits.ClockSkew.Ticks
        ? $"The time {Words.Time(Ticks.ToTime(utcTicks))} UTC is more than an hour in the future. Check the sender's clock and time zone."
        : null;
}
