using Survival.Pipeline.Feeds.Http;
using Survival.Pipeline.Feeds.Polling;
using Survival.Storage.Tables;
using Survival.TestSupport.Services;
using static Survival.TestSupport.VendorPages;

namespace Survival.Pipeline.Tests.Feeds;

public sealed class Iso15143PollingTests : IDisposable
{
    private readonly FeedRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData("https://oem.test/aemp", "https://oem.test/aemp/Fleet/{page}")]
    [InlineData("https://oem.test/aemp/fleet/", "https://oem.test/aemp/fleet/{page}")]
    [InlineData("https://oem.test/Fleet/1?extended=true", "https://oem.test/Fleet/{page}?extended=true")]
    [InlineData("https://fleet", "https://fleet/Fleet/{page}")]
    [InlineData("https://oem.test/list?page={page}", "https://oem.test/list?page={page}")]
    public void The_address_may_be_given_in_any_usual_way(string url, string template) =>
        Assert.Equal(template, Iso15143Pages.FleetTemplate(new Uri(url)));

    [Fact]
    public async Task Pages_in_a_circle_with_an_empty_one_are_each_asked_once_a_poll()
    {
        using var vendor = new VendorServer(request => request.Target switch
        {
            "/api/Fleet/1" => Iso("2", "A"),
            "/api/Fleet/2" => Iso("/Fleet/3"),
            "/api/Fleet/3" => Iso("/api/Fleet/4?token=x", "B"),
            _ => Iso("/api/Fleet/1", "C"),
        });
        var poller = _rig.Poller("aemp", $"{vendor.Address}/api");
        await _rig.PollAsync(poller);
        Assert.Equal(["/api/Fleet/1", "/api/Fleet/2", "/api/Fleet/3", "/api/Fleet/4?token=x"], vendor.Targets);
        Assert.Equal(["A", "B", "C"], _rig.Assets);
        await _rig.PollAsync(poller);
        Assert.Contains("4 pages: 0 accepted, 3 repeated", _rig.Log);
    }

    [Theory]
    [InlineData]
    [InlineData("A")]
    public async Task Endless_pages_with_nothing_new_are_given_up(params string[] filler)
    {
        var served = 0;
        using var vendor = new VendorServer(_ => ++served == 1 ? Iso("2", "A") : Iso($"{served + 1}", filler));
        await _rig.PollAsync(_rig.Poller("aemp", vendor.Address));
        Assert.Equal(6, served);
    }

    [Theory]
    [InlineData(404)]
    [InlineData(400)]
    [InlineData(204)]
    public async Task Without_links_pages_are_counted_until_they_end(int end)
    {
        using var vendor = new VendorServer(request =>
            request.Target[^1] is '1' or '2' ? Iso(null, $"M{request.Target[^1]}").Replace("Links", "Other") : new VendorAnswer(end));
        await _rig.PollAsync(_rig.Poller("aemp", vendor.Address, "AssetField=pin"));
        Assert.Equal(["pin M1", "pin M2"], _rig.Assets);
    }

    [Fact]
    public async Task A_page_that_is_cut_short_fails_the_poll()
    {
        using var vendor = new VendorServer(_ => Iso(null, "A")[..^9]);
        var failure = await Assert.ThrowsAsync<FeedException>(() => _rig.PollAsync(_rig.Poller("aemp", vendor.Address)));
        Assert.Contains("not valid JSON", failure.Message);
    }

    [Fact]
    public async Task Fault_codes_come_from_each_machines_series_and_repeat_harmlessly()
    {
        using var vendor = new VendorServer(request =>
            request.Target == "/Fleet/1" ? Iso(null, "A/1", "B")
            : request.Target.StartsWith("/faults/pin%20A%2F1/", StringComparison.Ordinal)
                ? """{"FaultCode":[{"CodeIdentifier":"110","datetime":"2026-03-01T09:00:00Z"}],"Links":[{"rel":"self","href":"1"}]}"""
            : new VendorAnswer(404));
        var poller = _rig.Poller("aemp", vendor.Address, $"FaultsUrl={vendor.Address}/faults/{{pin}}/{{start}}/{{end}}/{{page}}", "Backfill=20d");
        await _rig.PollAsync(poller);
        await _rig.PollAsync(poller);
        Assert.Equal(
            ["2026-02-09T12:00:00Z/2026-02-23T12:00:00Z/1", "2026-02-23T12:00:00Z/2026-03-01T12:00:00Z/1",
                "2026-02-28T12:00:00Z/2026-03-01T12:15:00Z/1"],
            vendor.Targets.Where(target => target.Contains("%20B", StringComparison.Ordinal)).Select(target => target["/faults/pin%20B/".Length..]));
        var snapshot = Assert.Single(_rig.Fleet.Store.Database.Read(session => session.Snapshots("A/1")));
        Assert.Equal(1, Assert.Single(snapshot.Summaries.ToArray(), summary => summary.Name == "fault_110").Count);
    }
}
