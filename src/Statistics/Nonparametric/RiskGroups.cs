namespace Survival.Statistics;

/// <summary>How soon a group fails beside the others.</summary>
public enum RiskLevel
{
    /// <summary>Among the longest-lived third.</summary>
    Low,

    /// <summary>In the middle, or not clearly apart from the rest.</summary>
    Medium,

    /// <summary>Among the shortest-lived third.</summary>
    High,
}

/// <summary>Groups on one clock, ranked by their mean life up to a horizon that all of them reach.</summary>
public sealed class RiskGroups
{
    private RiskGroups(KaplanMeier[] curves)
    {
        // A curve that has fallen to 0 is known at every later age, so it does not hold the horizon back.
        var open = curves.Where(curve => curve.Events == 0 || curve.Steps[^1].Survival > 0).ToList();
        Horizon = open.Count > 0 ? open.Min(curve => curve.LongestAge) : curves.Max(curve => curve.LongestAge);
        RestrictedMeans = [.. curves.Select(curve => curve.RestrictedMean(Horizon))];

        // An error of 0, as when nothing has failed, is no certainty: allow for what one more failure would change.
        Estimate[] means =
            [.. RestrictedMeans.Zip(curves, (mean, curve) => mean.StdErr > 0 ? mean : mean with { StdErr = Horizon / (2 * curve.Count) })];
        var (shortest, longest) = (means.MinBy(mean => mean.Value), means.MaxBy(mean => mean.Value));
        Levels = [.. means.Select(mean =>
            3 * means.Count(other => other.Value < mean.Value) < curves.Length && IsClearlyBelow(mean, longest) ? RiskLevel.High
            : 3 * means.Count(other => other.Value > mean.Value) < curves.Length && IsClearlyBelow(shortest, mean) ? RiskLevel.Low
            : RiskLevel.Medium)];
    }

    /// <summary>The greatest age at which every group's survival is known.</summary>
    public double Horizon { get; }

    /// <summary>Each group's mean life up to the horizon, in the order given.</summary>
    public IReadOnlyList<Estimate> RestrictedMeans { get; }

    /// <summary>Each group's level. A group is high or low only if it differs, at 95%, from the group at the other extreme.</summary>
    public IReadOnlyList<RiskLevel> Levels { get; }

    /// <summary>Ranks groups by their Kaplan-Meier curves.</summary>
    /// <exception cref="ArgumentException">There is no curve.</exception>
    public static RiskGroups Rank(params IEnumerable<KaplanMeier> curves) =>
        curves.ToArray() is { Length: > 0 } all ? new RiskGroups(all) : throw new ArgumentException("Give at least one curve.", nameof(curves));

    private static bool IsClearlyBelow(Estimate lower, Estimate higher) =>
        higher.Value - lower.Value > Estimate.Z95 * double.Hypot(lower.StdErr, higher.StdErr);
}
