using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Models;
using Survival.Refit;
using Survival.Refit.Drift;
using Survival.Refit.Forecasts;
using Survival.Storage.Tables;
using Survival.Web.Fleet;
using Survival.Web.Hosting;

namespace Survival.Web.Api;

internal sealed record ComponentSummary(
    string Component, string Clock, Costs Costs, double LeadTime, double? WarnAhead, double? MaxAge, IReadOnlyList<string> Positions,
    string? Model, int? ModelVersion, StateCounts Lives);

internal sealed record ComponentList(IReadOnlyList<ComponentSummary> Components);

/// <param name="Versions">All of the component's versions, newest first.</param>
internal sealed record ModelDetails(
    string Component, string Model, int ModelVersion, DateTimeOffset CreatedAt, DateTimeOffset DataUntil, Policy Policy, Backtest Backtest,
    IReadOnlyList<ModelVersion> Versions);

internal static class ComponentRoutes
{
    public static IReadOnlyList<Operation> Operations { get; } =
    [
        Operation.Get("listComponents", "/v1/components", "The fleet file's components, each with its model and its lives by state.", ListAsync),
        Operation.Get(
            "getModel", "/v1/components/{component}/model",
                "The serving model with its policy and backtest, and all versions. 404 until there is one.",
            Model, Parameter.NameOverride),
        Operation.Get(
            "getPopulation", "/v1/components/{component}/population",
                "Survival curves, fitted families and the hazard's shape, as `analyze` gives them.",
            call => call.Service<Insights>().Population(call.Component()).ForScriptAsync(call.Aborted), Parameter.NameOverride),
        Operation.Get(
            "getForecast", "/v1/components/{component}/forecast", "Spare parts needed, by week.", ForecastAsync,
            Parameter.Of<int>("days", $"How far ahead, up to {ForecastOptions.MostDays:N0}. The default is {ForecastOptions.UsualDays}."),
                Parameter.NameOverride),
        Operation.Get(
            "getDrift", "/v1/components/{component}/drift",
                "Failures seen against those expected since the refit, and signals outside their training range.",
            DriftAsync, Parameter.NameOverride),
        Operation.Post(
            "refit", "/v1/refit", "Starts a refit; 409 if one is running.", RefitAsync,
            Parameter.Of<string>("component", "Only this component."),
                Parameter.Of<bool>("wait", "Answer only when it has ended and the fleet is rescored."))
            with { Status = StatusCodes.Status202Accepted },
        Operation.Get("getRefit", "/v1/refit", "How the refit that was last asked for here stands.", call => call.Service<RequestedRefit>().Status()),
        Operation.Post(
            "promote", "/v1/models/{version}/promote", "Makes a version serve its component. An older version rolls back.",
            call => Task.FromResult(Promote(call, call.Segment("version")))),
    ];

    public static ModelVersion Promote(Call call, string version) =>
        int.TryParse(version, CultureInfo.InvariantCulture, out var number) && call.Read(session => session.BacktestJson(number)) is not null
            ? call.Store.Promote(number)
            : throw RefusedException.NotFound($"There is no model version '{version}'.");

    private static async Task<ComponentList> ListAsync(Call call)
    {
        var (rules, overview) = (call.Store.Rules(), await call.Service<Insights>().Overview.ForScriptAsync(call.Aborted));
        return new ComponentList([.. rules.Fleet.Components.Select(pair =>
        {
            var (settings, serving) = (pair.Value, rules.Models.GetValueOrDefault(pair.Key));
            return new ComponentSummary(
                pair.Key, settings.Clock, settings.Costs, settings.LeadTime, settings.WarnAhead, settings.MaxAge, settings.Positions,
                serving?.Model.Name, serving?.Version, overview.Lives.GetValueOrDefault(pair.Key, StateCounts.None));
        })]);
    }

    private static ModelDetails Model(Call call)
    {
        var component = call.Component();
        var (number, model) = call.Store.Rules().Models.GetValueOrDefault(component) ?? throw NoModel(component);
        var (versions, backtest) = call.Read(session => (session.ModelVersions(component), session.BacktestJson(number)!));
        var stored = versions.Single(version => version.Version == number);
        return new ModelDetails(
            component, model.Name, number, stored.CreatedAt, stored.DataUntil, model.Policy, Json.Read<Backtest>(backtest), versions);
    }

    private static Task<ComponentForecast> ForecastAsync(Call call) => call.Service<Insights>()
        .Forecast(call.Component(), call.Number("days", 1, ForecastOptions.MostDays) ?? ForecastOptions.UsualDays).ForScriptAsync(call.Aborted);

    private static async Task<ComponentDrift> DriftAsync(Call call)
    {
        var component = call.Component();
        return (await call.Service<Insights>().Drift.ForScriptAsync(call.Aborted)).FirstOrDefault(drift => drift.Component == component)
            ?? throw NoModel(component);
    }

    private static RefusedException NoModel(string component) =>
        RefusedException.NotFound($"'{component}' has no model yet. POST /v1/refit fits one, once there are five failures to learn from.");

    private static async Task<RefitStatus> RefitAsync(Call call)
    {
        var waits = call.Text("wait") is not (null or "false" or "0");
        var (begun, ended) = call.Service<RequestedRefit>().Start(call.Text("component"), new RefitOptions());
        call.Context.Response.Headers.Location = "refit";
        return waits ? await ended.WaitAsync(call.Aborted) : begun;
    }
}
