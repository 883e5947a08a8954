using System.Text;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Simulation.Emulators;

/// <summary>Broadcasts the profiles of the devices on one bus, each frame no longer than its last value.</summary>
internal sealed class CanEmulator(IEnumerable<EmulatedDevice> devices) : ICanNode
{
    private readonly Broadcast[] _broadcasts =
        [.. devices.SelectMany(device => ((CanProfile)device.Spec.Profile).Fields.GroupBy(field => field.FrameId).Select(fields => new Broadcast(device, [.. fields])))];

    public void Receive(in CanFrame frame)
    {
        // A broadcasting device needs no request, and sends with or without a keep-alive.
    }

    public bool TryTransmit(out CanFrame frame)
    {
        foreach (var broadcast in _broadcasts)
        {
            if (broadcast.TryTake(out frame))
                return true;
        }

        frame = default;
        return false;
    }

    private sealed class Broadcast(EmulatedDevice device, FramePoint[] fields)
    {
        private readonly Func<double>[] _values = [.. fields.Select(field => device.Bind(field.Name))];
        private readonly int _length = fields.Max(field => field.FirstByte + field.Format.Bytes);
        private TimeSpan _dueAt;

        public bool TryTake(out CanFrame frame)
        {
            frame = default;
            if (device.Now < _dueAt || !device.IsPresent)
                return false;
            _dueAt = device.Now + fields[0].Group.Every!.Value;
            Span<byte> data = stackalloc byte[_length];
            for (var i = 0; i < fields.Length; i++)
            {
                var (format, place) = (fields[i].Format, fields[i].FirstByte);
                if (format.Type == RawType.Text)
                    Encoding.ASCII.GetBytes(device.TextOf(fields[i].Name).PadRight(format.Bytes).AsSpan(0, format.Bytes), data[place..]);
                else
                    format.Encode(_values[i](), data[place..]);
            }

            frame = new CanFrame(fields[0].FrameId, ((CanProfile)device.Spec.Profile).ExtendedIds, data);
            return true;
        }
    }
}
