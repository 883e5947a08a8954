using CsCheck;
using EdgeController.Devices.Polling;
using EdgeController.Devices.Profiles;
using EdgeController.Fieldbus.Modbus;
using EdgeController.Text;

namespace EdgeController.Tests.Devices;

public class ProfileTests
{
    public static TheoryData<string> BuiltIn { get; } = [.. ProfileLibrary.Names];

    [Theory]
    [MemberData(nameof(BuiltIn))]
    public void Every_built_in_profile_loads_under_its_own_name(string name) => Assert.Equal(name, Profiles.Named(name).Name);

    [Theory]
    [InlineData("eastron-sdm630", "52+2 0+76 200+2")]
    [InlineData("eastron-sdm120", "12+2 0+2 6+2 70+6")]
    [InlineData("pzem-017", "0+8")]
    [InlineData("epever", "12544+8 0+1 12558+4 12570+1 12573+1 12800+3 13058+18 13082+3")]
    [InlineData("edge-converter", "0+15 100+19")]
    public void Reads_are_merged(string name, string blocks) =>
        Assert.Equal(
            blocks,
            string.Join(
                ' ',
                BlockPlan.Reads((ModbusProfile)Profiles.Named(name)).Select(read => $"{read.Block.Span.Address}+{read.Block.Span.Count}")
            )
        );

    [Theory]
    [InlineData("input")]
    [InlineData("voltage_v")]
    public void A_renamed_point_is_found_by_its_key_and_by_its_name(string word)
    {
        var profile = Profiles.Parse(
            $"version: 1\nname: mine\nprotocol: ads1115\npoints:\n  input:\n    name: voltage_v\nidentify:\n  {word}:\n    min: 1\n"
        );
        Assert.Equal(0, profile.IndexOf(Assert.Single(profile.Signature).Point));
    }

    [Fact]
    public void An_edge_converter_gets_its_whole_command_in_one_write() =>
        Assert.Equal(
            new RegisterSpan(ModbusTable.Holding, 0, 40),
            Assert.Single(BlockPlan.Writes((ModbusProfile)Profiles.Named("edge-converter"))).Span
        );

    [Fact]
    public void No_block_crosses_a_gap_exceeds_the_limit_or_splits_a_value() =>
        Property.Holds(
            Gen.Select(Gen.Select(Gen.Int[0, 80], Property.AnyOf(1, 2, 4)).Array[1, 40], Gen.Int[4, 30], Gen.Int[0, 60]),
            sample =>
            {
                var (values, most, readableFrom) = sample;
                var readable = new RegisterSpan(ModbusTable.Input, readableFrom, 20);
                RegisterPoint[] points =
                [
                    .. values.Select(v => new RegisterPoint(
                        "p",
                        new(RawType.U16),
                        new("control", null),
                        new(ModbusTable.Input, v.Item1, v.Item2)
                    )),
                ];
                var blocks = BlockPlan
                    .Reads(new ModbusProfile("x", points, [], [readable], most, default))
                    .Select(read => read.Block)
                    .ToList();

                Assert.Equal(Enumerable.Range(0, points.Length), blocks.SelectMany(block => block.Members).Order());
                Assert.All(blocks, block =>
                {
                    Assert.InRange(block.Span.Count, 1, most);
                    Assert.All(block.Members, member => Assert.True(block.Span.Covers(points[member].Span)));
                    Assert.All(Enumerable.Range(block.Span.Address, block.Span.Count), address =>
                        Assert.Contains(points.Select(point => point.Span).Append(readable), span =>
                            span.Address <= address && address < span.End
                        )
                    );
                });
            }
        );

    [Fact]
    public void All_errors_come_at_once_with_their_lines()
    {
        var errors = Assert
            .Throws<InputException>(() =>
                Profiles.Parse(
                    """
                    version: 1
                    name: x
                    protocol: modbus
                    points:
                      a: {adress: 1, type: u16}
                      b: {address: 2, type: float}
                      c: {address: 0xFFFF, type: u32}
                      d: {address: 4, type: u16, group: slow}
                      e: {address: 5, type: u16, scale: -1}
                    commands:
                      power_w: {address: 0, type: s32}
                      mode: {address: 1, type: u16}
                    """
                )
            )
            .Errors;
        Assert.Equal([5, 6, 7, 8, 9, 11], errors.Select(error => error.Line));
        Assert.Equal("Did you mean 'address'?", errors[0].Remedy);
    }
}
