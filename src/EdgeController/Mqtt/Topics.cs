using EdgeController.Sites;

namespace EdgeController.Mqtt;

/// <summary>No name of a user's stands in these, except as a slug.</summary>
internal sealed class Topics(MqttSettings settings)
{
    private readonly string _root = $"{settings.Prefix}/{settings.Id}";

    public string Availability => $"{_root}/availability";

    public string State => $"{_root}/state";

    public string Alarms => $"{_root}/alarms";

    /// <summary>States from an outage. They have a topic of their own, so that nobody takes them for the present.</summary>
    public string Backlog => $"{_root}/backlog";

    public string Result => $"{_root}/result";

    /// <summary>Where Home Assistant says that it has started.</summary>
    public string Birth => $"{settings.DiscoveryPrefix}/status";

    public string Command(string name) => $"{_root}/command/{name}";
}
