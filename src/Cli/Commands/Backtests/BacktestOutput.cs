using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spectre.Console;
using Survival.Cli.Output;
using Survival.Contracts;
using Survival.Core;
using Survival.Pipeline.Refitting;
using Survival.Refit;
using Survival.Refit.Results;
using Survival.Reports.Pages;

namespace Survival.Cli.Commands.Backtests;

/// <summary>Prints what a refit or a backtest came to.</summary>
internal static class BacktestOutput
{
    /// <param name="addFields">Adds a command's own fields to a component's JSON.</param>
    /// <param name="lastLine">A command's own line under a component's table.</param>
    /// <returns>The exit code.</returns>
    public static int Write(
        ParseResult parsed, IReadOnlyList<RefitOutcome> outcomes, FleetSettings fleet, DateTimeOffset now,
        Action<RefitOutcome, JsonObject>? addFields = null, Func<RefitOutcome, string?>? lastLine = null)
    {
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { Components = outcomes.Select(outcome => JsonOf(outcome, addFields)) });
        else
            Print(outcomes.Where(outcome => outcome.Refit is not null), fleet, lastLine);
        if (outcomes.Count == 0)
            Terminal.Warn("The fleet file has no components. Add one, and store it with `survival import --fleet fleet.yaml`.");

        var faults = outcomes.Select(FaultOf).OfType<string>().ToList();
        faults.ForEach(fault => Terminal.Notice("error: " + fault));
        if (parsed.GetValue(CommonOptions.Html) is { } path)
            ReportFile.Write(path, BacktestPage.Of([.. outcomes.Select(outcome => outcome.Refit).OfType<ComponentRefit>()], fleet, now));
        return faults.Count == 0 ? CommandRunner.Done : CommandRunner.Failed;
    }

    private static string? FaultOf(RefitOutcome outcome) =>
        outcome.Failure is { } failure ? $"{outcome.Component} could not be fitted: {failure.Message}"
        : outcome.Refit!.HasFault ? $"{outcome.Component}: {outcome.Refit.Reason}"
        : null;

    private static JsonObject JsonOf(RefitOutcome outcome, Action<RefitOutcome, JsonObject>? addFields)
    {
        var backtest = outcome.Refit?.Backtest ?? new Backtest(outcome.Component, 0, 0) { Reason = outcome.Failure?.Message };
        var json = JsonSerializer.SerializeToNode(backtest, Json.Options)!.AsObject();
        addFields?.Invoke(outcome, json);
        return json;
    }

    private static void Print(IEnumerable<RefitOutcome> outcomes, FleetSettings fleet, Func<RefitOutcome, string?>? lastLine)
    {
        foreach (var (index, outcome) in outcomes.Index())
        {
            var backtest = outcome.Refit!.Backtest;
            var unit = Advice.UnitOf(fleet, backtest.Clock);
            if (index > 0)
                Terminal.WriteLine();
            Terminal.WriteLine($"{backtest.Component}: {Words.Count(backtest.Lives, "life", "lives")}, {Words.Count(backtest.Failures, "failure")}");
            if (backtest.Champion is not null)
                PrintTable(backtest, unit);

            var dropped = backtest.Dropped.GroupBy(model => model.Reason)
                .Select(group => $"Left out: {string.Join(", ", group.Select(model => model.Model))}. {group.Key}");
            foreach (var line in dropped.Concat(backtest.Notes).Append(backtest.Advice).Append(lastLine?.Invoke(outcome)).OfType<string>())
                Terminal.WriteLine(line);
        }
    }

    private static void PrintTable(Backtest backtest, string unit)
    {
        var perUnit = unit.Length > 3 ? unit.TrimEnd('s') : unit;
        var table = new TextTable("Policy", $"Cost per {perUnit}>", "95% limits>", "Saving>", "Over perfect>",
            "Fail>", $"Runtime ({unit})>", "Concordance>", "Brier>");
        table.Add("run to failure", Words.Number(backtest.RunToFailureCostRate), "", "",
            Words.Percent((backtest.RunToFailureCostRate / backtest.PerfectCostRate) - 1), "100%", "", "", "");
        foreach (var model in backtest.Models)
        {
            var isChampion = model.Model == backtest.Champion;
            table.Add(
                isChampion ? Color.Green : null, model.Model + (isChampion ? " (champion)" : ""), Words.Number(model.CostRate),
                $"{Words.Number(model.CostRateLow)} to {Words.Number(model.CostRateHigh)}", Words.Percent(model.Saving), Words.Percent(model.Excess),
                Words.Percent(model.FailureShare), Words.Number(model.MeanRuntime), Words.Number(model.Concordance),
                    Words.Number(model.IntegratedBrier));
        }

        table.Add("perfect foresight", Words.Number(backtest.PerfectCostRate), "", "", "0%", "0%", "", "", "");
        Terminal.WriteLine();
        table.Write();
        Terminal.WriteLine();
        foreach (var model in backtest.Models.Where(model => model.PaperEstimate is not null))
            Terminal.WriteLine(
                $"{model.Model} by its authors' own estimate, on the lives that chose the threshold: {Words.Number(model.PaperEstimate!.CostRate)}.");
    }
}
