using System.CommandLine;
using Survival.Cli.Commands.Serve;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Ingest;
using Survival.Web.Hosting;

namespace Survival.Cli.Commands;

internal static class ServeCommand
{
    private static readonly string AllRoles = string.Join(", ", Enum.GetValues<Role>().Select(Words.Of));

    private static readonly Option<string> Roles =
        new("--roles") { Description = $"What this process does, of: {AllRoles}. [default: all]", HelpName = "role,…" };

    public static Command Create()
    {
        var command = new Command("serve", "Run the service: the HTTP API, the dashboard, scoring and alert delivery.") { CommonOptions.Fleet,
            Service.Urls, Roles };
        command.WithStorage().SetAction(RunAsync);
        return command;
    }

    private static async Task<int> RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var roles = ParseRoles(parsed.GetValue(Roles) ?? StorageOptions.Configuration(parsed)["Roles"] ?? AllRoles);
        var settings = parsed.GetValue(CommonOptions.Fleet) is { } file ? FleetFile.Load(file) : null;
        using var fleet = StorageOptions.Open(parsed, WhenMissing.Create);
        if (settings is not null)
            fleet.Store.StoreFleet(settings);

        await using var app = await Service.StartAsync(fleet, parsed.GetValue(Service.Urls), roles);
        foreach (var address in Service.AddressesOf(app))
            Terminal.WriteLine($"Listening on {address}");
        return await app.RunToEndAsync(cancel);
    }

    private static HashSet<Role> ParseRoles(string list) => list.Split(',', StringSplitOptions.TrimEntries)
        .Select(word =>
            Words.Parse<Role>(word) ?? throw new UsageException($"'{word}' is not a role. --roles takes any of {AllRoles}, with commas between."))
        .ToHashSet();
}
