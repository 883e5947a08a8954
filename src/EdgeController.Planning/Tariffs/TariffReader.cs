using EdgeController.Planning.Forecasts;
using EdgeController.Text;
using EdgeController.Text.Yaml;
using NodaTime;
using NodaTime.Text;

namespace EdgeController.Planning.Tariffs;

internal static class TariffReader
{
    private const int FormatVersion = 1;
    private const int MostRows = 200;

    private static readonly HashSet<int> AllMonths = [.. Enumerable.Range(1, 12)];
    private static readonly HashSet<int> AllDays = [.. Enumerable.Range(0, PriceRow.Holiday + 1)];
    private static readonly HashSet<int> AllQuarters = [.. Enumerable.Range(0, Quarter.PerDay)];

    public static IReadOnlyDictionary<string, TextFile> BuiltIn { get; } = TextFile.BuiltIn(typeof(TariffReader).Assembly, "tariffs");

    /// <exception cref="InputException">There is no such tariff, or its file cannot be read.</exception>
    public static TextFile Open(string nameOrPath, string folder) =>
        YamlDocument.Open(nameOrPath, folder, BuiltIn, "file or built-in tariff");

    /// <param name="siteZone">For a tariff that names none.</param>
    /// <returns>Null if there are errors.</returns>
    public static Tariff? Read(TextFile file, DateTimeZone siteZone, Findings findings) =>
        YamlDocument.Read(file, FormatVersion, findings, root => Read(root, file.Name, siteZone));

    /// <summary>From a file of its own, or from a section of a site file.</summary>
    public static Tariff Read(Section root, string fileName, DateTimeZone siteZone)
    {
        var (folder, zone) = (Path.GetDirectoryName(fileName) ?? "", Zones.Read(root["zone"]) ?? siteZone);
        var currency = ReadCurrency(root["currency"]);
        var tariff = new Tariff(
            root["name"].Name() ?? Path.GetFileNameWithoutExtension(fileName),
            currency,
            ReadCalendar(root["holidays"], zone),
            ReadPrice(root.Required("buy", "0.25"), folder, zone, currency),
            ReadPrice(root["sell"], folder, zone, currency),
            root["demand_charge_per_kw"].Number(0, 1e9) ?? 0
        )
        {
            Discount = ReadDiscount(root["storage_discount"].Section()),
            CertificatePerKwh =
                (root["certificates"].Section()["weight"].Number(0, 100) ?? 1)
                * (root["certificates"].Section()["price"].Number(0, 1e9) ?? 0),
        };
        if (tariff.Discount is not null && !tariff.Buy.Rows.Any(row => row.Period == Period.Peak))
            root["storage_discount"].Error("No buying price is marked as the peak period", "Add 'period: peak' to those rows");
        return tariff;
    }

    /// <summary>A code of three letters is written in capitals, however it was typed.</summary>
    private static string ReadCurrency(Field field) =>
        field.Name() is not { } name ? ""
        : name.Length == 3 && name.All(char.IsAsciiLetter) ? name.ToUpperInvariant()
        : name;

    private static StorageDiscount? ReadDiscount(Section section)
    {
        var scheme = section["scheme"];
        if (scheme.Text() is { } text && !(scheme.Is("korea-2017") || scheme.Is("korea-2021") || scheme.Is("none")))
            scheme.Error($"{UserText.Quote(text)} is no storage discount", "Use korea-2017, korea-2021 or none");
        var contractKw = (scheme.Is("korea-2017") ? section.Required("contract_kw", "100") : section["contract_kw"]).Number(1, 1e7);
        return scheme.IsPresent && !scheme.Is("none") ? new(scheme.Is("korea-2017"), contractKw ?? 1) : null;
    }

    private static Calendar ReadCalendar(Field holidays, DateTimeZone zone)
    {
        var (dates, yearly) = (new HashSet<LocalDate>(), new HashSet<AnnualDate>());
        foreach (var item in holidays.List())
        {
            var text = item.Text() ?? "";
            if (LocalDatePattern.Iso.Parse(text) is { Success: true } date)
                dates.Add(date.Value);
            else if (AnnualDatePattern.Iso.Parse(text) is { Success: true } annual)
                yearly.Add(annual.Value);
            else
                item.Error($"{UserText.Quote(text)} is not a date", "Write 2026-04-06, or 12-25 for every year");
        }

        return new Calendar(zone, dates, yearly);
    }

    private static Price ReadPrice(Field field, string folder, DateTimeZone zone, string currency)
    {
        if (field.IsSection)
            return new([], SeriesSource.ReadPrices(field.Section(), folder, zone, currency));
        if (!field.IsList)
            return new([new PriceRow(AllMonths, AllDays, AllQuarters, field.Number(-1e9, 1e9) ?? 0, Period.Other)]);

        if (field.List().Count > MostRows)
            field.Error($"There are more than {MostRows} rows", "Merge rows by listing their months, days or hours together");
        PriceRow[] rows = [.. field.List().Take(MostRows).Select(row => ReadRow(row.Section()))];
        var times = from month in AllMonths from day in AllDays from quarter in AllQuarters select (month, day, quarter);
        var winners = times.ToLookup(time => Array.FindIndex(rows, row => row.Covers(time.month, time.day, time.quarter)));
        foreach (var (month, day, quarter) in winners[-1].Take(1))
        {
            field.Error(
                $"No row gives a price for a {CalendarWords.DaysAndHoliday[day]} in {CalendarWords.Months[month - 1]} at {quarter / 4:00}:{quarter % 4 * 15:00}",
                "End the list with a row that has only a price"
            );
        }

        foreach (var unused in Enumerable.Range(0, rows.Length).Where(i => !winners.Contains(i)))
            field.List()[unused].Warn("This row never counts, because the first row that fits does", "Move it up, or remove it");
        return new(rows);
    }

    private static PriceRow ReadRow(Section row) =>
        new(
            row["months"].IsPresent ? [.. CalendarWords.ReadMonths(row["months"])] : AllMonths,
            row["days"].IsPresent ? [.. CalendarWords.ReadDays(row["days"], withHoliday: true)] : AllDays,
            row["hours"].IsPresent ? [.. row["hours"].List().SelectMany(ReadHours)] : AllQuarters,
            row.Required("price", "0.25").Number(-1e9, 1e9) ?? 0,
            row["period"].Choice<Period>() ?? Period.Other
        );

    // An end at or before the start wraps round midnight, within the same day.
    private static IEnumerable<int> ReadHours(Field span)
    {
        var text = span.Text() ?? "";
        if (
            text.Split(['-', '\u2013'], StringSplitOptions.TrimEntries)
                .Select(end => CalendarWords.ParseTime(end)?.TotalMinutes / 15)
                .ToList()
                is [{ } from, { } to]
            && double.IsInteger(from)
            && double.IsInteger(to)
        )
        {
            return Enumerable.Range((int)from, (int)(to > from ? to - from : to + Quarter.PerDay - from)).Select(i => i % Quarter.PerDay);
        }

        span.Error($"{UserText.Quote(text)} is not a span of quarter hours", "Write it like 07:00-22:30");
        return AllQuarters;
    }
}
