namespace EdgeController.Mqtt;

/// <summary>The states that the broker has not confirmed: the newest, and up to so many before it.</summary>
internal sealed class StateBacklog(int most)
{
    private const int MostPerTurn = 25;

    private readonly Lock _gate = new();
    private readonly Queue<byte[]> _older = [];
    private byte[]? _newest;

    public void Add(byte[] state)
    {
        lock (_gate)
        {
            if (_newest is not null)
                _older.Enqueue(_newest);
            if (_older.Count > most)
                _older.Dequeue();
            _newest = state;
        }
    }

    /// <summary>The newest goes first, and then some of the older. Whatever fails to go is kept.</summary>
    public async Task SendAsync(Func<byte[], Task> sendNewest, Func<byte[], Task> sendOlder)
    {
        if (Volatile.Read(ref _newest) is { } newest)
        {
            await sendNewest(newest);
            Forget(newest);
        }

        for (var sent = 0; sent < MostPerTurn && Oldest() is { } oldest; sent++)
        {
            await sendOlder(oldest);
            Forget(oldest);
        }
    }

    private byte[]? Oldest()
    {
        lock (_gate)
            return _older.TryPeek(out var oldest) ? oldest : null;
    }

    private void Forget(byte[] sent)
    {
        lock (_gate)
        {
            if (_newest == sent)
                _newest = null;
            else if (_older.TryPeek(out var oldest) && oldest == sent)
                _older.Dequeue();
        }
    }
}
