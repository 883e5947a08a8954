using System.Device.Gpio;
using EdgeController.Control.Signals;
using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Timing;

namespace EdgeController.Devices.Board;

/// <summary>The site's digital lines. It has a thread to itself, so that no slow sensor can delay the emergency stop.</summary>
internal sealed class IoWorker(DeviceChannel device, IBoard board, IClock clock, CycleSlots slots, bool observeOnly)
    : BoardWorker(device.Spec.Endpoint, board)
{
    private static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(1);

    private readonly IoProfile _profile = (IoProfile)device.Spec.Profile;
    private readonly PointTable _points = new(device);
    private readonly BackOff _backOff = new();
    private GpioController? _pins;
    private bool _mustWrite;
    private ulong _levels;
    private TimeSpan _refreshAt;
    private TimeSpan _readAt;

    public override TimeSpan Work()
    {
        var now = clock.Now;
        if (now < _backOff.Until)
            return _backOff.Until;
        try
        {
            _pins ??= Board.OpenGpio(device.Spec.Unit);

            // Outputs stay untouched until the cycle has decided, so starting the service drops no contactor.
            // A write that has failed is tried again, or a board without inputs would seem to be well.
            _mustWrite |= !observeOnly && device.Outputs.Collect();
            if (_mustWrite && device.Outputs.Latest is { } levels)
                Write(_pins, levels, now);
            _mustWrite = false;
            if (now >= _readAt)
                Read(_pins, now);
            _backOff.Answered();
        }
        catch (Exception e) when (IsHardwareFault(e))
        {
            Blame(device, e);
            _backOff.Failed(clock.Now);
            _refreshAt = default;
        }

        return Times.Min(slots.NextWrite(clock.Now), Times.Max(_readAt, clock.Now));
    }

    public override void Publish() => _points.Publish();

    public override void Dispose()
    {
        _pins?.Dispose();
        base.Dispose();
    }

    private void Write(GpioController pins, ulong levels, TimeSpan now)
    {
        var changed = now >= _refreshAt ? ulong.MaxValue : levels ^ _levels;
        for (var i = 0; i < _profile.Outputs.Count; i++)
        {
            var output = _profile.Outputs[i];
            PinValue level = ((levels >> i) & 1) != 0 != output.IsActiveLow;
            if (!pins.IsPinOpen(output.Line))
                pins.OpenPin(output.Line, PinMode.Output, level);
            else if (((changed >> i) & 1) != 0)
                pins.Write(output.Line, level);
        }

        (_levels, _refreshAt) = (levels, now >= _refreshAt ? now + RefreshInterval : _refreshAt);
    }

    // With a pull-up, a cut wire reads as an open circuit.
    private void Read(GpioController pins, TimeSpan now)
    {
        for (var i = 0; i < _profile.Inputs.Count; i++)
        {
            var line = _profile.Inputs[i].Line;
            if (!pins.IsPinOpen(line))
                pins.OpenPin(line, PinMode.InputPullUp);
            _points[i] = Reading.Of(pins.Read(line) == PinValue.Low ? 1 : 0, now);
        }

        _readAt = slots.NextRead(now, slots.Period);
        Succeeded(device);
    }
}
