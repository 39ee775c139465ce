using Microsoft.Playwright;
using Survival.Storage.Tables;

namespace Survival.Web.Tests;

[Collection(nameof(TruckSite))]
public sealed class DashboardTests(Browser browser, TruckSite trucks) : IClassFixture<Browser>
{
    private const string Admin = "Authorization: Bearer admin-secret";

    [Fact]
    public async Task A_posted_reading_raises_an_alert_with_no_reload_and_a_recorded_replacement_clears_it()
    {
        await using var site = await Site.StartAsync(settings: "PathBase=/plant/north");
        await site.PostAsync("v1/telemetry", Site.Reading("P1", 890, hoursAgo: 3));
        await using var tab = await browser.OpenAsync(site);
        await tab.Page.GotoAsync(site.Address.TrimEnd('/'));
        await tab.Expect("#live").ToHaveTextAsync("Live");
        await tab.Page.EvaluateAsync("window.isSameLoad = true");
        await tab.Page.Keyboard.TypeAsync("/p1");

        await site.PostAsync("v1/telemetry", $"{Site.Reading("P1", 1001, hoursAgo: 2)}\n{Site.Reading("P1", 1002)}\n{Site.Reading("Q1", 5)}");
        await tab.Expect("#tile-due b").ToHaveTextAsync("1");
        await tab.Expect(".lives tbody tr").ToHaveCountAsync(1);
        await tab.Expect(".bar .count").ToHaveTextAsync("1 open");
        await tab.Expect("input[type=search]").ToBeFocusedAsync();
        Assert.True(await tab.Page.EvaluateAsync<bool>("window.isSameLoad"));
        Assert.EndsWith("/plant/north/?search=p1", tab.Page.Url);

        await tab.Page.ClickAsync(".bar a[href=alerts]");
        await tab.PressAsync("Acknowledge");
        await tab.Page.ClickAsync(".tabs >> text=Acknowledged");
        await tab.Page.ClickAsync("a.name");
        await tab.PressAsync("Record");
        await tab.Expect(".part-card .badge").ToHaveTextAsync("Unscored");
        Assert.Equal("cleared", (string?)(await site.GetAsync("v1/alerts?kind=replacement-due")).Json()["alerts"]![0]!["status"]);
    }

    [Fact]
    public async Task A_work_order_without_an_id_is_corrected_in_the_fleets_time_zone_and_then_withdrawn()
    {
        await using var site = await Site.StartAsync();
        await site.PostAsync("v1/maintenance", """{"asset":"P1","component":"pump","time":"2024-01-10T12:00:00Z","action":"planned","meter":500}""");
        await using var tab = await browser.OpenAsync(site, "asset?name=P1");
        await tab.Page.ClickAsync(".timeline a");
        await tab.Page.FillAsync("[name=time]", "2999-01-01T00:00");
        await tab.PressAsync("Save");
        await tab.Expect("[role=alert]").ToContainTextAsync("future");
        await tab.Page.FillAsync("[name=time]", "2024-07-01T12:00");
        await tab.PressAsync("Save");
        await tab.Expect("#done").ToContainTextAsync("corrected");
        var order = Assert.Single(site.Store.Database.Read(session => session.WorkOrders("P1")));
        Assert.Equal((new DateTime(2024, 7, 1, 10, 0, 0), 500), (order.Time.UtcDateTime, order.Meter));

        await tab.Page.ClickAsync(".timeline a");
        await tab.PressAsync("Withdraw it");
        await tab.Expect("#maintenance").ToContainTextAsync("No work orders yet");
    }

    [Fact]
    public async Task A_read_key_cannot_write_and_a_sign_in_holds_on_another_replica_until_its_key_is_withdrawn()
    {
        await using var site = await Site.StartAsync(settings: $"API_KEYS={Site.Keys}");
        await using var replica = await Site.StartAsync(database: site.Store.Database, settings: "API_KEYS=admin:admin-secret");
        await site.PostAsync("v1/telemetry", Site.Reading("P1", 2000), Admin);
        var alert = (string?)(await site.GetAsync("v1/alerts", Admin)).Json()["alerts"]![0]!["id"];
        await using var tab = await browser.OpenAsync(site, "asset?name=P1");
        await tab.SignInAsync("sender-secret");
        await tab.Expect("[role=alert]").ToContainTextAsync("only send records");
        await tab.AssertAccessibleAsync();
        await tab.SignInAsync("reader-secret");
        await tab.Expect("#maintenance").ToContainTextAsync("You can only read");
        await tab.Expect("main form").ToHaveCountAsync(0);
        foreach (var route in new[] { $"acknowledge?id={alert}", "asset?name=P1", "refit", "promote?version=1" })
            (await PostAsync(site, route)).IsProblem(403);
        (await PostAsync(replica, $"acknowledge?id={alert}")).IsProblem(401);

        await tab.PressAsync("Sign out");
        await tab.SignInAsync("admin-secret");
        await tab.Expect("h1").ToHaveTextAsync("Fleet");
        (await PostAsync(replica, $"acknowledge?id={alert}", withToken: false)).IsProblem(400, "another site");
        (await PostAsync(replica, $"v1/alerts/{alert}/ack")).IsProblem(401);
        Assert.Equal(303, (int)(await PostAsync(replica, $"acknowledge?id={alert}")).Status);

        async Task<Answer> PostAsync(Site to, string route, bool withToken = true)
        {
            var cookies = (await tab.Page.Context.CookiesAsync()).Select(cookie => $"{cookie.Name}={cookie.Value}");
            var token = withToken ? await tab.Page.Locator("[name=token]").First.InputValueAsync() : "";
            return await to.SendAsync(
                HttpMethod.Post, route, new FormUrlEncodedContent([new("token", token)]), $"Cookie: {string.Join("; ", cookies)}");
        }
    }

    [Fact]
    public async Task Single_sign_on_returns_to_the_page_with_the_authoritys_scopes()
    {
        await using var authority = await Authority.StartAsync();
        await using var site = await Site.StartAsync(settings: [$"Oidc:Authority={authority.Address}", "Oidc:ClientId=dashboard", "PathBase=fleet"]);
        await using var tab = await browser.OpenAsync(site, "components");
        await tab.Page.ClickAsync("text=Use single sign-on");
        await tab.Expect("h1").ToHaveTextAsync("Components");
        await tab.Expect("main form").ToHaveCountAsync(0);
    }

    [Fact]
    public async Task Odd_names_stay_text_and_have_working_links_in_pages_and_in_the_csv()
    {
        string[] names = ["<img src=x onerror=alert(1)>", "=1+1", "a/b #1", ".."];
        await using var site = await Site.StartAsync();
        await site.PostAsync("v1/telemetry", string.Join('\n', names.Select((name, i) => Site.Reading(name, 2000 - i))));
        await using var tab = await browser.OpenAsync(site);
        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Page.ClickAsync("text=Download CSV"));
        var rows = File.ReadLines(await download.PathAsync()).Skip(1).Select(line => line.Split(',')).ToList();
        Assert.Equal(["<img src=x onerror=alert(1)>", "'=1+1", "a/b #1", ".."], rows.Select(row => row[0]));
        foreach (var (name, row) in names.Zip(rows))
        {
            await tab.Page.GotoAsync(site.Address + (name.Length % 4 == 0 ? "" : "alerts"));
            await tab.Expect("main img").ToHaveCountAsync(0);
            await tab.Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true }).ClickAsync();
            await tab.Expect("h1").ToHaveTextAsync(name);
            Assert.Equal(row[^1], tab.Page.Url);
        }

        Assert.Contains("default-src 'none'", (await site.GetAsync("")).Headers["Content-Security-Policy"]);
    }

    [Fact]
    public async Task With_no_data_each_page_says_what_to_do_next()
    {
        await using var site = await Site.StartAsync(fleet: null);
        foreach (var route in new[] { "components", "data" })
            Assert.Contains("survival init", (await site.GetAsync(route)).Text);
        Assert.Contains("what to do next", (await site.GetAsync("alerts")).Text);
        await using var tab = await browser.OpenAsync(site);
        await tab.Expect("main").ToContainTextAsync("survival init");
        await tab.AssertAccessibleAsync();
    }

    [Theory]
    [InlineData(1400, ColorScheme.Light)]
    [InlineData(375, ColorScheme.Dark)]
    public async Task No_page_has_a_serious_axe_finding_or_overflows(int width, ColorScheme theme)
    {
        var site = await trucks.SiteAsync();
        await using var tab = await browser.OpenAsync(site, "components");
        await tab.Page.SetViewportSizeAsync(width, 900);
        await tab.Page.EmulateMediaAsync(new() { ColorScheme = theme });
        foreach (var route in new[] { "", "asset?name=T01", "alerts", "components", "component?name=engine", "data", "docs" })
        {
            await tab.Page.GotoAsync(site.Address + route);
            await tab.Expect(".card[data-waiting]").ToHaveCountAsync(0);
            await tab.AssertAccessibleAsync();
        }
    }

    [Fact]
    public async Task A_refit_from_the_page_makes_a_version_that_can_be_rolled_back()
    {
        var site = await trucks.SiteAsync();
        var before = site.Store.Rules().Models["final_drive"].Version;
        await using var tab = await browser.OpenAsync(site, "component?name=final_drive");
        await tab.PressAsync("Refit now");
        await tab.PressAsync("Roll back");
        await tab.Expect("#done").ToContainTextAsync("now serves");
        Assert.Equal(before, site.Store.Rules().Models["final_drive"].Version);
    }
}
