using static Survival.Statistics.Tests.Samples;

namespace Survival.Statistics.Tests;

public class CoxFitTests
{
    private static readonly Covariate[] Both = [Covariate.Numeric("x", X), Covariate.Numeric("z", Z)];

    [Fact]
    public void Six_rows_give_the_answer_from_algebra()
    {
        var fit = CoxFit.Fit(Parse("1 1+ 6 6 8+ 9"), Covariate.Numeric("x", [1, 1, 1, 0, 0, 0]));

        Close(1.676857, fit.Coefficients[0].Value);
        Close(-4.276666, fit.NullLogLikelihood);
        Close(-3.358975, fit.LogLikelihood);
    }

    [Fact]
    public void Tied_start_stop_rows_match_R_coxph_and_cox_zph()
    {
        var fit = CoxFit.Fit(StartStop, Both);

        Close(0.3866138489896, fit.Coefficients[0].Value);
        Close(0.701809897694, fit.Coefficients[1].StdErr);
        Close(0.568965517241, fit.Concordance.Value);
        Close(0.107620662848, fit.Concordance.StdErr);
        Close(2.9225573132576, fit.Coefficients[1].ProportionalHazards.ChiSquare);
        Close(0.1044182036585, fit.ProportionalHazards.P);
        Close(0.415560943479, fit.Survival(10, 2, 1));
    }

    [Fact]
    public void Constant_and_duplicated_covariates_are_dropped_and_named()
    {
        var fit = CoxFit.Fit(
            StartStop,
            [Covariate.Numeric("flat", X.Select(_ => 0.1)), .. Both, Covariate.Numeric("sum", X.Zip(Z, (x, z) => (0.1 * x) + z + 7)),
                Covariate.Category("one", X.Select(_ => "a"))]);

        Assert.Equal(["flat", "sum", "one"], fit.Dropped);
        Close(0.3866138489896, fit.Coefficients[0].Value);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_covariate_that_separates_is_named(bool isBinary) => Seeded.Cases(20, random =>
    {
        Lifetime[] lives = [.. Enumerable.Range(0, random.Next(30, 300)).Select(_ => Censor(random.Exponential(), 1))];
        var culprit = lives.Select(life => isBinary ? life.HasFailed ? 1 : 0 : -life.Time);
        var fit = CoxFit.Fit(lives, Covariate.Numeric("noise", lives.Select(_ => random.Normal())), Covariate.Numeric("culprit", culprit));

        Assert.Equal(FitStatus.NotConverged, fit.Status);
        Assert.StartsWith("'culprit' separates", fit.Reason);
    });

    [Fact]
    public void Splitting_lives_and_changing_units_change_nothing() => Seeded.Cases(40, random =>
    {
        var lives = Tied(random, 60);
        double[] x = [.. lives.Select(life => random.Normal() - (0.1 * life.Time))];
        var whole = CoxFit.Fit(lives, Covariate.Numeric("x", x));
        var rows = lives.Zip(x).SelectMany(row => new[]
        {
            (Life: Lifetime.Censored(row.First.Entry + 0.5, row.First.Entry), X: row.Second),
            (Life: Lifetime.Of(row.First.Time, row.First.HasFailed, row.First.Entry + 0.5), X: row.Second),
        }).ToList();
        var split = CoxFit.Fit(rows.Select(row => row.Life), Covariate.Numeric("x", rows.Select(row => 1e9 + (1e4 * row.X))));

        Close(whole.Coefficients[0].Value, 1e4 * split.Coefficients[0].Value);
        Close(whole.Concordance.Value, split.Concordance.Value);
        Close(whole.ProportionalHazards.ChiSquare, split.ProportionalHazards.ChiSquare, 1e-5);
    });

    [Fact]
    public void A_late_row_of_enormous_risk_does_not_swamp_the_earlier_risk_sets()
    {
        // The added row fails alone at its time with certainty, so it carries no information.
        var fit = CoxFit.Fit([.. StartStop, Lifetime.Failed(13.5, 13.2)], Covariate.Numeric("x", [.. X, 100]), Covariate.Numeric("z", [.. Z, 0]));
        Close(0.3866138489896, fit.Coefficients[0].Value);
    }

    [Fact]
    public void Concordance_matches_a_count_of_pairs() => Seeded.Cases(100, random =>
    {
        var lives = Tied(random, random.Next(12, 50));
        double[] risks = [.. lives.Select(_ => random.Next(5))];
        var pairs = lives.Index().Where(failure => failure.Item.HasFailed).SelectMany(failure => lives.Index()
            .Where(other => other.Item.IsAtRisk(failure.Item.Time) && !(other.Item.HasFailed && other.Item.Time == failure.Item.Time))
            .Select(other => (Math.Sign(risks[failure.Index] - risks[other.Index]) + 1) / 2.0));

        Close(pairs.Average(), Concordance.Of(lives, risks).Value, 1e-12);
    });

    [Fact]
    public void Any_small_table_gives_a_fit_or_a_reason() => Seeded.Cases(300, random =>
    {
        var lives = Tied(random, random.Next(0, 9));
        var fit = CoxFit.Fit(lives, Covariate.Numeric("x", lives.Select(_ => (double)random.Next(3))),
            Covariate.Category("c", lives.Select(_ => $"{random.Next(3)}")));

        Assert.Equal(fit.Converged, fit.Reason is null && fit.Coefficients.Count > 0);
        Assert.All(fit.Coefficients, term => Assert.InRange(term.StdErr, 0, 100));
    });
}
