using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Survival.Alerts.Kafka;
using Survival.Cli.Commands.Simulate;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Simulator;

namespace Survival.Cli.Commands;

internal static class SimulateCommand
{
    private static readonly SimulationOptions Usual = new();

    private static readonly Option<string> Out = new("--out") { Description = "The folder for the files.", HelpName = "folder" };
    private static readonly Option<int> Assets = Count("--assets", "How many trucks.", Usual.Assets, most: 100_000);
    private static readonly Option<int> Days = Count("--days", "How many days of history.", SimulationOptions.UsualDays, most: 9000);

    private static readonly Option<int> ReadingsPerDay =
        Count("--readings-per-day", "How often each truck reports.", Usual.ReadingsPerDay, SimulationOptions.MostReadingsPerDay);

    // Unlike the other commands' flag, this has no environment variable: made-up records must never reach a real cluster by accident.
    private static readonly Option<string> Kafka =
        new("--kafka") { Description = "Send the records to these brokers, and write no files.", HelpName = "hosts" };

    private static readonly Option<bool> Live =
        new("--live") { Description = "With --kafka: carry on up to the present, and then in real time until stopped." };

    public static Command Create()
    {
        var command = new Command("simulate", "Write a simulated fleet of haul trucks as files, or send it to Kafka.")
        {
            Out, Assets, Days, ReadingsPerDay, CommonOptions.Seed, Kafka, Live, CommonOptions.Json,
        };
        command.SetAction(RunAsync);
        return command;
    }

    private static async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var (folder, brokers, days) = (parsed.GetValue(Out), parsed.GetValue(Kafka), parsed.GetValue(Days));
        if (string.IsNullOrWhiteSpace(folder) == string.IsNullOrWhiteSpace(brokers))
            throw new UsageException("Give either --out with a folder for the files, or --kafka with brokers to send to.");
        if (parsed.GetValue(Live) && string.IsNullOrWhiteSpace(brokers))
            throw new UsageException("--live needs --kafka.");

        var options = new SimulationOptions
        {
            Assets = parsed.GetValue(Assets),
            Seed = parsed.GetValue(CommonOptions.Seed),
            ReadingsPerDay = parsed.GetValue(ReadingsPerDay),
        };
        var fleet = new SimulatedFleet(options.WithHistory(days));
        if (!string.IsNullOrWhiteSpace(folder))
        {
            var files = Terminal.WithProgress(progress => SimulatedFiles.Write(fleet, days, folder, progress));
            Report(parsed, fleet, files.Readings, files.WorkOrders, files);
            return;
        }

        var configuration = new ConfigurationBuilder().AddConfiguration(StorageOptions.Configuration(parsed))
            .AddInMemoryCollection([new("Kafka", brokers)]).Build();
        using var feed = new KafkaFeed(KafkaSinkSettings.From(configuration)!);
        Terminal.WithProgress(progress =>
        {
            feed.SendHistory(fleet, days, progress);
            return feed;
        });
        Report(parsed, fleet, feed.Readings, feed.WorkOrders, files: null);
        if (parsed.GetValue(Live))
            await feed.SendLiveAsync(fleet, TimeProvider.System, cancel);
    }

    private static void Report(ParseResult parsed, SimulatedFleet fleet, long readings, long workOrders, SimulatedFiles? files)
    {
        var (assets, failures) = (fleet.Assets.Count(), fleet.Lives.Count(life => life.Failed));
        var next = files is null ? null : $"survival import --fleet {Quoted(files.Fleet)} --telemetry {Quoted(files.Telemetry)} "
            + $"--maintenance {Quoted(files.Maintenance)} --assets {Quoted(files.Assets)}";
        if (parsed.GetValue(CommonOptions.Json))
        {
            var paths = files is null ? null : new { files.Fleet, files.Telemetry, files.Maintenance, files.Assets };
            Terminal.WriteJson(new { assets, days = fleet.Day, until = fleet.Now, readings, workOrders, failures, files = paths, next });
            return;
        }

        Terminal.WriteLine($"Simulated {Words.Count(assets, "haul truck")} for {Words.Count(fleet.Day, "day")}, up to {fleet.Now:yyyy-MM-dd}: "
            + $"{Words.Count(readings, "reading")}, {Words.Count(workOrders, "work order")}, {Words.Count(failures, "failure")}.");
        if (next is not null)
            Terminal.WriteLine($"\nNext:\n  {next}\n  survival refit");
    }

    private static Option<int> Count(string name, string description, int usual, int most)
    {
        var option = new Option<int>(name) { Description = description, HelpName = "n", DefaultValueFactory = _ => usual };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out var count) && count >= 1 && count <= most))
                result.AddError($"{name} must be a whole number from 1 to {most:N0}, not '{token.Value}'.");
        });
        return option;
    }

    private static string Quoted(string path) =>
        path.All(character => char.IsLetterOrDigit(character) || "/\\._-:".Contains(character)) ? path : $"\"{path}\"";
}
