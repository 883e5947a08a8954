using EdgeController.Fieldbus.Links;
using EdgeController.Simulation.VirtualTime;

namespace EdgeController.Tests.Support;

/// <summary>A link in virtual time whose far end is the test.</summary>
internal sealed class ScriptedLink : IByteLink
{
    private readonly List<(TimeSpan At, byte[] Bytes)> _arriving = [];

    public VirtualClock Clock { get; } = new();

    public List<(TimeSpan At, byte[] Bytes)> Sent { get; } = [];

    public Action<byte[]> OnWrite { get; set; } = _ => { };

    public Action OnOpen { get; set; } = () => { };

    public int Opens { get; private set; }

    public bool IsOpen { get; private set; }

    public bool CanOpen { get; set; } = true;

    public string? Problem => "scripted failure";

    public static Endpoint Parse(string url) =>
        EndpointParser.TryParse(url, out var endpoint, out var remedy) ? endpoint : throw new FormatException(remedy);

    public void Deliver(byte[] bytes, double afterMs = 1) =>
        _arriving.Insert(_arriving.FindLastIndex(entry => entry.At <= Clock.Now + Ms(afterMs)) + 1, (Clock.Now + Ms(afterMs), bytes));

    public LinkStatus Open(TimeSpan deadline)
    {
        if (!IsOpen && CanOpen)
        {
            (IsOpen, Opens) = (true, Opens + 1);
            OnOpen();
        }

        return IsOpen ? LinkStatus.Ok : LinkStatus.Failed;
    }

    public LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline)
    {
        Sent.Add((Clock.Now, bytes.ToArray()));
        OnWrite(Sent[^1].Bytes);
        return LinkStatus.Ok;
    }

    public LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count)
    {
        count = 0;
        if (_arriving is not [var (at, bytes), ..] || (at > deadline && at > Clock.Now))
        {
            Clock.SleepUntil(deadline);
            return LinkStatus.TimedOut;
        }

        Clock.SleepUntil(at);
        count = Math.Min(buffer.Length, bytes.Length);
        bytes.AsSpan(0, count).CopyTo(buffer);
        _arriving.RemoveAt(0);
        if (count < bytes.Length)
            _arriving.Insert(0, (at, bytes[count..]));
        return LinkStatus.Ok;
    }

    public void Close()
    {
        IsOpen = false;
        _arriving.Clear();
    }

    public void Dispose() => Close();
}
