using EdgeController.Control.Equipment;
using EdgeController.Control.Limits;
using EdgeController.Control.Sharing;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Rack;

/// <summary>Which modules run: as many as <see cref="ModuleCount"/> says, by operating time and temperature, with hysteresis and rotation.</summary>
internal sealed class ModuleSelection(RackModule[] modules, Tuning tuning)
{
    // The count changes for efficiency alone only when that saves this part of the loss.
    private const double WorthwhileSaving = 0.02;
    private const double WorthwhileCoolingK = 5;

    private readonly RackModule[] _inOrder = [.. modules];
    private readonly ConverterOffer[] _offers = new ConverterOffer[modules.Length];

    public void Choose(double powerW, TimeSpan now)
    {
        var (chosen, available) = Sort();
        for (var i = 0; i < available; i++)
            _offers[i] = new ConverterOffer(Headroom.Of(_inOrder[i].Capacity).Toward(powerW), _inOrder[i].Converter.Spec.Loss);
        var best = powerW == 0 ? 0 : ModuleCount.Best(powerW, _offers.AsSpan(0, available));
        var (presentW, bestW) = (ModuleCount.LossW(powerW, _offers.AsSpan(0, chosen)), ModuleCount.LossW(powerW, _offers.AsSpan(0, best)));
        var isNeeded = best == 0 || double.IsInfinity(presentW);
        if (best != chosen && (isNeeded || (bestW < (1 - WorthwhileSaving) * presentW && TimersAllow(chosen, best, now))))
        {
            for (var i = 0; i < available; i++)
                _inOrder[i].IsChosen = i < best;
        }
        else if (chosen > 0 && chosen < available)
        {
            Rotate(chosen, available, powerW, now);
        }
    }

    private static bool Precedes(RackModule a, RackModule b) =>
        Standing(a) != Standing(b) ? Standing(a) < Standing(b)
        : a.IsWarm != b.IsWarm ? b.IsWarm
        : a.Rank != b.Rank ? a.Rank < b.Rank
        : a.Position < b.Position;

    /// <summary>Those chosen stay, and one that is running anyway is taken before one that must start.</summary>
    private static int Standing(RackModule module) =>
        !module.IsEligible ? 3
        : module.IsChosen ? 0
        : module.Converter.Timer.IsRunning ? 1
        : 2;

    // Insertion sort: the order hardly changes from one cycle to the next.
    private (int Chosen, int Available) Sort()
    {
        var (chosen, available) = (0, 0);
        for (var i = 0; i < _inOrder.Length; i++)
        {
            (chosen, available) = (chosen + (_inOrder[i].IsChosen ? 1 : 0), available + (_inOrder[i].IsEligible ? 1 : 0));
            for (var j = i; j > 0 && Precedes(_inOrder[j], _inOrder[j - 1]); j--)
                (_inOrder[j], _inOrder[j - 1]) = (_inOrder[j - 1], _inOrder[j]);
        }

        return (chosen, available);
    }

    private bool TimersAllow(int chosen, int wanted, TimeSpan now)
    {
        for (var i = Math.Min(chosen, wanted); i < Math.Max(chosen, wanted); i++)
        {
            if (!(wanted > chosen ? _inOrder[i].Converter.Timer.MayStart(now) : _inOrder[i].Converter.Timer.MayStop(now)))
                return false;
        }

        return true;
    }

    /// <summary>The worst of the running hands over to the best of the idle, if that is clearly better and the new set can carry the power.</summary>
    private void Rotate(int chosen, int available, double powerW, TimeSpan now)
    {
        var leaver = _inOrder[chosen - 1];
        if (tuning.Rack.Order == ModuleOrder.Fixed || !leaver.Converter.Timer.MayStop(now))
            return;
        for (var i = chosen; i < available; i++)
        {
            var heir = _inOrder[i];
            var isBetter = leaver.IsWarm
                ? leaver.TemperatureC - heir.TemperatureC >= WorthwhileCoolingK
                : !heir.IsWarm && leaver.Converter.Service.OperatingTime - heir.Converter.Service.OperatingTime >= tuning.Rack.RotateAfter;
            _offers[chosen - 1] = _offers[i];
            if (isBetter && heir.Converter.Timer.MayStart(now) && double.IsFinite(ModuleCount.LossW(powerW, _offers.AsSpan(0, chosen))))
            {
                (leaver.IsChosen, heir.IsChosen) = (false, true);
                return;
            }
        }
    }
}
