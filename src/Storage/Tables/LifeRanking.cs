using Npgsql;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Scoring;

namespace Survival.Storage.Tables;

internal enum LifeOrder
{
    Urgency,
    Wear,
    LifeLeft,
    Age,
    Asset,
}

/// <summary>The running lives as the dashboard searches and sorts them.</summary>
/// <param name="Filter">Its limit and cursor are not used.</param>
/// <param name="Search">Part of an asset's name. The case of ASCII letters is ignored.</param>
internal sealed record LifeRanking(LifeQuery Filter, string? Search, LifeOrder Order)
{
    /// <summary>What each state would list, under the other filters.</summary>
    public StateCounts Count(Session session) => Serial(session).CountLives(Matching(Filter with { State = null }), Filter.Now);

    /// <param name="keep">What to keep of each life, since all of a large fleet's would not fit in memory.</param>
    public List<T> Read<T>(Session session, long skip, long take, Func<LifeStatus, T> keep)
    {
        var where = Matching(Filter);
        var (column, direction) = Order switch
        {
            LifeOrder.Wear => ("wear", "DESC NULLS LAST"),
            LifeOrder.LifeLeft => ("remaining", "NULLS LAST"),
            LifeOrder.Age => ("age", "DESC"),
            LifeOrder.Asset => ("asset", ""),
            _ => ("urgency", "DESC"),
        };

        // Many policies have no wear threshold, and their lives would otherwise fall back on the order of their names.
        var ties = Order == LifeOrder.Wear ? "urgency DESC," : "";

        // The ranking reads only the narrow index. Just the rows that make the page are then fetched whole.
        var sql = $"""
            SELECT l.life, l.silent_after FROM (
              SELECT {column} AS rank, asset, component, position FROM lives {where}
              ORDER BY {column} {direction}, {ties} asset, component, position LIMIT {where.Argument(take)} OFFSET {where.Argument(skip)}) k
            CROSS JOIN lives l WHERE l.asset = k.asset AND l.component = k.component AND l.position = k.position
            ORDER BY k.rank {direction}, {ties} k.asset, k.component, k.position
            """;
        return Serial(session).Query(
            sql, row => keep(new ScoredLife(Json.Read<LifeStatus>(row.GetString(0)), 0, row.OptionalInt64(1)).At(Filter.Now)), where.Arguments);
    }

    /// <summary>PostgreSQL would start worker processes for a scan of this size, which takes it longer than the scan does.</summary>
    private static Session Serial(Session session)
    {
        if (session.Connection is NpgsqlConnection)
            session.Execute("SET LOCAL max_parallel_workers_per_gather = 0");
        return session;
    }

    private Conditions Matching(LifeQuery filter)
    {
        var where = LifeTable.Matching(filter);
        if (Search is null)
            return where;
        var literal = Search.Replace("!", "!!").Replace("%", "!%").Replace("_", "!_");
        var folded = string.Concat(literal.Select(letter => char.IsAsciiLetterUpper(letter) ? char.ToLowerInvariant(letter) : letter));
        return where.Add($"LOWER(asset) LIKE {where.Argument($"%{folded}%")} ESCAPE '!'");
    }
}
