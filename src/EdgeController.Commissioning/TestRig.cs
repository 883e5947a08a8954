using EdgeController.Commissioning.Benches;
using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Devices;
using EdgeController.Devices.Profiles;
using EdgeController.Reports;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;

namespace EdgeController.Commissioning;

/// <summary>What the steps work with: ask the controller for something, let cycles pass under guard, measure, and take notes.</summary>
internal sealed class TestRig(IBench bench, Action<string> say, CancellationToken interrupted)
{
    private readonly Guard _guard = new(bench.Site.Spec);
    private (List<string> Findings, List<Chart> Charts) _notes;
    private bool _isReady;

    public SiteSpec Spec => bench.Site.Spec;

    public ControlLoop Loop { get; private set; } = null!;

    public SiteSnapshot Site { get; private set; } = null!;

    public TimeSpan Now => Site.At;

    public List<MeasuredEfficiency> Efficiencies { get; } = [];

    /// <summary>Sees every cycle of the present step.</summary>
    public Action? OnCycle { get; set; }

    /// <summary>The converters that can be given a setpoint, by index.</summary>
    public IEnumerable<int> Steerable =>
        Spec
            .Converters.Index()
            .Where(c => c.Item is { Role: ConverterRole.Grid or ConverterRole.Battery or ConverterRole.Module, IsLockedOut: false })
            .Select(c => c.Index);

    public DeviceSnapshot? Meter => Site.Devices.FirstOrDefault(device => device.Spec.Role == DeviceRole.Meter);

    public IEnumerable<DeviceSnapshot> Batteries => Site.Devices.Where(device => device.Spec.Role == DeviceRole.Bms);

    private TimeSpan LongestStart => Spec.Converters.Select(c => c.StartDelay).DefaultIfEmpty().Max();

    public DeviceSnapshot this[int converter] => Site.Devices.First(device => device.Spec.Name == Spec.Converters[converter].Name);

    public IEnumerable<DeviceSnapshot> BmsOf(BatterySpec battery) => Batteries.Where(bms => battery.Bms.Contains(bms.Spec.Name));

    public double PowerW(int converter) => this[converter].Converter?.PowerW ?? 0;

    public double CommandedW(int converter) => Loop.Commands.Converters[converter]?.Active.PowerW ?? 0;

    public void Connect(bool observeOnly)
    {
        Loop = bench.Connect(observeOnly);
        Idle();
        Site = bench.RunCycle();
    }

    public (IReadOnlyList<string> Findings, IReadOnlyList<Chart> Charts) BeginStep()
    {
        OnCycle = null;
        return _notes = ([], []);
    }

    public void Note(string finding)
    {
        _notes.Findings.Add(finding);
        say($"        {finding}");
    }

    public void Draw(Chart chart) => _notes.Charts.Add(chart);

    /// <summary>Records curves against time, from now to the end of the step, as one chart.</summary>
    public void Trace(string title, string unit, params (string Name, Func<double?> Value)[] signals)
    {
        var (start, curves) = (Now, Array.ConvertAll(signals, _ => new List<(double, double)>()));
        Draw(new Chart(title, "s", unit, [.. signals.Zip(curves, (signal, points) => new Curve(signal.Name, points))]));
        OnCycle += () =>
        {
            foreach (var (signal, points) in signals.Zip(curves))
                points.AddRange(signal.Value() is { } value ? [((Now - start).TotalSeconds, value)] : []);
        };
    }

    public void Ask(HandAction action, string words)
    {
        say($"     >> {words}");
        bench.Expect(action);
    }

    /// <summary>For the steps that cut the power on purpose, and judge that themselves.</summary>
    public void DropGuard() => _isReady = false;

    /// <summary>Waits until the site is connected and at rest. From then on any fault or broken limit fails the step.</summary>
    public void GetReady()
    {
        Idle();
        if (_isReady)
            return;
        var patience =
            LongestStart + Spec.Io.Contactors.Aggregate(TimeSpan.FromSeconds(30), (sum, c) => sum + 2 * (c.PrechargeTime ?? default));
        if (
            !Until(
                () => (Site.Control.State == SiteState.Running && _guard.IsBusInBand(Site)) || Site.Control.Latched != Faults.None,
                patience
            )
            || Site.Control.Latched != Faults.None
        )
        {
            throw StepEnded.Failed(Guard.Fault(Site) ?? "the bus does not come into its band");
        }

        _isReady = true;
    }

    public void Request(Trial trial) => Loop.Image.Trial = trial;

    /// <summary>On a held bus, the largest converter that is not under test; the battery where the grid must see the change.</summary>
    public int? HolderBeside(int? tested, bool isBatteryWanted = false) =>
        !Spec.IsHeldByConverters
            ? null
            : Steerable
                .Where(i => i != tested && (!isBatteryWanted || Spec.Converters[i].Role == ConverterRole.Battery))
                .OrderByDescending(i => Spec.Converters[i].RatingW)
                .Select(i => (int?)i)
                .FirstOrDefault();

    /// <summary>Whether somebody else can hold the bus against this converter at this power.</summary>
    public bool CanOppose(int? holder, double powerW) =>
        !Spec.IsHeldByConverters
        || (holder is { } index && Spec.Converters[index].Rated.Scaled(0.9).Contains((Site.Control.NetDemandW ?? 0) - powerW));

    /// <summary>Asks for a trial, and waits until the ramps are done and the readings have caught up.</summary>
    /// <returns>The power that the limit stage let through, to the converter alone or to all that share.</returns>
    public double Settle(Trial trial)
    {
        Request(trial);
        double Commanded() =>
            trial.Alone is { } alone
                ? CommandedW(alone)
                : Steerable.Where(i => Spec.Converters[i].Role != ConverterRole.Battery).Sum(CommandedW);
        var (steadyW, steadySince, mustLast) = (double.NaN, Now, TimeSpan.FromSeconds(2) + 3 * Spec.Settings.Period);
        var startedBy =
            Now + (trial.Alone is { } one && this[one].Converter?.State == ConverterState.Running ? default : LongestStart + mustLast);
        Until(
            () =>
            {
                (steadyW, steadySince) =
                    Math.Abs(Commanded() - steadyW) <= 0.005 * Math.Abs(trial.PowerW) ? (steadyW, steadySince) : (Commanded(), Now);
                return Now - steadySince >= mustLast && Now >= startedBy;
            },
            TimeSpan.FromMinutes(5)
        );
        return Commanded();
    }

    /// <summary>The means over two seconds.</summary>
    public double[] Measure(params Func<double?>[] signals)
    {
        var (sums, count) = (new double[signals.Length], 0);
        Until(
            () =>
            {
                count++;
                for (var i = 0; i < signals.Length; i++)
                    sums[i] += signals[i]() ?? double.NaN;
                return false;
            },
            TimeSpan.FromSeconds(2)
        );
        return Array.ConvertAll(sums, sum => sum / count);
    }

    /// <summary>Once the meter's lag has passed.</summary>
    public double MeasureMeterW()
    {
        Wait(Spec.Grid.MeterLag);
        return Measure(() => Meter?[PointNames.ActivePowerW])[0];
    }

    public void Wait(TimeSpan duration) => Until(() => false, duration);

    /// <returns>False if the time ran out.</returns>
    public bool Until(Func<bool> condition, TimeSpan patience)
    {
        for (var end = Now + patience; Now < end;)
        {
            Site = bench.RunCycle();
            OnCycle?.Invoke();
            if (interrupted.IsCancellationRequested)
                throw new StepEnded(Outcome.NotRun, "it was interrupted");
            if (_isReady && _guard.Breach(Site) is { } cause)
                throw StepEnded.Failed(cause);
            if (condition())
                return true;
        }

        return false;
    }

    /// <summary>The service's own way out: ramp down, fall back, and on a rack disconnect.</summary>
    public void Stop()
    {
        Idle();
        Loop.RequestStop();
        while (!Site.Control.HasEnded)
            Site = bench.RunCycle();
        if (!Loop.Image.Observing && Spec.Converters.Count > 0)
        {
            say(
                Site.Control.FallbackConfirmed
                    ? "The site is in its fallback."
                    : "Not every converter confirmed its fallback: check them before you leave."
            );
        }
    }

    private void Idle() => Request(new Trial { Holder = HolderBeside(null) });
}
