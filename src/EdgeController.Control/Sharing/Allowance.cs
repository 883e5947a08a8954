namespace EdgeController.Control.Sharing;

/// <summary>Counts something that may be chosen only so often in a span of time. What cannot wait is done and counted anyway.</summary>
internal sealed class Allowance(int mostEver, TimeSpan span)
{
    private readonly TimeSpan[] _freedAt = new TimeSpan[mostEver];

    public int Used { get; private set; }

    public bool HasLeft(int most, TimeSpan now) => Used < most || now >= _freedAt[(Used - most) % mostEver];

    public void Use(TimeSpan now)
    {
        _freedAt[Used % mostEver] = now + span;
        Used++;
    }
}
