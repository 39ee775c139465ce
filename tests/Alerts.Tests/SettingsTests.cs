using Microsoft.Extensions.Configuration;
using Survival.Alerts.Bus;
using Survival.Alerts.Kafka;
using Survival.Alerts.Webhooks;
using Survival.Core;
using Survival.Storage.Sqlite;

namespace Survival.Alerts.Tests;

public class SettingsTests
{
    [Theory]
    [InlineData("SURVIVAL_WEBHOOKS__A__SECRET", "Webhooks:a:Url=http://127.0.0.1/hunter2")]
    [InlineData("openssl rand", "Webhooks:a:Url=http://127.0.0.1", "Webhooks:a:Secret=hunter2!")]
    [InlineData("Webhooks:a:Url", "Webhooks:a:Url=/hunter2", "Webhooks:a:Secret=whsec_AAAA")]
    [InlineData("Webhooks:a:Secrte is not a setting", "Webhooks:a:Url=http://127.0.0.1", "Webhooks:a:Secrte=hunter2")]
    [InlineData("Give each webhook a name", "Webhooks:Url=http://127.0.0.1/hunter2")]
    [InlineData("amqp://user:password@host", "RabbitMq=me:hunter2@127.0.0.1")]
    [InlineData("percent-encode", "RabbitMq=amqp://localhost:12/hunter2@127.0.0.1")]
    [InlineData("true or false", "MemoryBus=hunter2")]
    [InlineData("sasl.passwrd", "Kafka=127.0.0.1:1", "KafkaClient:SASL_PASSWRD=hunter2")]
    public async Task A_wrong_setting_is_named_but_its_value_is_not_shown(string advice, params string[] settings)
    {
        using var database = SqliteDatabase.Temporary();

        var mistake = await Assert.ThrowsAsync<InputException>(() => DeliveryHost.StartAsync(database, settings));

        Assert.Contains(advice, mistake.Message);
        Assert.DoesNotContain("hunter2", mistake.Message);
    }

    [Fact]
    public void Kafka_client_settings_pass_through_with_underscores_for_dots()
    {
        var settings = KafkaSinkSettings.From(
            Configuration("Kafka=a:1", "KafkaClient:SECURITY_PROTOCOL=sasl_ssl", "KafkaClient:ssl.ca.location=/Ca_1.pem"))!;

        Assert.Equal("sasl_ssl", settings.Producer.Get("security.protocol"));
        Assert.Equal("/Ca_1.pem", settings.Producer.SslCaLocation);
    }

    [Fact]
    public void Any_login_and_virtual_host_survive_the_address_and_any_key_its_secret()
    {
        var random = new Random(1);
        string Text() => "x" + random.GetString("aZ9:/@?#%+ é&=", random.Next(12));
        for (var round = 0; round < 300; round++)
        {
            var (user, password, virtualHost, key) = (Text(), Text(), Text(), new byte[random.Next(1, 65)]);
            random.NextBytes(key);
            var configuration = Configuration(
                $"RabbitMq=amqps://{Uri.EscapeDataString(user)}:{Uri.EscapeDataString(password)}@broker/{Uri.EscapeDataString(virtualHost)}",
                "Webhooks:a:Url=https://receiver", $"Webhooks:a:Secret=whsec_{Convert.ToBase64String(key)}");

            var broker = RabbitMqSettings.From(configuration)!;
            Assert.Equal(
                (user, password, virtualHost, "broker", 5671), (broker.User, broker.Password, broker.VirtualHost, broker.Host, (int)broker.Port));
            Assert.Equal(key, WebhookSettings.From(configuration).Single().Keys.Single());
        }
    }

    private static IConfiguration Configuration(params string[] settings) => new ConfigurationBuilder().AddCommandLine(settings).Build();
}
