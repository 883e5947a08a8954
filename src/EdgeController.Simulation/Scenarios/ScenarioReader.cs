using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Simulation.Faults;
using EdgeController.Simulation.Plant;
using EdgeController.Sites;
using EdgeController.Text;
using EdgeController.Text.Yaml;

namespace EdgeController.Simulation.Scenarios;

internal static class ScenarioReader
{
    private const int FormatVersion = 1;
    private const string Longest = "7d";

    public static Scenario? Read(TextFile file, Findings findings) => YamlDocument.Read(file, FormatVersion, findings, root =>
        {
            if (ReadSite(root, Path.GetDirectoryName(file.Name) ?? "", findings) is not { } site)
            {
                root.AcceptAllKeys();
                return null;
            }

            var (duration, signals) = (root.Required("duration", "2m").Duration("1s", Longest) ?? TimeSpan.MaxValue, Signals.Of(site.Spec));
            return new Scenario
            {
                Name = root["name"].Text() ?? Path.GetFileNameWithoutExtension(file.Name),
                File = file,
                Site = site,
                Duration = duration,
                Imperfections = ImperfectionsReader.Read(root["plant"].Section(), site, root["seed"].WholeNumber(0, int.MaxValue) ?? 0),
                Timeline =
                [
                    .. root["timeline"]
                        .List()
                        .SelectMany(row => ReadHappenings(row.Section(), site, duration))
                        .OrderBy(happening => happening.At),
                ],
                Expectations = [.. root["expect"].List().Select(row => ReadExpectation(row, signals, duration)).OfType<Expectation>()],
                Tolerated = [.. root["tolerate"].List().Select(item => item.Choice<ViolationKind>()).OfType<ViolationKind>()],
            };
        });

    private static Site? ReadSite(Section root, string folder, Findings findings)
    {
        var (field, overrides, found) = (root.Required("site", "house"), root["override"], new Findings());
        overrides.Section().AcceptAllKeys();
        try
        {
            var file = field.Text() is { } name
                ? SiteLibrary.Open(SiteLibrary.IsReference(name) ? name : Path.Combine(folder, name))
                : null;
            var site = file is null ? null : SiteLibrary.Read(file, found);
            found.Errors.ToList().ForEach(findings.Error);
            if (site is null || !overrides.IsSection)
                return site;

            var edit = new YamlEdit(site.File);
            edit.Merge(overrides);
            site = SiteLibrary.Read(edit.ToFile(), found);
            found.Errors.ToList().ForEach(error => overrides.Error(error.Message, error.Remedy));
            return site;
        }
        catch (InputException e)
        {
            e.Errors.ToList().ForEach(error => field.Error($"{error.File}: {error.Message}", error.Remedy));
            return null;
        }
    }

    private static TimeSpan? TimeIn(Field field, TimeSpan duration)
    {
        var time = field.Duration("0s", Longest);
        if (time > duration)
            field.Error("This lies after the scenario's end", "Lengthen its duration");
        return time;
    }

    private static IEnumerable<Happening> ReadHappenings(Section row, Site site, TimeSpan duration)
    {
        var (at, fault) = (TimeIn(row.Required("at", "30s"), duration) ?? default, ReadFault(row, site));
        var happening = new Happening(at)
        {
            LoadW = row["load_w"].Number(0, 1e7),
            PvW = row["pv_w"].Number(0, 1e7),
            OtherLoadW = row["other_load_w"].Number(0, 1e7),
            Pulse = ReadPulse(row),
            Orders = row["orders"].IsPresent ? ReadOrders(row["orders"].Section(), site.Spec) : null,
            Action = row["do"].Choice<OperatorAction>(),
            Begins = fault,
        };
        var lasts = row["fault"].IsPresent ? row["for"].Duration("10ms", Longest) : null;
        return fault is not null && lasts is not null ? [happening, new Happening(at + lasts.Value) { Ends = fault }] : [happening];
    }

    private static Pulse? ReadPulse(Section row)
    {
        if (row["pulse_w"].Number(0, 1e7) is not { } powerW)
            return null;

        var usual = TimeSpan.FromSeconds(1);
        return new Pulse(powerW, row["on_for"].Duration("100ms", "1h") ?? usual, row["off_for"].Duration("100ms", "1h") ?? usual);
    }

    private static Orders ReadOrders(Section orders, SiteSpec site)
    {
        string[] modules = [.. site.Converters.Where(c => c.Role == ConverterRole.Module).Select(c => c.Name)];
        var lockedOut = 0u;
        foreach (var item in orders["lock_out"].List())
        {
            if (Array.FindIndex(modules, item.Is) is >= 0 and var index)
                lockedOut |= 1u << index;
            else
                item.Error("Only a rack's module can be locked out", UserText.Suggest(item.Text() ?? "", modules));
        }

        return new Orders(orders["stop_dispatch"].Flag() ?? false, orders["setpoint_w"].Number(-1e7, 1e7), lockedOut);
    }

    private static Fault? ReadFault(Section row, Site site)
    {
        if (row["fault"].Choice<FaultKind>() is not { } kind)
        {
            if (row["fault"].IsPresent)
                row.AcceptAllKeys();
            return null;
        }

        var targets = FaultTargets.Of(kind, site);
        if (targets is [])
            row["fault"].Error($"This site has nothing that '{Field.Word(kind)}' could strike", "Choose another fault or site");
        var target = targets is [""] ? "" : Array.Find(targets, (targets is [] ? row["on"] : row.Required("on", targets[0])).Is);
        if (target is null && targets is not [] && row["on"].Text() is { } named)
            row["on"].Error($"'{Field.Word(kind)}' cannot strike {UserText.Quote(named)}", UserText.Suggest(named, targets));
        return new Fault(
            kind,
            target ?? "",
            kind switch
            {
                FaultKind.Drop or FaultKind.Split or FaultKind.Duplicate or FaultKind.Corrupt => row["percent"].Percent() ?? 1,
                FaultKind.BmsLimit or FaultKind.UnderDeliver => row.Required("percent", "20").Percent() ?? 0,
                FaultKind.SocJump => row.Required("percent", "-10").Percent(-100, 100) ?? 0,
                FaultKind.BmsChargeVoltage or FaultKind.BmsDischargeVoltage => row.Required("volts", "55.2").Number(1, 2000) ?? 0,
                FaultKind.BmsToggle => row.Required("amps", "30").Number(0, 2000) ?? 0,
                FaultKind.StrayLoad => row.Required("watts", "1500").Number(-1e6, 1e6) ?? 0,
                FaultKind.Delay or FaultKind.Lag => row.Required("by", "500ms").Duration("1ms", "1m")?.TotalSeconds ?? 0,
                FaultKind.Overheat => row["kelvin"].Number(1, 100) ?? 65,
                FaultKind.ClockJump => 3600 * row.Required("hours", "-24").Number(-1e5, 1e5) ?? 0,
                _ => 0,
            }
        );
    }

    private static Expectation? ReadExpectation(Field field, Signal[] signals, TimeSpan duration)
    {
        var row = field.Section();
        var kinds = new[]
        {
            (Quantifier.Always, row["always"]),
            (Quantifier.Never, row["never"]),
            (Quantifier.Within, row["then"]),
            (Quantifier.AtEnd, row["at_end"]),
        };
        if (kinds.Where(kind => kind.Item2.IsPresent).ToList() is not [var (quantifier, statement)])
        {
            field.Error(
                "An expectation has exactly one of 'always', 'never', 'then' and 'at_end'",
                "Write one, such as '{at_end: state is running}'"
            );
            row.AcceptAllKeys();
            return null;
        }

        var from =
            quantifier == Quantifier.AtEnd ? default : TimeIn(row[quantifier == Quantifier.Within ? "after" : "from"], duration) ?? default;
        var until = quantifier switch
        {
            Quantifier.Within => from + row.Required("within", "5s").Duration("10ms", Longest),
            Quantifier.AtEnd => duration,
            _ => TimeIn(row["until"], duration),
        } ?? duration;
        if (until - from < TimeSpan.FromMilliseconds(100) || (quantifier == Quantifier.Within && until > duration))
            field.Error("This span is shorter than 100ms, or ends after the scenario", "Correct its times, or lengthen the duration");
        var words = quantifier switch
        {
            Quantifier.Within => $"within {Durations.Format(until - from)} after {Durations.Format(from)}",
            Quantifier.AtEnd => "at the end",
            _ => Field.Word(quantifier),
        };
        return Condition.Read(statement, signals) is { } condition
            ? new Expectation(quantifier, condition, from, until, $"{words}: {statement.Text()}", field.Line)
            : null;
    }
}
