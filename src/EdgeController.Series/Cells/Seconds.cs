namespace EdgeController.Series.Cells;

internal static class Seconds
{
    public const int Minute = 60;
    public const int Hour = 60 * Minute;
    public const int Day = 24 * Hour;
    public const int Year = 365 * Day;
}
