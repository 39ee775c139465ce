using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Tests;

public class RecordTests
{
    private const string Good = "asset,time,v,w\na,2026-01-01,1,2\na,2026-01-02,1,2\n";

    [Theory]
    [InlineData(",2026-01-03,1,2", "The asset is missing")]
    [InlineData("a\0,2026-01-03,1,2", "NUL")]
    [InlineData("1.23457E+15,2026-01-03,1,2", "a spreadsheet has rounded")]
    [InlineData("a,,1,2", "The time is missing")]
    [InlineData("a,2026-12-01T01:00:01Z,1,2", "more than an hour in the future")]
    [InlineData("a,1970-01-01T00:05:00Z,1,2", "clock was not set")]
    [InlineData("a,0,1,2", "clock was not set")]
    [InlineData("a,2026-01-03,,", "no signal value and no event")]
    [InlineData("a,2026-01-03,1,5,2", "may have shifted")]
    [InlineData("a,2026-01-03,1", "cut short")]
    [InlineData("a,2026-01-03,\"1,2", "never closed")]
    public void A_bad_row_is_kept_with_its_reason_and_costs_no_other(string row, string reason)
    {
        var loaded = Loaded.From($"{Good}{row}\nb,2026-12-01T01:00:00Z,\"3\",4\n");
        var rejection = Assert.Single(loaded.Rejections);
        Assert.Contains(reason, rejection.Reason);
        Assert.Equal((4, row, RejectionScope.Record, 3), (rejection.Line, rejection.Record, rejection.Scope, loaded.Readings.Count));
    }

    [Fact]
    public void One_bad_cell_loses_only_itself_and_values_that_are_not_finite_go_on_to_be_counted()
    {
        var loaded = Loaded.From(Good + "a,2026-01-03,about 7,2\na,2026-01-04,NaN,-inf\na,2026-01-05,90 F,true");
        Assert.Equal(["a 2026-01-03 00:00:00 w=2", "a 2026-01-04 00:00:00 v=NaN w=-Infinity", "a 2026-01-05 00:00:00 w=1"], loaded.Lines[2..5]);
        Assert.Equal(
            [(4, RejectionScope.Value), (6, RejectionScope.Value)], loaded.Rejections.Select(rejection => (rejection.Line, rejection.Scope)));
    }

    [Fact]
    public void What_was_recognised_and_skipped_is_said()
    {
        var loaded =
            Loaded.From("machineID,datetime,unit,site,Coolant (°C)\n1.0,2026-01-01,4,north,80", options: Fleet("signals: { coolant: gauge }"));
        Assert.Equal(["1 2026-01-01 00:00:00 coolant=80"], loaded.Lines);
        Assert.Equal(
            ["f: Recognised asset = machineID, time = datetime.", "f: Text columns are skipped: site.",
                "f: Columns that only number or identify rows are skipped: unit."],
            loaded.Notices);
    }

    [Fact]
    public void A_signal_that_begins_far_down_the_file_is_read() =>
        Assert.Equal(5, Loaded.From("asset,time,v,w\n" + string.Concat(Enumerable.Repeat("a,2026-01-01,1,\n", 3000)) + "a,2026-01-02,1,5")
            .Readings[^1].Signals["w"]);

    [Theory]
    [InlineData("asset,when,v\na,soon,1", "--map time=COLUMN")]
    [InlineData("lorry,time,v\na,2026-01-01,1", "--map asset=COLUMN")]
    [InlineData("asset,time,v,v\na,2026-01-01,1,2", "2 columns for the signal 'v'")]
    [InlineData("a,2026-01-01,1\na,2026-01-02,2", "has no header")]
    [InlineData("\n\n", "is empty")]
    public void A_file_that_cannot_be_understood_says_what_to_do(string text, string message) => Assert.Contains(message, Loaded.Refusal(text));

    [Fact]
    public void Work_orders_are_read_in_a_workshops_own_words()
    {
        var loaded = Loaded.From(
            """
            WO Number,Equipment,Part,Completed,Work Type,Hours,engine_hours,Side
            1,T1,ENGINE,1965-01-02,Breakdown,3.5,"8,130.5",Left
            2,T1,Engine.,2026-01-03,PM,2,,
            3,T1,engine,2026-01-04,Replaced,2,,
            4,T1,engine,2026-01-05,PM,2,-1,
            9,,,,void,,,
            """,
            RecordKind.Maintenance,
            Fleet("{ signals: { engine_hours: counter }, components: { engine: { clock: engine_hours, positions: left, costs: { planned: " +
                "1, failure: 2 } } } }"));
        Assert.Equal(
            [
                new WorkOrder("T1", "engine", Day(1965, 1, 2), MaintenanceAction.Failure) { Id = "1", Meter = 8130.5, Position = "left" },
                new WorkOrder("T1", "engine", Day(2026, 1, 3), MaintenanceAction.Planned) { Id = "2" },
                new WorkOrder("", "", default, MaintenanceAction.Void) { Id = "9" },
            ],
            loaded.Orders);
        Assert.Collection(loaded.Rejections, word => Assert.Contains("--actions", word.Reason), meter => Assert.Contains("from 0 up", meter.Reason));
        Assert.Contains("f: Recognised the actions Breakdown = failure, PM = planned.", loaded.Notices);
    }

    [Fact]
    public void A_JSON_file_of_work_orders_has_one_spelling_of_a_component_and_may_hold_only_voids()
    {
        static string Order(string part) => $$"""{"asset":1,"component":"{{part}}","time":"2026-01-01","action":"failure","position":null}""";
        var loaded = Loaded.From($"[{Order("PUMP")},{Order("pump")},{Order("pump")}]", RecordKind.Maintenance);
        Assert.Equal(Enumerable.Repeat(new WorkOrder("1", "pump", Day(2026, 1, 1), MaintenanceAction.Failure), 3), loaded.Orders);
        Assert.Equal("W1", Assert.Single(Loaded.From("""{"action":"void","id":"W1"}""", RecordKind.Maintenance).Orders).Id);
    }

    [Fact]
    public void An_order_number_that_covers_two_parts_is_not_taken_for_an_id() => Assert.All(
        Loaded.From("work order,asset,part,date,action\n5,T1,pump,2026-01-01,failure\n5,T1,belt,2026-01-01,planned", RecordKind.Maintenance).Orders,
        order => Assert.Null(order.Id));

    [Fact]
    public void Flags_are_laid_over_the_fleet_files_mapping()
    {
        const string Text = "Lorry,Thing,When,Code\nT1,pump,01/02/2026,X1\nT1,pump,01/03/2026,X2\nT1,pump,01/04/2026,X3";
        var options = Fleet("mappings: { maintenance: { map: { asset: Lorry, component: Thing, action: Code }, actions: { X1: failure, '*': " +
            "ignore }, dateOrder: dmy } }")
            with
        {
            Mapping = new FileMapping
            {
                Actions = new Dictionary<string, string> { ["x2"] = "planned" },
                Set = new Dictionary<string,
                string>
                { ["component"] = "belt" }
            }
        };
        var loaded = Loaded.From(Text, RecordKind.Maintenance, options);
        Assert.Equal([new("T1", "belt", Day(2026, 2, 1), MaintenanceAction.Failure),
            new WorkOrder("T1", "belt", Day(2026, 3, 1), MaintenanceAction.Planned)], loaded.Orders);
        Assert.Contains("f: Skipped 1 row whose action is mapped to ignore.", loaded.Notices);
    }

    [Theory]
    [InlineData("asset,component,time,action\nT1,pump,2026-01-01,failure\nT1,pump,2026-01-02,", "failure planned")]
    [InlineData("asset,component,time,Action\nT1,pump,2026-01-01,Replace\nT1,pump,2026-01-02,NA", "planned planned")]
    [InlineData("machineID,datetime,failure\n1,2026-01-01,comp4", "failure")]
    public void A_constant_action_never_hides_a_failure_that_the_file_states(string text, string actions) => Assert.Equal(
        actions.Split(' '),
        Loaded.From(text, RecordKind.Maintenance, Loaded.With(new FileMapping { Set = new Dictionary<string, string> { ["action"] = "planned" } }))
            .Orders.Select(order => Words.Of(order.Action)));

    [Fact]
    public void Attributes_keep_their_codes()
    {
        Assert.Equal(
            ["T1 2019-01-01 00:00 depot=007 firmware=1.10 region=NA tonnes=1200.5", "T2 - depot=012 firmware=1.1 region=EU"],
            Loaded.From("asset;in service;depot;firmware;region;tonnes\nT1;2019;007;1.10;NA;1.200,5\nT2;;012;1.1;EU;NA", RecordKind.Assets).Lines);
        Assert.Equal(["Truck 1", "Truck 2"], Loaded.From("asset name\nTruck 1\nTruck 2", RecordKind.Assets).Assets.Select(asset => asset.Asset));
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 0)]
    public void Cmapss_units_become_assets_that_fail_at_their_last_cycle(bool running, int orders)
    {
        var text = string.Concat(new[] { "7 1", "7 2", "7 3", "8 1" }.Select(start => $"{start} {string.Join(' ', Enumerable.Range(1, 24))}  \n"))
            + "8 2 1\n";
        var loaded =
            new Loaded(Cmapss.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), Loaded.Options with { Source = "x/train_FD001.txt" }, running));
        var last = loaded.Readings[2];
        Assert.Equal(
            ("train_FD001-7", 3, 3, 4, 24), (last.Asset, last.Signals["cycle"], last.Signals["setting3"], last.Signals["s1"], last.Signals["s21"]));
        Assert.Equal(
            (3, 5, orders), ((last.Time - loaded.Assets[0].InService!.Value).TotalDays, Assert.Single(loaded.Rejections).Line, loaded.Orders.Count));
        Assert.All(loaded.Orders.Take(2), order => Assert.Equal((last.Time, 3), (order.Time, order.Meter)));
    }

    private static DateTimeOffset Day(int year, int month, int day) => new(year, month, day, 0, 0, 0, TimeSpan.Zero);

    private static ReadOptions Fleet(string yaml) => Loaded.Options with { Fleet = FleetFile.Parse(yaml, "fleet") };
}
