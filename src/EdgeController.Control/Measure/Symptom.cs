namespace EdgeController.Control.Measure;

internal enum SymptomKind
{
    None,

    /// <summary>It answers, but its readings no longer change.</summary>
    Frozen,

    /// <summary>Its reading moves against our steps.</summary>
    Reversed,

    /// <summary>It shows our steps later than declared. The values are seconds.</summary>
    Late,

    /// <summary>Its power is not what it was told. The values are watts.</summary>
    NotDelivering,

    /// <summary>It holds a voltage that is not the bus's. The values are volts.</summary>
    CutOff,

    /// <summary>It trips and restarts, again and again.</summary>
    Restarting,

    /// <summary>The battery stays beyond a limit of its BMS. The values are amperes, positive when discharging.</summary>
    BeyondCurrent,

    /// <summary>A current keeps the battery beyond a limit of its BMS. The values are volts.</summary>
    BeyondVoltage,
}

/// <summary>What comparing a device with our orders, and with the other devices, has shown to be wrong with it.</summary>
internal readonly record struct Symptom(SymptomKind Kind, double Measured = 0, double Expected = 0)
{
    /// <summary>Its readings must not be used.</summary>
    public bool IsMisleading => Kind is SymptomKind.Frozen or SymptomKind.Reversed;
}
