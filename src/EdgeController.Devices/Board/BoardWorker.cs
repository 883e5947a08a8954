using EdgeController.Devices.Exchange;
using EdgeController.Devices.Polling;
using EdgeController.Fieldbus.Links;

namespace EdgeController.Devices.Board;

/// <summary>What the workers of pins and of sensors share. The libraries below report a loose wire by throwing.</summary>
internal abstract class BoardWorker(Endpoint endpoint, IBoard board) : IBusWorker
{
    private long _transactions;

    public Endpoint Endpoint => endpoint;

    public long Transactions => Volatile.Read(ref _transactions);

    protected IBoard Board => board;

    public abstract TimeSpan Work();

    public abstract void Publish();

    public virtual void Dispose() => board.Dispose();

    protected static bool IsHardwareFault(Exception e) =>
        e
            is IOException
                or InvalidOperationException
                or UnauthorizedAccessException
                or TimeoutException
                or NotSupportedException
                or DllNotFoundException
                or TypeInitializationException
                or ArgumentException
                or FormatException;

    protected static void Blame(DeviceChannel device, Exception e) =>
        device.Problem = e switch
        {
            FileNotFoundException or DirectoryNotFoundException =>
                "it is not on its bus; check the wiring, the address, and that the kernel's driver is enabled",
            UnauthorizedAccessException => "this user may not open it; join the gpio or i2c group",
            DllNotFoundException or TypeInitializationException or PlatformNotSupportedException =>
                "libgpiod is missing; install the gpiod package",
            _ => e.Message.TrimEnd('.'),
        };

    protected void Succeeded(DeviceChannel device, string? problem = null)
    {
        device.Problem = problem;
        Volatile.Write(ref _transactions, _transactions + 1);
    }
}
