namespace Survival.Refit.Forecasts;

/// <summary>The parts of one component that failures and planned replacements will use up.</summary>
/// <param name="Expected">Null, like the limits, where there is nothing to forecast from; <see cref="Reason"/> then says why.</param>
/// <param name="P10">Demand is lower one time in ten, at most.</param>
/// <param name="P90">Demand is higher one time in ten, at most.</param>
internal sealed record ComponentForecast(string Component, int Days, double? Expected, int? P10, int? P90, IReadOnlyList<WeekForecast> ByWeek)
{
    public required DateTimeOffset From { get; init; }

    /// <summary>The running lives that are counted.</summary>
    public int Lives { get; init; }

    /// <summary>Those of them that are due already.</summary>
    public int Due { get; init; }

    /// <summary>Running lives that are left out, because their assets have been silent for over a year.</summary>
    public int OutOfService { get; init; }

    /// <summary>Below 1 where a large fleet was sampled. The figures are then scaled up to the whole fleet.</summary>
    public double ShareOfAssets { get; init; } = 1;

    public string? Model { get; init; }

    public string? Reason { get; init; }
}

/// <summary>One week's demand, and the demand from the start to that week's end. The last week may be short.</summary>
internal sealed record WeekForecast(
    int Week, DateTimeOffset From, double Expected, int P10, int P90, double CumulativeExpected, int CumulativeP10, int CumulativeP90);
