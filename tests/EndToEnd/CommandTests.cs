using System.Text.Json.Nodes;

namespace Survival.EndToEnd;

/// <summary>The listing commands, as a user runs them.</summary>
public sealed class CommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Status_alerts_and_rejected_show_what_was_imported()
    {
        var report = Import();
        Assert.Equal((6, 0, 3), ((int)report["accepted"]!, (int)report["repeated"]!, (int)report["rejected"]!));

        var lives = Json("status")["lives"]!.AsArray();
        Assert.Equal([("=T2", "due", 120.0), ("T1", "unscored", 30.0)],
            lives.Select(life => ((string)life!["asset"]!, (string)life["state"]!, (double)life["age"]!)));
        Assert.Null(lives[0]!["cumulativeHazard"]);

        var alert = Assert.Single(Json("alerts")["alerts"]!.AsArray())!;
        Assert.Equal(
            ("replacement-due", "limit", "open", "2020-01-04T00:00:00Z"),
            ((string)alert["kind"]!, (string)alert["trigger"]!, (string)alert["status"]!, (string)alert["time"]!));

        var rejected = Json("rejected")["rejected"]!.AsArray();
        Assert.Equal([3, 4, 5], rejected.Select(record => (int)record!["line"]!));
        Assert.Contains("1970-01-01", (string)rejected[0]!["record"]!);
    }

    [Fact]
    public void Status_filters_looks_back_and_writes_csv_that_stays_text()
    {
        Import();

        Assert.Equal([100.0, 10.0], Json("status", "--as-of", "2020-01-02")["lives"]!.AsArray().Select(life => (double)life!["age"]!));
        Assert.Single(Json("status", "--state", "due")["lives"]!.AsArray());
        Assert.Contains("1 due", Run("status", "--csv", _folder.File("lives.csv")).Succeeded().Output);
        Assert.StartsWith("'=T2,engine,", File.ReadLines(_folder.File("lives.csv")).ElementAt(1));
    }

    [Theory]
    [InlineData(1, "has no component 'gearbox'", "status", "--component", "gearbox")]
    [InlineData(1, "No record names an asset 't1'", "alerts", "--asset", "t1")]
    [InlineData(1, "no model version 7", "models", "--promote", "7")]
    [InlineData(2, "--state must be one of", "status", "--state", "broken")]
    [InlineData(2, "is not a time", "status", "--as-of", "01/02/2020")]
    [InlineData(2, "--colour", "status", "--colour")]
    public void A_mistake_gets_a_message_and_its_exit_code(int exitCode, string message, params string[] arguments)
    {
        Import();

        var run = Run(arguments);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
        Assert.DoesNotContain("   at ", run.Error);
    }

    [Fact]
    public void Storage_that_is_missing_or_damaged_is_named_and_left_alone()
    {
        Assert.Contains("survival import", Run("status").Error);
        Assert.False(Directory.Exists(_folder.File("data")));

        Directory.CreateDirectory(_folder.File("data"));
        var damaged = _folder.Write("data/survival.db", "This is not a database, but it is long enough to be taken for one.");
        var run = Run("status");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("cannot be opened", run.Error);
        Assert.StartsWith("This is not", File.ReadAllText(damaged));
    }

    private JsonNode Import()
    {
        var fleet = _folder.Write("fleet.yaml", """
            signals:
              hours: { kind: counter }
            components:
              engine: { clock: hours, maxAge: 110, costs: { planned: 1, failure: 10 } }
            """);
        var (tomorrow, farAhead) = (DateTime.UtcNow.AddDays(1), DateTime.UtcNow.AddYears(5));
        var telemetry = _folder.Write("telemetry.csv", FormattableString.Invariant($"""
            asset,time,hours
            T1,2020-01-01T00:00:00Z,0
            T1,1970-01-01T00:00:10Z,5
            T1,{tomorrow:s}Z,6
            T1,{farAhead:s}Z,7
            T1,2020-01-02T00:00:00Z,10
            T1,2020-01-04T00:00:00Z,30
            =T2,2020-01-01T00:00:00Z,90
            =T2,2020-01-02T00:00:00Z,100
            =T2,2020-01-04T00:00:00Z,120
            """));
        return Json("import", "--fleet", fleet, "--telemetry", telemetry);
    }

    private ProgramRun Run(params string[] arguments) => SurvivalProgram.Run([.. arguments, "--data", _folder.File("data")]);

    private JsonNode Json(params string[] arguments) => SurvivalProgram.Json([.. arguments, "--data", _folder.File("data")]);
}
