using System.Text;
using EdgeController.Text;

namespace EdgeController.Tests.Text;

public class TextTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Any_common_encoding_and_line_end_gives_the_same_text(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal(
            "name: Küche\na\nb",
            TextFile.Decode("f", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("name: Küche\r\na\rb")]).Content
        );
    }

    [Fact]
    public void An_endless_file_is_refused_at_the_limit() =>
        Assert.Contains(
            "larger than 1 MB",
            Assert.Throws<InputException>(() => TextFile.Read("/dev/zero", 1)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_users_text_cannot_forge_a_line_or_steer_the_terminal() =>
        Assert.Equal("f:1: a\uFFFDb\uFFFD[2J. Fix it.", new Diagnostic("f", 1, "a\nb\e[2J", "Fix it").ToString());

    [Theory]
    [InlineData("250ms", 250.0)]
    [InlineData("1.5 s", 1500.0)]
    [InlineData("15min", 900_000.0)]
    [InlineData("2H", 7_200_000.0)]
    [InlineData("7d", 604_800_000.0)]
    [InlineData("5", null)]
    [InlineData("-5s", null)]
    [InlineData("s", null)]
    [InlineData("99999999999999999999d", null)]
    public void Durations_need_a_unit(string text, double? ms) => Assert.Equal(ms, Durations.Parse(text)?.TotalMilliseconds);
}
