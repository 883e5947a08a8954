using System.Globalization;
using EdgeController.Control.Components;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Studies.Design;

internal static class CatalogueReader
{
    private const int FormatVersion = 1;
    private const int MostEntries = 32;

    public static Catalogue? Read(TextFile file, Findings findings) => YamlDocument.Read(file, FormatVersion, findings, root =>
        {
            LoadCategory[] loads =
            [
                .. Entries(root, "loads")
                    .Select(load => new LoadCategory(
                        load.KeyAsName(),
                        Number(load, "share_percent", 0, 100) / 100,
                        load.Section()["dc_scale"].Number(0.01, 2) ?? 1,
                        load.Section()["converted_percent"].Percent() ?? 1
                    )),
            ];
            if (findings.ErrorCount == 0 && loads.Length > 0 && Math.Abs(loads.Sum(load => load.Share) - 1) > 0.005)
                root["loads"].Error($"The shares add up to {loads.Sum(load => load.Share):0.# %}", "Make that 100 %");
            Circuit[] circuits =
            [
                .. Entries(root, "circuits")
                    .Select(circuit => new Circuit(
                        circuit.KeyAsName(),
                        circuit.Key.Equals("battery", StringComparison.OrdinalIgnoreCase) ? null : Number(circuit, "power_w", 1, 1e6),
                        Number(circuit, "length_m", 0.1, 1000),
                        circuit.Section()["count"].WholeNumber(1, 100) ?? 1
                    )),
            ];
            var battery = root.Required("battery", "{capacity_kwh: 24, ...}");
            return new Catalogue
            {
                Loads = loads,
                Circuits = circuits,
                Battery = new(
                    Number(battery, "capacity_kwh", 0.1, 1e4),
                    Number(battery, "round_trip_loss_percent", 0, 60) / 100,
                    Number(battery, "min_soc_percent", 0, 90) / 100,
                    Number(battery, "c_rate", 0.01, 10),
                    Number(battery, "block_v", 1, 1000),
                    Number(battery, "block_ah", 1, 1e4),
                    Number(battery, "block_ohm", 1e-5, 10)
                ),
                Wires =
                [
                    .. Entries(root, "wires")
                        .Select(wire => new Wire(wire.KeyAsName(), Number(wire, "mm2", 0.1, 1000), Number(wire, "max_a", 1, 2000)))
                        .OrderBy(wire => wire.MaxA),
                ],
                BreakerRatingsA =
                [
                    .. root.Required("breaker_ratings_a", "[16, 32, 63]").List().Select(rating => rating.Number(1, 1e4) ?? 1).Order(),
                ],
                Levels = [.. Entries(root, "voltages").Select(level => ReadLevel(level, loads, circuits)).OrderBy(level => level.Volts)],
            };
        });

    private static IReadOnlyList<Field> Entries(Section root, string key)
    {
        var entries = root.Required(key, "...").Section().Entries;
        if (root[key].IsSection && entries.Count is 0 or > MostEntries)
            root[key].Error($"There are {entries.Count} {key}", $"Give 1 to {MostEntries}");
        return entries;
    }

    private static double Number(Field parent, string key, double min, double max) =>
        parent.Section().Required(key, $"{min}").Number(min, max) ?? min;

    private static VoltageLevel ReadLevel(Field field, LoadCategory[] loads, Circuit[] circuits)
    {
        if (
            !double.TryParse(field.Key, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var volts)
            || volts is not (>= 5 and <= 1500)
        )
        {
            field.Error($"{UserText.Quote(field.Key)} is no voltage", "Write a number from 5 to 1500");
        }

        var (converters, wiring, breakers) = (
            field.Section()["converters"].Section(),
            field.Section()["wiring_milliohm"].Section(),
            field.Section()["breaker_prices"].Section()
        );
        string[] names = [.. loads.Select(load => load.Name).Union([Catalogue.Pv, Catalogue.Grid])];
        return new VoltageLevel(
            volts,
            names.Where(name => converters[name].IsPresent).ToDictionary(name => name, name => ReadBank(converters[name])),
            names.ToDictionary(name => name, name => wiring[name].Number(0, 1e4) / 1000 ?? 0),
            Number(field, "wire_price", 0, 1e9),
            circuits.Sum(circuit => circuit.Count * breakers.Required(circuit.Name, "130").Number(0, 1e9) ?? 0)
        );
    }

    private static ConverterBank ReadBank(Field bank)
    {
        var loss = bank.Section().Required("loss", "{a: 0.003, b: 0.02, c: 0.01}");
        return new(
            Number(bank, "price", 0, 1e9),
            bank.Section()["count"].WholeNumber(1, 1000) ?? 1,
            new QuadraticLoss(
                Number(bank, "rating_w", 1, 1e6),
                Number(loss, "a", 0, 0.2),
                Number(loss, "b", 0, 0.5),
                Number(loss, "c", 0, 0.5)
            )
        );
    }
}
