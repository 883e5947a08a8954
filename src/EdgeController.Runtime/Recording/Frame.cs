using EdgeController.Control.Equipment;
using EdgeController.Control.Signals;

namespace EdgeController.Runtime.Recording;

/// <summary>
/// One cycle's image and commands as a row of numbers. A single walk both stores and loads, so the two cannot disagree.
/// Its order is version 2 of the recording format: a change to it needs a new version.
/// </summary>
internal ref struct Frame(Span<double> numbers, bool isLoading)
{
    public const int AddedInVersion2 = 11;
    private const int Absent = -1;

    private readonly Span<double> _numbers = numbers;
    private int _count;

    public static int LengthFor(SiteSpec site) => new Frame([], isLoading: false).Walk(new SiteImage(site), new SiteCommands(site));

    public static void Store(Span<double> numbers, SiteImage image, SiteCommands commands) =>
        new Frame(numbers, isLoading: false).Walk(image, commands);

    public static void Load(Span<double> numbers, SiteImage image, SiteCommands commands) =>
        new Frame(numbers, isLoading: true).Walk(image, commands);

    public static TimeSpan TimeOf(ReadOnlySpan<double> numbers) => TimeSpan.FromTicks((long)numbers[0]);

    private int Walk(SiteImage image, SiteCommands commands)
    {
        image.Now = Of(image.Now);
        image.TimeOfWeek = Of(image.TimeOfWeek ?? TimeSpan.FromTicks(Absent)) is { Ticks: >= 0 } time ? time : null;
        (image.StopRequested, image.ResetRequested, image.Observing) = (
            Of(image.StopRequested),
            Of(image.ResetRequested),
            Of(image.Observing)
        );
        (image.MeterPowerW, image.EmergencyCircuit, image.ResetButton) = (
            Of(image.MeterPowerW),
            Of(image.EmergencyCircuit),
            Of(image.ResetButton)
        );
        foreach (ref var c in image.Converters.AsSpan())
        {
            c = new(
                Maybe(c.State),
                Maybe(c.Mode),
                Of(c.PowerW),
                Of(c.VoltageV),
                Of(c.SourceCapacityW),
                Of(c.SinkCapacityW),
                Maybe(c.TemperatureC),
                Of(c.DcVoltageV),
                Of(c.RefusesCommands)
            );
        }

        foreach (ref var b in image.Bms.AsSpan())
        {
            b = new(
                Of(b.SocPercent),
                Of(b.VoltageV),
                Of(b.CurrentA),
                Of(b.ChargeLimitA),
                Of(b.DischargeLimitA),
                Of(b.ChargeVoltageV),
                Of(b.DischargeVoltageV),
                Of(b.ForceCharge)
            );
        }

        foreach (ref var node in image.Nodes.AsSpan())
            node = new(Of(node.VoltageV), Of(node.CurrentA), Of(node.PvCurrentA));
        foreach (ref var feedback in image.ContactorFeedback.AsSpan())
            feedback = Of(feedback);

        foreach (ref var command in commands.Converters.AsSpan())
            command = Maybe(command);
        foreach (ref var contactor in commands.Contactors.AsSpan())
            contactor = (Of(contactor.Coil), Of(contactor.Precharge));
        commands.LoadsOff = (ulong)(uint)Of((uint)(commands.LoadsOff >> 32)) << 32 | (uint)Of((uint)commands.LoadsOff);
        (commands.DrivesOutputs, commands.Heartbeat) = (Of(commands.DrivesOutputs), Of(commands.Heartbeat));
        commands.IntervalSavedWs = Of(commands.IntervalSavedWs);
        (image.Orders, image.Guidance) = (Of(image.Orders), Maybe(image.Guidance));
        return _count;
    }

    private double Of(double value) =>
        _count++ >= _numbers.Length ? value
        : isLoading ? _numbers[_count - 1]
        : _numbers[_count - 1] = value;

    private bool Of(bool value) => Of(value ? 1.0 : 0) != 0;

    private TimeSpan Of(TimeSpan value) => TimeSpan.FromTicks((long)Of(value.Ticks));

    private Reading Of(Reading reading) => Maybe(reading) ?? default;

    private Reading? Maybe(Reading? reading)
    {
        var (quality, value, sampledAt) = (
            Of((int?)reading?.Quality ?? Absent),
            Of(reading?.Value ?? 0),
            Of(reading?.SampledAt ?? default)
        );
        return quality == Absent
            ? null
            : (Quality)quality switch
            {
                Quality.Good => Reading.Of(value, sampledAt),
                Quality.Unavailable => Reading.Of(null, sampledAt),
                Quality.Stale => Reading.Of(null, sampledAt).AsOf(sampledAt, TimeSpan.MinValue),
                _ => default(Reading),
            };
    }

    // Zeros mean no orders and no guidance, so a frame of version 1 only needs padding.
    private Orders Of(Orders orders)
    {
        var (isHalted, hasSetpoint, setpointW) = (Of(orders.IsHalted), Of(orders.SetpointW.HasValue), Of(orders.SetpointW ?? 0));
        return new(
            isHalted,
            hasSetpoint ? setpointW : null,
            (uint)Of(orders.LockedOut),
            Of((int?)orders.Dispatch + 1 ?? 0) is > 0 and var dispatch ? (DispatchKind)(dispatch - 1) : null,
            Of((int?)orders.RackDispatch + 1 ?? 0) is > 0 and var rack ? (RackDispatchKind)(rack - 1) : null
        );
    }

    private Guidance? Maybe(Guidance? guidance)
    {
        var (isGiven, g) = (Of(guidance.HasValue), guidance.GetValueOrDefault());
        g = new(new(Of(g.BandW.MinW), Of(g.BandW.MaxW)), Of(g.MostGridW), (Curtailment)Of((int)g.Curtail));
        return isGiven ? g : null;
    }

    private ConverterCommand? Maybe(ConverterCommand? command)
    {
        var (isSent, c) = (Of(command.HasValue), command.GetValueOrDefault());
        c = new(Of(c.Active), Of(c.Fallback), Of(c.Timeout), Of(c.BandLowV), Of(c.BandHighV), Of(c.BatteryMinV), Of(c.BatteryMaxV));
        return isSent ? c : null;
    }

    private Setpoints Of(Setpoints s) =>
        new(
            (ConverterMode)Of((int)s.Mode),
            Of(s.PowerW),
            Of(s.VoltageV),
            Of(s.DroopOhm),
            new(Of(s.Limit.MinW), Of(s.Limit.MaxW)),
            Of(s.ChargeLimitA),
            Of(s.DischargeLimitA)
        );
}
