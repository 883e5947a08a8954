namespace EdgeController.Runtime.Hosting;

internal static class DedicatedThread
{
    public static Task Run(string name, Action work) =>
        Task.Factory.StartNew(
            () =>
            {
                Thread.CurrentThread.Name = name;
                work();
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );
}
