using System.CommandLine;
using EdgeController.Planning;
using EdgeController.Planning.Tariffs;
using EdgeController.Series;
using EdgeController.Sites;
using EdgeController.Text;

namespace EdgeController.Commands.Studies;

internal sealed class TariffOption
{
    public Option<string?> Option { get; } =
        new("--tariff")
        {
            HelpName = "FILE",
            Description = $"In place of the site's. Built in: {string.Join(", ", TariffReader.BuiltIn.Keys)}.",
        };

    /// <exception cref="InputException">The tariff has errors.</exception>
    public Site Apply(ParseResult parsed, Site site)
    {
        if (parsed.GetValue(Option) is not { } name)
            return site;
        var findings = new Findings();
        var tariff = TariffReader.Read(TariffReader.Open(name, ""), site.Zone, findings);
        parsed.Terminal().Warn(findings.Warnings);
        findings.ThrowOnError();

        // The site's wear cost is in the site's currency.
        var settings = site.Planning ?? new PlanSettings(tariff!);
        var isSameCurrency = settings.Tariff.Currency.Equals(tariff!.Currency, StringComparison.OrdinalIgnoreCase);

        // A name that is no currency's code may be another spelling of the site's own.
        if (!isSameCurrency && settings.WearPerKwh is not null && !PriceUnit.IsCode(tariff.Currency))
        {
            var currencies = $"{UserText.Quote(settings.Tariff.Currency)}, and this tariff is in {UserText.Quote(tariff.Currency)}";
            parsed.Terminal().Progress($"The site's wear cost is not used, because it is in {currencies}.");
        }

        return site with
        {
            Planning = settings with { Tariff = tariff!, WearPerKwh = isSameCurrency ? settings.WearPerKwh : null },
        };
    }
}
