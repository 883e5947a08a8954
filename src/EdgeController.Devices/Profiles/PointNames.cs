namespace EdgeController.Devices.Profiles;

/// <summary>The points that mean the same in every profile. Power and current are positive into the site's bus.</summary>
public static class PointNames
{
    public const string ActivePowerW = "active_power_w";
    public const string VoltageV = "voltage_v";
    public const string CurrentA = "current_a";
    public const string FrequencyHz = "frequency_hz";
    public const string TemperatureC = "temperature_c";
    public const string ImportKwh = "import_kwh";
    public const string ExportKwh = "export_kwh";
    public const string Manufacturer = "manufacturer";
    public const string Model = "model";

    public const string SerialNumber = "serial_number";
    public const string RatingW = "rating_w";
    public const string DcPowerW = "dc_power_w";
    public const string DcVoltageV = "dc_voltage_v";

    public const string State = "state";
    public const string Mode = "mode";
    public const string SourceCapacityW = "source_capacity_w";
    public const string SinkCapacityW = "sink_capacity_w";

    public const string SocPercent = "soc_percent";
    public const string ChargeLimitA = "charge_limit_a";
    public const string DischargeLimitA = "discharge_limit_a";
    public const string ChargeVoltageV = "charge_voltage_v";
    public const string DischargeVoltageV = "discharge_voltage_v";
    public const string ForceCharge = "force_charge";

    /// <summary>Those that <c>read</c> and <c>decode</c> always list.</summary>
    public static IReadOnlyList<string> Common { get; } =
    [
        ActivePowerW,
        VoltageV,
        CurrentA,
        FrequencyHz,
        TemperatureC,
        SocPercent,
        ChargeLimitA,
        DischargeLimitA,
        ImportKwh,
        ExportKwh,
        Manufacturer,
        Model,
    ];
}
