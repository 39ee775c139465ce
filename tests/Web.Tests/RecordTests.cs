using System.IO.Compression;
using System.Text;
using Survival.Core;
using Survival.Core.Records;
using Survival.Pipeline;

namespace Survival.Web.Tests;

public sealed class RecordTests
{
    [Fact]
    public async Task An_object_an_array_lines_csv_and_gzip_are_all_taken_and_repeats_are_known()
    {
        await using var site = await Site.StartAsync();
        var csv = $"asset,time,hours\nF,{DateTime.UtcNow.AddHours(-1):s}Z,6\n";
        string[] bodies =
            [Site.Reading("A", 1), $"[{Site.Reading("B", 2)},{Site.Reading("C", 3)}]", $"{Site.Reading("D", 4)}\n{Site.Reading("E", 5)}\n", csv];
        foreach (var (body, count) in bodies.Zip([1, 2, 2, 1]))
        {
            Assert.Equal(count, (int)(await site.PostAsync("v1/telemetry", body)).Json(202)["accepted"]!);
            Assert.Equal(count, (int)(await site.SendAsync(HttpMethod.Post, "v1/telemetry", Gzip(body))).Json(202)["repeated"]!);
        }

        var lives = (await site.GetAsync("v1/lives")).Json()["lives"]!.AsArray();
        Assert.Equal([6, 5, 4, 3, 2, 1], lives.Select(life => (double)life!["age"]!));
    }

    [Fact]
    public async Task A_bad_record_is_kept_with_its_reason_and_the_others_count()
    {
        await using var site = await Site.StartAsync();
        var report = (await site.PostAsync("v1/telemetry", $"{Site.Reading("A", 1)}\n{Site.Reading(new string('x', 257), 1)}")).Json(202);
        Assert.Equal((1, 1, 2), ((int)report["accepted"]!, (int)report["rejected"]!, (int)report["reasons"]![0]!["line"]!));
        Assert.Contains("256", (string)(await site.GetAsync("v1/rejected")).Json()["rejected"]![0]!["reason"]!);
    }

    [Fact]
    public async Task A_request_past_a_limit_is_refused_by_name_and_stores_nothing()
    {
        await using var site = await Site.StartAsync();
        var good = Site.Reading("A", 1) + "\n";
        var huge = good + new string('\n', Limits.RequestBytes);
        (await site.PostAsync("v1/telemetry", huge)).IsProblem(413, "32 MiB");
        (await site.PostAsync("v1/telemetry", huge, "Transfer-Encoding: chunked")).IsProblem(413, "32 MiB");
        (await site.SendAsync(HttpMethod.Post, "v1/telemetry", Gzip(huge))).IsProblem(413, "32 MiB after decompression");
        (await site.PostAsync("v1/telemetry", good + Site.Reading(new string('x', Limits.RecordBytes), 1))).IsProblem(413, "1 MiB");
        (await site.PostAsync("v1/telemetry", $"{good}{{\"x\":{new string('[', 40)}{new string(']', 40)}}}")).IsProblem(413, "32");
        var columns = string.Join(',', Enumerable.Range(0, 2100));
        (await site.PostAsync("v1/telemetry", $"asset,time,s{columns.Replace(",", ",s")}\nA,2020-01-01,{columns}")).IsProblem(413, "2,000");
        Assert.Empty((await site.GetAsync("v1/lives")).Json()["lives"]!.AsArray());
    }

    [Fact]
    public async Task Mistakes_are_problems_that_say_what_is_wrong()
    {
        await using var site = await Site.StartAsync();
        (await site.PostAsync("v1/telemetry")).IsProblem(400, "no body");
        (await site.PostAsync("v1/telemetry?format=morse", "{}")).IsProblem(400, "morse");
        (await site.GetAsync("v1/lives?limit=1001")).IsProblem(400, "1,000");
        (await site.GetAsync("v1/lives?state=broken")).IsProblem(400, "upcoming");
        (await site.GetAsync("v1/lives?cursor=zzz")).IsProblem(400, "cursor");
        (await site.GetAsync("v1/assets/nobody")).IsProblem(404, "nobody");
        (await site.GetAsync("v1/components/fan/model")).IsProblem(404, "pump");
        (await site.GetAsync("v1/components/pump/model")).IsProblem(404, "no model");
        (await site.PostAsync("v1/alerts/none/ack")).IsProblem(404, "none");
        (await site.GetAsync("v1/telemetry")).IsProblem(405, "POST");
        (await site.GetAsync("v2/lives")).IsProblem(404);
    }

    [Fact]
    public async Task A_full_queue_answers_429_with_Retry_After()
    {
        await using var site = await Site.StartAsync(pipeline: new FullPipeline());
        var answer = await site.PostAsync("v1/telemetry", Site.Reading("A", 1));
        answer.IsProblem(429);
        Assert.Equal("1", answer.Headers["Retry-After"]);
    }

    [Fact]
    public async Task Any_name_works_in_a_route_and_paging_lists_each_life_once()
    {
        await using var site = await Site.StartAsync();
        var random = new Random(1);
        string[] pieces = ["/", "%", "%2F", "#", "?", ".", "..", " ", "+", "&", "\\", "é", "日", "a", "history"];
        var drawn = Enumerable.Range(0, 40).Select(_ => string.Concat(random.GetItems(pieces, random.Next(1, 5))).Trim());
        string[] names = [.. drawn.Where(name => name != "").Union(["a/b #1", "a%2Fb #1", ".", "..", "unit.json", "a/../b"])];
        (await site.PostAsync("v1/telemetry", string.Join('\n', names.Select(name => Site.Reading(name, random.Next(3)))))).Json(202);
        foreach (var name in names)
        {
            foreach (var rest in new[] { "", "/snapshots", "/history" })
                Assert.Equal(name, (string?)(await site.GetAsync($"v1/assets/{Uri.EscapeDataString(name)}{rest}")).Json()["asset"]);
        }

        List<string> listed = [];
        for (var cursor = ""; cursor is not null;)
        {
            var page = (await site.GetAsync($"v1/lives?limit=7&cursor={cursor}")).Json();
            listed.AddRange(page["lives"]!.AsArray().Select(life => (string)life!["asset"]!));
            cursor = (string?)page["next"];
        }

        Assert.Equal(names.Order(StringComparer.Ordinal), listed.Order(StringComparer.Ordinal));
    }

    private static ByteArrayContent Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return new ByteArrayContent(packed.ToArray()) { Headers = { ContentEncoding = { "gzip" } } };
    }

    private sealed class FullPipeline : IPipeline
    {
        public Task<Tally> SubmitAsync(RecordBatch batch, CancellationToken cancel) => throw new BusyException();

        public Tally Import(IEnumerable<RecordBatch> batches, ImportOptions options) => throw new NotSupportedException();

        public void CatchUp(DateTimeOffset now, IProgress<WorkProgress>? progress = null) => throw new NotSupportedException();
    }
}
