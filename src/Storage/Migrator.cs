using System.Globalization;
using Survival.Core;

namespace Survival.Storage;

/// <summary>Brings a database up to this release's schema, by the numbered scripts in Migrations.</summary>
internal static class Migrator
{
    private static readonly SortedDictionary<long, string> Scripts = new(typeof(Migrator).Assembly.GetManifestResourceNames()
        .ToDictionary(name => long.Parse(name.AsSpan(0, 4), CultureInfo.InvariantCulture)));

    public static bool IsCurrent(Session session) => !Missing(session).Any();

    /// <param name="session">A write transaction that no other migration can run beside.</param>
    /// <param name="nameType">The column type of text that sorts by its bytes.</param>
    public static void Apply(Session session, string nameType, string bytesType)
    {
        session.ExecuteScript("CREATE TABLE IF NOT EXISTS migrations (version BIGINT PRIMARY KEY)");
        foreach (var version in Missing(session))
        {
            using var script = new StreamReader(typeof(Migrator).Assembly.GetManifestResourceStream(Scripts[version])!);
            session.ExecuteScript(script.ReadToEnd().Replace("$name$", nameType).Replace("$bytes$", bytesType));
            session.Execute("INSERT INTO migrations VALUES (@p1)", version);
        }
    }

    private static IEnumerable<long> Missing(Session session)
    {
        var applied = session.Query("SELECT version FROM migrations", row => row.GetInt64(0));
        return applied.Exists(version => !Scripts.ContainsKey(version))
            ? throw new InputException(
                $"This storage has schema version {applied.Max()}, from a later release than this one (version {Scripts.Keys.Max()}). "
                + "Upgrade survival.")
            : Scripts.Keys.Except(applied);
    }
}
