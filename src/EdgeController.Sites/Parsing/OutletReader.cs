using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Sites.Parsing;

internal static class OutletReader
{
    public static Outlets Read(Section root, string siteName, string folder) =>
        new(
            ReadWeb(root["web"].Section(), folder),
            ReadHistory(root["history"].Section()),
            root["mqtt"].IsPresent ? ReadMqtt(root["mqtt"].Section(), siteName, folder) : null
        );

    private static WebSettings ReadWeb(Section section, string folder)
    {
        var web = new WebSettings
        {
            Hosts = [.. section["hosts"].List().Select(host => host.Name() ?? "")],
            Tls = ReadKeyPair(section, folder),
        };
        if (section["listen"].Text() is not { } text)
            return web;
        if (web.ListeningOn(text) is not { } listening)
        {
            section["listen"].Error($"{UserText.Quote(text)} is no address to listen on", $"Write it like {WebSettings.ListenForms}");
            return web;
        }

        if (listening is { Listen.Scheme: "https", Tls: null })
            section["listen"].Error("HTTPS needs a certificate", "Add 'certificate' and 'key', each the path of a PEM file");
        if (listening.Listen is { Scheme: "http", IsLoopback: false })
            section["listen"].Warn("The token would cross the network unencrypted", "Use https, with 'certificate' and 'key'");
        return listening;
    }

    private static HistorySettings ReadHistory(Section section)
    {
        var usual = new HistorySettings();
        return new()
        {
            Batch = section["batch"].Duration("1s", "1h") ?? usual.Batch,
            Retention = section["retention"].Duration("1d", "3650d") ?? usual.Retention,
            MostBytes = (long?)(section["max_size_mb"].Number(1, 100_000) * 1e6) ?? usual.MostBytes,
        };
    }

    private static MqttSettings? ReadMqtt(Section section, string siteName, string folder)
    {
        var (broker, usual) = (
            ReadBroker(section.Required("broker", "mqtt://192.0.2.20:1883")),
            new MqttSettings(WebSettings.UsualAddress, "")
        );
        var settings = new MqttSettings(broker ?? usual.Broker, ReadTopic(section["id"], mayNest: false) ?? UserText.Slug(siteName))
        {
            Prefix = ReadTopic(section["prefix"], mayNest: true) ?? usual.Prefix,
            Username = section["username"].Text(),
            PasswordPath = ReadPath(section["password_file"], folder),
            AuthorityPath = ReadPath(section["ca_file"], folder),
            ClientCertificate = ReadKeyPair(section, folder),
            Interval = section["interval"].Duration("1s", "1h") ?? usual.Interval,
            Backlog = section["backlog"].WholeNumber(0, 20_000) ?? usual.Backlog,
            Commands = [.. section["commands"].List().Select(command => command.Choice<CommandKind>()).OfType<CommandKind>()],
            DiscoveryPrefix = ReadTopic(section["discovery_prefix"], mayNest: true) ?? usual.DiscoveryPrefix,
        };
        if (broker?.Scheme == "mqtt" && (settings.AuthorityPath ?? settings.ClientCertificate?.KeyPath) is not null)
            section["broker"].Error("Certificates are given, but this address has no TLS", "Begin it with mqtts://");
        return section["home_assistant"].Flag() == false ? settings with { DiscoveryPrefix = null } : settings;
    }

    // The message does not repeat the address, which may hold a password.
    private static Uri? ReadBroker(Field field)
    {
        if (field.Text() is not { } text)
            return null;
        if (
            Uri.TryCreate(text, UriKind.Absolute, out var url)
            && url is { Scheme: "mqtt" or "mqtts", UserInfo: "", PathAndQuery: "/" or "", Host: not "" }
        )
        {
            return url;
        }

        field.Error(
            "This is no broker's address",
            "Write mqtt://HOST:1883 or mqtts://HOST:8883, and give credentials as 'username' and 'password_file'"
        );
        return null;
    }

    private static string? ReadTopic(Field field, bool mayNest)
    {
        var text = field.Name();
        if (text is not null && !(mayNest ? text.Split('/') : [text]).All(level => level == UserText.Slug(level)))
            field.Error($"{UserText.Quote(text)} cannot be part of a topic", "Use letters a to z, digits, - and _");
        return text;
    }

    private static KeyPair? ReadKeyPair(Section section, string folder) =>
        section["certificate"].IsPresent || section["key"].IsPresent
            ? new(
                ReadPath(section.Required("certificate", "cert.pem"), folder) ?? "",
                ReadPath(section.Required("key", "key.pem"), folder) ?? ""
            )
            : null;

    private static string? ReadPath(Field field, string folder) => field.Text() is { } path ? Path.Combine(folder, path) : null;
}
