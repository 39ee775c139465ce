using Npgsql;
using Survival.Core;

namespace Survival.Storage.Postgres;

/// <summary>Reads the value of --postgres. No error repeats any of it, because it may hold a password.</summary>
internal static class PostgresSettings
{
    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        NpgsqlConnectionStringBuilder settings;
        try
        {
            settings = text.StartsWith("postgres://", StringComparison.Ordinal) || text.StartsWith("postgresql://", StringComparison.Ordinal)
                ? FromUri(new Uri(text))
                : new NpgsqlConnectionStringBuilder(text);
        }
        catch (Exception mistake) when (mistake is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            throw Malformed();
        }

        if (string.IsNullOrWhiteSpace(settings.Host))
            throw Malformed();
        (string Keyword, object Value)[] defaults =
        [
            ("Application Name", "survival"), ("Timeout", 5), ("Maximum Pool Size", 16), ("Max Auto Prepare", 128), ("No Reset On Close", true),
            ("TCP Keepalive", true), ("Enlist", false), ("GSS Encryption Mode", GssEncryptionMode.Disable),
        ];
        foreach (var (keyword, value) in defaults.Where(pair => !settings.ShouldSerialize(pair.Keyword)))
            settings[keyword] = value;
        return settings;
    }

    private static NpgsqlConnectionStringBuilder FromUri(Uri uri)
    {
        var settings = new NpgsqlConnectionStringBuilder { Host = uri.IdnHost };
        if (uri.Port > 0)
            settings.Port = uri.Port;
        if (uri.AbsolutePath.Length > 1)
            settings.Database = Uri.UnescapeDataString(uri.AbsolutePath[1..]);
        foreach (var (keyword, value) in uri.UserInfo.Split(':', 2).Zip(["Username", "Password"], (value, keyword) => (keyword, value)))
            settings[keyword] = value.Length == 0 ? null : Uri.UnescapeDataString(value);
        foreach (var pair in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries).Select(pair => pair.Split('=', 2)))
        {
            var value = Uri.UnescapeDataString(pair[^1]);
            var (keyword, spelt) = pair[0] switch
            {
                "sslmode" => ("SSL Mode", value.Replace("-", "")),
                "sslrootcert" => ("Root Certificate", value),
                "connect_timeout" => ("Timeout", value),
                _ => (pair[0].Replace('_', ' '), value),
            };
            settings[keyword] = spelt;
        }

        return settings;
    }

    private static InputException Malformed() => new(
        "The value of --postgres (SURVIVAL_POSTGRES) cannot be read. Write it as 'Host=db;Port=5432;Database=survival;Username=survival;Password=…' "
        + "or as postgres://survival:…@db:5432/survival.");
}
