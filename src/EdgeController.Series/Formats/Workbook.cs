using System.Globalization;
using System.Text;
using EdgeController.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace EdgeController.Series.Formats;

/// <summary>The sheets of an xlsx or xls file, one after the other.</summary>
internal sealed class Workbook : IDisposable
{
    /// <summary>The library holds all of a workbook's texts and styles in memory. It streams only the sheets.</summary>
    private const int MostMegabytesHeld = 40;

    /// <summary>
    /// What one call of the library may add to the heap.
    /// It stops files whose sizes do not show their cost, such as one vast cell.
    /// </summary>
    private const long MostHeapGrowthBytes = 100 << 20;

    /// <summary>Fewer packed bytes cannot unpack to that much. Other threads share the heap, so it is not judged sooner.</summary>
    private const long LeastWatchedBytes = 32 << 10;

    /// <summary>A spreadsheet keeps a bare time of day as a date before this year.</summary>
    private const int FirstYearOfDates = 1905;

    private readonly string _name;
    private readonly WatchedStream _stream;
    private readonly IExcelDataReader _reader;
    private long _heapBeforeCallBytes;
    private long _readBytes;
    private long _readBeforeCallBytes;

    private Workbook(TextSource source, Encoding? encoding)
    {
        // The library asks for code pages by their numbers, for old xls files.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var settings = new ExcelReaderConfiguration { FallbackEncoding = encoding ?? Encodings.Western };
        _name = source.Name;
        _stream = new WatchedStream(source.OpenBytes!(), Watch);
        try
        {
            _reader = Call(() => ExcelReaderFactory.CreateReader(_stream, settings));
        }
        catch (InputException)
        {
            _stream.Dispose();
            throw;
        }
    }

    /// <summary>A zip archive, a compound file, or the first record of Excel 2 to 4.</summary>
    public static bool Begins(ReadOnlySpan<byte> head) =>
        Archive.IsZip(head) || head is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, ..];

    public static DataFile Open(TextSource source, Encoding? encoding)
    {
        if (HeldBytes(source) > MostMegabytesHeld << 20)
            throw TooLarge(source.Name, $"Its texts and styles take more than {MostMegabytesHeld} MB");
        return new(source.Name, () => Rows(source, encoding));
    }

    public void Dispose()
    {
        _reader.Dispose();
        _stream.Dispose();
    }

    private static long HeldBytes(TextSource source)
    {
        if (Archive.IsZip(TextSource.HeadOf(source.OpenBytes!)))
        {
            return Archive
                .Contents(source)
                .Where(entry => Path.GetFileNameWithoutExtension(entry.Name).ToLowerInvariant() is "sharedstrings" or "styles")
                .Sum(entry => entry.Bytes);
        }

        // An xls file does not list its parts.
        using var stream = source.OpenBytes!();
        return stream.Length;
    }

    private static InputException TooLarge(string name, string cause) =>
        new(name, 0, $"The workbook is too large. {cause}", "Save the sheet as CSV");

    private static IEnumerable<Row> Rows(TextSource source, Encoding? encoding)
    {
        using var workbook = new Workbook(source, encoding);
        var reader = workbook._reader;
        Func<bool> nextRow = reader.Read;
        do
        {
            var sheet = reader.Name ?? "";
            for (var line = 1; workbook.Call(nextRow); line++)
                yield return workbook.Current(line, sheet);
        } while (workbook.Call(reader.NextResult));
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            null => "",
            DateTime time => TextOf(time),
            TimeSpan span => TimeOfDay(span),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    private static string TextOf(DateTime time)
    {
        if (time.Year < FirstYearOfDates)
        {
            // 24:00 is stored as one whole day. A day's count begins at 30 or 31 December 1899, or at 1 January 1904.
            var isWholeDay = time.TimeOfDay == TimeSpan.Zero && time is { Year: 1900, DayOfYear: 1 } or { Year: 1904, DayOfYear: 2 };
            return TimeOfDay(isWholeDay ? TimeSpan.FromDays(1) : time.TimeOfDay);
        }

        // Times that were filled down a column drift by fractions of a second.
        var rounded = time.Year < DateTime.MaxValue.Year ? time.AddSeconds(0.5) : time;
        return rounded.ToString("s", CultureInfo.InvariantCulture);
    }

    private static string TimeOfDay(TimeSpan span)
    {
        var rounded = TimeSpan.FromSeconds(Math.Round(span.TotalSeconds));
        return $"{(int)rounded.TotalHours:00}:{rounded.Minutes:00}:{rounded.Seconds:00}";
    }

    private HeldRow Current(int line, string sheet)
    {
        var count = _reader.FieldCount;
        while (count > 0 && _reader.IsDBNull(count - 1))
            count--;
        var cells = new string[count];
        var areNumbers = new bool[count];
        for (var column = 0; column < count; column++)
        {
            var cell = _reader.GetValue(column);
            cells[column] = TextOf(cell);
            areNumbers[column] = cell is double or int;
        }

        return new HeldRow(line, cells, sheet, areNumbers);
    }

    private T Call<T>(Func<T> library)
    {
        _heapBeforeCallBytes = GC.GetTotalMemory(forceFullCollection: false);
        _readBeforeCallBytes = _readBytes;
        try
        {
            return library();
        }
        catch (InvalidPasswordException)
        {
            throw new InputException(_name, 0, "The workbook has a password", "Save it without one");
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // On a damaged file the library throws whatever its parsers do.
            throw new InputException(
                _name,
                0,
                "This is no workbook, or it is damaged",
                "Open it in a spreadsheet, and save it as xlsx or CSV"
            );
        }
    }

    private void Watch(long readBytes)
    {
        _readBytes = readBytes;
        bool HasGrown(bool collects) => GC.GetTotalMemory(collects) - _heapBeforeCallBytes > MostHeapGrowthBytes;
        if (readBytes - _readBeforeCallBytes > LeastWatchedBytes && HasGrown(collects: false) && HasGrown(collects: true))
            throw TooLarge(_name, $"It would take more than {MostHeapGrowthBytes >> 20} MB of memory");
    }
}
