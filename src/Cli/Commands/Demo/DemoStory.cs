using Spectre.Console;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Refit;
using Survival.Simulator;

namespace Survival.Cli.Commands.Demo;

/// <summary>What the demo tells a new user.</summary>
internal sealed class DemoStory(DemoMine mine)
{
    private const int BacklogShown = 3;
    private readonly HashSet<TrueLife> _untold = [];
    private readonly HashSet<string> _runToFailure = [];

    public void Begin() => Terminal.WriteLine(
        $"Simulating {Words.Count(mine.Trucks.Assets.Count(), "haul truck")} for {SimulationOptions.UsualDays / 365} years, "
        + "and learning from their records.");

    public void Learnt(IReadOnlyList<Backtest> backtests, string address)
    {
        Terminal.WriteLine($"Took in {mine.History.Accepted:N0} records, some of them late, and recognised {mine.History.Repeated:N0} repeats.");
        Terminal.WriteLine("\nCost per engine hour, on lives that chose neither the model nor its thresholds:\n");
        var table = new TextTable("Component", "Failures>", "Run to failure>", "Best age>", "Survival>", "Saving>", "Policy");
        var (byAge, byChampion) = (0.0, 0.0);
        foreach (var backtest in backtests)
        {
            var age = backtest.Models.FirstOrDefault(model => model.Model == ModelKinds.Age);
            var champion = backtest.Models.FirstOrDefault(model => model.Model == backtest.Champion);
            if (champion?.Policy is null or { WearThreshold: null, RiskThreshold: null })
                _runToFailure.Add(backtest.Component);
            var policy = _runToFailure.Contains(backtest.Component) ? "run to failure"
                : champion == age ? "replace by age"
                : $"replace on alert ({backtest.Champion})";
            table.Add(
                champion?.Saving > 0 ? Color.Green : null, backtest.Component, Words.Number(backtest.Failures), Money(backtest.RunToFailureCostRate),
                Money(age?.CostRate), Money(champion?.CostRate), Words.Percent(champion?.Saving), policy);
            (byAge, byChampion) = (byAge + (age?.CostRate ?? 0), byChampion + (champion?.CostRate ?? 0));
        }

        table.Write();
        var yearly = Math.Round(backtests.Sum(backtest => backtest.SavedPerYear ?? 0) / 100_000) / 10;
        Terminal.WriteLine(
            $"\nSaving over the best age policy: {Words.Percent(1 - (byChampion / byAge))}, or about ${yearly:0.0} million a year on this fleet.");
        Terminal.WriteLine("\nThe fleet now runs live, a day each second. The workshop replaces what is due.");
        Terminal.WriteLine($"Dashboard: {address}  (Ctrl+C stops)\n");
    }

    /// <summary>A fleet's first model finds a backlog. Listing all of it would scroll the saving out of sight.</summary>
    public void TellBacklog(List<Alert> standing)
    {
        var due = standing.Where(alert => alert.Kind == AlertKind.ReplacementDue).OrderByDescending(alert => alert.HazardRate).ToList();
        _untold.UnionWith(due.Skip(BacklogShown).Select(mine.Trucks.LifeOf));
        if (due.Count > BacklogShown)
            Terminal.WriteLine($"{due.Count} parts are due already. The {BacklogShown} most likely to fail:");
        Tell([.. due.Take(BacklogShown)]);
    }

    public void Tell(List<Alert> raised)
    {
        foreach (var alert in raised)
        {
            var risk = alert.RemainingLife?.P10 is { } soon ? $"one in ten like it fails within {Math.Ceiling(soon / 10) * 10:N0} h" : "";
            var (colour, word) = alert.Kind == AlertKind.ReplacementDue ? (Color.Orange1, "DUE") : (Color.Default, "upcoming");
            Line(colour, word, alert.Asset, alert.Component, alert.Age, risk);
            if (alert is { Kind: AlertKind.ReplacementDue, Reasons: [var top, ..] })
                Terminal.WriteLine($"{"",12}{top.Text}");
        }
    }

    public void Tell(List<TrueLife> ended)
    {
        foreach (var life in ended.Where(life => life.Failed || !_untold.Contains(life)))
        {
            var (colour, word, outcome) = life switch
            {
                { Failed: false } =>
                    (Color.Green, "replaced", $"it would have failed {Words.Number(Math.Ceiling(life.FailureAge - life.Age))} h later"),
                _ when _runToFailure.Contains(life.Component) => (Color.Grey, "failed", "replacing it sooner would not have paid"),
                _ => (Color.Red, "FAILED", mine.WasDue(life) ? "the alert came too late" : "no alert foresaw this"),
            };
            Line(colour, word, life.Asset, life.Component, life.Age, outcome);
        }
    }

    public void End()
    {
        if (mine.LiveDays > 0)
            Terminal.WriteLine(
                $"\nIn {Words.Count(mine.LiveDays, "day")}, {Words.Count(mine.Replaced, "part")} came out on an alert, and {mine.Failed} failed.");
        Terminal.WriteLine("""

            Next, with files:  survival simulate --out fleet
            or with your own:  survival init --telemetry telemetry.csv --maintenance work-orders.csv
            """);
    }

    private static string Money(double? rate) => rate is { } dollars ? $"${dollars:N2}" : "-";

    private void Line(Color colour, string word, string asset, string component, double age, string text)
    {
        var head = Terminal.Printable($"{mine.Trucks.Now.AddDays(-1):yyyy-MM-dd}  {word,-8}  {asset} {component,-11} {age,6:N0} h  ");
        if (Console.IsOutputRedirected)
            Console.Out.Write(head);
        else
            AnsiConsole.Write(new Text(head, new Style(colour)));
        Terminal.WriteLine(text);
    }
}
