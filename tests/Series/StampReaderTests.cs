using CsCheck;
using EdgeController.Series.Cells;

namespace EdgeController.Tests.Series;

public class StampReaderTests
{
    [Theory]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fffZ")]
    [InlineData("yyyy-MM-dd HH:mm+05:30")]
    [InlineData("M/d/yyyy h:mm:ss tt")]
    [InlineData("dd.MM.yyyy H:mm - 23:59")]
    [InlineData("ddd MMM d HH:mm:ss yyyy")]
    [InlineData("HH:mm dd/MM/yyyy")]
    [InlineData("yyyyMMdd:HH:mm")]
    [InlineData("yyyy-MM-dd")]
    public void It_gives_what_reading_each_stamp_whole_gives(string format)
    {
        var reader = new StampReader(dashBeginsRange: false);
        var time = new DateTime(2025, 6, 13);
        Property.Holds(
            Gen.Select(Gen.Int[0, 600_000], Gen.Int[0, 200], Property.AnyOf([.. "069:. x"])),
            choice =>
            {
                var (laterMs, damagedPlace, damage) = choice;
                time = time.AddMilliseconds(laterMs);
                var text = time.ToString(format, provider: null).ToCharArray();
                if (damagedPlace < text.Length)
                    text[damagedPlace] = damage;
                Assert.Equal(StampText.Parse(text), reader.Read(text));
            },
            count: 2000
        );
    }
}
