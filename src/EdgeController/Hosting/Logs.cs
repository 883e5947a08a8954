using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace EdgeController.Hosting;

internal static class Logs
{
    public static Logger ToStandardError() =>
        Base()
            .WriteTo.Console(
                // The journal adds its own time.
                outputTemplate: (
                    Environment.GetEnvironmentVariable("JOURNAL_STREAM") is not null && Console.IsErrorRedirected
                        ? ""
                        : "{Timestamp:HH:mm:ss} "
                ) + "{Level:u3} {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose
            )
            .CreateLogger();

    public static Logger To(ILogEventSink sink) => Base().WriteTo.Sink(sink).CreateLogger();

    private static LoggerConfiguration Base() => new LoggerConfiguration().MinimumLevel.Override("Microsoft", LogEventLevel.Warning);
}
