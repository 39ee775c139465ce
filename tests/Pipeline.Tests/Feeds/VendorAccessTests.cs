using System.IO.Compression;
using Survival.Core;
using Survival.Pipeline.Feeds.Http;
using Survival.TestSupport.Services;
using static Survival.TestSupport.VendorPages;

namespace Survival.Pipeline.Tests.Feeds;

public sealed class VendorAccessTests : IDisposable
{
    private readonly FeedRig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_token_is_kept_for_its_life_and_replaced_when_it_is_refused(bool wantsHeader)
    {
        var (issued, valid) = (0, "");
        using var authority = new VendorServer(request =>
            request.Body == "grant_type=client_credentials&scope=read" + (wantsHeader ? "" : "&client_id=me&client_secret=hush")
            && request.Authorization == (wantsHeader ? "Basic bWU6aHVzaA==" : null)
                ? $$"""{"access_token":"{{valid = $"token{++issued}"}}","expires_in":"1800"}"""
                : new VendorAnswer(401));
        using var vendor = new VendorServer(request => request.Authorization == $"Bearer {valid}" ? Iso(null, "A") : new VendorAnswer(401));
        var poller = _rig.Poller(
            "aemp", vendor.Address, $"TokenUrl={authority.Address}/token", "ClientId=me", "ClientSecret=hush", "Scope=read", "Headers:Key=k1");
        for (var poll = 0; poll < 3; poll++)
            await _rig.PollAsync(poller);
        valid = "revoked";
        await _rig.PollAsync(poller);

        Assert.Equal([1, 1, 2, 2, 3], vendor.Requests.Select(request => request.Authorization![^1] - '0'));
        Assert.Equal(wantsHeader ? 3 : 4, authority.Requests.Count);
        Assert.All(vendor.Requests, request => Assert.Equal("k1", request.Headers["Key"]));
        Assert.All(authority.Requests, request => Assert.Null(request.Headers["Key"]));
    }

    [Fact]
    public async Task Nothing_goes_to_another_host_whatever_a_link_or_a_redirect_says()
    {
        using var other = new VendorServer(_ => Iso(null, "stolen"));
        using var vendor = new VendorServer(request => request.Target.Split('?')[0] switch
        {
            "/Fleet/1" => new VendorAnswer(302, "", ("Location", "/moved/1")),
            "/moved/1" => Iso($"{other.Address}/Fleet/2", "A"),
            "/Fleet/2" => Iso($"{other.Address[5..]}/more", "B"),
            "/rfms/vehiclestatuses" => Rfms("11:00:00", $"{other.Address}/rfms/vehiclestatuses?x", "V@08:00:00"),
            _ => new VendorAnswer(307, "", ("Location", $"{other.Address}/Fleet/1")),
        });
        await _rig.PollAsync(_rig.Poller("aemp", vendor.Address, "Username=me", "Password=hush"));
        await _rig.PollAsync(_rig.Poller("rfms", vendor.Address, "Username=me", "Password=hush"));
        Assert.All(vendor.Requests, request => Assert.Equal("Basic bWU6aHVzaA==", request.Authorization));
        var redirected = await Assert.ThrowsAsync<FeedException>(() => _rig.PollAsync(_rig.Poller("aemp", $"{vendor.Address}/away", "Token=hush")));
        await Assert.ThrowsAsync<FeedException>(() =>
            _rig.PollAsync(_rig.Poller("aemp", $"{vendor.Address}/x", $"TokenUrl={vendor.Address}/token", "ClientId=me", "ClientSecret=hush")));

        Assert.Contains("not the configured host", redirected.Message);
        Assert.Equal(["A", "B", "V"], _rig.Assets);
        Assert.Empty(other.Requests);
    }

    [Theory]
    [InlineData(429, "600")]
    [InlineData(503, "Sun, 01 Mar 2026 10:10:00 GMT")]
    public async Task A_throttled_page_is_asked_again_after_the_pause_and_a_restart_does_not_cut_that_short(int status, string retryAfter)
    {
        var asked = new List<DateTimeOffset>();
        using var vendor = new VendorServer(request =>
        {
            asked.Add(_rig.Fleet.Clock.GetUtcNow());
            return asked.Count is 2 or 4 ? new VendorAnswer(status, "", ("Retry-After", retryAfter), ("Date", "Sun, 01 Mar 2026 10:00:00 GMT"))
                : request.Target == "/Fleet/1" ? Iso("2", "A") : Iso(null, "B");
        });
        var polling = _rig.Poller("aemp", vendor.Address).PollIfDueAsync(TestContext.Current.CancellationToken);
        await _rig.RunUntil(() => polling.IsCompleted, "the poll", secondsAStep: 100);
        await polling;
        Assert.Equal(["/Fleet/1", "/Fleet/2", "/Fleet/2"], vendor.Targets);
        Assert.True(asked[2] - asked[1] >= TimeSpan.FromMinutes(10));

        _rig.Fleet.Clock.Advance(TimeSpan.FromMinutes(15));
        using var stop = new CancellationTokenSource();
        polling = _rig.Poller("aemp", vendor.Address).PollIfDueAsync(stop.Token);
        await Eventually.True(() => _rig.Log.Contains("Fleet/1 asks for a pause of 600 s", StringComparison.Ordinal), "the second pause");
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => polling);
        Assert.Equal(10, (await _rig.Poller("aemp", vendor.Address).PollIfDueAsync(TestContext.Current.CancellationToken)).TotalMinutes, 0.001);
        Assert.Equal(4, vendor.Requests.Count);
    }

    [Fact]
    public async Task A_failing_feed_says_why_without_its_secrets_and_recovers()
    {
        using var vendor =
            new VendorServer(request => new VendorAnswer(401, $$"""{"error":"denied","error_description":"hush in {{request.Authorization}}"}"""));
        var poller = _rig.Poller("aemp", $"{vendor.Address}?key=sesame", "Username=me", "Password=hush");
        await poller.StartAsync(TestContext.Current.CancellationToken);
        await Eventually.True(() => _rig.Log.Length > 0, "the failure");
        Assert.Equal(
            $"Feed oem: {vendor.Address}/Fleet/1 answered 401 (Unauthorized): denied: *** in Basic ***. Check the credentials. Trying again in 10 s.",
                _rig.Log);

        var busy = 2;
        _rig.BeforeStoring = _ => busy-- > 0 ? Task.FromException(new BusyException()) : Task.CompletedTask;
        vendor.Answer = _ => Iso(null, "A");
        await _rig.RunUntil(() => _rig.Assets is ["A"], "the recovery");
        await poller.StopAsync(TestContext.Current.CancellationToken);
        Assert.Equal(2, vendor.Requests.Count);
    }

    [Fact]
    public async Task An_answer_that_unpacks_beyond_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(new byte[Limits.RequestBytes + 1]);
        using var vendor = new VendorServer(_ => new VendorAnswer(200, "", ("Content-Encoding", "gzip")) { Bytes = packed.ToArray() });
        Assert.Contains(
            "limit of 32 MiB", (await Assert.ThrowsAsync<FeedException>(() => _rig.PollAsync(_rig.Poller("aemp", vendor.Address)))).Message);
    }

    [Theory]
    [InlineData("Url is missing", "Format=rfms")]
    [InlineData("Format must be iso15143 or rfms", "Url=https://oem.test")]
    [InlineData("Url must not hold credentials", "Format=rfms", "Url=https://me:hush@oem.test")]
    [InlineData("Did you mean Password?", "Format=rfms", "Url=https://oem.test", "Pasword=hush")]
    [InlineData("TokenUrl is missing", "Format=rfms", "Url=https://oem.test", "ClientId=me", "ClientSecret=hush")]
    [InlineData("Interval must be a length of time", "Format=rfms", "Url=https://oem.test", "Interval=15")]
    [InlineData("FaultsUrl must be on the host of Url", "Format=aemp", "Url=https://oem.test", "FaultsUrl=https://other.test/{pin}")]
    [InlineData("has the field {vin}", "Format=aemp", "Url=https://oem.test", "FaultsUrl=https://oem.test/{vin}")]
    [InlineData("AssetField must be one of uniqueId, name", "Format=traccar", "Url=mqtt://oem.test", "AssetField=id")]
    [InlineData("Topics is missing", "Url=mqtt://oem.test")]
    [InlineData("CaFile cannot be read", "Url=mqtts://oem.test", "Topics=a", "CaFile=no-such.pem")]
    public void A_wrong_setting_is_named_before_anything_starts(string expected, params string[] settings)
    {
        var message = Assert.Throws<InputException>(() => _rig.Feed(settings)).Message;
        Assert.StartsWith("The setting Feeds:oem:", message);
        Assert.Contains(expected, message);
        Assert.DoesNotContain("hush", message);
    }
}
