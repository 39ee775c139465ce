using System.Globalization;
using System.Text.Json.Nodes;
using Survival.Core;
using Survival.TestSupport;

namespace Survival.Benchmarks.Refitting;

/// <summary>The public fleets through the real program, with default settings.</summary>
internal sealed class AccuracyBenchmark : Benchmark
{
    private const double Cap = 125;

    public override string Name => "accuracy";

    public override bool RunsByDefault => false;

    public override IEnumerable<Figure> Run() =>
        Engines("FD001", 0.035, 10.6).Concat(Engines("FD002", 0.05, 11.5)).Concat(Fleet("drives", 0.2)).Concat(Fleet("azure", 0.5))
            .Concat(Fleet("buses", null));

    private static IEnumerable<Figure> Engines(string set, double mostExcess, double mostError)
    {
        using var folder = new TempFolder();
        var train = Repository.PublicData($"cmapss/train_{set}.txt");
        SurvivalProgram.Json("import", "--cmapss", train, "--data", folder.Path);
        yield return Excess($"{set}, lead time 0", SurvivalProgram.Json("refit", "--data", folder.Path), mostExcess);

        SurvivalProgram.Json("import", "--cmapss", Repository.PublicData($"cmapss/test_{set}.txt"), "--running", "--data", folder.Path);
        var truths = File.ReadAllLines(Repository.PublicData($"cmapss/RUL_{set}.txt"));
        var lives = SurvivalProgram.Json("status", "--data", folder.Path)["lives"]!.AsArray().Select(life => (
            Left: life!["remainingLife"]!, Truth: Number(truths[Number(((string)life["asset"]!).Split('-')[^1]) - 1]))).ToList();
        var error = Math.Sqrt(lives.Average(life => Math.Pow(Math.Min(Cap, (double)life.Left["p50"]!) - Math.Min(Cap, life.Truth), 2)));
        var covered = lives.Where(life => life.Truth < Cap)
            .Average(life => (double)life.Left["p10"]! <= life.Truth && life.Truth <= (double)life.Left["p90"]! ? 1.0 : 0);
        yield return new Figure($"{set}, remaining-life RMSE", $"{error:F2}", Words.Number(mostError), error <= mostError);
        yield return new Figure($"{set}, p10 to p90 covers", Words.Percent(covered), "72% to 88%", covered is >= 0.72 and <= 0.88);

        var fleet = folder.Write("fleet.yaml", """
            signals: { cycle: { kind: counter }, setting1: { condition: true }, setting2: { condition: true }, setting3: { condition: true } }
            components: { engine: { clock: cycle, leadTime: 10, costs: { planned: 1, failure: 10 } } }
            """);
        SurvivalProgram.Json("import", "--cmapss", train, "--fleet", fleet, "--data", folder.File("lead"));
        yield return Excess($"{set}, lead time 10", SurvivalProgram.Json("backtest", "--data", folder.File("lead")), 0.06);
    }

    private static IEnumerable<Figure> Fleet(string name, double? leastSaving)
    {
        using var folder = new TempFolder();
        var files = Directory.GetFiles(Repository.PublicData(name)).SelectMany(file => new[] { "--" + Path.GetFileName(file).Split('.')[0], file });
        SurvivalProgram.Json(["import", .. files, "--data", folder.Path]);
        foreach (var component in SurvivalProgram.Json("refit", "--data", folder.Path)["components"]!.AsArray())
        {
            var saving = (double)Champion(component!)["saving"]!;
            yield return new Figure(
                $"{name}, {component!["component"]}: saving over age", $"{Words.Percent(saving)} ({component["champion"]})",
                leastSaving is null ? "" : Words.Percent(leastSaving), leastSaving is null ? null : saving >= leastSaving);
        }
    }

    private static Figure Excess(string work, JsonNode backtest, double most)
    {
        var champion = Champion(backtest["components"]![0]!);
        var excess = (double)champion["excess"]!;
        return new Figure(work + ": cost over perfect foresight", $"{Words.Percent(excess)} ({champion["model"]})",
            Words.Percent(most), excess <= most);
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static JsonNode Champion(JsonNode component) =>
        component["models"]!.AsArray().Single(model => (string?)model!["model"] == (string?)component["champion"])!;
}
