using System.CommandLine;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Survival.Cli.Commands.Demo;
using Survival.Cli.Commands.Serve;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Refit;
using Survival.Web.Hosting;

namespace Survival.Cli.Commands;

internal static class DemoCommand
{
    private static readonly TimeSpan OneSimulatedDay = TimeSpan.FromSeconds(1);

    // The demo closes its own periods. It has no nightly refit, and sends nothing to sinks that the environment may name.
    private static readonly HashSet<Role> Roles = [Role.Web, Role.Ingest];

    private static readonly Option<int?> Seconds = new("--seconds")
    {
        Description = "Stop after serving for this long; each second is a simulated day. [default: until Ctrl+C]",
        HelpName = "n",
        Validators =
        {
            result =>
            {
                if (result.Tokens is [var given] && !(int.TryParse(given.Value, out var seconds) && seconds is >= 0 and <= 1_000_000))
                    result.AddError($"--seconds must be a whole number from 0 to 1,000,000, not '{given.Value}'.");
            },
        },
    };

    public static Command Create()
    {
        var command = new Command("demo", "Simulate years of a fleet, refit, then serve it live with time sped up.")
        {
            Service.Urls, Seconds, CommonOptions.Seed, CommonOptions.Json,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var isJson = parsed.GetValue(CommonOptions.Json);
        using var mine = new DemoMine(parsed.GetValue(CommonOptions.Seed), StorageOptions.Configuration(parsed));

        // Listening comes first, so that a bad address is reported before the work and not after it.
        await using var app = await ListenAsync(mine.Fleet, parsed.GetValue(Service.Urls));
        var (address, stopping) = (Service.AddressesOf(app).First(), app.Lifetime.ApplicationStopping);
        var story = isJson ? null : new DemoStory(mine);
        IReadOnlyList<Backtest> backtests = [];
        try
        {
            story?.Begin();
            backtests = Terminal.WithProgress(progress => mine.Learn(progress, stopping));
            story?.Learnt(backtests, address);
            if (isJson)
                Terminal.Notice($"Listening on {address}");
            await RunLiveAsync(mine, story, parsed.GetValue(Seconds), stopping);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            // Ctrl+C is the usual way to end, at any stage.
        }

        await app.StopAsync(cancel);
        story?.End();
        if (isJson)
            Terminal.WriteJson(new { components = backtests, url = address, days = mine.LiveDays, mine.Replaced, mine.Failed, mine.Alerts });
    }

    private static async Task<WebApplication> ListenAsync(OpenFleet fleet, string? urls)
    {
        try
        {
            return await Service.StartAsync(fleet, urls, Roles);
        }
        catch (InputException failure)
            when (urls is null && failure.GetBaseException() is SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse })
        {
            return await Service.StartAsync(fleet, "http://127.0.0.1:0", Roles);
        }
    }

    private static async Task RunLiveAsync(DemoMine mine, DemoStory? story, int? seconds, CancellationToken stopping)
    {
        using var days = new PeriodicTimer(OneSimulatedDay);
        var end = Environment.TickCount64 + (1000L * seconds);
        var standing = mine.AnswerAlerts();
        story?.TellBacklog(standing);
        while (!(Environment.TickCount64 >= end || mine.LiveDays >= seconds) && await days.WaitForNextTickAsync(stopping))
        {
            var (ended, raised) = await mine.LiveOneDayAsync(stopping);
            story?.Tell(ended);
            story?.Tell(raised);
        }
    }
}
