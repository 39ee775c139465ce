using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.Ingest.Records;

/// <summary>The fields of each kind of record, and the names that exports usually give them, likeliest first.</summary>
internal static class Vocabulary
{
    public const string Asset = "asset";
    public const string Time = "time";
    public const string Date = "date";
    public const string Zone = "zone";
    public const string Signal = "signal";
    public const string Value = "value";
    public const string Event = "event";
    public const string Component = "component";
    public const string Action = "action";
    public const string Meter = "meter";
    public const string Id = "id";
    public const string Position = "position";
    public const string InService = "inService";

    private static readonly Dictionary<string, string[]> Usual = new()
    {
        [Asset] =
        [
            .. Identified("asset machine vehicle equipment equip truck bus engine"), "fleetnumber", "fleetno", "unitid", "unitnumber", "unitno",
                "unitname",
            "vin", .. Identified("device turbine aircraft loco tracker"), "serialnumber", "serialno", "serial", "registration", "licenseplate",
                "plate",
            "unit", "imei", "fahrzeug", "maschine", "anlage", "véhicule", "vehículo",
        ],
        [Time] = Split(
            "time timestamp datetime dateandtime timestamputc datetimeutc timeutc utctime utc ts eventtime readingtime measuredat recordedat " +
            "sampletime localtime logtime epoch unixtime zeitstempel zeit uhrzeit heure hora"),
        [Date] = Split(
            "date eventdate readingdate failuredate replacementdate replacedon replacedat datereplaced servicedate maintenancedate workdate " +
            "completed completedat completedon completeddate completiondate datecompleted datum fecha"),
        [Zone] = Split("timezone tz utcoffset"),
        [Signal] = Split(
            "signal signalname sensor sensorname tag tagname parameter parametername metric measurement variable channel sensorid name key"),
        [Value] = Split("value reading val signalvalue sensorvalue measuredvalue wert"),
        [Event] = Split("event events eventcode eventid errorid errorcode faultcode faultid alarmcode alarmid dtc error fault alarm"),
        [Component] = Split("component comp componentname componenttype part partname parttype partreplaced replacedpart failedcomponent " +
            "failedpart assembly subsystem system majorsystem bauteil komponente"),
        [Action] = Split("action maintenancetype worktype workordertype wotype ordertype jobtype eventtype event type reason removalreason " +
            "category activity outcome"),
        [Meter] = Split("meter meterreading metervalue"),
        [Id] = Split("id workorder workorderid workordernumber workorderno wo woid wono wonum wonumber orderid ordernumber"),
        [Position] = Split("position pos wheelposition side"),
        [InService] = Split("inservice inservicedate dateinservice inservicesince commissioned commissioningdate commissiondate datecommissioned " +
            "startupdate servicestart installdate installationdate installed deliverydate"),
    };

    public static IReadOnlyList<string> Fields(RecordKind kind) => kind switch
    {
        RecordKind.Telemetry => [Asset, Time, Date, Zone, Signal, Value, Event],
        RecordKind.Maintenance => [Asset, Time, Date, Zone, Component, Action, Meter, Id, Position],
        _ => [Asset, InService],
    };

    /// <summary>The field of any kind of record that a user means by this word.</summary>
    public static string? Field(string word) => Spelling.Match(word, Usual.Keys);

    /// <summary>As <see cref="Spelling.Key"/> spells them.</summary>
    public static IReadOnlyList<string> Names(string field) => Usual[field];

    /// <summary>The field that a column or key of this name usually holds.</summary>
    public static string? FieldOf(string name, RecordKind kind, FileMapping mapping)
    {
        var key = Spelling.Key(Spelling.WithoutBrackets(name));
        return mapping.Map.FirstOrDefault(pair => Spelling.Key(pair.Value) == Spelling.Key(name)).Key
            ?? Fields(kind).FirstOrDefault(field => Usual[field].Contains(key));
    }

    private static string[] Split(string names) => names.Split(' ');

    // An "engine" column is more often a make or a reading than an identifier.
    private static IEnumerable<string> Identified(string things) =>
        Split(things).SelectMany(thing => Split(" id number no num nr code tag name").Select(suffix => thing + suffix))
            .Where(name => name != "engine");
}
