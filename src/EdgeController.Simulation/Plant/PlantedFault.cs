namespace EdgeController.Simulation.Plant;

/// <summary>A mistake of installation, for commissioning to find.</summary>
public enum PlantedFault
{
    ReversedMeter,

    /// <summary>The first two converters answer at each other's address.</summary>
    SwappedAddresses,
    WeldedContactor,

    /// <summary>Like the next two, of the site's first converter.</summary>
    DeadFan,
    DeadRevertTimer,
    WrongRating,
}
