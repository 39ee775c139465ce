using Survival.Models;
using Survival.Models.Training;

namespace Survival.Refit.Racing;

/// <summary>One kind of model in the race, with what it has said so far of the lives that it had not seen.</summary>
internal sealed class Entrant(string name, Func<TrainingSet, FitOptions, IHazardModel> fit, Study study)
{
    private readonly DroppedModel?[] _failures = new DroppedModel?[study.FoldCount];
    private DroppedModel? _outraced;

    public string Name { get; } = name;

    /// <summary>One for each life, filled in fold by fold, and not yet calibrated.</summary>
    public LifePath[] Paths { get; } = new LifePath[study.Lives.Count];

    /// <summary>For each of the study's landmarks, the model's own curve as of the close before it, if it has one.</summary>
    public SurvivalCurve?[] Curves { get; } = new SurvivalCurve?[study.Landmarks.Length];

    /// <summary>Of several failures it is the first fold's, whichever came first in time.</summary>
    public DroppedModel? Dropped => _outraced ?? Array.Find(_failures, failure => failure is not null);

    public void Drop(string reason) => _outraced = new DroppedModel(Name, DropKind.Outraced, reason);

    /// <summary>Fits on the lives outside a fold and scores those in it. Several folds may run at once.</summary>
    public void Run(int fold, Lazy<TrainingSet> lazySet, bool isNamed)
    {
        try
        {
            var set = lazySet.Value;
            var model = fit(set, study.FitOptionsFor(set, isNamed));
            for (var life = 0; life < Paths.Length; life++)
            {
                study.Cancel.ThrowIfCancellationRequested();
                if (study.FoldOf[life] == fold)
                    Paths[life] = set.PathOf(study.Lives[life], model);
            }

            if (model.Curve(set.Rows[0]) is not null)
                ReadCurves(fold, set, model);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            _failures[fold] = new DroppedModel(Name, failure is NotEstimableException ? DropKind.NotEstimable : DropKind.Failed, failure.Message);
        }
    }

    private void ReadCurves(int fold, TrainingSet set, IHazardModel model)
    {
        var features = new float[set.Map.Width];
        foreach (var landmarks in study.Landmarks.Index().Where(pair => study.FoldOf[pair.Item.Life] == fold).GroupBy(pair => pair.Item.Life))
        {
            var walk = new LifeWalk(set.Map, study.Lives[landmarks.Key]);
            foreach (var (index, row) in landmarks)
            {
                walk.Read(row.Period, features);
                Curves[index] = model.Curve(features);
            }
        }
    }
}
