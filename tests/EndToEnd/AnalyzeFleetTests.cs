namespace Survival.EndToEnd;

public sealed class AnalyzeFleetTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Data => ["--data", _folder.File("data")];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_fleet_without_telemetry_ages_by_its_work_orders_meters()
    {
        var fleet = _folder.Write("fleet.yaml", """
            signals: { hours: { kind: counter, unit: h } }
            components:
              pump: { clock: hours, costs: { planned: 1, failure: 5 }, maxAge: 2000 }
            """);
        var orders = Enumerable.Range(1, 30).SelectMany(asset => new[]
        {
            $"A{asset},pump,2021-01-01,failure,{900 + (10 * asset)}", $"A{asset},pump,2021-06-01,inspected,{1400 + (10 * asset)}",
        });
        var file = _folder.Write("orders.csv", string.Join('\n', ["asset,component,time,action,meter", .. orders]));
        SurvivalProgram.Run(["import", "--fleet", fleet, "--maintenance", file, .. Data]).Succeeded();

        var all = SurvivalProgram.Json(["analyze", .. Data])["groups"]![0]!;
        var first = SurvivalProgram.Json(["analyze", "--first-life", .. Data])["groups"]![0]!;

        Assert.Equal(("pump", 60, 30, 1055), ((string)all["name"]!, (int)all["n"]!, (int)all["events"]!, (double)all["median"]!["estimate"]!));
        Assert.InRange((double)all["replacement"]!["bestAge"]!, 700, 950);
        Assert.InRange((double)all["replacement"]!["savingOverMaxAge"]!, 0.5, 0.8);
        Assert.Equal((30, 30), ((int)first["n"]!, (int)first["records"]!["laterLives"]!));
    }

    [Fact]
    public void The_excavator_work_orders_reach_a_report_by_flags_alone()
    {
        SurvivalProgram.Run([
            "import", "--maintenance", Repository.PublicData("messy/excavator-work-orders.csv"), "--map",
            "time=BscStartDate,component=MajorSystem,action=PMType",
            "--actions", "PM01=failure,PM02=planned,*=ignore", .. Data]).Succeeded();

        var run = SurvivalProgram.Run(["analyze", "--html", _folder.File("report.html"), .. Data]).Succeeded();

        Assert.Contains("calendar clock", run.Error);
        Assert.Contains("Hydraulic System</h2>", File.ReadAllText(_folder.File("report.html")));
    }
}
