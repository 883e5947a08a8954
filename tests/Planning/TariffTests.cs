using EdgeController.Planning;
using EdgeController.Planning.Forecasts;
using EdgeController.Planning.Tariffs;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Tests.Planning;

public sealed class TariffTests : IDisposable
{
    private static readonly DateTimeZone Seoul = DateTimeZoneProviders.Tzdb["Asia/Seoul"];
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(7, 8, 56.1)]
    [InlineData(7, 9, 109.0)]
    [InlineData(7, 11, 191.1)]
    [InlineData(7, 12, 109.0)]
    [InlineData(4, 16, 109.3)]
    [InlineData(10, 22, 78.6)]
    [InlineData(1, 14, 109.2)]
    [InlineData(11, 22, 166.7)]
    [InlineData(2, 23, 63.1)]
    public void The_korean_example_has_the_papers_prices(int month, int hour, double price) =>
        Assert.Equal(price, RatesAt(Korean(), Seoul.AtStrictly(new LocalDateTime(2021, month, 15, hour, 0)).ToInstant()).Buy);

    [Theory]
    [InlineData("none", 10, 0, 0)]
    [InlineData("korea-2021", 10, 1, 0)]
    [InlineData("korea-2017", 10, 3.6, 0.6)]
    [InlineData("korea-2017", 5, 3, 0.5)]
    [InlineData("korea-2017", 4.9, 2.4, 0.4)]
    public void A_month_is_billed_with_its_peak_and_its_storage_discount(
        string scheme,
        double batteryKwh,
        double multiple,
        double chargingPart
    )
    {
        // July 2021 has 22 workdays. Every day the battery takes 2 kW from 02:00 and gives 2 kW from 14:00, for three hours each.
        var start = Seoul.AtStartOfDay(new LocalDate(2021, 7, 1)).ToInstant();
        double[] batteryKw =
        [
            .. Enumerable
                .Range(0, 31 * 24)
                .Select(hour =>
                    (hour % 24) switch
                    {
                        >= 2 and < 5 => -2.0,
                        >= 14 and < 17 => 2,
                        _ => 0,
                    }
                ),
        ];
        var billing = new Billing(
            Korean(("korea-2021 ", scheme + " ")),
            new Feeds(),
            batteryKwh,
            start,
            Duration.FromHours(1),
            batteryKw.Length
        );

        var bill = billing.Of(Array.ConvertAll(batteryKw, kw => 10 - kw), batteryKw);

        Assert.Equal(31 * (10 * (10 * 56.1 + 8 * 109 + 6 * 191.1) + 6 * (56.1 - 191.1)), bill.Energy, 1e-6);
        Assert.Equal(12 * 8320, bill.Demand, 1e-6);
        Assert.Equal(multiple * 2 * 8320 + chargingPart * 31 * 6 * 56.1, bill.Credits, 1e-6);
    }

    [Fact]
    public void Certificates_are_earned_by_stored_surplus_alone()
    {
        var rates = RatesAt(Korean(("price: 0 ", "price: 30 ")), Instant.FromUtc(2021, 7, 15, 3, 0));
        Assert.Equal((4 * 30 * 3, 4 * 30 * 1, 0), (rates.CreditPerHour(-1, -3), rates.CreditPerHour(2, -3), rates.CreditPerHour(5, -3)));
    }

    [Theory]
    [InlineData(3, 29, 23, 5)]
    [InlineData(10, 25, 25, 7)]
    public void A_day_on_which_the_clock_changes_has_its_real_hours(int month, int day, int hours, int cheapHours)
    {
        var tariff = Read("version: 1\nzone: Europe/Berlin\nbuy: [{hours: 00:00-06:00, price: 1}, {price: 100}]");
        var start = tariff.Calendar.Zone.AtStartOfDay(new LocalDate(2026, month, day)).ToInstant();
        var oneKw = Enumerable.Repeat(1.0, 4 * hours).ToArray();
        Assert.Equal(cheapHours + 1800, new Billing(tariff, new Feeds(), 0, start, Quarter.Length, oneKw.Length).Of(oneKw, oneKw).Total);
    }

    [Theory]
    [InlineData(12, 24, 3)]
    [InlineData(12, 25, 2)]
    [InlineData(4, 6, 2)]
    [InlineData(12, 26, 1)]
    public void A_holiday_is_no_weekday(int month, int day, double price)
    {
        var tariff = Read(
            "version: 1\nholidays: [12-25, 2026-04-06]\nbuy: [{days: Mon-Fri, price: 3}, {days: holiday, price: 2}, {price: 1}]"
        );
        Assert.Equal(price, RatesAt(tariff, Instant.FromUtc(2026, month, day, 3, 0)).Buy);
    }

    [Fact]
    public void Tomorrows_prices_join_todays_at_any_step_and_a_broken_file_loses_none()
    {
        var path = _scratch.Write("prices.csv", "time,EUR/MWh\n2026-03-01T22:00Z,100\n2026-03-01T23:00Z,-50\n");
        var (settings, feeds) = (
            new PlanSettings(Read($"version: 1\nbuy: {{file: '{path}', column: EUR/MWh, factor: 2, add: 0.01}}")),
            new Feeds()
        );
        double? Buy(int day, int hour, int minute) =>
            settings.Tariff.RatesAt(Quarter.Of(Instant.FromUtc(2026, 3, day, hour, minute)), feeds, 0)?.Buy is { } buy
                ? Math.Round(buy, 6)
                : null;
        Assert.Equal((true, false), (feeds.Refresh(settings), feeds.Refresh(settings)));

        _scratch.Write("prices.csv", "time;EUR/MWh\n2026-03-02T00:00Z;10,5\n2026-03-02T00:15Z;20,5\n2026-03-02T00:30Z;30,5\n");
        Assert.True(feeds.Refresh(settings));
        _scratch.Write("prices.csv", "<html>Not found</html>");
        feeds.Refresh(settings);

        Assert.Equal([0.21, -0.09, 0.051, null], [Buy(1, 22, 45), Buy(1, 23, 0), Buy(2, 0, 15), Buy(2, 0, 45)]);
        Assert.Equal(path, Assert.Single(feeds.Problems).File);
    }

    [Fact]
    public void A_price_from_an_operator_outlasts_the_rereading_of_a_file()
    {
        var (prices, start) = (new Quarters(), Instant.FromUtc(2026, 3, 1, 0, 0));
        double[] told = [9],
            filed = [1, 2];
        prices.Merge(new(start, Quarter.Length, told), pins: true);
        prices.Merge(new(start, Quarter.Length, filed));
        Assert.Equal([9, 2], prices.Known.Select(quarter => prices[quarter]!.Value));
    }

    [Theory]
    [InlineData("00:00,1 01:00,2 02:00, 03:00, 04:00, 05:00,", "1 1 2 2 - - - -")]
    [InlineData("00:00,1 00:30,2 01:00,3 03:00,4 03:30,5", "1 2 3 - - - 4 5")]
    [InlineData("00:00,1 01:00,2 02:00,3 02:30,4 03:00,5 03:30,6", "1 1 2 2 3 4 5 6")]
    public void No_price_is_invented_for_a_blank_or_a_hole(string rows, string halfHours)
    {
        _scratch.Write("real.csv", "time,price\n" + string.Concat(rows.Split(' ').Select(row => $"2026-03-01 {row}\n")));
        var link = File.CreateSymbolicLink(_scratch["link.csv"], _scratch["real.csv"]).FullName;
        var (settings, feeds) = (new PlanSettings(Read($"version: 1\nbuy: {{file: '{link}', column: price}}")), new Feeds());
        feeds.Refresh(settings);
        var first = Quarter.Of(Instant.FromUtc(2026, 3, 1, 0, 0));
        Assert.Equal(halfHours, string.Join(' ', Enumerable.Range(0, 8).Select(i => $"{(object?)feeds.Buy[first + 2 * i + 1] ?? "-"}")));

        File.AppendAllText(_scratch["real.csv"], "2026-03-01 23:00,7\n");
        Assert.True(feeds.Refresh(settings));
        feeds.Refresh(new PlanSettings(Read("version: 1\nbuy: 9")));
        Assert.Equal(0, feeds.Buy.Count);
    }

    [Theory]
    [InlineData("buy: [{days: mon-fri, price: 1}]", "No row gives a price for a Saturday in January at 00:00")]
    [InlineData("buy: [{hours: 7-9, price: 1}, {price: 2}]", "'7-9' is not a span of quarter hours")]
    [InlineData("buy: [{months: june-summer, price: 1}, {price: 2}]", "not a month or a span of months")]
    [InlineData("buy: 1\nholidays: [25.12.]", "is not a date")]
    [InlineData("buy: 1\nzone: Seoul", "no time zone 'Seoul'")]
    [InlineData("buy: 1\nstorage_discount: {scheme: korea-2021}", "marked as the peak period")]
    [InlineData("buy: {file: p.csv}", "'column' is missing")]
    [InlineData("sell: 1", "'buy' is missing")]
    public void A_bad_tariff_is_refused_with_its_cause(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Read("version: 1\n" + text)).Message, StringComparison.Ordinal);

    [Fact]
    public async Task Every_built_in_tariff_can_be_copied_and_planned_with()
    {
        Assert.Equal(3, TariffReader.BuiltIn.Count);
        foreach (var name in TariffReader.BuiltIn.Keys)
        {
            await Cli.RunAsync("init", name, _scratch[name + ".yaml"]);
            var plan = await Cli.RunAsync("plan", "house", "--tariff", _scratch[name + ".yaml"], "--state", _scratch["none"], "--json");
            Assert.Equal((0, "", true), (plan.Status, plan.Error, plan.Json.GetProperty("synthetic").GetBoolean()));
            Assert.Equal(96, plan.Json.GetProperty("battery_kw").GetArrayLength());
        }
    }

    private static Rates RatesAt(Tariff tariff, Instant time) => tariff.RatesAt(Quarter.Of(time), new Feeds(), 0)!.Value;

    private static Tariff Korean(params (string Old, string New)[] edits) =>
        Read(
            edits.Aggregate(TariffReader.BuiltIn["korea-industrial"].Content.Replace("# zone", "zone"), (text, edit) =>
                text.Replace(edit.Old, edit.New)
            )
        );

    private static Tariff Read(string text)
    {
        var findings = new Findings();
        return TariffReader.Read(new TextFile("tariff.yaml", text), DateTimeZone.Utc, findings)
            ?? throw new InputException(findings.Errors);
    }
}
