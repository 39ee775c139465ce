using System.Buffers.Text;
using Survival.Contracts;
using Survival.Core;
using Survival.Core.Binary;
using Survival.Core.Scoring;

namespace Survival.Storage.Tables;

/// <summary>Which running lives to list.</summary>
/// <param name="Now">Decides which assets are silent.</param>
internal sealed record LifeQuery(DateTimeOffset Now)
{
    public string? Asset { get; init; }

    public string? Component { get; init; }

    public LifeState? State { get; init; }

    public int Limit { get; init; } = int.MaxValue;

    /// <summary>The <see cref="LifePage.Next"/> of the page before.</summary>
    public string? Cursor { get; init; }
}

internal sealed record LifePage(IReadOnlyList<LifeStatus> Lives, string? Next);

/// <summary>The running lives, ranked by urgency.</summary>
internal static class LifeTable
{
    private const byte CursorVersion = 1;

    public static void PutLife(this Session session, ScoredLife life) => session.Execute(
        """
        INSERT INTO lives VALUES (@p1, @p2, @p3, @p4, @p5, @p6, @p7, @p8, @p9, @p10) ON CONFLICT (asset, component, position) DO UPDATE
        SET state = excluded.state, urgency = excluded.urgency, silent_after = excluded.silent_after,
            age = excluded.age, wear = excluded.wear, remaining = excluded.remaining, life = excluded.life
        """,
        life.Status.Asset, life.Status.Component, life.Status.Position ?? "", Words.Of(life.Status.State), life.Urgency, life.SilentAfter,
        life.Status.Age, Finite(life.Status.Wear), Finite(life.Status.RemainingLife?.P50), Json.Write(life.Status));

    public static void DeleteLives(this Session session, string asset) => session.Execute("DELETE FROM lives WHERE asset = @p1", asset);

    /// <summary>Most urgent first.</summary>
    public static LifePage Lives(this Session session, LifeQuery query)
    {
        var where = Matching(query);
        if (query.Cursor is not null)
            After(query.Cursor, where);
        var sql = $"SELECT life, urgency, silent_after FROM lives {where} ORDER BY urgency DESC, asset, component, "
            + $"position LIMIT {where.Argument(query.Limit + 1L)}";
        var rows = session.Query(
            sql, row => new ScoredLife(Json.Read<LifeStatus>(row.GetString(0)), row.GetDouble(1), row.OptionalInt64(2)), where.Arguments);
        return new LifePage([.. rows.Take(query.Limit).Select(life => life.At(query.Now))], rows.Count > query.Limit ? CursorAfter(rows[^2]) : null);
    }

    /// <summary>The query's filters, without its paging.</summary>
    public static Conditions Matching(LifeQuery query)
    {
        var where = new Conditions().Add("asset =", query.Asset).Add("component =", query.Component);
        return query.State switch
        {
            null => where,
            LifeState.Due => where.Add("state = 'due'"),
            LifeState.Silent => where.Add("state <> 'due'").Add("silent_after <", query.Now.UtcTicks),
            { } state => where.Add("state =", Words.Of(state)).Add($"(silent_after IS NULL OR silent_after >= {where.Argument(query.Now.UtcTicks)})"),
        };
    }

    public static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static string CursorAfter(ScoredLife life)
    {
        var writer = new ByteWriter();
        writer.WriteByte(CursorVersion);
        writer.WriteDouble(life.Urgency);
        writer.WriteString(life.Status.Asset);
        writer.WriteString(life.Status.Component);
        writer.WriteString(life.Status.Position ?? "");
        return Base64Url.EncodeToString(writer.Written);
    }

    private static void After(string cursor, Conditions where)
    {
        try
        {
            var reader = new ByteReader(Base64Url.DecodeFromChars(cursor));
            reader.ReadVersion(CursorVersion, "cursor");
            var urgency = reader.ReadDouble();
            var at = where.Argument(double.IsFinite(urgency) ? urgency : throw new FormatException());
            var key = $"({where.Argument(reader.ReadString())}, {where.Argument(reader.ReadString())}, {where.Argument(reader.ReadString())})";
            where.Add($"urgency <= {at} AND (urgency < {at} OR (asset, component, position) > {key})");
        }
        catch (Exception failure) when (failure is FormatException or InvalidDataException)
        {
            throw new InputException("That cursor is not one of ours. Pass the `next` of the previous page unchanged, or leave it out.", failure);
        }
    }
}
