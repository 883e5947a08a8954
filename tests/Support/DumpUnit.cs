using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Fieldbus.Serving;

namespace EdgeController.Tests.Support;

/// <summary>Serves a fixed set of registers from every table, refuses all others, and counts writes.</summary>
internal sealed class DumpUnit(Dictionary<int, ushort> registers) : IModbusUnit
{
    public bool IsPresent => true;

    public List<(int Address, int Count)> Reads { get; } = [];

    /// <summary>The first read here is answered with "busy".</summary>
    public int? BusyOnceAt { get; set; }

    public int Writes { get; private set; }

    public static EndpointServer Serve(string url, params (byte Unit, IModbusUnit Device)[] units)
    {
        var endpoint = ScriptedLink.Parse(url);
        return new(
            endpoint.Carrier == Carrier.Tcp ? endpoint with { Port = 0 } : endpoint,
            () => new ModbusServer(units.ToDictionary()).NewSession(endpoint.Protocol),
            new Lock()
        );
    }

    public ModbusExceptionCode Read(ModbusTable table, int address, Span<ushort> values)
    {
        Reads.Add((address, values.Length));
        if (address == BusyOnceAt)
        {
            BusyOnceAt = null;
            return ModbusExceptionCode.DeviceBusy;
        }

        for (var i = 0; i < values.Length; i++)
        {
            if (!registers.TryGetValue(address + i, out values[i]))
                return ModbusExceptionCode.IllegalAddress;
        }

        return ModbusExceptionCode.None;
    }

    public ModbusExceptionCode Write(ModbusTable table, int address, ReadOnlySpan<ushort> values)
    {
        Writes++;
        return ModbusExceptionCode.IllegalFunction;
    }
}
