using System.CommandLine;
using System.Globalization;
using Survival.Cli.Output;
using Survival.Core;
using Survival.Pipeline;
using Survival.Refit.Drift;
using Survival.Refit.Forecasts;

namespace Survival.Cli.Commands;

internal static class ForecastCommand
{
    private static readonly Option<int> Days =
        new("--days") { Description = "How far ahead to look.", DefaultValueFactory = _ => ForecastOptions.UsualDays };

    public static Command Create()
    {
        var command = new Command("forecast", "Show the spare parts that will be needed.")
        {
            Days, CommonOptions.Component, CommonOptions.AsOf, CommonOptions.Seed, CommonOptions.Json,
        };
        command.WithStorage().SetAction(Run);
        return command;
    }

    private static void Run(ParseResult parsed)
    {
        var options = new ForecastOptions(parsed.GetValue(Days), parsed.GetValue(CommonOptions.Seed));
        if (options.Days is < 1 or > ForecastOptions.MostDays)
            throw new UsageException($"--days must be from 1 to {ForecastOptions.MostDays}, not {options.Days}.");

        using var fleet = StorageOptions.Open(parsed);
        fleet.Store.RequireFleet();
        var (outlook, now) = (new FleetOutlook(fleet.Store), parsed.GetValue(CommonOptions.AsOf) ?? fleet.Store.DataTime());
        var forecasts = outlook.Forecast(now, options, fleet.ComponentNamedIn(parsed));
        if (parsed.GetValue(CommonOptions.Json))
            Terminal.WriteJson(new { Components = forecasts });
        else
            Print(forecasts);

        foreach (var forecast in forecasts.Where(forecast => forecast.Reason is not null))
            Terminal.Warn($"{forecast.Component}: {forecast.Reason}");
        if (fleet.Store.Rules().Models.Values.Any(serving => serving.Model.TrainedTo < now))
            WarnOf(outlook.Drift(now).Where(drift => forecasts.Any(forecast => forecast.Component == drift.Component)));
    }

    private static void Print(IReadOnlyList<ComponentForecast> forecasts)
    {
        var (days, from) = (Words.Count(forecasts[0].Days, "day"), Words.Time(forecasts[0].From));
        Terminal.WriteLine($"Parts needed in the {days} from {from} UTC, if alerts are obeyed.");
        Terminal.WriteLine();
        var totals = new TextTable("Component", "Model", "Running>", "Due now>", "Expected>", "p10 to p90>");
        foreach (var forecast in forecasts)
            totals.Add(forecast.Component, forecast.Model, $"{forecast.Lives:N0}", $"{forecast.Due:N0}", Parts(forecast.Expected),
                Limits(forecast.P10, forecast.P90));
        totals.Write();

        if (forecasts.Where(forecast => forecast.ByWeek.Count > 1).ToList() is [var first, ..] weekly)
        {
            Terminal.WriteLine();
            Terminal.WriteLine("By week, with p10 to p90:");
            var weeks = new TextTable(["Week from", .. weekly.Select(forecast => forecast.Component + ">")]);
            foreach (var (index, week) in first.ByWeek.Index())
            {
                var cells = weekly.Select(forecast => forecast.ByWeek[index])
                    .Select(cell => $"{Parts(cell.Expected)} ({Limits(cell.P10, cell.P90)})");
                weeks.Add([week.From.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture), .. cells]);
            }

            weeks.Write();
        }

        foreach (var forecast in forecasts.Where(forecast => forecast.OutOfService > 0))
            Terminal.Notice(
                $"{forecast.Component}: left out {Words.Count(forecast.OutOfService, "life", "lives")} on assets silent for over a year.");
        if (forecasts[0].ShareOfAssets < 1)
            Terminal.Notice($"Scaled up from a random {Words.Percent(forecasts[0].ShareOfAssets)} of the assets. The limits allow for that.");
    }

    // A forecast is only as good as its model.
    private static void WarnOf(IEnumerable<ComponentDrift> drifts)
    {
        foreach (var drift in drifts)
        {
            var since = $"since {Words.Time(drift.Since)} UTC";
            if (drift.Alarm)
                Terminal.Warn($"{drift.Component}: {Words.Count(drift.Observed, "failure")} {since}; {Parts(drift.Expected)} expected. Refit it.");
            if (drift.Signals.Where(signal => signal.OutOfRange).Select(signal => signal.Signal).ToList() is { Count: > 0 } signals)
                Terminal.Warn($"{drift.Component}: outside their training range {since}: {string.Join(", ", signals)}. Check the sensors.");
        }
    }

    private static string Parts(double? count) => count?.ToString("N1", CultureInfo.InvariantCulture) ?? "-";

    private static string Limits(int? low, int? high) => low is null ? "-" : $"{low:N0} to {high:N0}";
}
