using System.Text.Json.Nodes;

namespace Survival.EndToEnd;

public sealed class AnalyzeFileTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Awkward_groups_each_get_their_answer_and_leave_the_others_standing()
    {
        string[] rows =
        [
            .. Rows("last", "13467,0 13760,1 12011,0 7798,0 7928,0"),
            .. Rows("early", "1,1 2,1 3,1 4,1 5,1"), .. Enumerable.Repeat("early,6,0", 100),
            .. Rows("huge", "1e9,1 2e9,1 3e9,1 4e9,1 5e9,1"), .. Enumerable.Repeat("huge,6e9,0", 100),
            .. Rows("heaped", "2,1"), .. new[] { ("8,1", 9), ("9,1", 5), ("20,1", 10), ("20,0", 75) }.SelectMany(heap =>
                Enumerable.Repeat("heaped," + heap.Item1, heap.Item2)),
            .. Rows("zero", "0,1 2,1 3,0 5,1"),
            .. Rows("007", "4,0 9,0"),
        ];
        var run = Run(["kind,time,event", .. rows], "--group", "kind", "--at", "60", "--json").Succeeded();
        var groups = JsonNode.Parse(run.Output)!["groups"]!.AsArray().ToDictionary(group => (string)group!["name"]!, group => group!);
        double Parameter(string group, string family, string name) => (double)groups[group]["fits"]![family]!["parameters"]![name]!["estimate"]!;

        Assert.Equal(["007", "early", "heaped", "huge", "last", "zero"], groups.Keys);
        Assert.Contains("no finite fit", (string)groups["last"]["fits"]!["weibull"]!["reason"]!);
        Assert.Equal(54_964, 1 / Parameter("last", "exponential", "rate"), 1e-3);
        Assert.Equal(1.215545, Parameter("early", "weibull", "shape"), 1e-6);
        Assert.Equal(1.215545, Parameter("huge", "weibull", "shape"), 1e-6);
        Assert.Equal(40.07245, Parameter("heaped", "weibull", "scale"), 1e-5);
        Assert.Equal(0.75, (double)groups["zero"]["kaplanMeier"]![0]!["survival"]!);
        Assert.Contains("zero: 1 failure at age 0", run.Error);
        Assert.Null(groups["007"]["median"]!["estimate"]);
        Assert.All(groups["007"]["fits"]!.AsObject(), fit => Assert.Equal("not-estimable", (string)fit.Value!["status"]!));

        var farOut = groups["early"]["survivalAt"]![0]!;
        Assert.True((bool)farOut["extrapolated"]!);
        Assert.InRange((double)farOut["survival"]!, Math.Max(0, (double)farOut["lower"]!), Math.Min(1, (double)farOut["upper"]!));
    }

    [Fact]
    public void Late_entry_sets_empty_rows_aside_and_offers_a_later_start()
    {
        var run = Run(["entry,time,event", "0,1,1", "2,5,1", "2,6,1", "3,7,0", "3,8,1", "4,4,1", "0,0,1", "1,,1"], "--entry", "entry", "--json")
            .Succeeded();
        var analysis = JsonNode.Parse(run.Output)!;

        Assert.Equal("""{"used":5,"noExposure":2,"incomplete":1,"read":8}""", analysis["rows"]!.ToJsonString());
        Assert.Contains("--from", run.Error);
        Assert.Equal(0.75, (double)analysis["groups"]![0]!["survivalFrom"]!["kaplanMeier"]![0]!["survival"]!);
    }

    [Fact]
    public void Cox_names_what_it_drops_and_what_separates()
    {
        string[] table = ["time,event,x,copy,flat,tell", "1,1,1,1,5,1", "1,0,1,1,5,0", "6,1,1,1,5,1", "6,1,0,0,5,1", "8,0,0,0,5,0", "9,1,0,0,5,1",
            "3,1,NA,0,5,1"];
        var cox = Json(table, "--covariates", "x,copy,flat")["cox"]!;
        var separated = Json(table, "--covariates", "tell")["cox"]!;

        Assert.Equal(1.676857, (double)cox["coefficients"]!["x"]!["estimate"]!, 1e-6);
        Assert.Equal(("""["copy","flat"]""", 1), (cox["dropped"]!.ToJsonString(), (int)cox["incomplete"]!));
        Assert.Equal("not-converged", (string)separated["status"]!);
        Assert.Contains("'tell'", (string)separated["reason"]!);
    }

    [Theory]
    [InlineData("Failed yes TRUE censored no false", 3)]
    [InlineData("F F S", 2)]
    [InlineData("F F T", 1)]
    public void Clear_event_words_are_read(string words, int failures) =>
        Assert.Equal(failures, (int)Json(["time,event", .. words.Split(' ').Select(word => "5," + word)])["groups"]![0]!["events"]!);

    [Fact]
    public void Groups_that_differ_only_in_spelling_are_pointed_out() =>
        Assert.Contains("'North', 'north'", Run(["time,event,site", "4,1,North", "5,1,north"], "--group", "site").Succeeded().Error);

    [Fact]
    public void Actions_settle_an_ambiguous_event_column() =>
        Assert.Equal(2, (int)Json(["time,event", "4,2", "5,1", "6,2"], "--actions", "2=failure,1=planned")["groups"]![0]!["events"]!);

    [Theory]
    [InlineData("time,event 5,1 -2,0", "line 3", "negative")]
    [InlineData("time,event 5,1 6,2", "line 3", "ambiguous")]
    [InlineData("time,event 5,1 6,0 soon,1", "line 4", "'soon'")]
    [InlineData("hours,event 5,1", "hours, event", "--time")]
    public void A_wrong_table_is_refused_with_place_and_cause(string table, string place, string cause)
    {
        var run = Run(table.Split(' '));

        Assert.Equal((1, ""), (run.ExitCode, run.Output));
        Assert.Contains(place, run.Error);
        Assert.Contains(cause, run.Error);
    }

    [Theory]
    [InlineData("--planned-cost 1")]
    [InlineData("--first-life")]
    [InlineData("--bandwidth 0")]
    public void Flags_that_do_not_fit_are_wrong_usage(string flags) => Assert.Equal(2, Run(["time,event", "5,1"], flags.Split(' ')).ExitCode);

    [Fact]
    public void Costs_give_advice_in_the_terminal_and_on_the_page()
    {
        // The quantiles of Weibull(2.5, 1000), whose best age at these costs is 493.
        var ages = Enumerable.Range(0, 2000).Select(i => FormattableString.Invariant($"{1000 * Math.Pow(-Math.Log((i + 0.5) / 2000), 0.4):0.00}"));
        var page = _folder.File("reports/lives.html");
        var run = Run(["time", .. ages], "--set", "event=failed", "--planned-cost", "1", "--failure-cost", "5", "--max-age", "900", "--html", page)
            .Succeeded();

        const string Advice = "Replace at an age of about 493: that costs 39% less than running to failure";
        Assert.Contains(Advice, run.Output);
        Assert.Contains(Advice, File.ReadAllText(page));
    }

    private static IEnumerable<string> Rows(string group, string rows) => rows.Split(' ').Select(row => $"{group},{row}");

    private ProgramRun Run(string[] lines, params string[] flags) =>
        SurvivalProgram.Run(["analyze", _folder.Write("lives.csv", string.Join('\n', lines)), .. flags]);

    private JsonNode Json(string[] lines, params string[] flags) => JsonNode.Parse(Run(lines, [.. flags, "--json"]).Succeeded().Output)!;
}
