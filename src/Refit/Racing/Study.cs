using Survival.Contracts;
using Survival.Models;
using Survival.Models.Remaining;
using Survival.Models.Training;
using Survival.Refit.Costs;
using Survival.Refit.Lives;
using Survival.Refit.Policies;

namespace Survival.Refit.Racing;

/// <summary>What every model of one component is trained and judged on: the same lives, folds, rows and estimator.</summary>
internal sealed class Study
{
    private const int MostPeriodRows = 50_000;
    private const int LandmarkRows = 4_000;

    // What is chosen after the fits (calibration, thresholds, the champion) is chosen for at most this many groups of folds.
    private const int MostGroups = 10;

    private readonly Dictionary<TrainingLife, int> _foldOf;

    public Study(FleetSettings fleet, string name, ComponentLives lives, RefitOptions options, CancellationToken cancel)
    {
        (Fleet, Name, Source, Options, Cancel) = (fleet, name, lives, options, cancel);

        // The measured lives are dealt first and apart, so that their failures are spread evenly whatever the others are.
        var dealt = Folds.ByAsset(Lives, options.Folds, options.Seed);
        (FoldOf, FoldCount) = (dealt, dealt.Max() + 1);
        _foldOf = Lives.Zip(dealt).ToDictionary();
        var foldOfAsset = Lives.Zip(dealt).DistinctBy(pair => pair.First.Life.Asset).ToDictionary(pair => pair.First.Life.Asset, pair => pair.Second);
        foreach (var life in lives.All.Where(life => !_foldOf.ContainsKey(life)))
        {
            foldOfAsset.TryAdd(life.Life.Asset, foldOfAsset.Count % FoldCount);
            _foldOf[life] = foldOfAsset[life.Life.Asset];
        }

        ByAge = AgePolicy.Fit(lives.All, Component, options.Seed);
        FoldsByAge = Work.Map([.. Enumerable.Range(0, FoldCount)], FitAge, cancel);
        Estimator = new CostEstimator(Lives, Component, ByAge.Population);
        Outlook = OutlookModel.LookAheadFor(Math.Min(ByAge.Population.AgeAt(Math.Log(2)), Estimator.Horizon));
        Periods = FeatureRows.RowsAtPeriods(Lives, MostPeriodRows, options.Seed);
        Landmarks = lives.HasEnoughTelemetry ? FeatureRows.RowsAtAges(Lives, TrainingSet.LandmarkAges(Lives, LandmarkRows)) : AgeLandmarks();
    }

    public FleetSettings Fleet { get; }

    public string Name { get; }

    public ComponentSettings Component => Fleet.Components[Name];

    public ComponentLives Source { get; }

    public RefitOptions Options { get; }

    public CancellationToken Cancel { get; }

    /// <summary>The measured lives. Rows, paths, weights and outcomes all count lives in this order.</summary>
    public IReadOnlyList<TrainingLife> Lives => Source.Measured;

    public int[] FoldOf { get; }

    public int FoldCount { get; }

    public int GroupCount => Math.Min(FoldCount, MostGroups);

    public AgePolicy ByAge { get; }

    /// <summary>Each from the lives outside one fold.</summary>
    public AgePolicy[] FoldsByAge { get; }

    public CostEstimator Estimator { get; }

    public LookAhead Outlook { get; }

    public Row[] Periods { get; }

    public Row[] Landmarks { get; }

    public int GroupOf(int life) => FoldOf[life] % GroupCount;

    /// <summary>The lives' weights, with none for those of one group.</summary>
    public double[] WeightsWithout(int? group) => [.. Estimator.Weights.Select((weight, life) => GroupOf(life) == group ? 0 : weight)];

    /// <param name="fold">The one to leave out, if any.</param>
    public TrainingSet SetWithout(int? fold) => new(
        Lives.Where((_, life) => FoldOf[life] != fold), Fleet, Name, (fold is { } own ? FoldsByAge[own] : ByAge).Population, Options.Seed);

    public FitOptions FitOptionsFor(TrainingSet set, bool isNamed) =>
        new(Component, paths => CostRateOf(paths, set), Options.Seed) { IsNamed = isNamed, Cancel = Cancel };

    private double CostRateOf(IReadOnlyList<LifePath> paths, TrainingSet set)
    {
        if (paths.Count == 0)
            return double.PositiveInfinity;
        var estimator = new CostEstimator([.. paths.Select(path => path.Life)], Component, set.Population);
        return new ThresholdSearch(estimator, paths, estimator.Weights).CostRate;
    }

    private AgePolicy FitAge(int fold)
    {
        try
        {
            return AgePolicy.Fit([.. Source.All.Where(life => _foldOf[life] != fold)], Component, Options.Seed);
        }
        catch (NotEstimableException)
        {
            return ByAge with { Age = double.PositiveInfinity };
        }
    }

    /// <summary>Age alone needs no period behind a landmark.</summary>
    private Row[] AgeLandmarks()
    {
        var count = Math.Clamp(2 * LandmarkRows / Lives.Count, 4, 100);
        var ages = Enumerable.Range(0, count).Select(i => (i + 0.5) * Estimator.Horizon / count).ToArray();
        return
        [
            .. Lives.SelectMany((life, index) => ages.Where(age => age >= life.EntryAge && age < life.EndAge)
                .Select(age => new Row(index, -1, age, life.FinalAge - age, life.FinallyFailed, life.EndAge - age, life.Weight))),
        ];
    }
}
