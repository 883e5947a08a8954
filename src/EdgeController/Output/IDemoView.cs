using EdgeController.Runtime.Hosting;
using Serilog.Core;

namespace EdgeController.Output;

internal interface IDemoView
{
    /// <summary>Where the service logs while this view is shown.</summary>
    Logger Log { get; }

    Task ShowAsync(ControlService service, CancellationToken stop);
}

internal static class ViewTiming
{
    /// <summary>Calls <paramref name="show"/> at every interval until told to stop.</summary>
    public static async Task RepeatAsync(TimeSpan interval, Action show, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(interval);
        using var ending = stop.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
            show();
    }

    /// <summary>A synthetic day has no date worth showing.</summary>
    public static string Clock(NodaTime.Instant time, bool isSynthetic) => isSynthetic ? $"{time:HH:mm}" : $"{time:yyyy-MM-dd HH:mm} UTC";
}
