using System.Security.Cryptography.X509Certificates;
using EdgeController.Runtime.Operators;
using EdgeController.Sites;
using EdgeController.Web;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeController.Mqtt;

internal static class BrokerOptions
{
    /// <summary>Reads the password and the certificates anew, so that they can be renewed while we run.</summary>
    public static MqttClientOptions For(MqttSettings settings, Topics topics)
    {
        var isTls = settings.Broker.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(
                settings.Broker.DnsSafeHost,
                settings.Broker.Port > 0 ? settings.Broker.Port
                    : isTls ? 8883
                    : 1883
            )
            .WithClientId($"edgectl-{settings.Id}")
            // Version 5 can tell us that a command was retained. A clean start keeps old ones from waiting for us.
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithCleanStart()
            .WithMaximumPacketSize(2 * OperatorCommand.MostBytes)
            .WithKeepAlivePeriod(TimeSpan.FromSeconds(30))
            .WithWillTopic(topics.Availability)
            .WithWillPayload("offline")
            .WithWillRetain()
            .WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        if (settings.Username is { } user)
            options.WithCredentials(user, settings.PasswordPath is { } path ? ApiToken.ReadSecret(path) : null);
        if (isTls)
        {
            options.WithTlsOptions(tls =>
                Secure(tls.UseTls().WithTargetHost(settings.Broker.DnsSafeHost).WithRevocationMode(X509RevocationMode.NoCheck), settings)
            );
        }

        return options.Build();
    }

    private static void Secure(MqttClientTlsOptionsBuilder tls, MqttSettings settings)
    {
        if (settings.AuthorityPath is { } path)
        {
            var authorities = new X509Certificate2Collection();
            authorities.ImportFromPemFile(path);
            tls.WithTrustChain(authorities);
        }

        if (settings.ClientCertificate is { } pair)
            tls.WithClientCertificates([X509Certificate2.CreateFromPemFile(pair.CertificatePath, pair.KeyPath)]);
    }
}
