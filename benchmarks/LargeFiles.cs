using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.Json;
using EdgeController.Series;

namespace EdgeController.Benchmarks;

/// <summary>The packaged program on synthetic files: ten years at one minute, and files past the limits. Each run is a process.</summary>
internal static class LargeFiles
{
    private const int TenYearsDays = 3653;
    private const int MinutesPerDay = 1440;
    private const double MostMegabytes = 300;
    private const double MostReadingS = 6;
    private const double MostRefusalS = 2;
    private const int Runs = 3;

    /// <summary>The program's exit status for bad input.</summary>
    private const int Refused = 2;

    public static IEnumerable<Result> Measure()
    {
        var folder = Directory.CreateTempSubdirectory("edgectl-benchmark-");
        try
        {
            var path = Path.Combine(folder.FullName, "data");
            return [.. MeasureReading(path), .. MeasureRefusals(path)];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static IEnumerable<Result> MeasureReading(string path)
    {
        var loadKwh = WriteMinutes(path, TenYearsDays);
        bool HasLoad(Run run, string key) =>
            run.Status == 0 && Math.Abs(JsonElement.Parse(run.Output).GetProperty(key).GetDouble() - loadKwh) < 1;
        string[] study = ["study", "year", "house", "--data", path, "--json", "--pv", "pv (W)"];
        return
        [
            .. Figures(
                "Ten years of minutes",
                ["series", path, "--column", "load (W)", "--json"],
                run => HasLoad(run, "total_kwh"),
                MostReadingS
            ),
            .. Figures(
                "The same as a counter",
                ["series", path, "--column", "meter (Wh)", "--json"],
                run => HasLoad(run, "total_kwh"),
                MostReadingS
            ),
            .. Figures("Their study, from load and PV", [.. study, "--load", "load (W)"], run => HasLoad(run, "load_kwh"), MostReadingS),
            .. Figures(
                "Their study, from import, export and PV",
                [.. study, "--import", "import (W)", "--export", "export (W)"],
                run => HasLoad(run, "load_kwh"),
                MostReadingS
            ),
        ];
    }

    private static IEnumerable<Result> MeasureRefusals(string path)
    {
        // Only the size of a file can be judged at once. Its rows must be counted.
        (string Name, Action<string> Write, double? MostS)[] files =
        [
            ("Too many rows", file => WriteMinutes(file, SeriesFile.MostRows / MinutesPerDay + 1), null),
            ("Too large a file", WritePlain, MostRefusalS),
            ("A zip that unpacks past the limit", WriteZip, MostRefusalS),
            ("A gzip that unpacks past the limit", WriteGzip, MostRefusalS),
        ];
        foreach (var (name, write, mostS) in files)
        {
            write(path);
            foreach (
                var result in Figures($"{name} is refused", ["series", path, "--column", "load (W)"], run => run.Status == Refused, mostS)
            )
            {
                yield return result;
            }
        }
    }

    /// <summary>A run with a wrong outcome gives no figures, which counts as a miss.</summary>
    private static Result[] Figures(string name, string[] arguments, Func<Run, bool> isRight, double? mostS)
    {
        var runs = Enumerable.Range(0, Runs).Select(_ => Run.Of(arguments)).ToList();
        var areRight = runs.TrueForAll(run => isRight(run));
        return
        [
            new($"{name}, s", areRight ? Result.Median(runs.Select(run => run.Seconds)) : double.NaN, Most: mostS),
            new($"{name}, peak MB", areRight ? runs.Max(run => run.PeakMegabytes) : double.NaN, Most: MostMegabytes),
        ];
    }

    /// <returns>The load's energy in kWh.</returns>
    private static double WriteMinutes(string path, int days)
    {
        var random = new Random(1);
        var start = new DateTime(2015, 1, 1);
        var meterWh = 0.0;
        using var file = new StreamWriter(path);
        file.WriteLine("time,load (W),pv (W),import (W),export (W),meter (Wh)");
        for (var minute = 0; minute < days * MinutesPerDay; minute++)
        {
            var time = start.AddMinutes(minute);
            var loadW = random.Next(200, 1200);
            var pvW = time.Hour is >= 8 and < 17 ? random.Next(2000) : 0;
            file.WriteLine($"{time:s},{loadW},{pvW},{Math.Max(0, loadW - pvW)},{Math.Max(0, pvW - loadW)},{meterWh:0}");
            meterWh += loadW / 60.0;
        }

        return meterWh / 1000;
    }

    private static void WritePlain(string path)
    {
        using var file = File.Create(path);
        WritePastLimit(file);
    }

    private static void WriteZip(string path)
    {
        using var zip = new ZipArchive(File.Create(path), ZipArchiveMode.Create);
        using var entry = zip.CreateEntry("data.csv").Open();
        WritePastLimit(entry);
    }

    private static void WriteGzip(string path)
    {
        using var gzip = new GZipStream(File.Create(path), CompressionLevel.Optimal);
        WritePastLimit(gzip);
    }

    private static void WritePastLimit(Stream stream)
    {
        var rows = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("2015-01-01T00:00:00,500\n", 10_000)));
        stream.Write("time,load (W)\n"u8);
        for (var bytes = 0L; bytes <= (long)SeriesFile.MostMegabytes << 20; bytes += rows.Length)
            stream.Write(rows);
    }

    private sealed record Run(int Status, string Output, double Seconds, double PeakMegabytes)
    {
        /// <summary>GNU time learns the peak from the kernel when the process ends. It adds its line to the program's output.</summary>
        public static Run Of(string[] arguments)
        {
            using var peer = new Peer(
                "/usr/bin/time",
                ["-q", "-a", "-o", "/dev/stdout", "-f", "%e %M", Peer.Built("EDGECTL"), .. arguments]
            );
            var lines = peer.Output().TrimEnd().Split('\n');
            peer.Process.WaitForExit();
            var figures = Array.ConvertAll(lines[^1].Split(' '), figure => double.Parse(figure, CultureInfo.InvariantCulture));
            return new(peer.Process.ExitCode, string.Join('\n', lines[..^1]), figures[0], figures[1] * 1024 / 1e6);
        }
    }
}
