using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Survival.Web.Tests;

/// <summary>The system's Chromium.</summary>
public sealed class Browser : IAsyncLifetime
{
    private IPlaywright? _playwright;
    private IBrowser? _chromium;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    internal async Task<Tab> OpenAsync(Site site, string route = "")
    {
        var program = Requirement.Program("chromium");
        _playwright ??= await Playwright.CreateAsync();
        _chromium ??= await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = program });
        Assertions.SetDefaultExpectTimeout(60_000);
        var tab = new Tab(await _chromium.NewPageAsync());
        await tab.Page.GotoAsync(site.Address + route);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        if (_chromium is not null)
            await _chromium.DisposeAsync();
        _playwright?.Dispose();
    }
}

/// <summary>A page that fails its test on any console error, dialog or request to another machine.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(60_000);
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.PageError += (_, error) => Note(true, error);
        page.Dialog += (_, dialog) => Note(true, $"A dialog opened: {dialog.Message}");
        page.Request += (_, request) =>
            Note(request.Url.StartsWith("http", StringComparison.Ordinal) && !new Uri(request.Url).IsLoopback, request.Url);
    }

    public IPage Page { get; }

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).First.ClickAsync();

    public async Task SignInAsync(string key)
    {
        await Page.GetByLabel("Key").FillAsync(key);
        await Page.Keyboard.PressAsync("Enter");
    }

    public async Task AssertAccessibleAsync()
    {
        var serious = (await Page.RunAxe()).Violations.Where(violation => violation.Impact is "serious" or "critical");
        Assert.Empty(serious.Select(violation => $"{violation.Id} {violation.Nodes[0].Html}"));
        Assert.True(await Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), $"{Page.Url} is wider than the screen.");
    }

    public async ValueTask DisposeAsync()
    {
        string[] faults = [.. _faults];
        await Page.CloseAsync();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
            _faults.Enqueue(what);
    }
}
