using System.Globalization;
using System.IO.Compression;
using System.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Records;

namespace Survival.Ingest.Tests;

public class HostileInputTests
{
    private const string Orders =
        "Unit;Part;Date;Time;Type;Meter;id\nT1;pump;13/01/2026;8:15 PM;PM;1.200,5;\"W;1\"\nT2;belt;14 Jan 2026;09:00;Breakdown;7;W2\n";
    private const string OrderMessages =
        """[{"asset":"a","component":"c","time":"2026-01-01","action":"failure","meter":5,"id":"W"},{"action":"void","id":"W"}]""";
    private const string AssetMessages = """{"asset":"a","inService":"2021-05-01","attributes":{"model":"793F","tonnes":240}}""";
    private static readonly ReadOptions Request = Loaded.Options with { IsRequest = true };

    [Theory]
    [InlineData(FileFormTests.Clean, RecordKind.Telemetry)]
    [InlineData(FileFormTests.Messages, RecordKind.Telemetry)]
    [InlineData(Orders, RecordKind.Maintenance)]
    [InlineData(Orders, RecordKind.Assets)]
    [InlineData(OrderMessages, RecordKind.Maintenance)]
    [InlineData(AssetMessages, RecordKind.Assets)]
    internal void Damaged_text_is_read_or_refused_and_a_message_never_throws(string sound, RecordKind kind)
    {
        var fleet = new FleetSettings { TimeZone = "Pacific/Auckland" };
        var messages = new MessageReader(fleet);
        Seeded.Cases(2500, random =>
        {
            var bytes = Damage.Of(Encoding.UTF8.GetBytes(sound), random);
            ReadOrRefuse(() => Loaded.From(bytes, kind, Loaded.Options with { Fleet = fleet, IsRequest = random.Next(2) == 0 }));
            var batch = new RecordBatch();
            messages.Read(
                bytes.AsSpan(0, Array.IndexOf(bytes, (byte)'\n') is > 0 and var end ? end : bytes.Length), kind, 1, Loaded.Options.Now, batch);
            Assert.InRange(batch.Count, 1, 2);
        });
    }

    [Theory]
    [InlineData("readings.xlsx")]
    [InlineData("readings.xls")]
    [InlineData("readings.parquet")]
    public void Damaged_binary_files_are_read_or_refused(string name) => Seeded.Cases(200, random =>
    {
        var bytes = FileFormTests.Fixture(name);
        bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
        ReadOrRefuse(() => Loaded.From(random.Next(2) == 0 ? bytes : Damage.Of(bytes, random)));
    });

    [Fact]
    public void Damaged_cmapss_is_read_or_refused() => Seeded.Cases(1000, random =>
    {
        var sound = string.Concat(Enumerable.Range(1, 3).Select(cycle => $"1 {cycle} {string.Join(' ', Enumerable.Range(1, 24))}\n"));
        ReadOrRefuse(() =>
            new Loaded(Cmapss.Read(new MemoryStream(Damage.Of(Encoding.UTF8.GetBytes(sound), random)), Loaded.Options, running: false)));
    });

    [Fact]
    public void A_gzip_file_that_was_cut_short_is_refused() =>
        Assert.Contains(
            "cut short", Assert.Throws<InputException>(() => Loaded.From(Loaded.Gzip(Encoding.UTF8.GetBytes(FileFormTests.Clean))[..^12])).Message);

    [Theory]
    [InlineData("asset,time,v\na,2026-01-01,1\n", "b,2026-01-01,", "\na,2026-01-02,1")]
    [InlineData("{\"asset\":\"a\",\"time\":\"2026-01-01\",\"signals\":{\"v\":1}}\n", "{\"asset\":\"",
        "\"}\n{\"asset\":\"a\",\"time\":\"2026-01-02\",\"events\":[\"e\"]}")]
    public void An_oversized_record_refuses_a_request_and_costs_a_file_only_itself(string before, string start, string after)
    {
        var bytes = Encoding.UTF8.GetBytes(before + start + new string('7', 3 << 20) + after);
        Assert.Contains("1 MiB a record", Assert.Throws<LimitException>(() => Loaded.From(bytes, options: Request)).Message);
        var loaded = Loaded.From(bytes);
        Assert.Contains("1 MiB a record", Assert.Single(loaded.Rejections).Reason);
        Assert.Equal(2, loaded.Readings.Count);
    }

    [Fact]
    public void Depth_names_and_signal_counts_are_limited_by_name()
    {
        const string Start = "{\"asset\":\"a\",\"time\":\"2026-01-01\",\"signals\":{";
        Assert.Contains("32 levels", Loaded.Refusal(Start + "\"v\":" + new string('[', 40) + new string(']', 40) + "}}", options: Request));
        Assert.Contains("256 characters", Loaded.From($"{Start}\"{new string('n', 257)}\":1}}}}").Rejections[0].Reason);
        Assert.Contains(
            "2,000 signals", Loaded.From(Start + string.Join(',', Enumerable.Range(0, 2001).Select(n => $"\"s{n}\":1")) + "}}").Rejections[0].Reason);
    }

    [Theory]
    [InlineData(' ')]
    [InlineData('\n')]
    public void A_gzip_bomb_is_refused_in_bounded_memory(char filling)
    {
        var megabyte = Loaded.Gzip(Encoding.UTF8.GetBytes(new string(filling, 1 << 20)));
        byte[] bomb = [.. Loaded.Gzip("asset,time,v\n"u8.ToArray()), .. Enumerable.Repeat(megabyte, 2000).SelectMany(bytes => bytes)];
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Throws<LimitException>(() => Loaded.From(bomb));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
    }

    [Fact]
    public void A_workbook_bomb_and_XML_entities_are_refused()
    {
        const string Laughs = "<?xml version=\"1.0\"?><!DOCTYPE a [<!ENTITY b \"ha\"><!ENTITY c \"&b;&b;&b;\">]><worksheet>&c;</worksheet>";
        Assert.Throws<LimitException>(() => Loaded.From(WithSheet(new byte[40 << 20])));
        Assert.Contains("DTD", Assert.Throws<InputException>(() => Loaded.From(WithSheet(Encoding.UTF8.GetBytes(Laughs)))).Message);
        Assert.ThrowsAny<InputException>(() => Loaded.From(Laughs));
    }

    [Theory]
    [InlineData("asset,time,v,w,event\n", "T{0},2026-01-01T00:00:00Z,{0}.5,-3,\n")]
    [InlineData("asset;time;v;event\n", "\"T{0}\";13/01/2026 10:00;{0},5;hot\n")]
    [InlineData("asset,time,signal,value\n", "T{0},1773500966,oil,{0}\n")]
    [InlineData("", "{{\"asset\":\"T{0}\",\"time\":\"2026-01-01T00:00:00Z\",\"signals\":{{\"v\":{0}.5,\"w\":1e3}},\"events\":[\"hot\"]}}\n")]
    public void A_reading_allocates_nothing_once_its_names_are_known(string header, string row)
    {
        var text = header + string.Concat(Enumerable.Range(0, 30_000).Select(n => string.Format(CultureInfo.InvariantCulture, row, n % 100)));
        var allocated = RecordReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), RecordKind.Telemetry, Request)
            .Select(batch => (batch.Readings.Count, Bytes: GC.GetAllocatedBytesForCurrentThread())).ToArray();
        Assert.Equal(30_000, allocated.Sum(batch => batch.Count));
        Assert.InRange(allocated[^1].Bytes - allocated[1].Bytes, 0, 2000);
    }

    private static void ReadOrRefuse(Func<Loaded> read)
    {
        try
        {
            Assert.All(read().Rejections, rejection => Assert.NotEmpty(rejection.Reason));
        }
        catch (InputException refusal)
        {
            Assert.NotEmpty(refusal.Message);
        }
    }

    private static byte[] WithSheet(byte[] sheet)
    {
        var workbook = new MemoryStream();
        workbook.Write(FileFormTests.Fixture("readings.xlsx"));
        using (var archive = new ZipArchive(workbook, ZipArchiveMode.Update))
        {
            archive.GetEntry("xl/worksheets/sheet2.xml")!.Delete();
            using var entry = archive.CreateEntry("xl/worksheets/sheet2.xml").Open();
            entry.Write(sheet);
        }

        return workbook.ToArray();
    }
}
