namespace EdgeController.Simulation.Plant;

/// <summary>Which rules can be kept at all just now. Without injected faults, all of them can.</summary>
internal interface IExpectable
{
    bool MustHoldBus => true;

    bool MustKeepGridLimit => true;

    bool SeesEmergencyStop => true;

    /// <summary>A controller is running, and this converter hears it, obeys it and answers truly.</summary>
    bool Commands(PlantConverter converter) => true;

    /// <summary>A new limit of this battery can reach whatever must act on it. Otherwise only the last one that could is binding.</summary>
    bool LearnsLimitsOf(PlantBattery battery) => true;

    bool CanRelieve(PlantBattery battery) => true;
}

internal sealed class Flawless : IExpectable;
