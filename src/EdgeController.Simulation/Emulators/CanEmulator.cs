using System.Text;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Simulation.Emulators;

/// <summary>Sends all of a profile's frames, each no longer than its last value: at their shortest interval, or once for each request if it is polled.</summary>
internal sealed class CanEmulator(EmulatedDevice device, CanProfile profile) : ICanNode
{
    private readonly Broadcast[] _broadcasts =
    [
        .. profile
            .Fields.GroupBy(field => field.FrameId)
            .Select(fields => new Broadcast([.. fields.Select(f => (f, device.Bind(f.Name)))])),
    ];
    private TimeSpan _nextDueAt = profile.IsPolled ? TimeSpan.MaxValue : TimeSpan.Zero;
    private int _sent;

    public void Receive(in CanFrame frame)
    {
        foreach (var keepAlive in profile.IsPolled ? profile.KeepAlives : [])
        {
            if (keepAlive.Frame == frame && device.IsPresent)
                _nextDueAt = device.Now;
        }
    }

    public bool TryTransmit(out CanFrame frame)
    {
        frame = default;
        if (device.Now < _nextDueAt || !device.IsPresent)
            return false;
        frame = Encode(_broadcasts[_sent].Fields);
        if ((_sent = (_sent + 1) % _broadcasts.Length) == 0)
            _nextDueAt = profile.IsPolled ? TimeSpan.MaxValue : device.Now + profile.Fields.Min(field => field.Group.Every!.Value);
        return true;
    }

    private CanFrame Encode((FramePoint Field, Func<double> Value)[] fields)
    {
        Span<byte> data = stackalloc byte[CanFrame.MaxDataBytes];
        var length = 0;
        foreach (var (field, value) in fields)
        {
            if (field.Format.Type == RawType.Text)
            {
                Encoding.ASCII.GetBytes(
                    device.TextOf(field.Name).PadRight(field.Format.Bytes).AsSpan(0, field.Format.Bytes),
                    data[field.FirstByte..]
                );
            }
            else
            {
                field.Format.Encode(value(), data[field.FirstByte..]);
            }

            length = Math.Max(length, field.FirstByte + field.Format.Bytes);
        }

        return new CanFrame(profile.IdOf(fields[0].Field, device.Spec.Unit), profile.ExtendedIds, data[..length]);
    }

    private sealed record Broadcast((FramePoint Field, Func<double> Value)[] Fields);
}
