using EdgeController.Control.Equipment;
using EdgeController.Control.Supervision;
using EdgeController.Devices.Profiles;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Commissioning.Steps;

/// <summary>The steps that only read.</summary>
internal static class Survey
{
    public static void Links(TestRig rig)
    {
        rig.Until(() => InService(rig).All(device => device.IsHeard), TimeSpan.FromSeconds(10) + 3 * rig.Spec.Settings.Period);

        // Long enough for the slow points too, and for a link that comes and goes to show it.
        var lapses = new Dictionary<string, string>();
        rig.OnCycle = () =>
            InService(rig).Where(device => !device.IsHeard).ToList().ForEach(device => lapses[device.Spec.Name] = Explanations.Of(device)!);
        rig.Wait(TimeSpan.FromSeconds(12));
        foreach (var bus in InService(rig).Where(device => !lapses.ContainsKey(device.Spec.Name)).GroupBy(device => device.Spec.Endpoint))
            rig.Note($"{bus.Key}: {string.Join(", ", bus.Select(device => device.Spec.Name))}");
        if (lapses.Count > 0)
            throw StepEnded.Failed(string.Join("; ", lapses.Select(lapse => $"{lapse.Key}: {lapse.Value}")));
    }

    public static void Identity(TestRig rig)
    {
        var serials = new Dictionary<string, string>();
        foreach (var channel in rig.Loop.Devices)
        {
            string? Text(string point) => channel.ReadText(channel.Spec.Profile.IndexOf(point), rig.Now);
            var (name, words) = (
                channel.Spec.Name,
                new[] { Text(PointNames.Manufacturer), Text(PointNames.Model), Text(PointNames.SerialNumber) }
            );
            if (words.Any(word => word is not null))
            {
                rig.Note(
                    $"{name}: {string.Join(' ', words[..2].OfType<string>())}{(words[2] is null ? "" : $", serial number {words[2]}")}"
                );
            }

            if (channel.Spec.IsConverter && words[2] is { } serial && !serials.TryAdd(serial, name))
                throw StepEnded.Failed($"{name} and {serials[serial]} are the same device, serial number {serial}; check their addresses");
        }
    }

    public static void Ratings(TestRig rig)
    {
        var stated = rig
            .Spec.Converters.Select((spec, i) => (spec, ratingW: rig[i][PointNames.RatingW]))
            .Where(entry => entry.ratingW is not null)
            .ToList();
        if (stated.Count == 0)
            throw StepEnded.NotApplicable("no converter reports its rating; compare the nameplates with the site file");
        foreach (var (spec, ratingW) in stated)
        {
            if (spec.RatingW > 1.02 * ratingW || spec.RatingW < 0.9 * ratingW)
                throw StepEnded.Failed($"{spec.Name} reports a rating of {ratingW:0} W, but the site file says {spec.RatingW:0} W");
            rig.Note($"{spec.Name}: {ratingW:0} W");
        }
    }

    public static void Sensors(TestRig rig)
    {
        if (rig.Site.Control.Latched != Faults.None)
            throw StepEnded.Failed($"a fault is latched ({Explanations.Of(rig.Site.Control.Latched)}); mend it and run 'edgectl reset'");
        foreach (var device in InService(rig))
        {
            var (name, own) = (device.Spec.Name, rig.Site.Devices.FirstOrDefault(other => other.Spec.Name == device.Spec.Measures));
            if (Explanations.Of(device) is { } trouble)
                throw StepEnded.Failed($"{name}: {trouble}");
            Within(device, PointNames.TemperatureC, -25, rig.Spec.Rack.DerateC);
            Within(device, PointNames.FrequencyHz, 45, 65);
            if (own?[PointNames.TemperatureC] is { } ownC)
                Within(device, PointNames.TemperatureC, ownC - 15, ownC + 15);
            if (device.Converter is not null && rig.Spec.Topology != Topology.Rack && rig.Site.Control.BusV is { } busV)
                Within(device, PointNames.VoltageV, 0.97 * busV, 1.03 * busV);
            if (Explanations.Readings(device) is not "" and var readings)
                rig.Note($"{name}: {readings}");
        }
    }

    public static void BmsLimits(TestRig rig)
    {
        var first = rig.Spec.Battery ?? throw StepEnded.NotApplicable("the site has no BMS");
        foreach (var (battery, bms) in rig.Spec.Batteries.SelectMany(rig.BmsOf, (battery, bms) => (battery, bms)))
        {
            var (chargeA, dischargeA) = (bms[PointNames.ChargeLimitA], bms[PointNames.DischargeLimitA]);
            rig.Note(
                $"{bms.Spec.Name}: {bms[PointNames.SocPercent]:0} %, charge up to {chargeA:0.#} A, discharge up to {dischargeA:0.#} A"
            );
            Within(bms, PointNames.VoltageV, battery.MinV, battery.MaxV);
            if (!(chargeA > 0 && dischargeA > 0))
            {
                throw StepEnded.Failed(
                    $"{bms.Spec.Name} forbids {(chargeA > 0 ? "discharging" : "charging")}; the tests need both, so check its alarms, SoC and temperature"
                );
            }

            if (bms[PointNames.ChargeVoltageV] < battery.MaxV - 0.05 || bms[PointNames.DischargeVoltageV] > battery.MinV + 0.05)
            {
                rig.Note(
                    $"{bms.Spec.Name} allows only {bms[PointNames.DischargeVoltageV]:0.#} to {bms[PointNames.ChargeVoltageV]:0.#} V, less than the site file; its limits will apply"
                );
            }
        }

        if (
            rig.Spec.Topology == Topology.Rack
            && !(rig.Site.Control.Soc > first.Window.Min + first.TaperWidth && rig.Site.Control.Soc < first.Window.Max - first.TaperWidth)
        )
        {
            throw StepEnded.Failed($"at {rig.Site.Control.Soc:0 %} the battery is at an edge of its window; bring it to about 60 % first");
        }
    }

    private static IEnumerable<DeviceSnapshot> InService(TestRig rig) =>
        rig.Site.Devices.Where(device =>
            !rig.Spec.Converters.Any(converter => converter.IsLockedOut && converter.Name == (device.Spec.Measures ?? device.Spec.Name))
        );

    private static void Within(DeviceSnapshot device, string point, double least, double most)
    {
        if (device[point] < least || device[point] > most)
        {
            throw StepEnded.Failed(
                $"{device.Spec.Name} reports {point} {device[point]:0.#}, where {least:0.#} to {most:0.#} is expected; check the sensor and its scale"
            );
        }
    }
}
