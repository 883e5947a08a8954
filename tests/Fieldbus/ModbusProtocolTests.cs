using CsCheck;
using EdgeController.Fieldbus.Links;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Tests.Fieldbus;

public class ModbusProtocolTests
{
    [Theory]
    [InlineData("tcp://plc:502")]
    [InlineData("rtu:///dev/ttyUSB0")]
    public void What_is_written_is_read_back_however_the_bytes_are_split(string url) =>
        Property.Holds(Gen.Select(Gen.Bool, Gen.Int[0, 2800], Gen.UShort.Array[1, 123], Gen.Int[1, 40]), sample =>
        {
            var (isCoil, address, values, chunk) = sample;
            var (endpoint, link) = (ScriptedLink.Parse(url), new ScriptedLink());
            var session = new MemoryUnit().AsUnitOne().NewSession(endpoint.Protocol);
            link.OnWrite = request =>
                request
                    .Chunk(chunk)
                    .SelectMany(part => MemoryUnit.Answer(session, part))
                    .Chunk(chunk)
                    .ToList()
                    .ForEach(part => link.Deliver(part));
            using var client = new ModbusClient(link, endpoint, link.Clock);
            ushort[] expected = isCoil ? [.. values.Select(value => (ushort)(value % 2))] : values;
            var table = isCoil ? ModbusTable.Coil : ModbusTable.Holding;

            Assert.True(client.Write(1, table, address, expected).Succeeded);
            Assert.True(client.WriteSingle(1, table, address, expected[0] ^= 1).Succeeded);
            foreach (var readable in new[] { table, isCoil ? ModbusTable.Discrete : ModbusTable.Input })
            {
                var actual = new ushort[values.Length];
                Assert.True(client.Read(1, readable, address, actual).Succeeded);
                Assert.Equal(expected, actual);
            }
        });

    [Fact]
    public void An_exchange_with_an_eastron_meter_matches_its_manual()
    {
        var link = new ScriptedLink();
        link.OnWrite = _ => link.Deliver(Hex("01 04 04 43 66 33 34 1B 38"));
        using var client = new ModbusClient(link, ScriptedLink.Parse("rtu:///dev/ttyUSB0"), link.Clock);
        var registers = new ushort[2];
        Assert.True(client.Read(1, ModbusTable.Input, 0, registers).Succeeded);
        Assert.Equal(Hex("01 04 00 00 00 02 71 CB"), link.Sent[0].Bytes);
        Assert.Equal([0x4366, 0x3334], registers);
    }

    [Theory]
    [InlineData("2B 0E 01 00", "AB 01")]
    [InlineData("03 0BB8 0001", "83 02")]
    [InlineData("03 FFFF 0002", "83 02")]
    [InlineData("03 0000 0000", "83 03")]
    [InlineData("04 0000 007E", "84 03")]
    [InlineData("01 0000 07D1", "81 03")]
    [InlineData("05 0000 1234", "85 03")]
    [InlineData("10 0000 0002 02 0001", "90 03")]
    [InlineData("0F 0000 0009 01 FF", "8F 03")]
    public void The_server_answers_a_bad_request_with_its_exception(string request, string reply)
    {
        byte[] sent = new byte[300],
            expected = new byte[300];
        Assert.Equal(
            expected[..RtuFrame.Write(expected, 1, Hex(reply))],
            MemoryUnit.Answer(
                new MemoryUnit().AsUnitOne().NewSession(WireProtocol.ModbusRtu),
                sent[..RtuFrame.Write(sent, 1, Hex(request))]
            )
        );
        Assert.Equal(
            expected[..TcpFrame.Write(expected, 7, 1, Hex(reply))],
            MemoryUnit.Answer(
                new MemoryUnit().AsUnitOne().NewSession(WireProtocol.ModbusTcp),
                sent[..TcpFrame.Write(sent, 7, 1, Hex(request))]
            )
        );
    }

    [Fact]
    public void The_rtu_server_finds_a_request_after_any_noise() =>
        Property.Holds(
            Gen.Byte.Array[0, 3000],
            noise =>
            {
                var session = new MemoryUnit().AsUnitOne().NewSession(WireProtocol.ModbusRtu);
                MemoryUnit.Answer(session, noise);
                Assert.Equal(Hex("01 04 04 0000 0001"), MemoryUnit.Answer(session, Hex("01 04 00 00 00 02 71 CB"))[..^2]);
            },
            count: 200
        );

    [Fact]
    public void The_server_answers_any_request_with_its_own_function() =>
        Property.Holds(
            Gen.Select(Gen.Byte[1, 17], Gen.Byte[0, 3].Array[0, 12]),
            sample =>
            {
                var frame = new byte[300];
                var reply = MemoryUnit.Answer(
                    new MemoryUnit().AsUnitOne().NewSession(WireProtocol.ModbusTcp),
                    frame[..TcpFrame.Write(frame, 1, 1, [sample.Item1, .. sample.Item2])]
                );
                Assert.Equal(sample.Item1, reply[7] & 0x7F);
            },
            count: 3000
        );
}
