using EdgeController.Control.Dispatch;
using EdgeController.Control.Signals;

namespace EdgeController.Control.Operations;

internal enum Posture
{
    Dispatching,

    /// <summary>On a trial's duties: no minimum times.</summary>
    Testing,
    Fallback,

    /// <summary>The fallback, with nobody staying to hear the BMS.</summary>
    Leaving,
}

/// <summary>Dispatch, sharing and limits, put together for one topology.</summary>
internal interface IOperation
{
    /// <summary>Enough answers to dispatch at all.</summary>
    bool CanOperate { get; }

    bool PvIsHeldBack { get; }

    bool IsInFallback { get; }

    bool DisconnectsOnStop { get; }

    /// <summary>What the loads can count on after the last <see cref="Dispatch"/>; null where loads are not shed.</summary>
    Supply? Supply { get; }

    /// <summary>See <see cref="SiteCommands.IntervalSavedWs"/>.</summary>
    double IntervalSavedWs => 0;

    /// <summary>In a replay that begins in mid-run: takes over the choices that the service had made.</summary>
    void Join(SiteCommands sent) { }

    /// <summary>Decides, and gives each converter its duty.</summary>
    DispatchPlan Dispatch();

    DispatchPlan Try(Trial trial);

    /// <summary>Turns the duties, or the fallback, into commands. It ends with the limit stage.</summary>
    void Command(Posture posture, SiteCommands commands);
}
