namespace Survival.TestSupport;

/// <summary>The smallest documents that vendors could send.</summary>
public static class VendorPages
{
    /// <summary>An ISO 15143-3 page on which each machine has 100 hours. Without <paramref name="next"/> it is the last.</summary>
    public static string Iso(string? next, params string[] machines)
    {
        var equipment = machines.Select(id => $$$"""
            {"EquipmentHeader":{"EquipmentID":"{{{id}}}","PIN":"pin {{{id}}}"},
             "CumulativeOperatingHours":{"datetime":"2026-03-01T08:00:00Z","Hour":100}}
            """);
        var relation = next is null ? "self" : "next";
        return $$"""{"Equipment":[{{string.Join(',', equipment)}}],"Links":[{"rel":"{{relation}}","href":"{{next ?? "."}}"}]}""";
    }

    /// <summary>An rFMS page of 1 March 2026.</summary>
    /// <param name="serverTime">A time of day.</param>
    /// <param name="more">Null on the last page; otherwise the link to the next, which may be empty.</param>
    /// <param name="statuses">Each is a VIN and the time of day at which it was received, such as V1@08:00:00.</param>
    public static string Rfms(string serverTime, string? more, params string[] statuses)
    {
        var items = statuses.Select(status => status.Split('@')).Select(status => $$"""
            {"vin":"{{status[0]}}","createdDateTime":"2026-03-01T07:00:00Z","receivedDateTime":"2026-03-01T{{status[1]}}Z","totalEngineHours":100}
            """);
        return $$"""
            {"vehicleStatusResponse":{"vehicleStatuses":[{{string.Join(',', items)}}]},"moreDataAvailable":{{(more is null ? "false" : "true")}},
             "moreDataAvailableLink":"{{more}}","requestServerDateTime":"2026-03-01T{{serverTime}}Z"}
            """;
    }

    /// <summary>A forwarded Traccar position with 100 engine hours.</summary>
    public static string Traccar(string device) =>
        $$$"""{"position":{"deviceTime":"2026-03-01T08:00:00.000+0000","attributes":{"hours":360000000}},"device":{"uniqueId":"{{{device}}}"}}""";
}
