using Survival.Core;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>What a group's figures mean, in plain sentences.</summary>
internal static class Advice
{
    /// <summary>A smaller saving than this is within the error of any estimate here.</summary>
    private const double SlightSaving = 0.01;

    /// <summary>With less of the mean life than this within the data, the mean is more the family's than the fleet's.</summary>
    private const double SeenShare = 0.8;

    public static string For(GroupAnalysis group)
    {
        if (group.N == 0)
            return "No life has a known age, so nothing can be estimated.";
        if (group.Events == 0)
        {
            return $"Nothing has failed in {Words.Count(group.N, "life", "lives")} of up to {group.Age(group.LongestAge)}, "
                + "so there is no case for replacing by age yet.";
        }

        if (group.Events < GroupAnalysis.FewestFailures)
            return $"Too early to say: {Words.Count(group.Events, "failure")}, where advice needs at least {GroupAnalysis.FewestFailures}.";
        if (group.Replacement is { } replacement)
            return replacement.BestAge is { } age ? ReplaceAt(group, replacement, age) : RunToFailure(group, replacement);

        var meaning = Meaning(group.Shape);
        var next = group.Costs is null ? " With the costs of a planned replacement and a failure, the best age can be found." : "";
        return group.Shape switch
        {
            HazardShape.Constant or HazardShape.Decreasing => $"Run to failure: {meaning}.",
            HazardShape.Unknown => $"Too early to say: {meaning}.",
            _ => $"{char.ToUpperInvariant(meaning[0])}{meaning[1..]}.{next}",
        };
    }

    private static string Meaning(HazardShape shape) => shape switch
    {
        HazardShape.Decreasing => "the hazard falls with age, so a new part is riskier than the one it replaces",
        HazardShape.Constant => "the hazard shows no trend with age, so a new part is no safer than an old one",
        HazardShape.Increasing => "the hazard rises with age, so replacing by age can pay",
        HazardShape.Hump => "the hazard rises and then falls, so replacing by age can pay only before the peak",
        HazardShape.Bathtub => "early failures give way to wear-out, so replacing by age can pay only late in life",
        HazardShape.Oscillating => "the hazard rises and falls more than once, which points to several causes of failure",
        _ => "these failures do not show how the hazard changes with age",
    };

    public static string Name(Family family) => family switch
    {
        Family.LogLogistic => "Log-logistic",
        Family.LogNormal => "Log-normal",
        Family.GeneralizedGamma => "Generalized gamma",
        _ => family.ToString(),
    };

    public static IEnumerable<string> Warnings(GroupAnalysis group)
    {
        if (group.SetAside > 0)
            yield return $"Set aside, because entry equals exit: {Words.Count(group.SetAside, "life", "lives")}.";
        if (group.Curve.RestartAge is { } restart)
        {
            yield return $"At age {group.Age(restart)} the whole risk set failed, "
                + "which takes the Kaplan-Meier curve to 0 although lives enter later. "
                + $"Read survival from a later age instead: it is given from {group.Age(group.SurvivalFrom?.Age)}, and --from chooses another.";
        }

        if (group.AllFits[0].FailuresAtZero is > 0 and var atZero)
        {
            yield return $"{Words.Count(atZero, "failure")} at age 0: counted by Kaplan-Meier, "
                + "and taken by the fits as before the first positive time.";
        }

        if (group.Intervals > 0)
        {
            yield return $"{Words.Count(group.Intervals, "failure")} known only to an interval: the fits use the interval, "
                + "while Kaplan-Meier, the kernel hazard, log-rank and Cox use its middle.";
        }

        if (group is { Replacement.Basis: not Replacement.Observed, BestFit.Distribution: { } life }
            && life.RestrictedMean(group.LongestAge) < SeenShare * life.Mean)
            yield return "The cost of running to failure is extrapolated: much of the fitted mean life lies past the longest age seen, "
                + $"{group.Age(group.LongestAge)}.";
        foreach (var asked in group.SurvivalAt.Where(asked => asked.Extrapolated))
            yield return $"Survival at {group.Age(asked.Time)} is extrapolated: the longest age seen is {group.Age(group.LongestAge)}.";
    }

    private static string ReplaceAt(GroupAnalysis group, Replacement replacement, double age)
    {
        var (saving, limit) = (Words.Percent(replacement.Saving), group.Age(replacement.MaxAge));
        var advice = age > replacement.MaxAge
            ? $"Replace at the limit of {limit}. Without the limit, "
                + $"replacing at {group.RoughAge(age)} would cost {Words.Percent(replacement.SavingOverMaxAge)} less."
            : replacement.Saving < SlightSaving ? $"Age hardly matters: the best age, {group.RoughAge(age)}, saves under 1% over running to failure."
            : replacement.MaxAge is null ? $"Replace at an age of about {group.RoughAge(age)}: that costs {saving} less than running to failure."
            : $"Replace at an age of about {group.RoughAge(age)}: that costs {saving} less than running to failure, "
                + $"and {Words.Percent(replacement.SavingOverMaxAge)} less than replacing at the limit of {limit}.";
        return replacement.Extrapolated ? $"{advice} That age is extrapolated: the longest seen is {group.Age(group.LongestAge)}."
            : group.Shape == HazardShape.Unknown ? $"{advice} This rests on only {group.Events} failures."
            : advice;
    }

    private static string RunToFailure(GroupAnalysis group, Replacement replacement)
    {
        var cause = replacement.FailureCost <= replacement.PlannedCost ? "a failure costs no more than a planned replacement"
            : group.Shape is HazardShape.Constant or HazardShape.Decreasing or HazardShape.Unknown ? Meaning(group.Shape)
            : "at these costs, the hazard does not rise enough for any replacement age to pay";
        return replacement.SavingOverMaxAge >= SlightSaving
            ? $"Run to failure as far as the limit of {group.Age(replacement.MaxAge)} allows: {cause}. "
                + $"Lifting the limit would save {Words.Percent(replacement.SavingOverMaxAge)}."
            : $"Run to failure: {cause}.";
    }
}
