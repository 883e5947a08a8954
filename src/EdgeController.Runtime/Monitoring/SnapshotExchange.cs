using EdgeController.Control;
using EdgeController.Control.Measure;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices;
using EdgeController.Devices.Exchange;
using EdgeController.Runtime.Cycle;

namespace EdgeController.Runtime.Monitoring;

/// <summary>The cycle fills a reused record; whoever collects it pays for turning it into an immutable snapshot.</summary>
public sealed class SnapshotExchange(ControlLoop loop)
{
    private readonly Mailbox<Draft> _mailbox = new(() =>
        new Draft
        {
            Converters = new ConverterStatus[loop.Image.Converters.Length],
            Batteries = new BatteryStatus[loop.Site.Spec.Batteries.Count],
            Nodes = new NodeReadings[loop.Image.Nodes.Length],
            NodeSocs = new double?[loop.Image.Nodes.Length],
            Symptoms = new Symptom[loop.Devices.Count],
            Points = [.. loop.Devices.Select(device => new Reading[device.Spec.Profile.Points.Count])],
        }
    );

    private readonly Func<Symptom>[] _symptoms = [.. loop.Devices.Select(device => SymptomOf(device.Spec, loop))];

    public void Post(long cycles, long overruns)
    {
        ref var draft = ref _mailbox.Draft;
        draft = draft with { At = loop.Image.Now, Cycles = cycles, Overruns = overruns, Control = loop.Controller.Status };
        for (var i = 0; i < draft.Converters.Length; i++)
            draft.Converters[i] = loop.Controller.StatusOf(i);
        for (var i = 0; i < draft.Batteries.Length; i++)
            draft.Batteries[i] = loop.Controller.StatusOfBattery(i);
        loop.Image.Nodes.CopyTo(draft.Nodes.AsSpan());
        for (var i = 0; i < draft.NodeSocs.Length; i++)
            draft.NodeSocs[i] = loop.Controller.SocOfNode(i);
        for (var device = 0; device < draft.Points.Length; device++)
        {
            draft.Symptoms[device] = _symptoms[device]();
            for (var point = 0; point < draft.Points[device].Length; point++)
                draft.Points[device][point] = loop.Devices[device].Read(point, draft.At);
        }

        _mailbox.Post();
    }

    /// <returns>Null when no cycle has ended since the last call.</returns>
    public SiteSnapshot? Collect()
    {
        if (!_mailbox.Collect())
            return null;
        var (draft, converterCount) = (_mailbox.Latest, 0);
        return new SiteSnapshot(
            draft.At,
            draft.Cycles,
            draft.Overruns,
            draft.Control,
            [.. loop.Devices.Select(Describe)],
            loop.Site.Spec,
            [.. draft.Batteries]
        )
        {
            Nodes = [.. draft.Nodes],
            NodeSocs = [.. draft.NodeSocs],
        };

        DeviceSnapshot Describe(DeviceChannel device, int index)
        {
            ConverterStatus? converter = device.Spec.IsConverter ? draft.Converters[converterCount++] : null;
            var symptom = draft.Symptoms[index];

            // A value that is not believed is shown nowhere.
            Reading[] points = symptom.IsMisleading ? new Reading[draft.Points[index].Length] : [.. draft.Points[index]];
            var snapshot = new DeviceSnapshot(device.Spec, true, converter, device.Problem, points)
            {
                Symptom = symptom,
                ExpectedRatingW = converter is null ? null : loop.Site.Spec.Converters[converterCount - 1].RatingW,
            };
            var needed = RoleNeeds.Points(device.Spec.Role);
            var isHeard =
                converter is not null ? converter.Value.Health != ConverterHealth.Silent
                : needed.Count > 0 ? needed.All(name => snapshot[name] is not null)
                : snapshot.Points.Count == 0 || snapshot.Points.Any(reading => reading.IsGood);
            return snapshot with { IsHeard = isHeard };
        }
    }

    private static Func<Symptom> SymptomOf(DeviceSpec device, ControlLoop loop)
    {
        var site = loop.Site.Spec;
        if (device.Role == DeviceRole.Meter)
            return () => loop.Controller.SymptomOfMeter;
        if (site.Converters.Select(converter => converter.Name).ToList().IndexOf(device.Name) is >= 0 and var index)
            return () => loop.Controller.SymptomOfConverter(index);

        foreach (var (battery, spec) in site.Batteries.Index())
        {
            if (spec.Bms.ToList().IndexOf(device.Name) is >= 0 and var member)
                return () => loop.Controller.SymptomOfBms(battery, member);
        }

        return () => default;
    }

    private readonly record struct Draft(
        TimeSpan At,
        long Cycles,
        long Overruns,
        ControlStatus Control,
        ConverterStatus[] Converters,
        BatteryStatus[] Batteries,
        NodeReadings[] Nodes,
        double?[] NodeSocs,
        Symptom[] Symptoms,
        Reading[][] Points
    );
}
