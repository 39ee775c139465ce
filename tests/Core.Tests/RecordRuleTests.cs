using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.Core.Tests;

public sealed class RecordRuleTests
{
    private static readonly WorkOrder Order = new("T1", "engine", DateTimeOffset.UnixEpoch.AddYears(50), MaintenanceAction.Failure) { Id = "WO-1" };
    private static readonly WorkOrder Correction = Order with { Action = MaintenanceAction.Planned };
    private static readonly WorkOrder Void = new("", "", default, MaintenanceAction.Void) { Id = "WO-1" };

    [Fact]
    public void The_last_correction_wins()
    {
        Assert.Equal(new WorkOrderEntry(Correction, false), After(Order, Correction));
        Assert.Equal(new WorkOrderEntry(Order, false), After(Order, Correction, Order));
    }

    [Fact]
    public void A_void_holds_whichever_came_first_and_through_repeats()
    {
        Assert.Equal(new WorkOrderEntry(Order, true), After(Order, Void, Order));
        Assert.Equal(new WorkOrderEntry(Order, true), After(Void, Order, Order));
    }

    [Fact]
    public void A_different_order_under_a_voided_id_stands() => Assert.Equal(new WorkOrderEntry(Correction, false), After(Order, Void, Correction));

    [Fact]
    public void A_copy_without_id_or_meter_keeps_the_meter()
    {
        var bare = Order with { Id = null };

        Assert.Equal(WorkOrderEntry.KeyOf(bare), WorkOrderEntry.KeyOf(bare with { Meter = 5 }));
        Assert.Equal(5, After(bare with { Meter = 5 }, bare).Order!.Meter);
        Assert.Equal(5, After(bare, bare with { Meter = 5 }).Order!.Meter);
    }

    [Fact]
    public void An_asset_record_replaces_only_what_it_gives()
    {
        var first =
            new AssetRecord("T1") { InService = Order.Time, Attributes = new Dictionary<string, string> { ["model"] = "793F", ["site"] = "north" } };
        var second = new AssetRecord("T1") { Attributes = new Dictionary<string, string> { ["site"] = "south" } };

        var merged = AssetRecords.Merge(first, second)!;
        Assert.Equal((Order.Time, "793F", "south"), (merged.InService, merged.Attributes["model"], merged.Attributes["site"]));
        Assert.Null(AssetRecords.Merge(merged, second));
    }

    // The SHA-256 of "abc" is FIPS 180's example, ba7816bf 8f01cfea 414140de 5dae2223, here with the version and variant bits set.
    [Fact]
    public void Ids_are_derived_from_sha_256() => Assert.Equal("ba7816bf-8f01-8fea-8141-40de5dae2223", StableId.Of("abc"));

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("a,\"b\"", "\"a,\"\"b\"\"\"")]
    [InlineData("007", "007")]
    public void Csv_text_stays_text(string text, string cell) => Assert.Equal(cell, LifeCsv.Text(text));

    [Fact]
    public void Json_writes_an_undefined_number_as_null() =>
        Assert.Equal("""{"p10":null,"p50":null,"p90":1}""", Json.Write(new RemainingLife(double.NaN, double.PositiveInfinity, 1)));

    private static WorkOrderEntry After(params WorkOrder[] records) => records.Aggregate((WorkOrderEntry?)null, WorkOrderEntry.After)!;
}
