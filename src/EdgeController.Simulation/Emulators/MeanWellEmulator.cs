using System.Buffers.Binary;
using System.Text;
using EdgeController.Devices.MeanWell;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Can;

namespace EdgeController.Simulation.Emulators;

/// <summary>Answers reads, takes writes in silence, and ignores a value out of range.</summary>
internal sealed class MeanWellEmulator(EmulatedDevice device, MeanWellProfile profile) : ICanNode
{
    private readonly ILookup<ushort, (CodePoint Point, int Part, Func<double> Value)> _points = profile
        .Codes.SelectMany(point => point.Parts.Select((code, part) => (code, Entry: (point, part, device.Bind(point.Name)))))
        .ToLookup(pair => pair.code, pair => pair.Entry);

    private readonly Dictionary<ushort, CodeCommand> _commands = device.Converter is null
        ? []
        : profile.Commands.DistinctBy(command => command.Code).ToDictionary(command => command.Code);
    private readonly double[] _fields = new double[CommandFields.Count];
    private readonly Queue<CanFrame> _replies = [];

    public void Receive(in CanFrame frame)
    {
        if (frame.Id != MeanWellProfile.RequestId(device.Spec.Unit) || frame.Length < MeanWellProfile.CodeBytes || !device.IsPresent)
            return;
        var data = frame.CopyData(stackalloc byte[CanFrame.MaxDataBytes]);
        var code = BinaryPrimitives.ReadUInt16LittleEndian(data);
        var command = _commands.GetValueOrDefault(code);
        if (command is not null)
            CommandFields.Spread(device.Converter!.Command, _fields);
        if (data.Length == MeanWellProfile.CodeBytes)
        {
            Answer(code, command);
        }
        else if (
            command is not null
            && data.Length == MeanWellProfile.CodeBytes + command.Format.Bytes
            && command.Format.Decode(data[MeanWellProfile.CodeBytes..]) is { } value
        )
        {
            device.Store(_fields, command.Field, value, command.Storage);
            device.Converter!.Obey(CommandFields.Gather(_fields));
        }
    }

    public bool TryTransmit(out CanFrame frame) => _replies.TryDequeue(out frame);

    private void Answer(ushort code, CodeCommand? command)
    {
        Span<byte> value = stackalloc byte[CodePoint.PartBytes];
        var length = command?.Format.Bytes ?? 0;
        command?.Format.Encode(_fields[(int)command.Field], value);
        foreach (var (point, part, read) in command is null ? _points[code] : [])
        {
            length = Math.Min(point.Format.Bytes, CodePoint.PartBytes);
            if (point.Format.Type == RawType.Text)
            {
                Encoding.ASCII.GetBytes(
                    device.TextOf(point.Name).PadRight(point.Parts.Count * CodePoint.PartBytes).AsSpan(part * CodePoint.PartBytes, length),
                    value
                );
            }
            else
            {
                point.Format.Encode(read(), value);
            }
        }

        if (length > 0)
            _replies.Enqueue(MeanWellProfile.Frame(MeanWellProfile.ReplyId(device.Spec.Unit), code, value[..length]));
    }
}
