using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace EdgeController.Tests.Support;

/// <summary>A process that the test starts, watches and ends.</summary>
internal sealed class Child : IDisposable
{
    public const int HangUp = 1;
    public const int Interrupt = 2;
    public const int Kill = 9;
    public const int Terminate = 15;
    public const int Continue = 18;
    public const int Freeze = 19;

    // Only a bound against hanging; nothing here asserts a speed.
    private static readonly TimeSpan Patience = Seconds(90);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    public Child(string program, params string[] arguments)
    {
        program = Locate(program);
        _process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                RedirectStandardInput = true,
            }
        )!;
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public string Output => Text(_output);

    public string Error => Text(_error);

    public JsonElement Json => JsonElement.Parse(Output);

    public static string Locate(string program)
    {
        var path = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin"
            .Split(':')
            .Select(folder => Path.Combine(folder, program))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, $"{program} is not installed; tests/run installs it.");
        return path;
    }

    // Through env, because a test host started in the background hands down an ignored SIGINT.
    public static Child Edgectl(params string[] arguments) =>
        new("env", ["--default-signal=INT", "dotnet", Path.Combine(AppContext.BaseDirectory, "edgectl.dll"), .. arguments]);

    /// <summary>Debian's Python, for which Debian's packages are installed.</summary>
    public static Child Python(string module, string script, params string[] arguments)
    {
        using (var probe = new Child("/usr/bin/python3", "-c", $"import {module}"))
            Assert.SkipUnless(probe.WaitForExit() == 0, $"Python's {module} is not installed; tests/run installs it.");
        return new("/usr/bin/python3", ["-u", Path.Combine(Repository.Root, "tests", "Interop", script), .. arguments]);
    }

    /// <summary>Two serial ports joined by a cable.</summary>
    public static Child NullModem(string oneEnd, string otherEnd)
    {
        var socat = new Child("socat", $"pty,raw,echo=0,link={oneEnd}", $"pty,raw,echo=0,link={otherEnd}");
        socat.WaitUntil(() => File.Exists(oneEnd) && File.Exists(otherEnd));
        return socat;
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var watch = Stopwatch.StartNew(); !condition(); Thread.Sleep(20))
            Assert.True(watch.Elapsed < Patience, $"Waited in vain. The process said:\n{Output}\n{Error}");
    }

    public void WaitToHear(string words) => WaitUntil(() => (Output + Error).Contains(words, StringComparison.Ordinal));

    public int WaitForExit()
    {
        WaitUntil(() => _process.HasExited);
        _process.WaitForExit();
        return _process.ExitCode;
    }

    public void AssertSucceeds() => Assert.True(WaitForExit() == 0, $"It failed:\n{Output}\n{Error}");

    public void Type(string line) => _process.StandardInput.WriteLine(line);

    public void Signal(int signal) => Assert.Equal(0, SendSignal(_process.Id, signal));

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
            text.AppendLine(line);
    }

    private static string Text(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);
}

/// <summary>Tests on the real clock run alone in their process, so that the simulated weeks cannot starve them.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Trait("Clock", "Real")]
public sealed class RealTime;
