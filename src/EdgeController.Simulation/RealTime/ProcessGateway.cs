using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.State;
using EdgeController.Simulation.Faults;
using EdgeController.Text;

namespace EdgeController.Simulation.RealTime;

/// <summary>A separate <c>edgectl run</c>. Its state is read from its log, as a person would read it.</summary>
/// <param name="command">The program, and any arguments that come before <c>run</c>.</param>
/// <param name="gate">Held by whoever uses this.</param>
internal sealed partial class ProcessGateway(
    IReadOnlyList<string> command,
    string folder,
    TextFile siteFile,
    string siteName,
    Lock gate,
    Func<TimeSpan> clock
) : IGateway
{
    private const int Terminate = 15,
        Continue = 18,
        Freeze = 19;
    private static readonly TimeSpan StopPatience = TimeSpan.FromMinutes(2);

    private readonly List<(TimeSpan, string)> _log = [];
    private Process? _process;
    private SiteState? _state;

    public SiteState? State => _process?.HasExited == false ? _state : null;

    public IReadOnlyList<(TimeSpan At, string Line)> Log => _log;

    public GatewayReport? Report => null;

    public string StateFolder => folder;

    public void Start()
    {
        if (_process?.HasExited == false)
            return;
        _process?.Dispose();
        var path = Path.Combine(folder, "site.yaml");
        File.WriteAllText(path, siteFile.Content);
        var start = new ProcessStartInfo(command[0], [.. command.Skip(1), "run", path, "--state", folder])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        var process = _process = Process.Start(start) ?? throw new IOException($"Cannot start {command[0]}");
        _state = null;
        process.ErrorDataReceived += (_, line) => Hear(process, line.Data);
        process.BeginErrorReadLine();
        process.BeginOutputReadLine();
    }

    public void Stop() => Send(Terminate);

    public void Reset() => new StateStore(folder, siteName).RequestReset();

    public void Instruct(Orders orders) => throw new NotSupportedException("Orders need virtual time.");

    public void Kill()
    {
        _process?.Kill();
        _process?.WaitForExit(StopPatience);
    }

    public void Suffer(Fault fault, bool isActive) => Send(isActive ? Freeze : Continue);

    /// <summary>In good order, since some of its devices may be real. Not under the gate: the emulators must answer meanwhile.</summary>
    public void Dispose()
    {
        Send(Continue);
        Stop();
        if (_process?.WaitForExit(StopPatience) == false)
            Kill();
        _process?.WaitForExit();
        _process?.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int SendSignal(int processId, int signal);

    [GeneratedRegex(@"^(?:[\d:]{8} )?[A-Z]{3} (?<line>(?:(?<state>Starting|Running|Degraded|Fallback|Stopped): )?.*)")]
    private static partial Regex LogLine();

    private void Send(int signal) => _ = _process?.HasExited == false ? SendSignal(_process.Id, signal) : 0;

    private void Hear(Process sender, string? text)
    {
        if (text is null)
            return;
        var match = LogLine().Match(text);
        lock (gate)
        {
            _log.Add((clock(), match.Success ? match.Groups["line"].Value : text));
            _state = sender == _process && Enum.TryParse<SiteState>(match.Groups["state"].Value, out var state) ? state : _state;
        }
    }
}
