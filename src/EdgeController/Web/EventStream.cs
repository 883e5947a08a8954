using System.Buffers;
using EdgeController.Hosting;
using EdgeController.Output;
using EdgeController.Web.Documents;
using Microsoft.AspNetCore.Http;

namespace EdgeController.Web;

/// <summary>The status once a second, as server-sent events. It is written once for all listeners, and nothing queues for a slow one.</summary>
internal sealed class EventStream(ServiceLink service, CancellationToken stopping)
{
    public const int MostListeners = 64;

    private const int IntervalMs = 1000;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Lock _gate = new();
    private readonly ArrayBufferWriter<byte> _event = new();
    private long _writtenInTick = -1;
    private int _listeners;

    public async Task ServeAsync(HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref _listeners) > MostListeners)
            {
                throw new HttpRefusal(
                    StatusCodes.Status503ServiceUnavailable,
                    $"There are {MostListeners} listeners already; close a page"
                );
            }

            context.Response.ContentType = "text/event-stream";
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, stopping);
            using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(IntervalMs));
            using var onEnd = ended.Token.Register(timer.Dispose);
            do
            {
                CopyTo(context.Response.BodyWriter);
                ended.CancelAfter(Patience);
                await context.Response.BodyWriter.FlushAsync(ended.Token);
            } while (await timer.WaitForNextTickAsync(CancellationToken.None));
        }
        finally
        {
            Interlocked.Decrement(ref _listeners);
        }
    }

    private void CopyTo(IBufferWriter<byte> listener)
    {
        lock (_gate)
        {
            if (Environment.TickCount64 / (IntervalMs / 2) is var tick && tick != _writtenInTick && service.View is { } view)
            {
                _writtenInTick = tick;
                _event.ResetWrittenCount();
                _event.Write("event: status\ndata: "u8);
                JsonWriting.Compact(_event, json => StatusJson.Write(json, view, service));
                _event.Write("\n\n"u8);
            }

            listener.Write(_event.WrittenSpan);
        }
    }
}
