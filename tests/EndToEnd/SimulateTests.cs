using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Survival.Core;
using Survival.Ingest;
using Survival.Simulator;
using Survival.TestSupport.Services;

namespace Survival.EndToEnd;

public sealed class SimulateTests : IDisposable
{
    private readonly TempFolder _folder = new();

    [Fact]
    public void The_command_that_it_suggests_imports_every_row_and_a_seed_fixes_the_files()
    {
        string[] simulate = ["simulate", "--out", _folder.File("fleet"), "--assets", "4", "--days", "300", "--seed", "5"];
        var written = SurvivalProgram.Json(simulate);
        var telemetry = File.ReadAllText(_folder.File("fleet/telemetry.csv"));

        var imported = SurvivalProgram.Json([.. ((string)written["next"]!).Split(' ').Skip(1), "--strict", "--data", _folder.File("data")]);
        SurvivalProgram.Json(simulate);

        Assert.Equal((4 * 300 * 3) + (int)written["workOrders"]! + 4, (int)imported["accepted"]!);
        Assert.Equal((int)written["readings"]! - (4 * 300 * 3), (int)imported["repeated"]!);
        Assert.Equal(Json.Write(HaulTruck.Settings), Json.Write(FleetFile.Load(_folder.File("fleet/fleet.yaml"))));
        Assert.Equal(telemetry, File.ReadAllText(_folder.File("fleet/telemetry.csv")));
    }

    [Fact]
    public void A_users_own_files_are_not_overwritten()
    {
        var own = _folder.Write("maintenance.csv", "asset,component,time,action,meter,id\nreal,pump,2020-01-01,failure,,\n");

        var run = SurvivalProgram.Run("simulate", "--out", _folder.Path);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("maintenance.csv is not from a simulation", run.Error);
        Assert.Contains("real,pump", File.ReadAllText(own));
        Assert.Single(Directory.GetFiles(_folder.Path));
    }

    [Theory]
    [InlineData("Give either --out")]
    [InlineData("--days must be a whole number", "--out", "unused", "--days", "0")]
    [InlineData("--live needs --kafka", "--out", "unused", "--live")]
    public void Wrong_usage_says_what_to_do(string advice, params string[] arguments)
    {
        var run = SurvivalProgram.Run(["simulate", .. arguments]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(advice, run.Error);
    }

    [Fact]
    public async Task Live_it_sends_the_documented_records_up_to_the_present_and_none_ahead()
    {
        using var kafka = new KafkaCluster();
        string[] channels = ["vehicleTelemetry", "maintenance", "assets"];
        foreach (var channel in channels)
            kafka.CreateTopic(AsyncApiDocument.AddressOf(channel));
        List<string> Sent(string channel) =>
            kafka.ReadAll(AsyncApiDocument.AddressOf(channel)).ConvertAll(record => Encoding.UTF8.GetString(record.Message.Value));
        DateTimeOffset Latest() => Sent(channels[0]).Select(json => (DateTimeOffset)JsonNode.Parse(json)!["time"]!).DefaultIfEmpty().Max();

        using var live = Process.Start(
            SurvivalProgram.StartInfo("simulate", "--kafka", kafka.BootstrapServers, "--live", "--assets", "2", "--days", "900"))!;
        try
        {
            await Eventually.True(() => Latest() > DateTimeOffset.UtcNow.AddDays(-5), "the fleet to reach the present");
            Assert.True(Latest() <= DateTimeOffset.UtcNow);
            Assert.False(live.HasExited);
        }
        finally
        {
            live.Kill();
        }

        foreach (var channel in channels)
            await AsyncApiDocument.AssertMatchesAsync(channel, "payload", Sent(channel)[0]);
    }

    public void Dispose() => _folder.Dispose();
}
