using EdgeController.Control.Equipment;
using EdgeController.Control.Measure;

namespace EdgeController.Control.Limits;

/// <summary>
/// Narrows a BMS's current limits by what is measured, for every kind of site: so that the battery's voltage stays within its limits,
/// so that flows which we do not command fit in too, and so that power returns slowly after a trip.
/// </summary>
internal sealed class MeasuredLimits(BatterySpec battery)
{
    private readonly OneWay _charge = new(battery.MaxChargeA);
    private readonly OneWay _discharge = new(battery.MaxDischargeA);

    /// <param name="ownW">What our converters say that they take from the battery.</param>
    /// <param name="uncommandedW">What the battery gives beyond what our converters are asked for.</param>
    public BatteryCondition Narrow(BatteryCondition stated, double ownW, double uncommandedW, double resistanceOhm, TimeSpan now)
    {
        var discharging = new Currents(stated.CurrentA, ownW / stated.VoltageV, uncommandedW / stated.VoltageV);
        var chargeA = _charge.LimitA(stated.ChargeLimitA, discharging.Reversed, stated.MaxV - stated.VoltageV, resistanceOhm, now);
        var dischargeA = _discharge.LimitA(stated.DischargeLimitA, discharging, stated.VoltageV - stated.MinV, resistanceOhm, now);

        // PV can always wait for a battery that has tripped. Loads may not be able to.
        var narrowed = stated.WithLimits(Math.Min(chargeA, _charge.GentleA), dischargeA, battery.Model);
        return _discharge.GentleA < dischargeA
            ? narrowed with { GentleSourceW = Math.Max(0, battery.Model.BusW(stated.VoltageV * _discharge.GentleA)) }
            : narrowed;
    }

    private readonly record struct Currents(double MeasuredA, double OwnA, double UncommandedA)
    {
        public Currents Reversed => new(-MeasuredA, -OwnA, -UncommandedA);
    }

    /// <summary>Charging or discharging. All currents are positive in that direction.</summary>
    private sealed class OneWay(double fullA)
    {
        // Taking the resistance for larger than it is approaches a voltage limit from the safe side.
        private const double ResistanceMargin = 1.5;

        // Room is made for other flows only near the limit, so that one wrong reading cannot weaken a battery that holds the bus.
        private const double NearLimitPart = 0.9;
        private static readonly TimeSpan MakesRoomFor = TimeSpan.FromMinutes(1);

        private readonly TripMemory _trips = new(fullA);
        private TimeSpan _makesRoomUntil;
        private double _otherA;

        public double GentleA => Math.Max(0, _trips.CeilingA - _otherA);

        /// <param name="roomV">How far the voltage still is from its limit.</param>
        public double LimitA(double statedA, Currents currents, double roomV, double resistanceOhm, TimeSpan now)
        {
            var (measuredA, ownA, uncommandedA) = currents;
            _trips.Update(statedA, Math.Max(measuredA, ownA), now);

            // Voltage and current come from one moment, so this is no integrator, and a late reading cannot wind it up.
            // Our converters give the direction, in case the BMS has the wrong sign.
            var presentA = Math.Max(measuredA - Math.Min(0, uncommandedA), Math.Min(Math.Abs(measuredA), ownA));
            var voltageLimitA = presentA + roomV / (ResistanceMargin * resistanceOhm);
            var limitA = Math.Min(statedA, voltageLimitA);
            if (measuredA > Math.Min(limitA, _trips.CeilingA) * (now < _makesRoomUntil ? NearLimitPart : 1))
                _makesRoomUntil = now + MakesRoomFor;
            _otherA = now < _makesRoomUntil ? Math.Max(0, uncommandedA) : 0;
            return Math.Max(0, limitA - _otherA);
        }
    }
}
