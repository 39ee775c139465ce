namespace Survival.Ingest.Tests.Feeds;

/// <summary>Small documents in each vendor's format.</summary>
internal static class Samples
{
    public const string IsoXml = """
        <?xml version="1.0" encoding="utf-8"?>
        <iso:Fleet xmlns:iso="http://standards.iso.org/iso/15143/-3" snapshotTime="2026-03-02T12:00:00Z">
          <iso:Links><iso:rel>Next</iso:rel><iso:href>Fleet/2</iso:href></iso:Links>
          <iso:Equipment>
            <iso:EquipmentHeader>
              <iso:OEMName>Acme</iso:OEMName><iso:Model>D9</iso:Model><iso:EquipmentID>007</iso:EquipmentID><iso:PIN>P1</iso:PIN>
            </iso:EquipmentHeader>
            <iso:CumulativeOperatingHours datetime="2026-03-01T08:00:00Z"><iso:Hour><![CDATA[1200.5]]></iso:Hour></iso:CumulativeOperatingHours>
            <iso:FuelUsed dateTime="2026-03-01T09:00:00+01:00">
              <iso:FuelUnits>gallons</iso:FuelUnits><iso:FuelConsumed>100</iso:FuelConsumed>
            </iso:FuelUsed>
            <iso:EngineStatus datetime="2026-03-02T11:00:00Z"><iso:Running>false</iso:Running></iso:EngineStatus>
            <iso:Distance/>
          </iso:Equipment>
        </iso:Fleet>
        """;

    public const string IsoJson = """
        {"links":[{"rel":"next","href":"Fleet/2"}],"equipment":[{
          "cumulativeOperatingHours":{"hour":"1200.5","dateTime":"2026-03-01T08:00:00Z"},
          "fuelUsed":{"fuelUnits":"US gallon","fuelConsumed":100,"@datetime":"2026-03-01T08:00:00.000Z"},
          "engineStatus":[{"engineNumber":"1","running":false,"datetime":"2026-03-02T11:00:00"}],"distance":null,
          "equipmentHeader":{"oemName":"Acme","model":"D9","equipmentId":"007","pin":"P1"}}],"snapshotTime":"2026-03-02T12:00:00Z"}
        """;

    public const string Status = """
        {"vin":"V1","triggerType":{"triggerType":"TELL_TALE","tellTaleInfo":{"tellTale":"ENGINE_OIL","state":"RED"}},
         "createdDateTime":"2026-03-01T08:00:00.123456789Z","receivedDateTime":"2026-03-01T09:00:00Z","hrTotalVehicleDistance":1500250,
         "engineTotalFuelUsed":2500,"driver1Id":{"oemDriverIdentification":{"oemDriverIdentification":123}},
         "accumulatedData":{"engineSpeedClass":[{"from":0,"to":400.0,"seconds":7200,"meters":9},{"from":400,"meters":1500}]},
         "snapshotData":{"tachographSpeed":81,"gnssPosition":{"speed":79}},
         "uptimeData":{"tellTaleInfo":[{"tellTale":"ENGINE_OIL","state":"RED"},{"tellTale":"HIGH_BEAM","state":"INFO"},
           {"tellTale":"OEM_SPECIFIC_TELL_TALE","oemTellTale":"TURBO","state":"YELLOW"}]}}
        """;

    public const string Rfms = """{"vehicleStatusResponse":{"vehicleStatuses":[""" + Status + """]},"moreDataAvailable":false}""";

    public const string Traccar = """{"position":{"id":0,"deviceId":4,"deviceTime":"2026-03-01T08:00:00.000+00:00","""
        + """ "fixTime":"2026-03-01T07:59:00Z","valid":true,"""
        + """ "outdated":false,"latitude":1.5,"longitude":2.5,"altitude":30,"speed":10,"attributes":{"hours":5400000,"odometer":2500,"sat":9,"""
        + """ "totalDistance":2600,"deviceTemp":31,"iccid":"8931","alarm":"hardBraking,lowPower","dtcs":"P0100 P0217"}},"""
        + """ "device":{"id":4,"name":"Van 3","uniqueId":"0356"}}""";

    /// <summary>A page with one machine, M1, that has these sections.</summary>
    public static string Machine(string sections) => """{"Equipment":[{"EquipmentHeader":{"EquipmentID":"M1"},""" + sections + "}]}";

    public static string Section(string name, string fields, string time = "2026-03-01T08:00:00Z") => $$"""
        "{{name}}":{"datetime":"{{time}}",{{fields}}}
        """;
}
