using EdgeController.Control.Equipment;
using EdgeController.Devices.Board;
using EdgeController.Sites;

namespace EdgeController.Simulation.Plant;

/// <summary>The buttons, contactors and relays behind a site's digital lines. A DC site begins connected, as if it had been running; a rack does not.</summary>
internal sealed class Panel
{
    private static readonly TimeSpan PrechargeTimeConstant = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan BleedTimeConstant = TimeSpan.FromSeconds(3);

    private readonly IoLine[] _inputs;
    private readonly IoLine[] _outputs;
    private readonly bool[] _isEnergised;
    private readonly bool[] _isClosed;
    private readonly double[] _loadShares;

    public Panel(Site site)
    {
        var lines = site.Devices.Select(device => device.Profile).OfType<IoProfile>().FirstOrDefault();
        (_inputs, _outputs, _isClosed) = ([.. lines?.Inputs ?? []], [.. lines?.Outputs ?? []], new bool[site.Spec.Io.Contactors.Count]);
        var isConnected = site.Spec.Topology != Topology.Rack || _isClosed.Length == 0;
        _isEnergised =
        [
            .. _outputs.Select(line =>
                line.Purpose is LinePurpose.LoadRelay or LinePurpose.ChargerRelay
                || (line.Purpose == LinePurpose.ContactorCoil && isConnected)
            ),
        ];
        _loadShares = [.. site.Spec.Loads.Select(load => load.PowerW / site.Spec.Loads.Sum(other => other.PowerW))];
        Array.Fill(_isClosed, isConnected);
        LinkCharge = isConnected ? 1 : 0;
    }

    public bool IsEmergencyPressed { get; set; }

    public bool IsResetPressed { get; set; }

    /// <summary>Injected: a contactor that has closed does not open again.</summary>
    public bool Welds { get; set; }

    /// <summary>Injected: no contactor closes.</summary>
    public bool IsCoilBroken { get; set; }

    /// <summary>Injected: the link does not charge.</summary>
    public bool IsPrechargeBroken { get; set; }

    public bool AreContactorsClosed => !_isClosed.Contains(false);

    /// <summary>The DC link's voltage, as a part of the battery's.</summary>
    public double LinkCharge { get; private set; }

    /// <summary>Times that a contactor with a precharge circuit closed onto an empty link.</summary>
    public int Inrushes { get; private set; }

    public int Heartbeats { get; private set; }

    /// <summary>The part of the demand that is not shed.</summary>
    public double ConnectedLoad { get; private set; } = 1;

    /// <summary>The loads split the demand in proportion to their ratings.</summary>
    public double ConnectedShareOf(int load) => IsEnergised(LinePurpose.LoadRelay, load) == false ? 0 : _loadShares[load];

    public bool CutsOff(int converterIndex) => IsEnergised(LinePurpose.ChargerRelay, converterIndex) == false;

    /// <returns>Null for a line that is not wired.</returns>
    public bool? IsCircuitClosed(int line) =>
        Array.Find(_inputs, input => input.Line == line) switch
        {
            null => null,
            { Purpose: LinePurpose.EmergencyStop } => !IsEmergencyPressed,
            { Purpose: LinePurpose.Reset } => IsResetPressed,
            var feedback => _isClosed[feedback.Index],
        };

    public bool TryDrive(int line, bool isHigh)
    {
        var index = Array.FindIndex(_outputs, output => output.Line == line);
        if (index < 0)
            return false;
        var isEnergised = isHigh != _outputs[index].IsActiveLow;
        Heartbeats += _outputs[index].Purpose == LinePurpose.Heartbeat && isEnergised != _isEnergised[index] ? 1 : 0;
        _isEnergised[index] = isEnergised;
        if (_outputs[index].Purpose == LinePurpose.LoadRelay)
            ConnectedLoad = Enumerable.Range(0, _loadShares.Length).Sum(ConnectedShareOf);
        return true;
    }

    public void Step(TimeSpan step)
    {
        var isPrecharging = false;
        for (var i = 0; i < _isClosed.Length; i++)
        {
            var isClosed = (IsEnergised(LinePurpose.ContactorCoil, i) == true && !IsCoilBroken) || (_isClosed[i] && Welds);
            Inrushes += isClosed && !_isClosed[i] && IsEnergised(LinePurpose.Precharge, i) is not null && LinkCharge < 0.8 ? 1 : 0;
            isPrecharging |= IsEnergised(LinePurpose.Precharge, i) == true && !IsPrechargeBroken;
            _isClosed[i] = isClosed;
        }

        LinkCharge =
            AreContactorsClosed ? 1
            : isPrecharging ? 1 - (1 - LinkCharge) * Math.Exp(-step / PrechargeTimeConstant)
            : LinkCharge * Math.Exp(-step / BleedTimeConstant);
    }

    private bool? IsEnergised(LinePurpose purpose, int index)
    {
        for (var i = 0; i < _outputs.Length; i++)
        {
            if (_outputs[i].Purpose == purpose && _outputs[i].Index == index)
                return _isEnergised[i];
        }

        return null;
    }
}
