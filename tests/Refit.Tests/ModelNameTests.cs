using Survival.Ingest;
using Survival.Models;

namespace Survival.Refit.Tests;

public sealed class ModelNameTests
{
    [Fact]
    public void The_fleet_file_accepts_exactly_the_models_that_exist() =>
        Assert.Equal(ModelKinds.Names.Order(), FleetFile.Models.Order());
}
