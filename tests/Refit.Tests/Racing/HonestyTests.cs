using Survival.Core;
using Survival.Models;
using Survival.Models.Lives;
using Survival.Refit.Tests.Fleets;
using Survival.Simulator;

namespace Survival.Refit.Tests.Racing;

/// <summary>The simulator knows the truth, so it can tell whether a backtest does.</summary>
public class HonestyTests
{
    private static readonly Lazy<FleetHistory> History = new(() => Trucks.History(new SimulationOptions(), 1460));
    private static readonly Lazy<List<LifeHistory>> Fresh = new(() => Trucks.FreshLives(seed: 101, assets: 80));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Signals_that_mean_nothing_leave_age_the_champion(int seed)
    {
        var history = Trucks.History(new SimulationOptions { Hazard = HazardKind.AgeOnly, Seed = seed, Assets = 30 }, 1460);
        var refit = Trucks.Refit(history, HaulTruck.Engine, new RefitOptions());
        Assert.Equal("age", refit.Backtest.Champion);
        Assert.NotNull(refit.Model!.Policy.WearThreshold);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("boosted")]
    public void A_constant_hazard_is_run_to_failure_whatever_the_model(string model)
    {
        var history = Trucks.History(new SimulationOptions { Hazard = HazardKind.Constant, Assets = 30 }, 1460);
        Assert.Equal(Policy.Never, Trucks.Refit(history, HaulTruck.Engine, Trucks.Quick with { Model = model }).Model!.Policy);
    }

    [Theory]
    [InlineData(HaulTruck.Engine)]
    [InlineData(HaulTruck.FinalDrive)]
    public void Fresh_lives_cost_what_the_backtest_said_and_their_alerts_name_a_true_driver(string component)
    {
        var refit = Trucks.Refit(History.Value, component);
        var (costRate, reasons) = Trucks.Obey(refit.Model!, component, Fresh.Value);
        var drivers = new SimulatedFleet(new SimulationOptions()).DriversOf(component);
        Assert.InRange(refit.Backtest.Champion().CostRate / costRate, 0.8, 1.2);
        Assert.InRange(reasons.Average(reason => drivers.Contains(reason?.Signal) ? 1.0 : 0), 0.9, 1);
        var bands = refit.Backtest.Champion().Calibration;
        Assert.InRange(bands.Sum(band => band.Expected) / bands.Sum(band => band.Observed), 0.8, 1.25);
    }

    [Fact]
    public void Years_of_obeyed_alerts_do_not_make_waiting_look_safe()
    {
        var loop = new ClosedLoop(new SimulationOptions { Assets = 25 }, 1100, HaulTruck.FinalDrive, new RefitOptions { Model = "boosted" });
        var before = loop.Latest.Backtest;
        loop.Run(1500);
        loop.Refit();
        Assert.InRange(loop.Latest.Backtest.RunToFailureCostRate!.Value / before.RunToFailureCostRate!.Value, 0.75, 1.33);
        Assert.InRange(Trucks.Obey(loop.Latest.Model!, HaulTruck.FinalDrive, Fresh.Value)
            .CostRate / loop.Latest.Backtest.Champion().CostRate, 0.8, 1.2);
    }
}
