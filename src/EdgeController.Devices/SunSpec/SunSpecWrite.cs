using EdgeController.Control.Signals;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Modbus;

namespace EdgeController.Devices.SunSpec;

/// <summary>
/// Commands power. Each time it first reads the model, which gives fresh scale factors, the read-back of the last
/// write, and whatever a restart has lost. It writes only the points that it must, never the whole model.
/// </summary>
internal abstract class SunSpecWrite(SunSpecModel? model, byte unit, TimeSpan period) : CommandJob(period)
{
    private const int MostMismatches = 3;

    private readonly ushort[] _registers = new ushort[Math.Min(model?.Registers.Length ?? 0, 57)];
    private int _mismatches;
    private bool _revertWasRefused;

    protected ReadOnlySpan<ushort> Registers => _registers;

    public static int? ModelFor(SunSpecChain chain, SunSpecProfile profile) =>
        profile.ControlModel ?? (chain.Find(704) is not null ? 704 : 124);

    public static SunSpecWrite For(SunSpecChain chain, SunSpecProfile profile, byte unit, TimeSpan period) =>
        ModelFor(chain, profile) == 704 ? new SetpointWrite(chain, profile.WhenOff, unit, period) : new StorageWrite(chain, unit, period);

    protected override bool Differs(in ConverterCommand fresh, in ConverterCommand written) =>
        (fresh.Active.Mode, fresh.Active.PowerW) != (written.Active.Mode, written.Active.PowerW);

    protected sealed override ModbusResult Write(ModbusClient client, in ConverterCommand command, TimeSpan now)
    {
        if (model is null)
            return Unable("it has no model 704 or 124 to take a setpoint");
        if (client.Read(unit, ModbusTable.Holding, model.Address, _registers) is { Succeeded: false } failure)
            return failure;
        if (_registers[0] != model.Id)
            return new(ModbusFailure.Garbled); // Its models have moved. Failing has it discovered again.
        _mismatches = ReadsBack() ? 0 : _mismatches + 1;
        IsUnable = _mismatches >= MostMismatches;
        Problem = IsUnable ? "its setpoint does not read back; check that remote control is enabled" : null;
        return Command(
            client,
            command.Active.Mode != ConverterMode.Off,
            command.Active.PowerW,
            (int)Math.Ceiling(command.Timeout.TotalSeconds)
        );
    }

    protected abstract bool ReadsBack();

    protected abstract ModbusResult Command(ModbusClient client, bool isOn, double powerW, int revertS);

    protected ModbusResult Put(ModbusClient client, int offset, params ReadOnlySpan<ushort> values) =>
        WriteRegisters(client, unit, ModbusTable.Holding, model!.Address + offset, values);

    protected ModbusResult Ensure(ModbusClient client, int offset, params ReadOnlySpan<ushort> values) =>
        Registers[offset..].StartsWith(values) ? default : Put(client, offset, values);

    /// <summary>A device that lacks or refuses a revert point is still commanded, and reported as having no fail-safe.</summary>
    protected ModbusResult Arm(ModbusClient client, int offset, ushort notImplemented, params ReadOnlySpan<ushort> values)
    {
        var result = _revertWasRefused || Registers[offset] == notImplemented ? new(ModbusFailure.Refused) : Ensure(client, offset, values);
        _revertWasRefused |= result is { Answered: true, Code: not ModbusExceptionCode.None and not ModbusExceptionCode.DeviceBusy };
        if (result is { Answered: true, Succeeded: false })
            Problem ??= "it has no working revert timer, so it keeps its last setpoint if the gateway dies";
        return result.Answered ? default : result;
    }

    protected ModbusResult Unable(string why)
    {
        (Problem, IsUnable) = (why, true);
        return default;
    }

    /// <summary>Model 704: watts where the device has them, or else percent.</summary>
    private sealed class SetpointWrite(SunSpecChain chain, SunSpecOff whenOff, byte unit, TimeSpan period)
        : SunSpecWrite(chain.Find(704) is { Registers.Length: > 56 } found ? found : null, unit, period)
    {
        private const int Enable = 22,
            Unit = 23,
            Watts = 24,
            WattsRevert = 26,
            Percent = 28,
            PercentRevert = 29,
            EnableRevert = 30,
            RevertTime = 31;
        private const int WattsFactor = 55,
            PercentFactor = 56;

        private readonly double? _referenceW = Positive(chain.ValueOf(702, "WMax")) ?? Positive(chain.ValueOf(702, "WMaxRtg"));
        private readonly double _mostChargeW = Positive(chain.ValueOf(702, "WChaRteMaxRtg"))
            ?? Positive(chain.ValueOf(702, "WMaxRtg"))
            ?? double.MaxValue;
        private readonly double _mostDischargeW = Positive(chain.ValueOf(702, "WDisChaRteMaxRtg"))
            ?? Positive(chain.ValueOf(702, "WMaxRtg"))
            ?? double.MaxValue;
        private readonly bool _takesWatts = chain.ValueOf(704, "WSet") is not null;
        private int? _lastRaw;

        private int Raw => _takesWatts ? (Registers[Watts] << 16) | Registers[Watts + 1] : (short)Registers[Percent];

        protected override bool ReadsBack() => (_lastRaw ?? Raw) == Raw;

        protected override ModbusResult Command(ModbusClient client, bool isOn, double powerW, int revertS)
        {
            if (
                (BlockRead.Factor(Registers[_takesWatts ? WattsFactor : PercentFactor]) * (_takesWatts ? 1 : _referenceW / 100))
                is not { } wattsPerCount
            )
            {
                return Unable("its model 704 lacks the scale factor or the rating that a setpoint needs");
            }

            isOn |= whenOff == SunSpecOff.HoldZero;

            // Off is repeated like any command: a device may have stored it once without acting on it.
            if (!isOn && Registers[Enable] == 0)
                return Put(client, Enable, 0);

            // Towards zero, so that rounding never passes a limit. Some devices accept any value, so we clamp.
            var most = _takesWatts ? int.MaxValue : short.MaxValue;
            var raw = (int)
                Math.Clamp(Math.Truncate(Math.Clamp(powerW, -_mostChargeW, _mostDischargeW) / wattsPerCount * (1 + 1e-12)), -most, most);
            var result = isOn ? Arm(client, revertS) : default;
            if (result.Succeeded && !_takesWatts)
                result = Ensure(client, Unit, 0);
            if (result.Succeeded)
                result = _takesWatts ? Put(client, Unit, 1, (ushort)(raw >> 16), (ushort)raw) : Put(client, Percent, (ushort)raw);
            _lastRaw = result.Succeeded ? raw : null;
            return result.Succeeded ? Ensure(client, Enable, (ushort)(isOn ? 1 : 0)) : result;
        }

        private static double? Positive(double? value) => value > 0 ? value : null;

        // Makers read the enable-revert point in two ways; with a revert value of 0 and this set, both end at no power.
        private ModbusResult Arm(ModbusClient client, int revertS)
        {
            var result = _takesWatts ? Arm(client, WattsRevert, 0x8000, 0, 0) : Arm(client, PercentRevert, 0x8000, 0);
            result = result.Succeeded ? Arm(client, EnableRevert, 0xFFFF, 1) : result;
            return result.Succeeded ? Arm(client, RevertTime, 0xFFFF, 0, (ushort)revertS) : result;
        }
    }

    /// <summary>Model 124 has only limits: a discharge limit of p with a charge limit of -p leaves exactly p.</summary>
    private sealed class StorageWrite(SunSpecChain chain, byte unit, TimeSpan period)
        : SunSpecWrite(chain.Find(124) is { Registers.Length: > 25 } found ? found : null, unit, period)
    {
        private const int Reference = 2,
            Mode = 5,
            Rates = 12,
            RevertTime = 15,
            GridCharging = 17,
            ReferenceFactor = 18,
            RateFactor = 25;
        private const ushort BothLimits = 3;

        private short? _lastRate;

        protected override bool ReadsBack() => (_lastRate ?? (short)Registers[Rates]) == (short)Registers[Rates];

        // Off is idle at zero, not a release: released, a hybrid inverter would run the battery by its own rules.
        protected override ModbusResult Command(ModbusClient client, bool isOn, double powerW, int revertS)
        {
            if (
                Registers[Reference] is 0 or 0xFFFF
                || Registers[Reference] * BlockRead.Factor(Registers[ReferenceFactor]) is not { } referenceW
                || BlockRead.Factor(Registers[RateFactor]) is not { } percentPerCount
            )
            {
                return Unable("its model 124 is empty; it has no battery");
            }

            var rate = (short)
                Math.Clamp(
                    Math.Truncate(Math.Clamp(100 * powerW / referenceW, -100, 100) / percentPerCount * (1 + 1e-12)),
                    -short.MaxValue,
                    short.MaxValue
                );
            var result = Arm(client, RevertTime, 0xFFFF, (ushort)revertS);
            if (result.Succeeded && rate < 0 && Registers[GridCharging] == 0)
                result = Put(client, GridCharging, 1);

            // Together: the two limits may not cross even for a moment.
            result = result.Succeeded ? Put(client, Rates, (ushort)rate, (ushort)-rate) : result;
            _lastRate = result.Succeeded ? rate : null;
            return result.Succeeded ? Ensure(client, Mode, BothLimits) : result;
        }
    }
}
