using Survival.Core;
using Survival.Ingest.Cells;

namespace Survival.Ingest.Tables;

/// <summary>Reads the times of one column, with the time of day and the zone from their own columns where the table has those.</summary>
internal sealed class TimeColumn(Table table, ReadOptions options, int column, int timeOfDayColumn = -1, int zoneColumn = -1)
{
    private readonly Dictionary<string, LocalTimes?> _zones = [];
    private readonly LocalTimes _local = LocalTimes.In(NamesUtc(table, column) || NamesUtc(table, timeOfDayColumn) ? null : options.Fleet?.TimeZone);
    private DateOrder? _order = DateOrders.Named(options.Mapping.DateOrder);
    private bool? _hasSerials;

    /// <summary>Whether a time can fall in an hour that repeats.</summary>
    public bool HasLocalTimes => !_local.IsUtc || zoneColumn >= 0;

    /// <summary>Whether a bare year is a date, as it is for entry into service.</summary>
    public bool AcceptsYears { get; init; }

    public Cell Read(Row row, out (long Earlier, long Later) utc)
    {
        utc = default;
        var cell = row[column];
        if (!IsoTime.TryRead(cell, out var stamp))
        {
            if (NumberText.IsMissing(cell))
                return Cell.Empty;
            if (ReadSpelt(row, cell) is not { } spelt)
                return Cell.Invalid;
            stamp = spelt;
        }

        if (timeOfDayColumn >= 0 && !NumberText.IsMissing(row[timeOfDayColumn]))
        {
            if (TimeOfDay(row[timeOfDayColumn]) is not { } clock)
                return Cell.Invalid;
            stamp = new Stamp(stamp.Ticks - (stamp.Ticks % TimeSpan.TicksPerDay) + clock.Ticks, clock.OffsetMinutes ?? stamp.OffsetMinutes);
        }

        if ((zoneColumn < 0 || stamp.OffsetMinutes is not null || row[zoneColumn].IsEmpty ? _local : Zone(row)) is not { } local)
            return Cell.Invalid;
        utc = local.ToUtc(stamp);
        return Cell.Value;
    }

    /// <summary>Why <see cref="Read"/> gave no value.</summary>
    public string Explain(Row row, string what)
    {
        if (NumberText.IsMissing(row[column]))
            return $"The {what} is missing.";
        if (zoneColumn >= 0 && !row[zoneColumn].IsEmpty && Zone(row) is null)
            return LocalTimes.Unknown(row.Text(zoneColumn));
        var order = _order is { } known && DateText.Date(row[column]) is { Order: null } ? $" in this file's order ({Words.Of(known)})" : "";
        return $"The {what} {Spelling.Quote($"{row.Text(column)} {row.Text(timeOfDayColumn)}".Trim())} is not a date{order}. " +
            $"Write it like 2026-03-01T08:15:00Z.";
    }

    private static bool NamesUtc(Table table, int column) => column >= 0 && Spelling.Key(table.Columns[column]) is var key
        && (key.StartsWith("utc", StringComparison.Ordinal) || key.EndsWith("utc", StringComparison.Ordinal)
            || key.EndsWith("gmt", StringComparison.Ordinal));

    private static Stamp? TimeOfDay(ReadOnlySpan<byte> cell) =>
        DateText.TimeOfDay(cell)
        ?? (NumericTime.Number(cell) is >= 0 and < 1 and var share ? new Stamp(NumericTime.FromDays(share), null) : (Stamp?)null)
        ?? (DateText.Date(cell) is { TimeOfDay: { } ticks } dated ? new Stamp(ticks, dated.OffsetMinutes) : null);

    private Stamp? ReadSpelt(Row row, ReadOnlySpan<byte> cell)
    {
        if (NumericTime.Number(cell) is { } number)
        {
            if (AcceptsYears && number is >= 1900 and < 2100 && decimal.IsInteger(number))
                return Stamp.Of((int)number, 1, 1, 0, null);
            return !NumericTime.IsSerial(number) ? NumericTime.Read(number) : (_hasSerials ??= HasSerials()) ? NumericTime.FromSerial(number) : null;
        }

        if (DateText.Date(cell) is not { } date)
            return null;

        // 03/03/2026 needs no order, and text that no order explains should raise no question about one.
        if (_order is null && date.First == date.Second && date.Third >= 100)
            return date.Under(DateOrder.Dmy);
        if (date.Order is null && _order is null && (date.Under(DateOrder.Dmy) ?? date.Under(DateOrder.Mdy) ?? date.Under(DateOrder.Ymd)) is null)
            return null;
        return date.Under(date.Order ?? (_order ??= DateOrders.Settle(table, column, row, options)));
    }

    /// <summary>A column of hours or cycles passes through the same numbers, but has small ones too.</summary>
    private bool HasSerials()
    {
        var numbers = table.Sample.Select(row => NumericTime.Number(row[column])).OfType<decimal>().Where(number => number is > 0 and < 1e7m)
            .ToList();
        var serials = numbers.Count(NumericTime.IsSerial) >= 0.75 * numbers.Count;
        if (serials)
            table.TellOnce($"Numbers in {table.Columns[column]} are read as a spreadsheet's serial dates.");
        return serials;
    }

    private LocalTimes? Zone(Row row)
    {
        const int MostZones = 1000;
        var name = row.Text(zoneColumn);
        if (!_zones.TryGetValue(name, out var local) && _zones.Count < MostZones)
        {
            var zone = DateText.OffsetMinutes(name) is { } minutes and >= -840 and <= 840
                ? TimeZoneInfo.CreateCustomTimeZone(name, TimeSpan.FromMinutes(minutes), name, name)
                : LocalTimes.Find(name);
            _zones[name] = local = zone is null ? null : new LocalTimes(zone);
        }

        return local;
    }
}
