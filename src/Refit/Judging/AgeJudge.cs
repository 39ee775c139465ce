using Survival.Models;
using Survival.Models.Age;
using Survival.Refit.Policies;
using Survival.Refit.Racing;

namespace Survival.Refit.Judging;

internal static class AgeJudge
{
    public static Verdict Judge(Study study)
    {
        var lead = study.Component.LeadTime;
        var chosen = double.IsFinite(study.ByAge.Age) ? study.ByAge.Age : (double?)null;
        var curve = new CostCurve("age", chosen, [.. AgePolicy.Curve(study.Estimator, study.Estimator.Weights, isSmoothed: false)]);
        var replay = AgePolicy.Replay(study.Estimator, life => study.FoldsByAge[study.FoldOf[life]].Age);
        Func<double, double> SurvivalOf(int landmark)
        {
            var (population, age) = (PopulationOf(study.Landmarks[landmark].Life), study.Landmarks[landmark].Age);
            var hazard = population.CumulativeHazard(age);
            return time => Math.Exp(hazard - population.CumulativeHazard(age + time));
        }

        return new Verdict(ModelKinds.Age, replay, [.. study.FoldOf.Select(fold => study.FoldsByAge[fold].Age - lead)],
            study.ByAge.ToPolicy(study.Component), [curve])
        {
            Concordance = Accuracy.Concordance(study.Landmarks, SurvivalOf, row => study.GroupOf(row.Life)),
            IntegratedBrier = Accuracy.IntegratedBrier(study.Landmarks, SurvivalOf),
            Calibration = Accuracy.Calibration(
                [.. study.Lives.Select((life, i) =>
                    (life, PopulationOf(i).CumulativeHazard(life.EntryAge), PopulationOf(i).CumulativeHazard(life.EndAge)))]),
        };

        AgeCurve PopulationOf(int life) => study.FoldsByAge[study.FoldOf[life]].Population;
    }
}
