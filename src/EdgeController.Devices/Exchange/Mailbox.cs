namespace EdgeController.Devices.Exchange;

/// <summary>
/// Hands the newest value from one writing thread to one reading thread, with no lock, wait or allocation (a triple buffer).
/// Each side owns one slot, and swaps it for the third.
/// </summary>
public sealed class Mailbox<T>(Func<T> create)
{
    private const int SlotBits = 3;
    private const int Unread = 4;

    private readonly T[] _slots = [create(), create(), create()];
    private int _writing;
    private int _between = 1;
    private int _reading = 2;

    /// <summary>The writer's slot. It holds an older value, so fill all of it.</summary>
    public ref T Draft => ref _slots[_writing];

    /// <summary>The reader's slot, unchanged until its next <see cref="Collect"/>.</summary>
    public ref readonly T Latest => ref _slots[_reading];

    public void Post() => _writing = Interlocked.Exchange(ref _between, _writing | Unread) & SlotBits;

    /// <returns>Whether anything was posted since the last call.</returns>
    public bool Collect()
    {
        if ((Volatile.Read(ref _between) & Unread) == 0)
            return false;
        _reading = Interlocked.Exchange(ref _between, _reading) & SlotBits;
        return true;
    }
}
