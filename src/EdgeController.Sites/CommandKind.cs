namespace EdgeController.Sites;

/// <summary>What an operator can ask of the service.</summary>
internal enum CommandKind
{
    Start,
    Stop,
    Reset,
    Strategy,
    LockOut,
    Setpoint,
    Prices,
    Forecast,
    Reload,
}
