namespace Survival.EndToEnd;

public sealed class ForecastCommandTests
{
    [Fact]
    public void The_forecast_says_what_it_lacks_then_gives_parts_by_week_and_warns_of_drift()
    {
        using var folder = new TempFolder();
        string[] data = ["--data", folder.File("data")];
        var fleet = folder.Write("fleet.yaml", "components:\n  pump: { costs: { planned: 1, failure: 10 } }\n");
        SurvivalProgram.Run(["import", "--fleet", fleet, "--maintenance", Orders("past.csv", start: 0, every: 40), .. data]).Succeeded();

        var before = SurvivalProgram.Json(["forecast", .. data])["components"]![0]!;
        SurvivalProgram.Run(["refit", .. data]).Succeeded();
        var after = SurvivalProgram.Json(["forecast", "--days", "30", .. data])["components"]![0]!;
        SurvivalProgram.Run(["import", "--maintenance", Orders("since.csv", start: 260, every: 4), .. data]).Succeeded();
        var drifted = SurvivalProgram.Run(["forecast", .. data]).Succeeded();

        Assert.Null(before["expected"]);
        Assert.Contains("survival refit", (string)before["reason"]!, StringComparison.Ordinal);
        Assert.Equal(("pump", 30, 5), ((string)after["component"]!, (int)after["days"]!, after["byWeek"]!.AsArray().Count));
        Assert.InRange((double)after["expected"]!, Math.Max(1, (double)after["p10"]! - 1), (double)after["p90"]! + 1);
        Assert.Contains("Week from", drifted.Output, StringComparison.Ordinal);
        Assert.Contains("warning: pump: 60 failures since", drifted.Error, StringComparison.Ordinal);
        Assert.Equal(2, SurvivalProgram.Run(["forecast", "--days", "0", .. data]).ExitCode);

        // Ten assets with six failures each.
        string Orders(string name, int start, int every) => folder.Write(name, "asset,component,time,action\n" + string.Concat(
            from asset in Enumerable.Range(0, 10)
            from failure in Enumerable.Range(1, 6)
            let day = start + (failure * every) + (asset * failure % 7 * every / 12)
            select $"A{asset},pump,{new DateOnly(2020, 1, 1).AddDays(day):yyyy-MM-dd},failure\n"));
    }
}
