using CsCheck;
using EdgeController.Devices.Profiles;

namespace EdgeController.Tests.Devices;

public class ValueFormatTests
{
    [Theory]
    [InlineData("type: u16, scale: 0.1", "0901", 230.5)]
    [InlineData("type: s16, scale: 0.01, sign: reversed", "FF9C", 1.0)]
    [InlineData("type: s16, sign: magnitude", "FF9C", 100.0)]
    [InlineData("type: u16, scale: 0.1, offset: -3000", "74CC", -10.0)]
    [InlineData("type: u32, scale: 0.01, word_order: low-first", "93E0 0004", 3000.0)]
    [InlineData("type: s32", "FFFF FFFE", -2.0)]
    [InlineData("type: u64", "0000 0001 0000 0000", 4294967296.0)]
    [InlineData("type: f32", "458E 3C35", 4551.526)]
    [InlineData("type: f64", "4059 0000 0000 0000", 100.0)]
    [InlineData("type: u16, mask: 0x00F0", "1234", 3.0)]
    [InlineData("type: u32, scale: 0.1, unavailable: 0xFFFFFFFF", "FFFF FFFF", null)]
    [InlineData("type: s16, unavailable: [-32768, 0x7FFF]", "8000", null)]
    [InlineData("type: u16, max: 100", "0065", null)]
    [InlineData("type: f32", "FFFF FFFF", null)]
    public void A_profile_says_how_to_read_a_value(string format, string bytes, double? expected)
    {
        var profile = Profiles.Parse($"{{version: 1, name: x, protocol: modbus, points: {{p: {{address: 0, {format}}}}}}}");
        Assert.Equal(expected, profile.Points[0].Format.Decode(Hex(bytes)) is { } value ? Math.Round(value, 3) : null);
    }

    [Fact]
    public void Encoding_is_undone_by_decoding_and_saturates_in_place_of_wrapping() =>
        Property.Holds(
            Gen.Select(
                Property.AnyOf(RawType.U16, RawType.S16, RawType.U32, RawType.S32),
                Gen.Enum<ByteOrder>(),
                Property.AnyOf(0.001, 0.1, 10),
                Gen.Double[-1e7, 1e7]
            ),
            sample =>
            {
                var (type, order, scale, value) = sample;
                var format = new ValueFormat(type, order) { Scale = scale };
                var (least, most) = type switch
                {
                    RawType.U16 => (0, 65535),
                    RawType.S16 => (-32768, 32767),
                    RawType.U32 => (0, uint.MaxValue),
                    _ => ((double)int.MinValue, (double)int.MaxValue),
                };
                var bytes = new byte[format.Bytes];
                format.Encode(value, bytes);
                Assert.Equal(Math.Clamp(value, least * scale, most * scale), format.Decode(bytes)!.Value, scale * 0.501);
            },
            count: 5000
        );

    [Fact]
    public void A_device_may_number_its_states_its_own_way()
    {
        var format = Profiles
            .Parse(
                """
                version: 1
                name: x
                protocol: modbus
                points:
                  state: {address: 0, type: u16, codes: {off: 1, starting: 3, standby: 8, running: [4, 5], fault: 7}}
                """
            )
            .Points[0]
            .Format;
        Assert.Equal((3, null), (format.Decode(Hex("0005")), format.Decode(Hex("0006"))));
    }
}
