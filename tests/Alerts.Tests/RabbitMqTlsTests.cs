using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Survival.Storage.Sqlite;

namespace Survival.Alerts.Tests;

public class RabbitMqTlsTests
{
    [Fact]
    public async Task A_broker_whose_certificate_nobody_vouches_for_is_told_nothing()
    {
        var cancel = TestContext.Current.CancellationToken;
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using var database = SqliteDatabase.Temporary();
        await using var host = await DeliveryHost.StartAsync(database, $"RabbitMq=amqps://localhost:{((IPEndPoint)listener.LocalEndpoint).Port}");
        new Outbox(database, TimeProvider.System).Raise("T1");

        using var client = await listener.AcceptTcpClientAsync(cancel);
        await using var tls = new SslStream(client.GetStream());
        var heard = 0;
        try
        {
            await tls.AuthenticateAsServerAsync(certificate);
            heard = await tls.ReadAsync(new byte[8], cancel);
        }
        catch (Exception hungUp) when (hungUp is IOException or AuthenticationException)
        {
            // Whether the client leaves during the handshake or after it depends on the TLS version.
        }

        Assert.Equal(0, heard);
        await Eventually.True(() => host.Log.Contains("certificate"), "the log to give the cause", seconds: 30);
    }
}
