using System.Globalization;

namespace Survival.EndToEnd;

public sealed class ImportTests : IDisposable
{
    private const string Readings = "asset,time,hours\n=1+1,2026-01-01,10\n007,2026-01-01,20\n007,2026-01-02,30\n";
    private readonly TempFolder _folder = new();

    private string[] Storage => ["--data", _folder.File("data")];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Patterns_and_standard_input_are_read_and_the_exit_code_tells_what_happened()
    {
        _folder.Write("t1.csv", Readings);
        _folder.Write("t2.csv", Readings + "007,never,40\n");
        var report = SurvivalProgram.Json(["import", "--telemetry", _folder.File("t*.csv"), .. Storage]);
        Assert.Equal(
            (3, 3, 1, 5), ((int)report["accepted"]!, (int)report["repeated"]!, (int)report["rejected"]!, (int)report["reasons"]![0]!["line"]!));

        var strict = SurvivalProgram.Run(SurvivalProgram.StartInfo(["import", "--telemetry", "-", "--strict", .. Storage]), Readings + ",,1\n");
        Assert.Equal(1, strict.ExitCode);
        Assert.Contains("stdin, line 5: The asset is missing.", strict.Output);
        Assert.Equal(1, SurvivalProgram.Run(["import", "--telemetry", _folder.Write("none.csv", "asset,time,hours\n"), .. Storage]).ExitCode);
        Assert.Equal(2, SurvivalProgram.Run(["import", "--telemetry", _folder.File("t1.csv"), "--map", "asset", .. Storage]).ExitCode);
    }

    [Fact]
    public void A_dry_run_and_a_doubtful_last_file_store_nothing()
    {
        string[] orders = ["--maintenance", _folder.Write("m.csv", "asset,component,time,action\n007,pump,2026-01-02,failure\n")];
        var report = SurvivalProgram.Json(["import", "--dry-run", "--telemetry", _folder.Write("t.csv", Readings), .. orders, .. Storage]);
        Assert.Equal((4, 2), ((int)report["accepted"]!, (int)report["quality"]!["assets"]!));
        Assert.False(Directory.Exists(_folder.File("data")));

        var doubtful =
            SurvivalProgram.Run(["import", "--telemetry", _folder.Write("d.csv", "asset,time,v\n007,01/02/2026,1"), .. orders, .. Storage]);
        Assert.Equal(1, doubtful.ExitCode);
        Assert.Contains("--date-order", doubtful.Error);
        Assert.Equal(1, (int)SurvivalProgram.Json(["import", .. orders, .. Storage])["accepted"]!);
    }

    [Fact]
    public void Exports_keep_formulas_as_text_and_import_again_as_repeats()
    {
        var fleet =
            _folder.Write("f.yaml", "{ signals: { hours: counter }, components: { pump: { clock: hours, costs: { planned: 1, failure: 5 } } } }");
        var orders = _folder.Write(
            "m.csv", "asset,component,time,action,meter\n=1+1,pump,2026-01-01T06:00:00Z,failure,12\n007,pump,2026-01-01T12:00:00Z,PM,25\n");
        SurvivalProgram.Json(["import", "--fleet", fleet, "--telemetry", _folder.Write("t.csv", Readings), "--maintenance", orders, .. Storage]);
        SurvivalProgram.Json(["export", "--out", _folder.File("out"), .. Storage]);
        SurvivalProgram.Json(["export", "--out", _folder.File("out"), "--format", "parquet", .. Storage]);

        Assert.Contains(File.ReadLines(_folder.File("out/lives.csv")), line =>
            line.StartsWith("'=1+1,pump,", StringComparison.Ordinal) && line.Contains(",hours,10,12,1,failed,"));
        var again = SurvivalProgram.Json(["import", "--maintenance", _folder.File("out/work-orders.*"), .. Storage]);
        Assert.Equal((0, 4), ((int)again["accepted"]!, (int)again["repeated"]!));
    }

    [Fact]
    public void The_publishers_Azure_tables_load_unedited_with_761_failures()
    {
        string Table(string name) => Repository.PublicData($"azure/original/{name}.csv");
        var report = SurvivalProgram.Json(
        [
            "import", "--fleet", Repository.PublicData("azure/fleet.yaml"), "--assets", Table("PdM_machines"), "--set", "action=planned",
            "--maintenance", Table("PdM_maint"), Table("PdM_failures"), "--telemetry", Table("PdM_errors"), Table("telemetry_hourly_machine1"),
                .. Storage,
        ]);
        Assert.Equal(0, (int)report["rejected"]!);
        Assert.Equal(761, Lives().Count(life => life["event"] == "1"));
    }

    [Fact]
    public void Odometers_typed_at_fuel_pumps_load_and_no_vehicle_drives_backwards_or_beyond_a_years_reach()
    {
        var fleet =
            _folder.Write("f.yaml", "{ signals: { miles: counter }, components: { van: { clock: miles, costs: { planned: 1, failure: 5 } } } }");
        var odometers = Repository.PublicData("messy/fuel-card-odometers.csv");
        var report = SurvivalProgram.Json(["import", "--fleet", fleet, "--telemetry", odometers, "--map", "miles=Current Odometer", .. Storage]);
        Assert.Equal(6570, (int)report["accepted"]! + (int)report["repeated"]!);

        // The file covers a year, in which 300 miles every day come to this.
        static double Miles(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
        Assert.All(Lives(), life => Assert.InRange(Miles(life["time"]) - Miles(life["entry"]), 0, 300 * 365));
    }

    [Fact]
    public void Excavator_work_orders_reach_a_report_by_flags_alone()
    {
        string[] orders =
        [
            "--maintenance", Repository.PublicData("messy/excavator-work-orders.csv"),
            "--map", "component=MajorSystem,action=PMType", "--actions", "PM01=failure,PM02=planned,*=ignore",
        ];
        SurvivalProgram.Json(["init", "--out", _folder.File("f.yaml"), .. orders]);
        SurvivalProgram.Json(["import", "--fleet", _folder.File("f.yaml"), .. orders[..2], .. Storage]);
        Assert.Contains("Weibull", SurvivalProgram.Run(["analyze", "--component", "Engine", .. Storage]).Succeeded().Output);
    }

    [Fact]
    public void The_walk_in_the_docs_ends_in_an_alert()
    {
        var commands = File.ReadLines(Repository.File("docs/first-alert.md")).Where(line => line.StartsWith("survival ", StringComparison.Ordinal))
            .ToList();
        var outputs = commands.Select(command =>
        {
            var info = SurvivalProgram.StartInfo(command.Split(' ').Skip(1));
            info.WorkingDirectory = _folder.Path;
            return SurvivalProgram.Run(info).Succeeded().Output;
        }).ToList();
        Assert.Equal("survival alerts", commands[^1]);
        Assert.Contains("due", outputs[^1]);
    }

    private IEnumerable<Dictionary<string, string>> Lives()
    {
        SurvivalProgram.Json(["export", "--out", _folder.File("out"), .. Storage]);
        var rows = File.ReadLines(_folder.File("out/lives.csv")).Select(line => line.Split(',')).ToList();
        return rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary());
    }
}
