namespace EdgeController.Series.Cells;

internal static class Seconds
{
    public const int Hour = 3600;
    public const int Day = 24 * Hour;
    public const int Year = 365 * Day;
}
