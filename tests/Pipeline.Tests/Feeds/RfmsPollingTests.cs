using Survival.Pipeline.Feeds.Http;
using Survival.TestSupport.Services;
using static Survival.TestSupport.VendorPages;

namespace Survival.Pipeline.Tests.Feeds;

public sealed class RfmsPollingTests : IDisposable
{
    private const string Statuses = "/rfms/vehiclestatuses?";
    private const string From = Statuses + "starttime=2026-03-01T";
    private readonly FeedRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task The_first_poll_takes_each_latest_status_and_the_next_starts_at_its_first_pages_time()
    {
        using var vendor = new VendorServer(request => request.Target switch
        {
            Statuses + "latestOnly=true" => Rfms("11:00:00.9", "", "V1@10:00:00"),
            Statuses + "latestOnly=true&lastVin=V1" => Rfms("11:00:07", null, "V2@08:00:00"),
            _ => Rfms("12:10:00", null),
        });
        for (var restart = 0; restart < 3; restart++)
            await _rig.PollAsync(_rig.Poller("rfms", vendor.Address));
        Assert.Equal([From + "11:00:00Z", From + "12:10:00Z"], vendor.Targets.Skip(2));
        Assert.Equal(["V1", "V2"], _rig.Assets);
        Assert.All(vendor.Requests, request => Assert.Equal("application/json; rfms=vehiclestatuses.v4.0", request.Headers["Accept"]));
    }

    [Fact]
    public async Task Paging_follows_links_and_else_goes_on_a_second_after_the_last_status()
    {
        using var vendor = new VendorServer(request => request.Target.Replace("/gateway", "") switch
        {
            From + "08:00:00Z" => Rfms("11:00:00", Statuses + "token=1", "V1@08:10:00"),
            Statuses + "token=1" => Rfms("11:00:01", Statuses + "token=2"),
            Statuses + "token=2" => Rfms("11:00:02", Statuses + "token=1", "V2@08:20:00.5"),
            From + "08:20:01Z" => Rfms("11:00:03", null, "V3@08:30:00"),
            _ => Rfms("12:00:00", null),
        });
        var poller = _rig.Poller("rfms", $"{vendor.Address}/gateway/rfms", "Backfill=4h");
        await _rig.PollAsync(poller);
        await _rig.PollAsync(poller);
        Assert.Equal(["V1", "V2", "V3"], _rig.Assets);
        Assert.Equal((5, "/gateway" + From + "11:00:03Z"), (vendor.Targets.Count, vendor.Targets[^1]));
    }

    [Fact]
    public async Task A_server_that_always_has_more_ends_the_poll_without_skipping_anything()
    {
        using var vendor = new VendorServer(_ => Rfms("11:00:00", Statuses + "again", "V1@08:10:00"));
        var poller = _rig.Poller("rfms", vendor.Address, "Backfill=4h");
        await _rig.PollAsync(poller);
        await _rig.PollAsync(poller);
        Assert.Equal([From + "08:00:00Z", Statuses + "again", From + "08:10:01Z", From + "08:10:00Z"], vendor.Targets.Take(4));
        Assert.Contains("lead nowhere new", _rig.Log);
    }

    [Fact]
    public async Task Whatever_fails_and_whenever_the_poller_restarts_no_status_is_lost()
    {
        var times = Enumerable.Range(0, 40).Select(i => new TimeOnly(8, 0).AddMinutes(i).ToString("HH:mm:ss", null)).ToList();
        var (random, failures) = (new Random(7), 0);
        using var vendor = new VendorServer(request =>
        {
            var rest =
                times.Where(time => string.CompareOrdinal(time, request.Target[From.Length..^1]) >= 0).Select(time => $"V{time}@{time}").ToArray();
            var page = Rfms("11:00:00", rest.Length > 3 ? "" : null, [.. rest.Take(3)]);
            return random.Next(8) switch { 0 => new VendorAnswer(403), 1 => page[..^20], 2 => """{"error":"Busy"}""", _ => page };
        });
        _rig.BeforeStoring = _ => random.Next(4) == 0 ? Task.FromException(new IOException("The disk is full.")) : Task.CompletedTask;
        while (await Record.ExceptionAsync(() => _rig.PollAsync(_rig.Poller("rfms", vendor.Address, "Backfill=4h"))) is { } failure)
        {
            Assert.True(failure is FeedException or IOException, failure.ToString());
            Assert.InRange(++failures, 1, 100);
        }

        Assert.InRange(failures, 5, 100);
        Assert.Equal(times.Select(time => $"V{time}"), _rig.Assets);
    }

    [Fact]
    public async Task A_start_that_the_vendor_no_longer_has_does_not_block_the_feed()
    {
        using var vendor = new VendorServer(request =>
            request.Target.Contains("2026-01", StringComparison.Ordinal) ? new VendorAnswer(400) : Rfms("11:00:00", null, "V1@08:00:00"));
        await _rig.PollAsync(_rig.Poller("rfms", vendor.Address, "Backfill=40d"));
        Assert.Equal(["V1"], _rig.Assets);
        Assert.Contains("no longer has the statuses from 2026-01-20 12:00 to 2026-02-15 13:00", _rig.Log);
    }

    [Fact]
    public async Task Replicas_poll_as_one()
    {
        using var vendor = new VendorServer(_ => Rfms("11:00:00", null, "V1@08:00:00"));
        var (first, second, cancel) =
            (_rig.Poller("rfms", vendor.Address), _rig.Poller("rfms", vendor.Address), TestContext.Current.CancellationToken);
        _rig.BeforeStoring = _ => second.PollIfDueAsync(cancel);
        await first.PollIfDueAsync(cancel);
        await second.PollIfDueAsync(cancel);
        Assert.Single(vendor.Requests);

        _rig.BeforeStoring = _ => Task.CompletedTask;
        _rig.Fleet.Clock.Advance(TimeSpan.FromMinutes(5));
        await second.PollIfDueAsync(cancel);
        Assert.Equal([From + "11:00:00Z"], vendor.Targets.Skip(1));
    }
}
