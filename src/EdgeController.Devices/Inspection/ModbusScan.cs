using System.IO.Ports;
using EdgeController.Devices.Profiles;
using EdgeController.Devices.SunSpec;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Inspection;

/// <summary>Finds the units on one endpoint, and its serial settings if asked to. It only reads.</summary>
/// <param name="progress">Gets what is being tried, and the part of the work that is done.</param>
public sealed class ModbusScan(Func<Endpoint, IByteLink> connect, IClock clock, Action<string, double> progress)
{
    private static readonly byte[] LikelyUnits = [1, 2, 3, 100, 126, 200, 240, 247];
    private static readonly byte[] UnlikelyUnits = [173, 211];
    private static readonly int[] Bauds = [9600, 19_200, 38_400, 115_200, 2400, 4800, 57_600, 1200];

    private readonly Profile[] _profiles = [.. ProfileLibrary.Names.Select(name => ProfileLibrary.Require(name))];
    private readonly List<string> _notes = [];
    private string? _clue;

    public ScanResult Run(Endpoint endpoint, IReadOnlyList<byte> units, bool findSerialSettings)
    {
        byte[] inOrder = [.. LikelyUnits.Intersect(units).Union(units)];
        endpoint = findSerialSettings ? FindSerialSettings(endpoint, inOrder[..Math.Min(3, inOrder.Length)]) : endpoint;
        using var link = connect(endpoint);
        var lent = new TappedLink(link, endpoint.Protocol);
        using var client = new ModbusClient(lent, endpoint, clock, readOnly: true);
        var found = new List<FoundDevice>();
        foreach (var (index, unit) in inOrder.Index())
        {
            progress($"unit {unit}", (double)index / inOrder.Length);
            var result = Knock(client, unit);
            if (
                result.Failure is ModbusFailure.UnexpectedEcho or ModbusFailure.MissingEcho
                || (result.Failure == ModbusFailure.LinkDown && Knock(client, unit).Failure == result.Failure)
            )
            {
                return new(found, [client.Explain(result)]);
            }

            if (!result.Answered)
                continue;
            found.Add(Identify(endpoint, unit, lent));
            if (found.Count == 1 && UnlikelyUnits.All(other => Knock(client, other).Answered))
                return new(found, [.. _notes, "it answers on every unit id"]);
        }

        if (found.Count == 0)
        {
            _notes.Add(
                _clue
                    ?? $"no unit answers; check {(endpoint.Protocol == WireProtocol.ModbusRtu ? "the wiring (A and B may be swapped), the power and the baud rate" : "that Modbus is enabled on the device")}, or raise timeout_ms"
            );
        }

        return new([.. found.OrderBy(device => device.Unit)], _notes);
    }

    /// <summary>Any answer will do, even an exception.</summary>
    private ModbusResult Knock(ModbusClient client, byte unit)
    {
        var result = client.Read(unit, ModbusTable.Holding, 40_000, stackalloc ushort[2]);
        _clue ??= result.Failure == ModbusFailure.Garbled ? client.Explain(result) : null;
        return result;
    }

    private Endpoint FindSerialSettings(Endpoint given, byte[] units)
    {
        Endpoint[] candidates =
        [
            .. new[] { (Parity.None, 1), (Parity.Even, 1), (Parity.None, 2), (Parity.Odd, 1) }.SelectMany(framing =>
                Bauds.Select(baud => given with { Baud = baud, Parity = framing.Item1, StopBits = framing.Item2 })
            ),
        ];
        foreach (var (index, candidate) in candidates.Index())
        {
            progress($"{candidate.Baud} baud, 8{candidate.Parity.ToString()[0]}{candidate.StopBits}", (double)index / candidates.Length);
            using var client = new ModbusClient(connect(candidate), candidate, clock, readOnly: true);
            foreach (var result in units.Select(unit => Knock(client, unit)))
            {
                if (result.Answered || (index == 0 && result.Failure == ModbusFailure.LinkDown))
                    return candidate;
                if (result.Failure == ModbusFailure.UnexpectedEcho)
                    return FindSerialSettings(given with { Echo = true }, units);
            }
        }

        _notes.Add(
            $"units {string.Join(", ", units)} answer at no common setting, so the others were asked at {given.Baud} baud only; give --units, or ?baud="
        );
        return given;
    }

    private FoundDevice Identify(Endpoint quick, byte unit, TappedLink link)
    {
        var endpoint = quick with { Timeout = Times.Max(quick.Timeout, TimeSpan.FromMilliseconds(500)) };
        var sunSpec = _profiles.OfType<SunSpecProfile>().First();
        using (var watch = new DeviceWatch(new("scan", DeviceRole.Sensor, sunSpec, endpoint, unit), link, clock))
        {
            if (watch.Chain is { } chain)
                return new(quick, unit, sunSpec, RoleOf(chain, sunSpec), watch.Settle(), chain);
        }

        // The profile with the most to go on is asked first, and only for its clues and the device's name.
        foreach (var profile in _profiles.OfType<ModbusProfile>().OrderByDescending(profile => profile.Signature.Count))
        {
            var wanted = profile.Registers.Where(point =>
                profile.Signature.Any(clue => clue.Point == point.Name) || point.Format.Type == RawType.Text
            );
            using var watch = new DeviceWatch(
                new("scan", DeviceRole.Sensor, profile with { Registers = [.. wanted], Requirements = [] }, endpoint, unit),
                link,
                clock
            );
            if (watch.Settle() is var sample && sample.Fits(profile))
                return new(quick, unit, profile, profile.UsualRole, sample);
        }

        return new(quick, unit, null, DeviceRole.Sensor, new([], null));
    }

    private DeviceRole RoleOf(SunSpecChain chain, SunSpecProfile profile)
    {
        if (chain.DeviceCount > 1)
            _notes.Add($"a SunSpec chain holds {chain.DeviceCount} devices; reach the others with the setting 'device'");
        return SunSpecLayout.FaceOf(chain, profile) switch
        {
            SunSpecFace.Meter => DeviceRole.Meter,
            SunSpecFace.Battery => DeviceRole.Bms,
            _ => chain.Find(704) is not null || chain.ValueOf(124, "WChaMax") > 0 ? DeviceRole.PcsModule : DeviceRole.Sensor,
        };
    }
}
