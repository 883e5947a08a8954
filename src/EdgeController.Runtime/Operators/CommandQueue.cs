using System.Text;
using System.Threading.Channels;
using EdgeController.Control.Supervision;
using EdgeController.Runtime.Cycle;
using EdgeController.Runtime.Monitoring;
using EdgeController.Runtime.State;
using EdgeController.Sites;

namespace EdgeController.Runtime.Operators;

/// <summary>One line of the audit log.</summary>
internal sealed record AuditEntry(CommandKind Command, string Source, string Arguments, CommandResult Result);

/// <summary>Brings commands from any thread to the monitor's, one at a time, and has each entered in the audit log.</summary>
internal sealed class CommandQueue(ControlLoop loop, StateKeeper state, Desk desk, Action<AuditEntry> audit)
{
    private const string ResetFile = "edgectl reset";
    private const int MostWaiting = 16;
    private const int MostAuditedBytes = 200;

    private readonly Channel<Pending> _waiting = Channel.CreateBounded<Pending>(MostWaiting);
    private readonly List<(Pending Reset, long DoneAtCycle)> _resets = [];
    private bool _isServingResetFile;

    /// <summary>How long to wait for an answer: a reset takes three cycles, and those may be of the longest period.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(45);

    public Task<CommandResult> SubmitAsync(OperatorCommand command)
    {
        var pending = new Pending(command, new(TaskCreationOptions.RunContinuationsAsynchronously));
        return _waiting.Writer.TryWrite(pending)
            ? pending.Answer.Task
            : Task.FromResult(new CommandResult(Verdict.Refused, "The service is busy or stopping; try again"));
    }

    /// <param name="cycles">Those that have ended by now, which may be more than the snapshot's.</param>
    public void Serve(SiteSnapshot snapshot, long cycles, TimeSpan now)
    {
        desk.Keep(now);
        if (!_isServingResetFile && state.IsResetRequested)
            (_isServingResetFile, _) = (true, SubmitAsync(new(CommandKind.Reset, ResetFile)));
        while (_waiting.Reader.TryRead(out var next))
        {
            if (loop.Image.Observing)
                Answer(next, new(Verdict.Refused, "The service only observes"));
            else if (next.Command.Kind == CommandKind.Reset)
                BeginReset(next, cycles);
            else
                Answer(next, desk.Serve(next.Command, now));
        }

        while (_resets is [var (reset, doneAtCycle), ..] && snapshot.Cycles >= doneAtCycle)
            EndReset(reset, snapshot);
    }

    public void Close()
    {
        _waiting.Writer.Complete();
        while (_waiting.Reader.TryRead(out var next))
            _resets.Add((next, 0));
        _resets.ForEach(left => Answer(left.Reset, new(Verdict.Refused, "The service has stopped")));
    }

    // A cycle may be under way already, so only a later one is sure to have seen the request.
    private void BeginReset(Pending reset, long cycles)
    {
        if (_resets.Count >= MostWaiting)
        {
            Answer(reset, new(Verdict.Refused, "Earlier resets are still waiting for the cycle"));
            return;
        }

        loop.RequestReset();
        _resets.Add((reset, cycles + 3));
    }

    private void EndReset(Pending reset, SiteSnapshot snapshot)
    {
        _resets.RemoveAt(0);
        if (reset.Command.Source == ResetFile)
        {
            state.AnswerReset(snapshot);

            // A request that cannot be removed must not clear every later stop.
            _isServingResetFile = state.IsResetRequested;
        }

        var latched = snapshot.Control.Latched;
        Answer(
            reset,
            latched == Faults.None
                ? new(Verdict.Done, "Nothing is latched now")
                : new(Verdict.Refused, $"It is still latched: {Explanations.Of(latched)}")
        );
    }

    private void Answer(Pending pending, CommandResult result)
    {
        var command = pending.Command;
        var arguments = command.Arguments.Span;

        // What was not understood is not kept: it may be anything, such as a secret in the wrong place.
        var shown =
            result.Verdict != Verdict.Done || command.Kind == CommandKind.Reset
                ? ""
                : Encoding.UTF8.GetString(arguments[..Math.Min(arguments.Length, MostAuditedBytes)]);
        audit(new(command.Kind, command.Source, shown.ReplaceLineEndings(" "), result));
        pending.Answer.TrySetResult(result);
    }

    private sealed record Pending(OperatorCommand Command, TaskCompletionSource<CommandResult> Answer);
}
