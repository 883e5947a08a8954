namespace EdgeController.Fieldbus.Links;

public enum LinkStatus
{
    Ok,
    TimedOut,

    /// <summary>The link is closed now; <see cref="IByteLink.Problem"/> says why.</summary>
    Failed,
}

/// <summary>A stream of bytes on which no call outlasts its deadline or throws for a fault of the wire. One thread at a time.</summary>
public interface IByteLink : IDisposable
{
    bool IsOpen { get; }

    /// <summary>Why the link last failed, in words for an installer.</summary>
    string? Problem { get; }

    /// <summary>Does nothing when the link is open already.</summary>
    LinkStatus Open(TimeSpan deadline);

    LinkStatus Write(ReadOnlySpan<byte> bytes, TimeSpan deadline);

    /// <summary>Returns as soon as there is a byte. With a past deadline it takes what is waiting.</summary>
    LinkStatus Read(Span<byte> buffer, TimeSpan deadline, out int count);

    /// <summary>Lets go of the handle; the link can be opened again.</summary>
    void Close();
}
