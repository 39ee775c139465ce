namespace Survival.Storage.Postgres;

/// <summary>Who is alive is judged by the database's clock, because the pods' clocks may disagree.</summary>
internal static class ServerTime
{
    /// <summary>SQL for the time in UTC ticks.</summary>
    public const string Now = "(621355968000000000 + (extract(epoch FROM statement_timestamp()) * 10000000)::bigint)";
}
