namespace EdgeController.Control.Measure;

internal enum Answer
{
    /// <summary>No trial has ended, or a change of the load has spoiled it.</summary>
    Unclear,

    /// <summary>The total has moved by our step.</summary>
    Followed,

    /// <summary>The total has moved by our step, the other way.</summary>
    Opposed,

    /// <summary>The total has not moved, for as long as we wait.</summary>
    Ignored,

    /// <summary>The same, but our power was already moving. The total may have shown the step before we heard of it.</summary>
    PerhapsIgnored,
}

/// <summary>Takes each step of our own power as an experiment: a total that includes our power must show it.</summary>
/// <param name="stepW">The least change of our own power that counts as a step.</param>
internal sealed class StepTrial(double stepW, TimeSpan declaredLag, TimeSpan patience)
{
    /// <summary>Beyond the declared lag, the longest that anybody waits for an answer.</summary>
    public static readonly TimeSpan LongestDelay = TimeSpan.FromSeconds(12);

    // A total that has moved by less than this part of the least step has shown only its noise.
    private const double NoisePart = 0.3;

    // An answer may differ from its step by this part.
    private const double Mismatch = 0.25;

    // A change of this many least steps is more than the instruments' errors.
    private const double PlainSteps = 2;

    private static readonly TimeSpan LongestRamp = TimeSpan.FromSeconds(4);
    private static readonly TimeSpan OppositionMustLast = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan CalmAfter = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan LatestOwnReport = TimeSpan.FromSeconds(7);

    private readonly TimeSpan _oldestShown = declaredLag + CheckedTotal.Polling;
    private readonly PowerHistory _own = new(declaredLag + CheckedTotal.Polling, TimeSpan.FromSeconds(0.5));
    private readonly PowerHistory _othersBeforeMoves = new(LatestOwnReport, TimeSpan.FromSeconds(1));
    private TimeSpan? _ownKnownSince;
    private bool _isFromRest;
    private bool _hasGoneBack;
    private (double TotalW, double OwnW)? _start;
    private TimeSpan? _lastMoveAt;
    private TimeSpan? _steppedAt;
    private TimeSpan? _plainlySteppedAt;
    private TimeSpan? _movedAt;
    private TimeSpan? _opposedAt;
    private TimeSpan _lastRunningAt;

    /// <summary>When the step was made that the total has not shown yet; null if there is none.</summary>
    public TimeSpan? UnansweredSince { get; private set; }

    /// <summary>From the step to the total's first move with it, in the trial that is running or has just ended.</summary>
    public TimeSpan? Delay { get; private set; }

    /// <summary>That trial came after a calm, so no pulsing load can have played the part of its answer.</summary>
    public bool IsAfterCalm { get; private set; }

    public void Restart()
    {
        End(Answer.Unclear);
        _own.Clear();
        _ownKnownSince = null;
    }

    public Answer Update(double totalW, TimeSpan sampledAt, double ownW, TimeSpan now)
    {
        _own.Add(ownW, now);
        _ownKnownSince ??= now;
        var answer = Judge(_start ?? Begin(totalW, ownW, now), totalW, sampledAt, ownW, now);

        // The next trial starts from here, before anybody acts on this answer.
        if (_start is null)
            Begin(totalW, ownW, now);
        return answer;
    }

    private static bool IsOpposite(double ratio) => Math.Abs(ratio + 1) < Mismatch;

    private bool IsPlain(double ownStepW) => Math.Abs(ownStepW) > PlainSteps * stepW;

    private Answer Judge((double TotalW, double OwnW) start, double totalW, TimeSpan sampledAt, double ownW, TimeSpan now)
    {
        var totalStepW = totalW - start.TotalW;
        var ownStepW = ownW - start.OwnW;
        var hasMoved = Math.Abs(totalStepW) > NoisePart * stepW;

        if (_steppedAt is not { } steppedAt)
        {
            Delay = null;
            AwaitStep(totalW, ownW, hasMoved, now);
            return Answer.Unclear;
        }

        _lastRunningAt = now;
        if (Math.Abs(ownStepW) < stepW / 2 || WasAnsweredEarly(totalW, ownW, hasMoved, now))
            return End(Answer.Unclear);

        // A step that barely counts may be the instruments' errors, so a plain one that follows it starts the clock again.
        if (_plainlySteppedAt is null && IsPlain(ownStepW))
        {
            _plainlySteppedAt = now;
            Delay = null;
        }

        if (!hasMoved && _movedAt is null)
            return now - steppedAt > declaredLag + patience ? End(_isFromRest ? Answer.Ignored : Answer.PerhapsIgnored) : Answer.Unclear;

        _movedAt ??= now;
        var ratio = totalStepW / ownStepW;
        if (ratio < 0)
            return JudgeOpposition(ratio, now);

        // A total that first went the other way has a moving load in it.
        if (_hasGoneBack)
            return End(Answer.Unclear);

        UnansweredSince = null;
        Delay ??= sampledAt - (_plainlySteppedAt ?? steppedAt);
        return Math.Abs(ratio - 1) < Mismatch ? End(Answer.Followed)
            : ratio > 1 || now - _movedAt > LongestRamp ? End(Answer.Unclear)
            : Answer.Unclear;
    }

    private void AwaitStep(double totalW, double ownW, bool hasMoved, TimeSpan now)
    {
        var start = _start!.Value;
        var ownStepW = ownW - start.OwnW;
        var hasStepped = Math.Abs(ownStepW) > stepW;

        // A prompt total shows a step in the same cycle as the converter. That needs a trial only if it went the wrong way.
        var isOpposedAtOnce = hasStepped && IsOpposite((totalW - start.TotalW) / ownStepW);
        if (hasMoved && !isOpposedAtOnce)
        {
            _othersBeforeMoves.Add(start.TotalW - start.OwnW, now);
            _lastMoveAt = now;
            Begin(totalW, ownW, now);
        }
        else if (hasStepped)
        {
            _steppedAt = now;
            _plainlySteppedAt = IsPlain(ownStepW) ? now : null;
            UnansweredSince = now;
            IsAfterCalm = _isFromRest && now - _lastRunningAt > CalmAfter;
        }
        else
        {
            _isFromRest = _isFromRest || IsOwnAtRest(now);
        }
    }

    private (double TotalW, double OwnW) Begin(double totalW, double ownW, TimeSpan now)
    {
        _start = (totalW, ownW);
        _isFromRest = IsOwnAtRest(now);
        return _start.Value;
    }

    private bool IsOwnAtRest(TimeSpan now) => now - _ownKnownSince > _oldestShown && _own.Since(now - _oldestShown).SpanW < stepW;

    // The total may show a step before the converter that made it does.
    private bool WasAnsweredEarly(double totalW, double ownW, bool hasMoved, TimeSpan now)
    {
        if (hasMoved || !(now - _lastMoveAt < LatestOwnReport))
            return false;

        var otherW = totalW - ownW;
        var unexplainedW = otherW - _othersBeforeMoves.Since(now - LatestOwnReport).Clamp(otherW);
        return Math.Abs(unexplainedW) < Mismatch * Math.Abs(ownW - _start!.Value.OwnW);
    }

    // A load may step against us too, but hardly by just twice our step.
    private Answer JudgeOpposition(double ratio, TimeSpan now)
    {
        _hasGoneBack |= ratio < -2 * Mismatch;
        _opposedAt = IsOpposite(ratio) ? _opposedAt ?? now : null;
        if (now - _opposedAt > OppositionMustLast)
            return End(Answer.Opposed);

        var isSpoiled = ratio < -1 - Mismatch || (_opposedAt is null && now - _movedAt > LongestRamp);
        return isSpoiled ? End(Answer.Unclear) : Answer.Unclear;
    }

    private Answer End(Answer answer)
    {
        _start = null;
        _hasGoneBack = false;
        _steppedAt = null;
        _plainlySteppedAt = null;
        _movedAt = null;
        _opposedAt = null;
        UnansweredSince = null;
        return answer;
    }
}
