using Microsoft.Extensions.Configuration;
using Survival.Core;

namespace Survival.Alerts.Bus;

/// <summary>An AMQP URI taken apart, so that the address, which MassTransit logs, holds no password.</summary>
internal sealed class RabbitMqSettings(Uri uri)
{
    public string Host => uri.IdnHost;

    public bool UsesTls => uri.Scheme is "amqps" or "rabbitmqs";

    public ushort Port => (ushort)(uri.Port > 0 ? uri.Port : UsesTls ? 5671 : 5672);

    public string VirtualHost => uri.AbsolutePath.Length > 1 ? Uri.UnescapeDataString(uri.AbsolutePath[1..]) : "/";

    public string User => uri.UserInfo.Length > 0 ? Uri.UnescapeDataString(uri.UserInfo.Split(':', 2)[0]) : "guest";

    public string Password => uri.UserInfo.Split(':', 2) is [_, var password] ? Uri.UnescapeDataString(password) : "guest";

    /// <returns>Null where no broker is named.</returns>
    public static RabbitMqSettings? From(IConfiguration configuration)
    {
        if (string.IsNullOrWhiteSpace(configuration["RabbitMq"]))
            return null;

        // An '@' after the host means that a password's '/', '?' or '#' was taken for the end of the host.
        return Uri.TryCreate(configuration["RabbitMq"], UriKind.Absolute, out var uri)
            && uri is { Scheme: "amqp" or "amqps" or "rabbitmq" or "rabbitmqs", Host.Length: > 0 }
            && !(uri.PathAndQuery + uri.Fragment).Contains('@')
            ? new RabbitMqSettings(uri)
            : throw new InputException(
                "--rabbitmq (SURVIVAL_RABBITMQ) is not an AMQP address. Write amqp://user:password@host:5672/vhost, or amqps://… for TLS, "
                + "and percent-encode any punctuation in the password.");
    }
}
