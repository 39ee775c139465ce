using StackExchange.Redis;
using Survival.Core;

namespace Survival.Storage.Redis;

/// <summary>Reads the value of --redis. No error repeats any of it, because it may hold a password.</summary>
internal static class RedisSettings
{
    public static ConfigurationOptions Parse(string text)
    {
        ConfigurationOptions options;
        try
        {
            options = text.Contains("://", StringComparison.Ordinal)
                ? FromUri(new Uri(text))
                : ConfigurationOptions.Parse("name=survival,connectTimeout=3000,connectRetry=1,syncTimeout=10000,asyncTimeout=10000," + text);
        }
        catch (Exception mistake) when (mistake is ArgumentException or FormatException or OverflowException)
        {
            throw Malformed();
        }

        if (options.EndPoints.Count == 0 || options.EndPoints.Any(address => address.ToString()!.Contains('@')))
            throw Malformed();

        // The caller decides how long to wait for a server that is away, and nothing piles up in the meantime.
        (options.AbortOnConnectFail, options.BacklogPolicy, options.IncludeDetailInExceptions) = (false, BacklogPolicy.FailFast, false);
        options.ReconnectRetryPolicy = new LinearRetry(1000);
        return options;
    }

    private static ConfigurationOptions FromUri(Uri uri)
    {
        if (uri.Scheme is not ("redis" or "rediss"))
            throw Malformed();
        var options = Parse($"{uri.Host}:{(uri.Port > 0 ? uri.Port : 6379)}");
        options.Ssl = uri.Scheme == "rediss";
        if (uri.AbsolutePath.Length > 1)
            options.DefaultDatabase = int.Parse(uri.AbsolutePath.AsSpan(1), System.Globalization.CultureInfo.InvariantCulture);
        var login = uri.UserInfo.Split(':', 2).Select(part => part.Length == 0 ? null : Uri.UnescapeDataString(part)).ToArray();
        (options.User, options.Password) = (login.Length == 2 ? login[0] : null, login[^1]);
        return options;
    }

    private static InputException Malformed() =>
        new("The value of --redis (SURVIVAL_REDIS) cannot be read. Write it as 'cache:6379', 'cache:6380,password=…,ssl=true' or "
            + "redis://:…@cache:6379.");
}
