using System.Diagnostics;

namespace EdgeController.Benchmarks;

/// <summary>A process that a benchmark starts and ends.</summary>
internal sealed class Peer : IDisposable
{
    public Peer(string program, params string[] arguments)
    {
        Process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                RedirectStandardInput = true,
            }
        )!;
        Process.BeginErrorReadLine();
    }

    public Process Process { get; }

    public static string Built(string variable) =>
        Environment.GetEnvironmentVariable(variable)
        ?? throw new InvalidOperationException("Start this group through benchmarks/run, which builds its peers.");

    /// <summary>Waits for it to end.</summary>
    public string Output() => Process.StandardOutput.ReadToEnd();

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
