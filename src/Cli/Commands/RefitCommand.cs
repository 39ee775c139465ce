using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Survival.Cli.Commands.Backtests;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Models;
using Survival.Pipeline.Refitting;
using Survival.Refit;

namespace Survival.Cli.Commands;

internal static class RefitCommand
{
    public static Command Create() => BacktestOptions.Create("refit", "Fit the models, choose model and policy, promote and rescore.", Run);

    private static int Run(ParseResult parsed, OpenFleet fleet, RefitOptions options, DateTimeOffset now)
    {
        var outcomes = Terminal.WithProgress(progress =>
        {
            var refits = new RefitJob(fleet.Store).Run(fleet.ComponentNamedIn(parsed), options, now, progress, CancellationToken.None);
            fleet.Pipeline.CatchUp(fleet.Store.DataTime(), progress);
            return refits;
        });
        return BacktestOutput.Write(parsed, outcomes, fleet.Store.RequireFleet(), now, AddFields, Stored);
    }

    private static void AddFields(RefitOutcome outcome, JsonObject json)
    {
        json["modelVersion"] = outcome.Version?.Version;
        json["promoted"] = outcome.Version?.Serving ?? false;
        json["heldBecause"] = outcome.Version?.HeldBecause;
        json["policy"] = JsonSerializer.SerializeToNode(outcome.Refit?.Model?.Policy, Json.Options);
    }

    private static string? Stored(RefitOutcome outcome) => outcome switch
    {
        { Version: { Serving: true } version, Refit.Model: { } model } => $"Version {version.Version} ({model.Name}) now serves{Triggers(model)}.",
        { Version: { } version } =>
            $"Version {version.Version} is stored but does not serve. {version.HeldBecause} To use it: survival models --promote {version.Version}",
        _ => null,
    };

    private static string Triggers(ComponentModel model)
    {
        string?[] triggers = model.Telemetry is null
            ? [model.Policy.DueAge is { } age ? $"its age reaches {Words.Number(age)}" : null]
            :
            [
                model.Policy.WearThreshold is { } wear ? $"its cumulative hazard reaches {Words.Number(wear)}" : null,
                model.Policy.RiskThreshold is { } risk ? $"its hazard rate reaches {Words.Number(risk)}" : null,
            ];
        return triggers.Any(trigger => trigger is not null) ? $": a life is due when {string.Join(" or ", triggers.OfType<string>())}" : "";
    }
}
