using EdgeController.Planning.Tariffs;
using EdgeController.Series;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Tests.Planning;

public sealed class PriceUnitTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("EUR", "Preis (ct/kWh)", "20", "")]
    [InlineData("EUR", "Preis in Cent pro kWh", "20", "")]
    [InlineData("GBP", "Rate (p/kWh)", "20", "")]
    [InlineData("sek", "Pris öre/kWh", "20", "")]
    [InlineData("EUR", "price_eur_mwh", "200", "")]
    [InlineData("EUR", "price", "200,€/MWh", "")]
    [InlineData("EUR", "price", "0.2", "")]
    [InlineData("EUR", "price", "20", ", unit: ct/kWh")]
    [InlineData("EUR", "price", "200", ", per: MWh")]
    [InlineData("EUR", "Preis (ct/kWh)", "10", ", factor: 1.5, add: 0.05")]
    [InlineData("DKK", "EUR/MWh", "25", ", factor: 8")]
    // Tariffs that convert by themselves, or that are in cents throughout.
    [InlineData("EUR", "Preis (ct/kWh)", "20", ", factor: 0.01")]
    [InlineData("EUR", "price", "200,Eur/MWh", ", factor: 0.001")]
    [InlineData("EUR", "price", "20", ", factor: 0.01")]
    [InlineData("ct", "Preis (ct/kWh)", "0.2", "")]
    public void A_price_becomes_the_tariffs_currency_for_a_kWh(string currency, string heading, string cells, string keys) =>
        Assert.Equal(0.2, Load(currency, heading, cells, keys).Watts.Span[0], 1e-12);

    [Theory]
    [InlineData("EUR", "price", "20", "", "Add 'unit: ct/kWh' or 'per: MWh'")]
    [InlineData("nok", "price", "800", "", "too much for a kWh in NOK")]
    [InlineData("SEK", "EUR/MWh", "80", "", "exchange rate")]
    [InlineData("EUR", "price", "80,EUR/MWh", ", per: kWh", "Remove 'per'")]
    [InlineData("EUR", "price", "20", ", unit: cents", "not a unit of a price")]
    [InlineData("EUR", "price", "0.2", ", encoding: runes", "no encoding 'runes'")]
    public void An_unclear_price_is_asked_about(string currency, string heading, string cells, string keys, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Load(currency, heading, cells, keys)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("EUR", ", per: kWh")]
    [InlineData("KRW", "")]
    public void A_high_price_stands_where_it_is_meant(string currency, string keys) =>
        Assert.Equal(120, Load(currency, "price", "120", keys).Watts.Span[0]);

    [Theory]
    [InlineData("asia/seoul", 9)]
    [InlineData("AMERICA/NEW_YORK", -5)]
    [InlineData("utc+03", 3)]
    [InlineData("Utc", 0)]
    public void A_zone_is_found_in_any_letter_case(string name, int hours) =>
        Assert.Equal(Offset.FromHours(hours), TimeZones.Find(name)!.GetUtcOffset(Instant.FromUtc(2026, 1, 1, 0, 0)));

    [Theory]
    [InlineData("eur", false)]
    [InlineData("Euro", true)]
    public async Task The_user_is_told_when_another_spelling_of_the_currency_drops_the_wear_cost(string currency, bool isTold)
    {
        var tariff = _scratch.Write("tariff.yaml", $"version: 1\ncurrency: {currency}\nbuy: 0.25");
        var run = await Cli.RunAsync("plan", "house", "--tariff", tariff);
        Assert.Equal((0, isTold), (run.Status, run.Error.Contains("wear cost is not used", StringComparison.Ordinal)));
    }

    public void Dispose() => _scratch.Dispose();

    private PowerSeries Load(string currency, string heading, string cells, string keys)
    {
        var path = _scratch.Write("prices.csv", $"time,{heading},unit\n2026-03-01T00:00Z,{cells}\n2026-03-01T01:00Z,{cells}\n");
        var text = $"version: 1\ncurrency: {currency}\nbuy: {{file: '{path}', column: '{heading}'{keys}}}";
        var findings = new Findings();
        var tariff = TariffReader.Read(new TextFile("tariff.yaml", text), DateTimeZone.Utc, findings);
        findings.ThrowOnError();
        return tariff!.Buy.Source!.Load();
    }
}
