using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using Survival.Core;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>All that is estimated of one group of lives.</summary>
internal sealed class GroupAnalysis
{
    /// <summary>Fewer failures than this support no advice.</summary>
    public const int FewestFailures = 5;

    public GroupAnalysis(LifeGroup group, AnalysisOptions options)
    {
        (Name, Clock, Unit, Records, Cox) = (group.Name, group.Clock, group.Unit, group.Records, group.Cox);
        Curve = Statistics.KaplanMeier.Fit(group.Lives);
        Intervals = group.Lives.Count(life => life.IsInterval);
        LateEntries = group.Lives.Count(life => life.Entry > 0 && life.WasAtRisk);
        KernelHazard = Statistics.KernelHazard.Smooth(Curve, options.Bandwidth);

        AllFits = ParametricFit.FitAll(group.Lives);
        Shape = HazardShapes.Classify(Curve.Sets, Intervals, () => AllFits);
        BestFit = ParametricFit.Best(AllFits);
        Fits = new OrderedDictionary<string, FitSummary>(AllFits.Select(fit => KeyValuePair.Create(KeyOf(fit.Family), FitSummary.Of(fit))));
        SurvivalAt = [.. options.Ages.Select(age => SurvivalAtAge.Of(age, Curve, BestFit))];
        if ((options.FromAge ?? Curve.RestartAge) is { } from && Statistics.KaplanMeier.Fit(group.Lives, from) is var later)
            SurvivalFrom = new SurvivalFromAge(from, later.Count, later.Events, Figure.Of(later.Median), later.Steps) { Curve = later };

        Costs = options.Costs ?? group.Costs;
        if (Costs is not null && Events >= FewestFailures && BestFit is not null)
            Replacement = Replacement.Of(this, BestFit, Costs, options.MaxAge ?? group.MaxAge);
    }

    public string Name { get; }

    public string Clock { get; }

    public string? Unit { get; }

    public int N => Curve.Count;

    public int Events => Curve.Events;

    /// <summary>The failures that are known only to an interval.</summary>
    public int Intervals { get; }

    public int LateEntries { get; }

    public int SetAside => Curve.SetAside;

    public double LongestAge => Curve.LongestAge;

    public LifeCounts? Records { get; }

    public string Advice => Population.Advice.For(this);

    public IReadOnlyList<string> Warnings => [.. Population.Advice.Warnings(this)];

    public Figure Median => Figure.Of(Curve.Median);

    public HazardShape Shape { get; }

    /// <summary>Null unless another group shares the clock.</summary>
    public RiskLevel? Risk { get; set; }

    public RestrictedMeanSummary? RestrictedMean { get; set; }

    /// <summary>The key in <see cref="Fits"/> of the converged fit with the lowest AIC.</summary>
    public string? Best => BestFit is null ? null : KeyOf(BestFit.Family);

    public IReadOnlyDictionary<string, FitSummary> Fits { get; }

    public IReadOnlyList<SurvivalAtAge> SurvivalAt { get; }

    public Replacement? Replacement { get; }

    public CoxSummary? Cox { get; }

    public IReadOnlyList<KaplanMeierStep> KaplanMeier => Curve.Steps;

    public SurvivalFromAge? SurvivalFrom { get; }

    public IReadOnlyList<HazardPoint> KernelHazard { get; }

    [JsonIgnore]
    public KaplanMeier Curve { get; }

    [JsonIgnore]
    public IReadOnlyList<ParametricFit> AllFits { get; }

    [JsonIgnore]
    public ParametricFit? BestFit { get; }

    [JsonIgnore]
    public Contracts.Costs? Costs { get; }

    public static string KeyOf(Family family) => JsonNamingPolicy.CamelCase.ConvertName(family.ToString());

    /// <summary>An age with its unit, where that is known.</summary>
    public string Age(double? age) => $"{Words.Number(age)} {(double.IsFinite(age ?? double.NaN) ? Unit : null)}".TrimEnd();

    /// <summary>To three digits, for a best age: the cost curve is too flat there to support more.</summary>
    public string RoughAge(double? age) =>
        Age(age is { } exact ? double.Parse(exact.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) : null);
}
