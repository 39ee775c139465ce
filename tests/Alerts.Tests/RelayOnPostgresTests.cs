using Survival.Storage.Postgres;
using Survival.TestSupport.Services;

namespace Survival.Alerts.Tests;

public sealed class RelayOnPostgresTests(PostgresServer server)
    : RelayContract(new PostgresDatabase(server.CreateDatabase())), IClassFixture<PostgresServer>;
