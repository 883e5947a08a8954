using EdgeController.Control.Signals;

namespace EdgeController.Devices.Exchange;

/// <summary>All that passes between the cycle and the worker of one device's bus.</summary>
public sealed class DeviceChannel
{
    private readonly Mailbox<Reading[]> _readings;
    private readonly TimeSpan[] _lifetimes;
    private volatile string? _problem;
    private volatile bool _refusesCommands;

    public DeviceChannel(DeviceSpec spec, TimeSpan period)
    {
        Spec = spec;
        _lifetimes = [.. spec.Profile.Points.Select(point => point.Group.Lifetime(period, spec.Endpoint.Timeout))];
        _readings = new(() => new Reading[_lifetimes.Length]);
        Texts = new string?[_lifetimes.Length];
    }

    public DeviceSpec Spec { get; }

    /// <summary>Why the device cannot be read or written, and the remedy; null while all is well. Any thread may ask.</summary>
    public string? Problem
    {
        get => _problem;
        internal set => _problem = value;
    }

    /// <summary>The device answers, but refused its last command or cannot be given it.</summary>
    public bool RefusesCommands
    {
        get => _refusesCommands;
        internal set => _refusesCommands = value;
    }

    internal Mailbox<ConverterCommand?> Commands { get; } = new(() => null);

    internal Mailbox<ulong?> Outputs { get; } = new(() => null);

    internal string?[] Texts { get; }

    /// <summary>Freezes the newest readings until the next call.</summary>
    public void Collect() => _readings.Collect();

    /// <param name="point">An index into the profile's points; -1 reads as missing.</param>
    public Reading Read(int point, TimeSpan now) => point < 0 ? default : _readings.Latest[point].AsOf(now, _lifetimes[point]);

    public string? ReadText(int point, TimeSpan now) => Read(point, now).IsGood ? Texts[point] : null;

    /// <summary>Called every cycle, even with the same command: only a living cycle keeps a device's timeout from firing.</summary>
    public void Send(ConverterCommand? command)
    {
        Commands.Draft = command;
        Commands.Post();
    }

    /// <param name="levels">A bit for each output line; null to leave them as they are.</param>
    public void SendOutputs(ulong? levels)
    {
        Outputs.Draft = levels;
        Outputs.Post();
    }

    internal void Publish(ReadOnlySpan<Reading> readings)
    {
        readings.CopyTo(_readings.Draft);
        _readings.Post();
    }
}
