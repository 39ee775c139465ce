namespace Survival.Simulator.Tests;

public class TruthTests
{
    private static readonly SimulationOptions Large = new() { Assets = 300, ReadingsPerDay = 1, Disorder = false };

    [Theory]
    [InlineData(nameof(HazardKind.FollowsSignals), 1)]
    [InlineData(nameof(HazardKind.FollowsSignals), 3)]
    [InlineData(nameof(HazardKind.AgeOnly), 0.5)]
    [InlineData(nameof(HazardKind.Constant), 1)]
    public void The_true_cumulative_hazard_sums_to_the_failures_seen(string kind, double multiplier)
    {
        var fleet = Ran(Large with { Hazard = Enum.Parse<HazardKind>(kind), Shift = new HazardShift(400, multiplier) }, 1000);

        foreach (var lives in fleet.Lives.GroupBy(life => life.Component))
        {
            var expected = lives.Sum(life => life.CumulativeHazardAt(life.Age));
            Assert.InRange(lives.Count(life => life.Failed), expected - (4 * Math.Sqrt(expected)), expected + (4 * Math.Sqrt(expected)));
        }
    }

    [Fact]
    public void The_true_hazard_rate_is_the_slope_of_the_cumulative_hazard()
    {
        foreach (var life in Ran(Large with { Assets = 20, Shift = new HazardShift(300, 2) }, 700).Lives)
        {
            var age = life.FailureAge * 0.999;
            var slope = (life.CumulativeHazardAt(age + 1e-5) - life.CumulativeHazardAt(age)) / 1e-5;
            Assert.Equal(slope, life.HazardRateAt(age), tolerance: 1e-3 * slope);
        }
    }

    [Fact]
    public void A_shift_multiplies_the_failure_rate_from_its_day_on()
    {
        var options = Large with { Hazard = HazardKind.Constant, Shift = new HazardShift(500, 3) };
        var failures = Ran(options, 1000).Lives.Where(life => life.Failed).ToLookup(life => life.End!.Time >= options.Start.AddDays(500));

        Assert.InRange((double)failures[true].Count() / failures[false].Count(), 2.7, 3.3);
    }

    [Fact]
    public void Knowing_an_engines_usage_saves_far_more_than_a_fifth_against_the_best_age()
    {
        var engines = Ran(Large, 1500).Lives.Where(life => life.Component == HaulTruck.Engine).ToList();
        var costs = HaulTruck.Settings.Components[HaulTruck.Engine].Costs;
        double CostRate(Func<TrueLife, double> replacedAt) =>
            engines.Sum(life => replacedAt(life) < life.FailureAge ? costs.PlannedTotal : costs.FailureTotal)
            / engines.Sum(life => Math.Min(replacedAt(life), life.FailureAge));

        var byAge = Enumerable.Range(10, 200).Min(hundreds => CostRate(_ => 100 * hundreds));
        var byUsage = CostRate(life => Enumerable.Range(1, 1000).Select(step => 50.0 * step).First(age => life.CumulativeHazardAt(age) > 0.06));

        Assert.True(byUsage < 0.7 * byAge, $"{byUsage} against {byAge}");
    }

    [Theory]
    [InlineData(nameof(HazardKind.FollowsSignals), 2.5, 5)]
    [InlineData(nameof(HazardKind.AgeOnly), 0.85, 1.15)]
    public void Lightly_loaded_engines_outlast_heavily_loaded_ones_only_where_signals_matter(string kind, double lowest, double highest)
    {
        var fleet = new SimulatedFleet(Large with { Assets = 600, Hazard = Enum.Parse<HazardKind>(kind) });
        var engines = fleet.Lives.Where(life => life.Component == HaulTruck.Engine).OrderBy(life => fleet.UsualLoadOf(life.Asset)).ToList();

        Assert.InRange(engines[..150].Average(life => life.FailureAge) / engines[^150..].Average(life => life.FailureAge), lowest, highest);
    }

    [Fact]
    public void A_final_drive_shakes_for_days_before_it_fails()
    {
        var fleet = new SimulatedFleet(Large with { Assets = 60 });
        var readings = fleet.Run(700).Readings.ToLookup(reading => reading.Asset);
        var failed = fleet.Lives.Where(life => life is { Component: HaulTruck.FinalDrive, Failed: true, Age: > 1500 }).ToList();
        double Vibration(int daysBefore) =>
            failed.Average(
                life => readings[life.Asset].Last(reading => reading.Time < life.End!.Time.AddDays(-daysBefore)).Signals[HaulTruck.Vibration]);

        Assert.InRange(Vibration(daysBefore: 40), 2.8, 3.2);
        Assert.True(Vibration(daysBefore: 4) > 5);
    }

    private static SimulatedFleet Ran(SimulationOptions options, int days)
    {
        var fleet = new SimulatedFleet(options);
        while (fleet.Day < days)
            fleet.Step();
        return fleet;
    }
}
