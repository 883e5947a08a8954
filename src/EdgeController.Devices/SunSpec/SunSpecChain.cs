using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.SunSpec;

/// <summary>One model on a device.</summary>
/// <param name="Address">Of its id, from which offsets count.</param>
/// <param name="Length">As the device states it, which may be shorter than the standard's.</param>
/// <param name="Registers">Its first registers as they were at discovery; empty for a model that we do not know.</param>
public sealed record SunSpecModel(int Id, int Address, int Length, ushort[] Registers)
{
    internal bool Holds(ModelPoint point) =>
        Math.Max(point.Offset + point.Format.Bytes / 2, point.FactorOffset + 1 ?? 0) <= Registers.Length;

    internal bool Implements(ModelPoint point) => point.Format.Type == RawType.Text || ValueOf(point) is not null;

    internal double? ValueOf(ModelPoint point) =>
        Holds(point) && (point.FactorOffset is { } offset ? BlockRead.Factor(Registers[offset]) : 1) is { } factor
            ? point.Format.Decode(Registers.AsSpan(point.Offset)) * factor
            : null;
}

/// <summary>The models of a device, found by walking from its marker.</summary>
/// <param name="Models">Of the chosen device alone.</param>
public sealed record SunSpecChain(int Base, IReadOnlyList<SunSpecModel> Models, int DeviceCount)
{
    public const string NotFound =
        "it has no SunSpec device at 40000, 0 or 50000; check the unit id, that SunSpec is enabled, and the settings base and device";

    private const int MostModels = 128;
    private const int EndId = 0xFFFF;
    private const int CommonId = 1;

    /// <param name="chain">Null when the device does not answer, or is not SunSpec.</param>
    public static ModbusResult Discover(ModbusClient client, byte unit, SunSpecProfile profile, out SunSpecChain? chain)
    {
        chain = null;
        var marker = new ushort[2];
        foreach (var start in new[] { profile.Base, 40_000, 0, 50_000 }.OfType<int>().Distinct())
        {
            var result = Read(client, unit, start, marker);
            if (!result.Answered)
                return result;
            if (result.Succeeded && marker is [0x5375, 0x6E53])
                return Walk(client, unit, start, profile.Device, out chain);
        }

        return default;
    }

    internal SunSpecModel? Find(int family) =>
        Models.FirstOrDefault(model => SunSpecModels.FamilyOf(model.Id) == family && model.Registers.Length > 0);

    internal double? ValueOf(int family, string name) => Find(family)?.ValueOf(SunSpecModels.Point(family, name));

    /// <summary>"Busy" says nothing of what is at an address. If it lasts, it counts as no reply, so the discovery starts again.</summary>
    private static ModbusResult Read(ModbusClient client, byte unit, int address, ushort[] registers)
    {
        for (var attempt = 0; attempt < 3; attempt++)
        {
            if (client.Read(unit, ModbusTable.Holding, address, registers) is { Code: not ModbusExceptionCode.DeviceBusy } result)
                return result;
        }

        return new(ModbusFailure.NoReply);
    }

    private static ModbusResult Walk(ModbusClient client, byte unit, int start, int wantedDevice, out SunSpecChain? chain)
    {
        chain = null;
        var (models, header, devices) = (new List<SunSpecModel>(), new ushort[2], 0);
        for (
            var (address, seen) = (start + 2, 0);
            seen < MostModels && address + 2 <= EndId;
            (address, seen) = (address + 2 + header[1], seen + 1)
        )
        {
            // Some devices refuse the end marker in place of sending it.
            var result = Read(client, unit, address, header);
            if (!result.Answered)
                return result;
            if (!result.Succeeded || header[0] is EndId or 0)
                break;
            devices = Math.Max(1, devices + (header[0] == CommonId ? 1 : 0));
            if (devices != wantedDevice)
                continue;
            var registers = new ushort[
                SunSpecModels.IsKnown(header[0]) ? Math.Min(Math.Min(2 + header[1], Pdu.MostRegistersPerRead), EndId - address) : 0
            ];
            if (registers.Length > 0 && (result = Read(client, unit, address, registers)) is { Answered: false })
                return result;
            models.Add(new SunSpecModel(header[0], address, header[1], result.Succeeded ? registers : []));
        }

        chain = models.Count > 0 ? new SunSpecChain(start, models, devices) : null;
        return default;
    }
}
