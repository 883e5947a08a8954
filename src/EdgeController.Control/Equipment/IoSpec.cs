namespace EdgeController.Control.Equipment;

/// <param name="Contactors">Between the battery and the rest, in the order in which they close.</param>
public sealed record IoSpec(bool HasEmergencyStop, IReadOnlyList<ContactorSpec> Contactors);

/// <param name="PrechargeTime">Null for a contactor without a precharge circuit.</param>
public sealed record ContactorSpec(string Name, TimeSpan? PrechargeTime);
