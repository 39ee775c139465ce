using System.Text;
using Survival.Contracts;
using Survival.Core.Records;

namespace Survival.Ingest.Tests;

public class MessageTests
{
    private const string Start = """{"asset":"a","time":"2026-01-01T00:00:00Z",""";

    [Theory]
    [InlineData(""" "signals":{"v":1},"events":["x","x",7]}""", "v=1 7=1 x=2")]
    [InlineData(""" "events":{"x":3,"y":0}}""", " x=3")]
    [InlineData(""" "signals":{"v":NaN,"w":-Infinity,"x":1e999,"y":true,"z":"NaN"}}""", "v=NaN w=-Infinity x=Infinity y=1 z=NaN")]
    [InlineData(""" "v":1,"note":"fine","id":9,"nested":{"w":2}}""", "v=1")]
    [InlineData(""" "value":4,"signal":"v"}""", "v=4")]
    public void A_reading_may_take_several_shapes(string rest, string expected) =>
        Assert.Equal([$"a 2026-01-01 00:00:00 {expected}"], Read(Start + rest).Lines);

    [Theory]
    [InlineData("", "empty")]
    [InlineData("null", "not a JSON object")]
    [InlineData("\u0001\u0002", "not valid JSON")]
    [InlineData(Start + "\"signals\":{\"v\":1}", "not valid JSON")]
    [InlineData(Start + "\"signals\":{\"v\":1}} x", "not valid JSON")]
    [InlineData(Start + "\"signals\":[1]}", "must be an object")]
    [InlineData(Start + "\"signals\":{\"\\ud800\":1}}", "not valid Unicode")]
    [InlineData(Start + "\"signals\":{\"v\\u0000\":1}}", "NUL")]
    [InlineData("""{"asset":"a","time":"01/02/2026","signals":{"v":1}}""", "order of day and month")]
    [InlineData("""{"asset":{},"time":"2026-01-01","signals":{"v":1}}""", "must be text")]
    public void Bad_bytes_become_a_rejection_and_leave_nothing_in_the_next_reading(string message, string reason)
    {
        var loaded = Read(message, Start + "\"signals\":{\"w\":2}}");
        Assert.Contains(reason, Assert.Single(loaded.Rejections).Reason);
        Assert.Equal((message, "a 2026-01-01 00:00:00 w=2"), (loaded.Rejections[0].Record, Loaded.Line(Assert.Single(loaded.Readings))));
    }

    [Fact]
    public void A_broken_line_costs_only_itself_and_an_array_cut_short_is_noticed()
    {
        const string Sound = Start + "\"signals\":{\"v\":1}}";
        var lines = Loaded.From($"{Sound}\n{Start}\"signals\":{{\"v\n{Sound}\n{Start}\n{Sound}\nwhat\n[1]\n{Sound}");
        Assert.Equal(4, lines.Readings.Count);
        Assert.Equal([2, 4, 6, 7], lines.Rejections.Select(rejection => rejection.Line));
        Assert.Equal([2, 4], Loaded.From($"[{Sound}, 5, {Sound}").Rejections.Select(rejection => rejection.Line));
    }

    [Fact]
    public void Written_records_read_back_the_same() => Seeded.Cases(300, random =>
    {
        string Name() => "n" + string.Concat(random.GetItems(["a", " b", "\"", "\\", "é", "油", "😀", "0"], 3));
        var time = Loaded.Options.Now.AddTicks(-random.NextInt64(TimeSpan.TicksPerDay * 3650));
        var reading = new Reading(Name(), time)
        {
            Signals = new Dictionary<string,
                double>
            { [Name()] = BitConverter.Int64BitsToDouble(random.NextInt64()), ["v"] = double.NegativeInfinity },
            Events = new Dictionary<string, int> { [Name()] = random.Next(1, 9) },
        };
        var order = new WorkOrder(
            Name(), Name(), time, (MaintenanceAction)random.Next(6))
        { Id = Name(), Meter = random.NextDouble() * 1e6, Position = Name() };
        var asset = new AssetRecord(Name()) { InService = time, Attributes = new Dictionary<string, string> { [Name()] = Name() } };

        var (reader, batch) = (new MessageReader(), new RecordBatch());
        reader.Read(RecordJson.Write(reading), RecordKind.Telemetry, 1, Loaded.Options.Now, batch);
        reader.Read(RecordJson.Write(order), RecordKind.Maintenance, 1, Loaded.Options.Now, batch);
        reader.Read(RecordJson.Write(asset), RecordKind.Assets, 1, Loaded.Options.Now, batch);
        Assert.Equal(new Loaded([RecordBatch.Of([reading], [order], [asset])]).Lines, new Loaded([batch]).Lines);
    });

    [Theory]
    [InlineData(RecordKind.Maintenance, """{"action":"void"}""", "needs the id")]
    [InlineData(RecordKind.Maintenance, """{"asset":"a","time":"2026-01-01","action":"failure"}""", "component is missing")]
    [InlineData(RecordKind.Maintenance, """{"asset":"a","component":"c","time":"2026-01-01","action":"mended"}""", "'mended' is not known")]
    [InlineData(RecordKind.Maintenance, """{"asset":"a","component":"c","time":"1900-01-01","action":"failure"}""", "stands for no date")]
    [InlineData(RecordKind.Assets, """{"asset":"a","attributes":[]}""", "must be an object")]
    [InlineData(RecordKind.Telemetry, """{"name":"a"}""", "asset is missing")]
    internal void A_request_whose_record_fails_its_checks_is_answered_with_the_reason(RecordKind kind, string body, string reason) =>
        Assert.Contains(reason, Assert.Single(Loaded.From(body, kind, Loaded.Options with { IsRequest = true }).Rejections).Reason);

    private static Loaded Read(params string[] messages)
    {
        var (reader, batch) = (new MessageReader(), new RecordBatch());
        foreach (var message in messages)
            reader.Read(Encoding.UTF8.GetBytes(message), RecordKind.Telemetry, 1, Loaded.Options.Now, batch);
        return new Loaded([batch]);
    }
}
