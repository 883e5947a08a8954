using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Measure;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Sharing;

/// <summary>When other converters may take over.</summary>
internal enum Changes
{
    WhenWorthwhile,
    OnlyIfNeeded,
    AtOnce,
}

/// <summary>Runs a sharing law in real time: the carriers change at once when they must, but for efficiency only past hysteresis and minimum times.</summary>
internal sealed class ConverterSelection(TrackedConverter[] converters, Tuning tuning)
{
    private readonly ISharingLaw[] _laws = Array.ConvertAll(Enum.GetValues<SharingKind>(), kind => LawFor(kind, converters.Length));
    private readonly ConverterOffer[] _offers = new ConverterOffer[converters.Length];
    private readonly double[] _sharesW = new double[converters.Length];
    private readonly double[] _trialW = new double[converters.Length];
    private readonly bool[] _carries = new bool[converters.Length];

    private ISharingLaw Law => _laws[(int)tuning.Control.Sharing];

    public static ISharingLaw LawFor(SharingKind kind, int converterCount) =>
        kind switch
        {
            SharingKind.Optimal => new OptimalSharing(converterCount),
            SharingKind.Equal => new EqualSharing(),
            _ => new MasterSlaveSharing(),
        };

    public void Assign(double powerW, bool holdsBus, TimeSpan now, Changes changes)
    {
        // Somebody must hold the bus even at no power, and noise around zero must not decide who.
        var askedW = holdsBus && Math.Abs(powerW) < tuning.Control.HysteresisW + 1 ? tuning.Control.HysteresisW + 1 : powerW;
        for (var i = 0; i < converters.Length; i++)
            _offers[i] = new ConverterOffer(Headroom.Of(converters[i].Capacity).Toward(askedW), converters[i].Spec.Loss);
        Law.Share(askedW, _offers, _sharesW);
        if (askedW != 0 && changes != Changes.AtOnce && !ShouldAdopt(askedW, changes, now))
        {
            for (var i = 0; i < converters.Length; i++)
                _sharesW[i] = _carries[i] ? _offers[i].CapacityW : 0;
            MasterSlaveSharing.InProportion(askedW, _sharesW);
        }

        var holder = holdsBus ? ChooseHolder() : -1;
        for (var i = 0; i < converters.Length; i++)
        {
            _carries[i] = _sharesW[i] != 0;
            var shareW = _carries[i] ? _sharesW[i] * powerW / askedW : 0;
            converters[i].Duty =
                i == holder ? Duty.Hold(shareW)
                : _carries[i] ? Duty.Follow(shareW)
                : Duty.Rest;
        }
    }

    private bool ShouldAdopt(double powerW, Changes changes, TimeSpan now)
    {
        var hadCarriers = _carries.Contains(true);
        var (presentW, differs, needsStart, timersAllow) = (0.0, false, false, true);
        for (var i = 0; i < converters.Length; i++)
        {
            var (timer, isWanted) = (converters[i].Timer, _sharesW[i] != 0);

            // With no carriers yet, those that are running anyway have the first claim.
            _carries[i] = _offers[i].CapacityW > 0 && (hadCarriers ? _carries[i] : timer.IsRunning);
            presentW += _carries[i] ? _offers[i].CapacityW : 0;
            differs |= isWanted != _carries[i];
            needsStart |= isWanted && !timer.IsRunning;
            timersAllow &= isWanted ? timer.MayStart(now) : !_carries[i] || timer.MayStop(now);
        }

        if (!differs || presentW < Math.Abs(powerW))
            return true;
        return (timersAllow || !needsStart) && (!hadCarriers || (changes == Changes.WhenWorthwhile && IsClearChoice(powerW)));
    }

    /// <summary>Whether the law picks the same converters a little above and below.</summary>
    private bool IsClearChoice(double powerW)
    {
        var marginW = Math.Max(tuning.Control.HysteresisW, 0.05 * Math.Abs(powerW));
        foreach (var magnitudeW in (ReadOnlySpan<double>)[Math.Max(1, Math.Abs(powerW) - marginW), Math.Abs(powerW) + marginW])
        {
            Law.Share(Math.CopySign(magnitudeW, powerW), _offers, _trialW);
            for (var i = 0; i < converters.Length; i++)
            {
                if ((_trialW[i] != 0) != (_sharesW[i] != 0))
                    return false;
            }
        }

        return true;
    }

    /// <summary>The largest carrier; or, if none can carry this way, the largest usable converter.</summary>
    private int ChooseHolder()
    {
        var (holder, best) = (-1, (Carries: false, RatingW: 0.0));
        for (var i = 0; i < converters.Length; i++)
        {
            if (converters[i].IsUsable && (_sharesW[i] != 0, converters[i].Spec.RatingW) is var rank && Outranks(rank, best))
                (holder, best) = (i, rank);
        }

        return holder;

        static bool Outranks((bool Carries, double RatingW) a, (bool Carries, double RatingW) b) =>
            a.Carries == b.Carries ? a.RatingW > b.RatingW : a.Carries;
    }
}
