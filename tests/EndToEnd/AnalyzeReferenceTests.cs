using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Survival.EndToEnd;

public class AnalyzeReferenceTests(ITestOutputHelper output)
{
    private static readonly string Folder = Repository.File("tests/EndToEnd/Reference");

    public static TheoryData<string> Cases =>
        [.. Directory.GetFiles(Folder, "*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order()];

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_command_gives_what_R_gives(string name)
    {
        var reference = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, name + ".json")))!;
        string[] flags = [.. reference["args"]!.AsArray().Select(flag => (string)flag!)];
        var actual = SurvivalProgram.Json(["analyze", Path.Combine(Folder, (string)reference["file"]!), .. flags]);

        RequireContains(reference["expected"], actual, name, hasLocalBandwidths: !flags.Contains("--bandwidth"));
    }

    [Fact]
    public void The_transformers_give_the_published_Weibull_fit()
    {
        var weibull = SurvivalProgram.Json(
            "analyze", Repository.PublicData("lifetimes/power_transformer.csv"), "--entry", "entry")["groups"]![0]!["fits"]!["weibull"]!;

        Assert.Equal(3.465972, (double)weibull["parameters"]!["shape"]!["estimate"]!, 1e-5);
        Assert.Equal(81.44324, (double)weibull["parameters"]!["scale"]!["estimate"]!, 1e-4);
        Assert.Equal(-1698.2428, (double)weibull["logLikelihood"]!, 1e-4);
    }

    [Fact]
    public void The_turbofans_give_the_published_Cox_table()
    {
        const int Cut = 220;
        static int Cycle(string[] row) => int.Parse(row[1], CultureInfo.InvariantCulture);
        var lastRows = File.ReadLines(Repository.PublicData("cmapss/train_FD001.txt")).Select(line => line.Split(' ')).GroupBy(row => row[0])
            .Select(engine => (Row: engine.Last(row => Cycle(row) <= Cut), Failed: Cycle(engine.Last()) <= Cut))
            .Select(engine => $"{engine.Row[1]},{engine.Failed},{engine.Row[8]},{engine.Row[11]},{engine.Row[19]}");
        using var folder = new TempFolder();
        var file = folder.Write("engines.csv", string.Join('\n', ["time,event,s4,s7,s15", .. lastRows]));

        var analysis = SurvivalProgram.Json("analyze", file, "--covariates", "s4,s7,s15", "--at", "128,220");

        static string Digits(int digits, params JsonNode?[] values) =>
            string.Join(' ', values.Select(value => ((double)value!).ToString($"G{digits}", CultureInfo.InvariantCulture)));
        var cox = analysis["cox"]!;
        Assert.Equal((100, 73), ((int)cox["n"]!, (int)cox["events"]!));
        Assert.Equal(
            ["0.08986 0.02711", "-0.8306 0.2631", "26.73 6.812"],
            cox["coefficients"]!.AsObject().Select(term => Digits(4, term.Value!["estimate"], term.Value["stdErr"])));
        Assert.Equal("0.773", Digits(3, cox["concordance"]));
        Assert.Equal("91.27 44.61 56.62", Digits(4, cox["likelihoodRatio"], cox["wald"], cox["score"]));
        Assert.Equal("0.99 0.27", Digits(2, [.. analysis["groups"]![0]!["survivalAt"]!.AsArray().Select(at => at!["kaplanMeier"]!["estimate"])]));
    }

    private static double Tolerance(string path, double expected) =>
        !path.Contains(".fits.") ? 1e-6 * Math.Abs(expected)
        : path.EndsWith(".estimate", StringComparison.Ordinal) ? 1e-3 * Math.Abs(expected)
        : path.EndsWith(".stdErr", StringComparison.Ordinal) ? 1e-2 * Math.Abs(expected)
        : 1e-4;

    private void RequireContains(JsonNode? expected, JsonNode? actual, string path, bool hasLocalBandwidths)
    {
        switch (expected)
        {
            case JsonObject fields:
                foreach (var (name, value) in fields)
                {
                    Assert.True(actual!.AsObject().ContainsKey(name), $"{path}.{name} is missing.");
                    RequireContains(value, actual[name], $"{path}.{name}", hasLocalBandwidths);
                }

                break;
            case JsonArray points when hasLocalBandwidths && path.EndsWith("kernelHazard", StringComparison.Ordinal):
                Assert.Equal(points.Count, actual!.AsArray().Count);
                var pairs = points.Zip(actual.AsArray(), (theirs, ours) => (Theirs: (double)theirs!["hazard"]!, Ours: (double)ours!["hazard"]!))
                    .ToList();
                var gap = pairs.Sum(pair => Math.Abs(pair.Ours - pair.Theirs)) / pairs.Sum(pair => pair.Theirs);
                output.WriteLine($"{path} differs by {gap:P1} of the mean hazard.");
                Assert.InRange(gap, 0, 0.12);
                break;
            case JsonArray items:
                Assert.Equal(items.Count, actual!.AsArray().Count);
                for (var i = 0; i < items.Count; i++)
                    RequireContains(items[i], actual[i], $"{path}[{i}]", hasLocalBandwidths);
                break;
            case JsonValue number when number.GetValueKind() == JsonValueKind.Number:
                Assert.True(Math.Abs(((double?)actual ?? double.NaN) - (double)number) <= Tolerance(path, (double)number),
                    $"{path} is {actual}, not {number}.");
                break;
            default:
                Assert.True(JsonNode.DeepEquals(expected, actual), $"{path} is {actual}, not {expected}.");
                break;
        }
    }
}
