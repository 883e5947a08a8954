using EdgeController.Control.Signals;
using EdgeController.Control.Supervision;

namespace EdgeController.Control.Measure;

/// <summary>
/// A meter's or a BMS's power, which is our converters' power plus that of others. It is believed only as far as it answers our steps.
/// </summary>
/// <param name="stepW">The least change of our own power that the total must show.</param>
/// <param name="patience">Beyond the declared lag, how long a step may stay unanswered before the total counts as frozen.</param>
internal sealed class CheckedTotal(LaggedBalance balance, double stepW, TimeSpan declaredLag, TimeSpan patience, Tuning tuning)
{
    // A change of the load may look like any one answer: opposite, late or timely.
    private const int AnswersToConvince = 2;

    // Polling adds this much to any lag.
    public static readonly TimeSpan Polling = TimeSpan.FromSeconds(1.5);
    private static readonly TimeSpan PlainlyLate = TimeSpan.FromSeconds(2.5);
    private static readonly TimeSpan SuspectsLatenessFor = TimeSpan.FromSeconds(20);

    private readonly StepTrial _trial = new(stepW, declaredLag, patience);
    private readonly Stillness _stillness = new();
    private (TimeSpan Lag, TimeSpan Until) _suspected;
    private TimeSpan? _measuredLag;
    private TimeSpan _doubtedUntil;
    private TimeSpan _checkedAt;
    private TimeSpan _ownFreeUntil;
    private int _timelyAnswers;
    private int _lateAnswers;
    private int _oppositeAnswers;
    private bool _isFrozen;

    /// <summary>What others add to the total. Null while the total is missing or misleading.</summary>
    public double? OtherW { get; private set; }

    /// <summary>It may be frozen or reversed. Doing without it makes a step, which settles the question.</summary>
    public bool IsDoubted { get; private set; }

    public Symptom Symptom =>
        _isFrozen ? new(SymptomKind.Frozen)
        : _oppositeAnswers >= AnswersToConvince ? new(SymptomKind.Reversed)
        : _measuredLag is { } lag ? new(SymptomKind.Late, lag.TotalSeconds, declaredLag.TotalSeconds)
        : default;

    /// <param name="isOwnFree">Our power follows the load by itself, so its changes are no steps of ours.</param>
    /// <param name="voltageV">By the same device. While no current flows, only this can show that it is alive.</param>
    public void Update(Reading totalW, double ownW, TimeSpan ownSampledAt, TimeSpan now, bool isOwnFree = false, double voltageV = 0)
    {
        // A change of the load may end that freedom, and the total shows this change only after its lag.
        _ownFreeUntil = isOwnFree ? now + declaredLag + Polling : _ownFreeUntil;
        if (totalW.Value is { } valueW && tuning.Has(Guards.OrderChecks))
            Check(valueW, voltageV, totalW.SampledAt, ownW, now);
        else
            _trial.Restart();

        var lateness = now < _suspected.Until ? _suspected.Lag : _measuredLag;
        balance.Lag = lateness + Polling ?? declaredLag;
        balance.DistrustedFrom = _trial.UnansweredSince;
        OtherW = balance.Update(Symptom.IsMisleading ? default : totalW, ownW, ownSampledAt, now);
        IsDoubted = now < _doubtedUntil || _stillness.IsSuspicious(now, declaredLag + patience);
    }

    /// <inheritdoc cref="LaggedBalance.Restart"/>
    public void Restart()
    {
        balance.Restart();
        _trial.Restart();
    }

    /// <summary>Something other than our steps has shown that its sign is wrong.</summary>
    public void ConvictOfReversal() => _oppositeAnswers = AnswersToConvince;

    /// <summary>An operator says that it is repaired.</summary>
    public void Forgive()
    {
        _measuredLag = null;
        _oppositeAnswers = 0;
        _isFrozen = false;
    }

    private void Check(double totalW, double voltageV, TimeSpan sampledAt, double ownW, TimeSpan now)
    {
        _isFrozen &= !_stillness.Update(totalW, voltageV, now);

        // After a gap in our own cycles, nobody knows when the total answered.
        if (now < _ownFreeUntil || now - _checkedAt > tuning.Control.DeviceTimeout / 2)
            _trial.Restart();
        _checkedAt = now;

        var answer = _trial.Update(totalW, sampledAt, ownW, now);
        var isLate = _trial.Delay > declaredLag + Polling;
        if (isLate)
            _suspected = (_trial.Delay!.Value, now + SuspectsLatenessFor);

        if (answer == Answer.Ignored)
            _isFrozen |= now - _stillness.ChangedAt > patience;
        else if (answer == Answer.Opposed)
            _oppositeAnswers++;
        else if (answer == Answer.Followed)
            NoteAnswer(isLate);

        if (answer is Answer.Opposed or Answer.PerhapsIgnored)
            _doubtedUntil = now + declaredLag + patience;
    }

    private void NoteAnswer(bool isLate)
    {
        _oppositeAnswers = 0;
        _doubtedUntil = default;
        _timelyAnswers = isLate ? 0 : _timelyAnswers + 1;
        _lateAnswers = isLate ? _lateAnswers + 1 : 0;
        var isPlainlyLate = _trial.IsAfterCalm && _trial.Delay > declaredLag + PlainlyLate;
        _measuredLag =
            isPlainlyLate || _lateAnswers >= AnswersToConvince ? _trial.Delay
            : _timelyAnswers >= AnswersToConvince ? null
            : _measuredLag;
    }
}
