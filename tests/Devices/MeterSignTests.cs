using EdgeController.Devices.Profiles;
using EdgeController.Text;

namespace EdgeController.Tests.Devices;

public sealed class MeterSignTests : IDisposable
{
    // 1500 as a big-endian float.
    private static readonly byte[] Plus1500W = [0x44, 0xBB, 0x80, 0x00];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("eastron-sdm120", "as-is", 1500)]
    [InlineData("eastron-sdm120", "reversed", -1500)]
    [InlineData("eastron-sdm630", "Reversed", -1500)]
    public void A_built_in_meter_takes_the_setting(string profile, string sign, double powerW) =>
        Assert.Equal(powerW, PowerOf(Profiles.Named(profile, ("meter_sign", sign))));

    [Fact]
    public void A_users_own_meter_takes_it_on_top_of_its_profiles_sign_and_range()
    {
        var path = _scratch.Write(
            "mine.yaml",
            "version: 1\nname: mine\nprotocol: modbus\npoints:\n  active_power_w: {address: 0, type: f32, sign: reversed, max: 0}\n"
        );

        Assert.Equal(-1500, PowerOf(Profiles.Named(path)));
        Assert.Equal(1500, PowerOf(Profiles.Named(path, ("meter_sign", "reversed"))));
    }

    [Theory]
    [InlineData("eastron-sdm120", "backwards", "Use as-is or reversed")]
    [InlineData("edge-converter", "reversed", "no setting 'meter_sign'")]
    public void Another_word_or_a_converter_is_refused(string profile, string sign, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Profiles.Named(profile, ("meter_sign", sign))).Errors[0].ToString(),
            StringComparison.Ordinal
        );

    private static double? PowerOf(Profile meter) => meter.Points[meter.IndexOf(PointNames.ActivePowerW)].Format.Decode(Plus1500W);
}
