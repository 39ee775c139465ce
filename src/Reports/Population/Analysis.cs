using Survival.Contracts;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>The population statistics of a table or a fleet. Serialised, it is the JSON of <c>analyze</c>.</summary>
/// <param name="Groups">In ordinal order of name.</param>
internal sealed record Analysis(string Source, IReadOnlyList<GroupAnalysis> Groups)
{
    /// <summary>Past this, comparing every group with every other takes long and says little.</summary>
    private const int MostGroupsCompared = 500;

    /// <summary>The time to which a stored fleet was read.</summary>
    public DateTimeOffset? AsOf { get; init; }

    /// <summary>Where a table's rows went. A stored fleet has such a count in each group.</summary>
    public RowCounts? Rows { get; init; }

    /// <summary>Present when there are several groups, all on one clock.</summary>
    public TestSummary? LogRank { get; init; }

    public CoxSummary? Cox { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public static Analysis Of(string source, IEnumerable<LifeGroup> groups, AnalysisOptions options)
    {
        var ordered = groups.OrderBy(group => group.Name, StringComparer.Ordinal).ToList();
        var analyses = new GroupAnalysis[ordered.Count];
        Parallel.For(0, analyses.Length, i => analyses[i] = new GroupAnalysis(ordered[i], options));

        var comparable = analyses.Where(group => group.N > 0 && group.Curve.RestartAge is null).GroupBy(group => group.Clock);
        foreach (var onOneClock in comparable.Select(groups => groups.ToList()).Where(groups => groups.Count > 1))
        {
            var ranking = RiskGroups.Rank(onOneClock.Select(group => group.Curve));
            foreach (var (i, group) in onOneClock.Index())
                (group.Risk, group.RestrictedMean) = (ranking.Levels[i], RestrictedMeanSummary.Of(ranking.Horizon, ranking.RestrictedMeans[i]));
        }

        var isComparable = ordered.Count is > 1 and <= MostGroupsCompared && ordered.TrueForAll(group => group.Clock == ordered[0].Clock);
        return new Analysis(source, analyses)
        {
            LogRank = isComparable ? TestSummary.Of(Statistics.LogRank.Test(ordered.Select(group => group.Lives))) : null,
        };
    }
}

internal sealed record AnalysisOptions
{
    /// <summary>One bandwidth for the kernel hazard, in place of local ones.</summary>
    public double? Bandwidth { get; init; }

    /// <summary>Ages at which to state survival.</summary>
    public IReadOnlyList<double> Ages { get; init; } = [];

    /// <summary>Also estimate survival among the lives that outlast this age.</summary>
    public double? FromAge { get; init; }

    /// <summary>Takes the place of the fleet file's costs.</summary>
    public Costs? Costs { get; init; }

    /// <summary>Takes the place of the fleet file's limit.</summary>
    public double? MaxAge { get; init; }

    public string? Component { get; init; }

    public bool FirstLifeOnly { get; init; }

    /// <summary>An asset attribute by which to split each component.</summary>
    public string? GroupBy { get; init; }

    /// <summary>Asset attributes for a Cox regression within each group.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];
}

/// <summary>Lives that are analysed together.</summary>
/// <param name="Clock">What their ages count: a fleet's clock, or a table's column.</param>
internal sealed record LifeGroup(string Name, string Clock, IReadOnlyList<Lifetime> Lives)
{
    public string? Unit { get; init; }

    public Costs? Costs { get; init; }

    public double? MaxAge { get; init; }

    public LifeCounts? Records { get; init; }

    public CoxSummary? Cox { get; init; }
}
