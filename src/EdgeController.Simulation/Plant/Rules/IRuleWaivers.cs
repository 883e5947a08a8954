using EdgeController.Control.Signals;

namespace EdgeController.Simulation.Plant;

/// <summary>How far the injected faults relax each rule just now. Without faults, nothing is relaxed.</summary>
internal interface IRuleWaivers
{
    bool MustHoldBus => true;

    bool SeesEmergencyStop => true;

    /// <summary>A controller runs its strategy, and every device answers it truly and obeys it.</summary>
    bool IsSiteSound => true;

    /// <summary>Messages are lost by chance, or a device has just come or gone, so a controller may rightly change its mind.</summary>
    bool IsUnsettled => false;

    /// <summary>A fault has begun or ended in this step. Like a change of the load, that may move any power.</summary>
    bool IsDisturbed => false;

    Orders Orders => default;

    /// <summary>How far the grid may pass each of its limits because the meter does not show the AC load.</summary>
    (double ImportW, double ExportW) UnseenGridW => default;

    /// <summary>A controller is running, and this converter hears it, obeys it and answers truly.</summary>
    bool Commands(PlantConverter converter) => true;

    /// <summary>It does what its last command or its fallback says, whether or not it can be reached.</summary>
    bool Works(PlantConverter converter) => true;

    /// <summary>A new limit of this battery can reach whatever must act on it. Otherwise only the last one that could is binding.</summary>
    bool LearnsLimitsOf(PlantBattery battery) => true;

    /// <summary>The currents that no command could take off this battery.</summary>
    (double ChargeA, double DischargeA) UnavoidableA(PlantBattery battery) => default;
}

internal sealed class NoWaivers : IRuleWaivers;
