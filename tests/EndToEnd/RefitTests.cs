using System.Text.Json.Nodes;

namespace Survival.EndToEnd;

public sealed class RefitTests : IDisposable
{
    private readonly TempFolder _data = new();

    public void Dispose() => _data.Dispose();

    [Fact]
    public void FD001_comes_near_perfect_foresight()
    {
        Run("import", "--cmapss", Repository.PublicData("cmapss/train_FD001.txt"));
        var engine = Run("refit")["components"]![0]!;
        var perfect = (double)engine["perfectCostRate"]!;
        Assert.Equal(100 / 20_631.0, perfect, 1e-12);
        Assert.InRange((double)Result(engine, (string)engine["champion"]!)["costRate"]! / perfect, 1, 1.035);
        Assert.InRange((double)Result(engine, "age")["costRate"]! / perfect, 1.6, 2);
        Assert.InRange((double)Result(engine, "cox")["saving"]!, 0.25, 1);
        Assert.InRange((double)Result(engine, "boosted")["saving"]!, 0.25, 1);
        Assert.Equal((1, true), ((int)engine["modelVersion"]!, (bool)engine["promoted"]!));
    }

    [Fact]
    public void The_buses_go_from_files_to_alerts_and_a_backtest_stores_nothing()
    {
        Run(["import", "--fleet", Repository.PublicData("buses/fleet.yaml"),
            .. new[] { "telemetry", "maintenance", "assets" }.SelectMany(kind => new[] { "--" + kind, Repository.PublicData($"buses/{kind}.csv") })]);
        var backtest = Run("backtest", "--model", "cox", "--html", _data.File("backtest.html"))["components"]![0]!;
        Assert.Equal(124, (int)backtest["failures"]!);
        Assert.Contains("<svg", File.ReadAllText(_data.File("backtest.html")), StringComparison.Ordinal);
        Assert.Empty(Run("models")["models"]!.AsArray());

        Assert.True(JsonNode.DeepEquals(backtest["models"], Run("refit", "--model", "cox")["components"]![0]!["models"]));
        var due = Run("status")["lives"]!.AsArray().Count(life => (string?)life!["state"] == "due");
        Assert.InRange(due, 1, 165);
        Assert.Equal(due, Run("alerts")["alerts"]!.AsArray().Count(alert => (string?)alert!["kind"] == "replacement-due"));
    }

    [Theory]
    [InlineData("--model", "forest")]
    [InlineData("--folds", "1")]
    public void A_wrong_flag_is_wrong_usage(string flag, string value)
    {
        var run = SurvivalProgram.Run("backtest", flag, value, "--data", _data.Path);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(flag, run.Error, StringComparison.Ordinal);
    }

    private static JsonNode Result(JsonNode component, string model) => component["models"]!.AsArray()
        .Single(result => (string?)result!["model"] == model)!;

    private JsonNode Run(params string[] arguments) => SurvivalProgram.Json([.. arguments, "--data", _data.File("store")]);
}
