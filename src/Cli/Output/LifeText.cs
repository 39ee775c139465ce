using Spectre.Console;
using Survival.Contracts;
using Survival.Core;

namespace Survival.Cli.Output;

/// <summary>A life's figures as table cells.</summary>
internal static class LifeText
{
    public static string Part(LifeStatus life) => life.Position is null ? life.Component : $"{life.Component} ({life.Position})";

    public static string Age(LifeStatus life, FleetSettings? fleet) =>
        $"{Words.Number(life.Age)} "
        + $"{(life.Clock == ComponentSettings.Calendar ? "days" : fleet?.Signals.GetValueOrDefault(life.Clock)?.Unit ?? life.Clock)}";

    public static string Remaining(LifeStatus life) =>
        life.RemainingLife is { } left ? $"{Words.Number(left.P50)} ({Words.Number(left.P10)} to {Words.Number(left.P90)})" : "-";

    public static string TopReason(LifeStatus life) => life.Reasons is [var top, ..] ? top.Text : "";

    public static Color? Colour(LifeState state) => state switch
    {
        LifeState.Due => Color.Red,
        LifeState.Upcoming => Color.Yellow,
        LifeState.Silent => Color.Grey,
        _ => (Color?)null,
    };
}
