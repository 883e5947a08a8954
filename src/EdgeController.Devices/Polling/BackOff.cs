using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Polling;

/// <summary>Keeps a dead device from slowing its bus. One lost reply is retried at once; then the waits double.</summary>
internal sealed class BackOff
{
    private static readonly TimeSpan First = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Longest = TimeSpan.FromSeconds(5);

    private TimeSpan? _wait;

    public TimeSpan Until { get; private set; }

    public void Answered() => _wait = null;

    public void Failed(TimeSpan now)
    {
        _wait = _wait is { } last ? Times.Min(Times.Max(First, 2 * last), Longest) : TimeSpan.Zero;
        Until = now + _wait.Value;
    }
}
