using System.CommandLine;
using EdgeController.Series;
using EdgeController.Series.Household;
using EdgeController.Simulation.Demand;
using EdgeController.Text;
using NodaTime;

namespace EdgeController.Commands;

/// <summary>
/// The flags that take load and PV from data files.
/// The load is a column, or is worked out from the grid meter and the PV.
/// </summary>
internal sealed class DemandFiles
{
    private readonly Option<string?> _load = Column("--load", "The load's column: a heading, a position from 1, or a sum such as A+B.");
    private readonly Option<string?> _import = Column(
        "--import",
        "What the grid meter took in, in place of --load. The load is then import plus PV less export."
    );
    private readonly SecondSource _export = new("export", "What the grid meter gave out. It needs --import and --pv.");
    private readonly SecondSource _pv = new("pv", "The PV's column. Without it there is no sun.");
    private readonly SeriesOptions _hints = new();
    private readonly SpanOptions _span = new();

    public Option<string?> Data { get; } =
        new("--data") { HelpName = "FILE", Description = "A file of load or import, and of PV. Without it, synthetic data is used." };

    public Option[] NeedData => [_load, _import, .. _export.All, .. _pv.All, .. _hints.All, .. _span.All];

    public bool NamesLoad(ParseResult parsed) => parsed.GetValue(_load) is not null || parsed.GetValue(_import) is not null;

    /// <param name="loadColumn">In place of the flag's.</param>
    /// <exception cref="InputException">The flags or the files cannot be used.</exception>
    public DemandProfile Read(ParseResult parsed, string? loadColumn, bool needsHours)
    {
        loadColumn ??= parsed.GetValue(_load);
        CheckFlags(parsed, loadColumn);
        var path = parsed.GetValue(Data)!;
        var columns = new PowerColumns(parsed.Terminal(), needsHours);
        var main = new PowerColumn(path, loadColumn ?? parsed.GetValue(_import)!, _hints.Read(parsed));
        var export = _export.Read(parsed, main);

        // Alone, an import column is net of export, and may well be negative throughout.
        var first = columns.Read(main, isNetted: loadColumn is null && export is null);
        var load = export is null
            ? first.Series
            : Add(first.Series.ZeroNegativesInPlace(), columns.Read(export).Series.ZeroNegativesInPlace(), -1, path, "import and export");
        var sun = _pv.Read(parsed, main) is { } pv ? Sun(columns.Read(pv, isPv: true), load) : null;
        if (loadColumn is null)
        {
            load = sun is null ? load : Add(load, sun, 1, path, "import and PV");
            columns.ExplainBalance(main, load, first.Zone, hasExport: export is not null, hasPv: sun is not null);
        }
        else if (MeterBalance.DoubtLoad(path, loadColumn, load, sun, first.Zone) is { } doubt)
        {
            parsed.Terminal().Warn([doubt]);
        }

        sun ??= load with { Watts = new double[load.Watts.Length] };
        var start = Instant.Max(load.Start, sun.Start);
        var end = Instant.Min(load.End, sun.End);
        if (start >= end)
            throw NothingInCommon(path, "load and PV");
        var (from, until) = _span.Within(parsed, path, start, end, first.Zone);
        return new DemandProfile(
            load.Between(from, until),
            sun.Between(from, until),
            UserText.Printable(Path.GetFileName(path)),
            IsSynthetic: false
        );
    }

    private static Option<string?> Column(string name, string description) => new(name) { HelpName = "COLUMN", Description = description };

    private static PowerSeries Sun(SeriesReading pv, PowerSeries load) => pv.HasYear ? pv.Series : pv.Series.RepeatedOver(load);

    private static PowerSeries Add(PowerSeries first, PowerSeries second, double factor, string path, string what) =>
        MeterBalance.Add(first, second, factor) ?? throw NothingInCommon(path, what);

    private static InputException NothingInCommon(string path, string what) =>
        new(path, 0, $"The {what} files have no time in common", "Export both for the same span");

    private void CheckFlags(ParseResult parsed, string? loadColumn)
    {
        var hasImport = parsed.GetValue(_import) is not null;
        var hasExport = parsed.GetValue(_export.Column) is not null;
        if (loadColumn is not null && (hasImport || hasExport))
            throw Options.Usage("--import and --export give the load, and so does --load", "Give either --load, or --import with --export");
        if (loadColumn is null && !hasImport)
        {
            throw Options.Usage(
                "--data needs the heading of its load column",
                "Add --load COLUMN, or --import COLUMN for a grid meter's data"
            );
        }

        if (hasExport && parsed.GetValue(_pv.Column) is null)
        {
            throw Options.Usage(
                "The load of a house that exports cannot be known without its PV",
                "Add --pv COLUMN, and --pv-data FILE if it is in another file"
            );
        }

        _export.Check(parsed);
        _pv.Check(parsed);
    }

    /// <summary>A column that may stand in another file, or in other rows, than the first.</summary>
    private sealed class SecondSource(string name, string description)
    {
        private readonly Option<string?> _file = new($"--{name}-data")
        {
            HelpName = "FILE",
            Description = $"A second file, when the column of --{name} is not in the first.",
        };
        private readonly Option<string[]> _where = SeriesOptions.Where($"--{name}-where", $"As --where, for the column of --{name}.");

        public Option<string?> Column { get; } = DemandFiles.Column($"--{name}", description);

        public Option[] All => [Column, _file, _where];

        public void Check(ParseResult parsed)
        {
            if (parsed.GetValue(Column) is null && parsed.GetValue(_file) is not null)
                throw Options.Usage($"{_file.Name} needs the heading of its column", $"Add --{name} COLUMN");
        }

        /// <returns>Null if it is not asked for.</returns>
        public PowerColumn? Read(ParseResult parsed, PowerColumn first)
        {
            if (parsed.GetValue(Column) is not { } column)
                return null;
            var path = parsed.GetValue(_file);
            var where = parsed.GetValue(_where) ?? [];
            var hints = where is [] && path is null ? first.Hints : SeriesOptions.Filtered(first.Hints, where);
            return new(path ?? first.Path, column, hints with { UnitIsFallback = path is not null });
        }
    }
}
