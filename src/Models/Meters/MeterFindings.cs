using Survival.Core;
using Survival.Core.Records;
using Survival.Core.Snapshots;

namespace Survival.Models.Meters;

/// <summary>What the user is told about a counter's odd values.</summary>
internal static class MeterFindings
{
    public static Finding Glitch(string counter, Point value, Point good) => new(
        value.Time, counter, FindingKind.Glitch,
        $"{Describe(counter, value, good)}, which does not fit the readings around it. The value was set aside.");

    public static Finding Disbelieved(string counter, Point value) => new(
        value.Time, counter, FindingKind.Glitch,
        $"{counter} read {Words.Number(value.Value)} at {Words.Time(Ticks.ToTime(value.Time))}, which later readings show to be wrong. "
        + "The value was set aside.");

    public static Finding Reset(string counter, Point value, Point good) => new(
        value.Time, counter, FindingKind.MeterReset,
        $"{Describe(counter, value, good)} and went on from there: a new or reset meter. Usage so far is kept.");

    public static Finding Impossible(string counter, Point value, Point good, double maxPerHour) => new(
        value.Time, counter, FindingKind.ImpossibleGain,
        $"{Describe(counter, value, good)}: a gain of {Words.Number(value.Value - good.Value)} in "
        + $"{Words.Number(Ticks.ToHours(value.Time - good.Time))} h "
        + $"is impossible at {Words.Number(maxPerHour)} an hour (maxPerHour). The value was set aside. "
        + "Check for a unit mistake, such as seconds or milliseconds sent as hours.");

    private static string Describe(string counter, Point value, Point good) =>
        $"{counter} read {Words.Number(value.Value)} at {Words.Time(Ticks.ToTime(value.Time))} after {Words.Number(good.Value)}";
}
