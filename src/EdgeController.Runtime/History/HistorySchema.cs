namespace EdgeController.Runtime.History;

internal static class HistorySchema
{
    /// <summary>The steps in seconds at which samples are kept, finest first, and for how long at most.</summary>
    public static IReadOnlyList<(int StepS, TimeSpan Life)> Tiers { get; } =
    [(Sampler.StepS, TimeSpan.FromDays(3)), (300, TimeSpan.FromDays(90)), (3600, TimeSpan.MaxValue)];

    /// <summary>The one at index N takes a file from version N to the next. Released ones never change.</summary>
    public static IReadOnlyList<string> Migrations { get; } =
    [
        // Samples are ordered by time before signal, so that a batch touches few pages. Whole hundredths take half the bytes of reals.
        """
            CREATE TABLE signals (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);
            CREATE TABLE samples (
                step_s INTEGER, at_s INTEGER, signal INTEGER, count INTEGER NOT NULL, mean INTEGER NOT NULL, least INTEGER NOT NULL, most INTEGER NOT NULL,
                PRIMARY KEY (step_s, at_s, signal)) WITHOUT ROWID;
            CREATE TABLE energy (counter TEXT PRIMARY KEY, kwh REAL NOT NULL) WITHOUT ROWID;
            CREATE TABLE alarms (
                id INTEGER PRIMARY KEY, at_s INTEGER NOT NULL, cleared_s INTEGER, code TEXT NOT NULL, subject TEXT NOT NULL,
                severity TEXT NOT NULL, cause TEXT NOT NULL, remedy TEXT NOT NULL);
            CREATE INDEX open_alarms ON alarms (code, subject) WHERE cleared_s IS NULL;
            CREATE TABLE audit (
                id INTEGER PRIMARY KEY, at_s INTEGER NOT NULL, source TEXT NOT NULL, command TEXT NOT NULL, arguments TEXT NOT NULL,
                outcome TEXT NOT NULL, message TEXT NOT NULL);
            """,
    ];
}
