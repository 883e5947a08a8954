using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Devices.MeanWell;

/// <summary>
/// Brings a unit's registers to a command, in the profile's order: read, write if it differs, read back, next.
/// The output is switched on last, and off when a register cannot be brought to its value.
/// </summary>
internal sealed class MeanWellWriter(DeviceChannel channel, PointTable points, TimeSpan period)
{
    private const int MostAttempts = 3;
    private static readonly TimeSpan TrustedFor = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan OffRetryInterval = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan ReplyPatience = TimeSpan.FromMilliseconds(500);

    private readonly Register[] _registers =
    [
        .. ((MeanWellProfile)channel.Spec.Profile).Commands.Select(command => new Register(command, points)),
    ];
    private readonly double[] _wanted = new double[CommandFields.Count];
    private ConverterCommand? _latest;
    private TimeSpan _latestAt;
    private TimeSpan _awaitUntil;
    private TimeSpan _retryOffAt;
    private int _cursor = int.MaxValue;
    private int _attempts;

    public string? Problem { get; private set; }

    private bool IsSwitchingOn => _wanted[(int)CommandField.Enable] != 0;

    public bool TryRequest(TimeSpan now, out CanFrame frame)
    {
        frame = default;
        if (channel.Commands.Collect())
            (_latest, _latestAt) = (channel.Commands.Latest, now);
        if (
            _latest is not { } command
            || now - _latestAt > CommandTiming.Life(period, command.Timeout)
            || (!points.MeetsRequirements && command.Active.Mode != ConverterMode.Off)
        )
        {
            return false;
        }

        // A pass keeps to the command that it began with, or a moving setpoint would never let it finish. Off does not wait.
        if (_cursor >= _registers.Length || (IsSwitchingOn && command.Active.Mode == ConverterMode.Off))
        {
            CommandFields.Spread(command, _wanted);
            (_cursor, _attempts, _awaitUntil) = (0, 0, default);
        }

        for (; _cursor < _registers.Length && now >= _awaitUntil; (_cursor, _attempts) = (_cursor + 1, 0))
        {
            if (TryAdvance(_registers[_cursor], now, out frame))
                return true;
        }

        return false;
    }

    public void Receive(ushort code, ReadOnlySpan<byte> data, TimeSpan sampledAt)
    {
        foreach (var register in _registers)
        {
            if (register.Command.Code != code || register.IsWriteUnread || data.Length < register.Value.Length)
                continue;
            data[..register.Value.Length].CopyTo(register.Value);
            register.TrustedUntil = sampledAt + TrustedFor;
            _awaitUntil = _cursor < _registers.Length && register == _registers[_cursor] ? default : _awaitUntil;

            // A unit that is off may have restarted, with the values in its EEPROM.
            if (register.Command.Field == CommandField.Enable && register.Value[0] == 0 && _cursor >= _registers.Length)
            {
                Array.ForEach(_registers, static other =>
                    other.TrustedUntil = other.Command.Field == CommandField.Enable ? other.TrustedUntil : default
                );
            }
        }
    }

    /// <returns>False when the register needs nothing more.</returns>
    private bool TryAdvance(Register register, TimeSpan now, out CanFrame frame)
    {
        frame = default;
        var (field, format, code, _) = register.Command;
        if ((!IsSwitchingOn && field != CommandField.Enable) || (field == CommandField.Direction && _wanted[(int)CommandField.PowerW] == 0))
            return false;
        var id = MeanWellProfile.RequestId(channel.Spec.Unit);
        if (now >= register.TrustedUntil)
        {
            (register.IsWriteUnread, _awaitUntil, frame) = (false, now + ReplyPatience, MeanWellProfile.Frame(id, code));
            return true;
        }

        Span<byte> value = stackalloc byte[format.Bytes];
        format.Encode(Math.Clamp(_wanted[(int)field], format.Min, format.Max), value);
        if (value.SequenceEqual(register.Value))
        {
            Problem = field == CommandField.Enable && IsSwitchingOn ? null : Problem;
            return false;
        }

        // A unit that will not go off is asked again only now and then, or its day's writes would be gone in seconds.
        if (field == CommandField.Enable && !IsSwitchingOn && _attempts == 0 && now < _retryOffAt)
            return false;
        if (field == CommandField.Enable && !IsSwitchingOn && _attempts >= MostAttempts)
            _retryOffAt = now + OffRetryInterval;
        if (_attempts++ >= MostAttempts || !register.Budget.TrySpend(now, isSwitchingOn: field == CommandField.Enable && IsSwitchingOn))
        {
            Problem = _attempts > MostAttempts ? register.DoesNotStick : register.Budget.Exhausted;
            var wasSwitchingOn = IsSwitchingOn;
            (_wanted[(int)CommandField.Enable], _attempts) = (0, 0);
            return wasSwitchingOn && TryAdvance(register, now, out frame);
        }

        (register.TrustedUntil, register.IsWriteUnread, frame) = (default, true, MeanWellProfile.Frame(id, code, value));
        return true;
    }

    private sealed class Register(CodeCommand command, PointTable points)
    {
        public CodeCommand Command => command;

        public byte[] Value { get; } = new byte[command.Format.Bytes];

        public WriteBudget Budget { get; } = new(command.Field, command.Storage, points);

        public string DoesNotStick { get; } =
            $"it does not keep the {CommandFields.NameOf(command.Field)} written to it; check the profile's ranges against the model";

        public TimeSpan TrustedUntil { get; set; }

        /// <summary>Until we have asked again, any reply is older than the write.</summary>
        public bool IsWriteUnread { get; set; }
    }
}
