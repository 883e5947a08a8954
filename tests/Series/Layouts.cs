using System.Text;
using EdgeController.Series;
using EdgeController.Text;
using static EdgeController.Tests.Series.KnownSeries;

namespace EdgeController.Tests.Series;

/// <summary>A way to write a series into a file, and what a user would then ask for.</summary>
internal sealed record Layout(string Column, Func<KnownSeries, byte[]> Write, SeriesHints Hints)
{
    public Layout(string column, Func<KnownSeries, string> write, SeriesHints? hints = null)
        : this(column, series => Encoding.UTF8.GetBytes(write(series)), hints ?? new()) { }

    /// <summary>Of the clock that the format prescribes.</summary>
    public int HoursAheadOfUtc { get; init; }
}

/// <summary>The layouts that portals, loggers and spreadsheets give.</summary>
internal static class Layouts
{
    private static readonly SeriesHints InKwh = new() { Unit = SeriesUnit.KWh };

    public static Dictionary<string, Layout> All { get; } =
        new([.. Stamps(), .. Tables(), .. DayRows(), .. Counters(), .. Formats(), .. CodePages()]);

    private static Dictionary<string, Layout> Stamps() =>
        new()
        {
            ["ISO"] = new("kWh", Plain),
            ["month first, 12 hours"] = Stamped(step => $"{step.From:M/d/yyyy h:mm tt}"),
            ["two-digit year"] = Stamped(step => $"{step.From:dd/MM/yy HH:mm}"),
            ["month's name"] = Stamped(step => $"{step.From:ddd dd-MMM-yyyy HH:mm:ss}"),
            ["Korean spreadsheet"] = Stamped(step =>
                $"{step.From:yyyy. M. d.} {(step.From.Hour < 12 ? "오전" : "오후")} {step.From:h:mm:ss}"
            ),
            ["Korean words"] = Stamped(step => $"{step.From:yyyy년 MM월 dd일 HH시 mm분}"),
            ["Japanese words"] = Stamped(step => $"{step.From:yyyy年M月d日 H時mm分}"),
            ["Korean weekday"] = Stamped(step =>
                $"{step.From:yyyy년 M월 d일} {"일월화수목금토"[(int)step.From.DayOfWeek]}요일 {step.From:HH:mm}"
            ),
            ["Unix program"] = Stamped(step => $"{step.From:ddd MMM d HH:mm:ss yyyy}"),
            ["ordinal day"] = Stamped(step => $"{step.From:dd}th {step.From:MMMM yyyy HH:mm}"),
            ["time first"] = Stamped(step => $"{step.From:HH:mm dd/MM/yyyy}"),
            ["no leading zeros"] = Stamped(step => $"{step.From:yyyy-M-d H:m:s}"),
            ["offset and a zone's name"] = Stamped(step => $"{step.From.AddHours(8):yyyy-MM-dd HH:mm:ss} +0800 CST"),
            ["range with fixed spaces"] = Stamped(step => $"{step.From:yyyy-MM-dd HH:mm:ss}\u00A0to\u00A0{step.Until:yyyy-MM-dd HH:mm:ss}"),
            ["date in parts"] = Columns("Year,Month,Day,Time", step => $"{step.From:yyyy,M,d,HH:mm}"),
            ["hour and minute apart"] = Columns("Date,Hour,Minute", step => $"{step.From:yyyy-MM-dd,H,m}"),
            ["time as a part of a day"] = Columns("Date,Time", step => $"{step.From:yyyy-MM-dd},{step.From.TimeOfDay.TotalDays}"),
            ["no separators"] = Stamped(step => $"{step.From:yyyyMMddHHmm}"),
            ["offset"] = Stamped(step => $"{step.From.AddHours(-5):yyyy-MM-dd HH:mm}-05:00"),
            ["range without spaces"] = Stamped(step => $"{step.From:yyyy-MM-dd HH:mm}-{step.Until:HH:mm}"),
            ["Unix milliseconds"] = Stamped(step => $"{1000 * step.UnixS}"),
            ["formula text"] = Stamped(step => $"=\"{step.From:dd.MM.yyyy HH:mm}\""),
            ["end named in the heading"] = new("kWh", series => series.Table("Interval End,kWh", step => $"{step.Until:s},{step.Kwh}")),
            ["end before start"] = new("kWh", series =>
                series.Table("valid_to,kWh,valid_from", step => $"{step.Until:s},{step.Kwh},{step.From:s}")
            ),
            ["date and range"] = new("kWh", series =>
                series.Table("Date,Time,kWh", step => $"{step.From:yyyy-MM-dd},{step.From:HH:mm}-{step.EndClock},{step.Kwh}")
            ),
            ["date, weekday and end"] = new("kWh", series =>
                series.Table("Date,Day,Time,kWh", step => $"{step.From:yyyyMMdd},{step.From:ddd},{step.EndClock},{step.Kwh}")
            ),
            ["time as a number"] = new("kWh", series =>
                series.Table("일자,시간,kWh", step => $"{step.From:yyyyMMdd},{step.EndClock.Replace(":", "").TrimStart('0')},{step.Kwh}")
            ),
            ["numbered periods"] = new("kWh", series =>
                series.Table("Date,Period,kWh", step => $"{step.From:yyyy-MM-dd},{step.Index % series.PerDay + 1},{step.Kwh}")
            ),
            ["zone in the heading"] = new("kWh", series =>
                series.Table("Time (GMT+9),kWh", step => $"{step.From.AddHours(9):s},{step.Kwh}")
            ),
        };

    private static Dictionary<string, Layout> Tables() =>
        new()
        {
            ["no heading"] = new("2", series => series.Table("", step => $"{step.From:dd.MM.yyyy HH:mm};{step.CommaKwh}"), InKwh),
            ["no heading, Unix time"] = new("3", series => series.Table("", step => $"{step.UnixS},2,{step.Kwh}"), InKwh),
            ["position under a title"] = new("2", series => $"Meter,17\n\n{Plain(series)}"),
            ["sum"] = new(
                "A+ day+A+ night",
                series =>
                    series.Table("time,A+ day,A+ night", step =>
                        $"{step.From:s},{(step.From.Hour is >= 7 and < 22 ? $"{step.Kwh}," : $",{step.Kwh}")}"
                    ),
                InKwh
            ),
            ["rows shuffled"] = new("kWh", series => Lines(series.Shuffled(series.Steps).Select(PlainRow).Prepend("time,kWh"))),
            ["newest day first"] = new("kWh", series =>
                Lines(series.Days.Reverse().SelectMany(day => day).Select(PlainRow).Prepend("time,kWh"))
            ),
            ["newest row first"] = new("kWh", series => Lines(series.Steps.Reverse().Select(PlainRow).Prepend("time,kWh"))),
            ["exports that overlap"] = new("kWh", series => Lines([Plain(series), "time,kWh", .. series.Days.Last().Select(PlainRow)])),
            ["text between blocks"] = new("kWh", series =>
                Lines(
                    series.Days.SelectMany(day =>
                        day.Select(PlainRow)
                            .Prepend($"Meter,17\nData for {day[0].From:d}\ntime,kWh")
                            .Append($"Day total,{day.Sum(step => step.Wh)}\n")
                    )
                )
            ),
            ["blocks of two headings"] = new("Received (kWh)", series =>
                Lines(
                    series.Days.SelectMany(day =>
                        (string[])
                            [
                                "Period,Delivered (kWh)",
                                .. day.Select(step => $"{step.From:s},9"),
                                "Period,Received (kWh)",
                                .. day.Select(PlainRow),
                            ]
                    )
                )
            ),
            ["blocks of two titles"] = new(
                "kWh",
                series => $"Gas\n{series.Table("time,kWh", step => $"{step.From:s},9")}\nPower\n{Plain(series)}",
                new() { Where = "power" }
            ),
            ["blocks of two kinds of stamp"] = new("kWh", DeliveredAndReceived, new() { Where = "delivered" }),
            ["dates in rows of their own"] = new("kWh", DatesAbove),
            ["a total for each day"] = new("kWh", TotalOfEachDay),
            ["lines in one cell"] = new("kWh", series => series.Table("\"time,kWh\";", step => $"\"{PlainRow(step)}\";")),
            ["sensors in rows"] = new("sensor.import", SensorsInRows),
            ["wide letters"] = new("use (kWh)", series => series.Table("time,use（ｋＷｈ）", PlainRow)),
            ["dated total"] = new("kWh", series => $"{Plain(series)}\n{series.Steps.Last().Until:s},{series.Wh.Sum() / 1000.0:0.00}"),
            ["side by side"] = new("kWh", series =>
                series.Table("date,gas,,date,kWh", step =>
                    $"{(step.Index < 3 ? $"{series.Start.AddDays(step.Index):s},4" : ",")},,{PlainRow(step)}"
                )
            ),
            ["a row for each register"] = new(
                "Value",
                series =>
                    series.Table("Type,Value,Time", step => $"Import (kWh),{step.Kwh},{step.From:s}\nImport peak (kW),7,{step.From:s}"),
                new() { Where = "Import (kWh)" }
            ),
            ["a block for each tariff"] = new("kWh", series =>
                Lines(
                    series
                        .Steps.Select(step => $"{(step.From.Hour is >= 7 and < 22 ? "day" : "night")},{PlainRow(step)}")
                        .Order(StringComparer.Ordinal)
                        .Prepend("Rate,time,kWh")
                )
            ),
            ["unit after each number"] = new("use", series =>
                series.Table("time,use", step => $"{step.From:s},{(step.Wh < 1000 ? $"{step.Wh} Wh" : $"{step.Kwh} kWh")}")
            ),
            ["thousands apart"] = new("Wh", series =>
                series.Table("time;Wh", step => $"{step.From:s};{$"{step.Wh:N1}".Replace(',', '\u202F').Replace('.', ',')}")
            ),
            ["stray quotation marks"] = new("kWh", series =>
                $"The 12\" meter\n{series.Table("time,kWh,note", step => $"{PlainRow(step)},{(step.Index % 7 == 0 ? "3\" pipe" : "")}")}"
            ),
            ["Home Assistant"] = new(
                "state",
                series =>
                    Lines([
                        "entity_id,state,last_changed",
                        .. series.Steps.Select(step => $"sensor.power,{step.Wh * 60 / series.StepMinutes},{step.From:s}.000Z"),
                        .. series.Steps.Select(step => $"sensor.power_ok,on,{step.From:s}.000Z"),
                    ]),
                new() { Unit = SeriesUnit.W, Where = "sensor.power" }
            ),
        };

    private static Dictionary<string, Layout> DayRows() =>
        new()
        {
            ["days with ranges"] = new(
                "2",
                series => DayTable(series, "Day", step => $"{step.From:HH:mm}-{step.Until:HH:mm}", [""]),
                InKwh
            ),
            ["days with ends"] = new("1:00", series => DayTable(series, "Day", step => $"{step.Until:H:mm}", [""]), InKwh),
            ["days with 12 hours"] = new("3:00 PM", series => DayTable(series, "Day", step => $"{step.From:h:mm tt}", [""]), InKwh),
            ["days with numbers"] = new("H7", series => DayTable(series, "Day", step => $"H{step.Index + 1}", [""]), InKwh),
            ["days with columns reversed"] = new("01:00", ReversedDayTable, InKwh),
            ["days of customers"] = new(
                "1:00",
                series => DayTable(series, "Customer,Category,date", step => $"{step.Until:H:mm}", ["1,GC,", "12,GC,", "1,GG,", "2,GC,"]),
                InKwh with
                {
                    Where = "Customer=1",
                    AlsoWhere = ["GC"],
                }
            ),
        };

    private static Dictionary<string, Layout> Counters() =>
        new()
        {
            ["counter"] = new("Wh", series => Lines(Totals(series.Steps, 7_000_000).Prepend("time,Wh"))),
            ["counter from zero"] = new("Wh", series => Lines(Totals(series.Steps, 0).Prepend("time,Wh"))),
            ["counter of each day"] = new("Wh", series =>
                Lines(series.Days.SelectMany((day, i) => Totals(day, 0).Skip(i == 0 ? 0 : 1)).Prepend("time,Wh"))
            ),
        };

    private static Dictionary<string, Layout> Formats() =>
        new()
        {
            ["xlsx"] = new(
                "kWh",
                series =>
                    TestFiles.Workbook([
                        [
                            ["Report"],
                            [],
                            ["time", "kWh"],
                            .. series.Steps.Select(step => new object[] { step.From, step.Wh / 1000.0 }),
                        ],
                    ]),
                new()
            ),
            ["xlsx, a sheet a day"] = new(
                "kWh",
                series =>
                    TestFiles.Workbook([
                        [
                            ["Meter", 17],
                        ],
                        .. series.Days.Select(SheetOfDay),
                    ]),
                new()
            ),
            ["xlsx, a day to a row"] = new(
                "2",
                series =>
                    TestFiles.Workbook([
                        [
                            ["Date", .. series.Days.First().Select(step => (object)step.From.TimeOfDay)],
                            .. series.Days.Select(day => (object[])[day[0].From, .. day.Select(step => (object)(step.Wh / 1000.0))]),
                        ],
                    ]),
                InKwh
            ),
            ["web page"] = new("사용량 (kWh)", WebPage),
            ["Excel's XML"] = new("kWh", ExcelXml),
            ["JSON"] = new("kwh", series => $"[{Records(series.Steps, JsonSpan)}]"),
            ["JSON Lines"] = new("kwh", series =>
                Lines(series.Steps.Select(step => $$$"""{"ts":{{{step.UnixS}}},"tags":[],"meter":{"kwh":{{{step.Kwh}}}}}"""))
            ),
            ["JSON pairs"] = new(
                "2",
                series => $$"""{"values":[{{Records(series.Steps, step => $"[{1000 * step.UnixS},{step.Kwh}]")}}]}""",
                InKwh
            ),
            ["JSON, nested"] = new("value", NestedJson, new() { Where = "Consumption" }),
            ["JSON, a list for each day"] = new("kWh", series => $"[{string.Join(',', series.Days.Select(JsonDay))}]"),
            ["Green Button"] = new("value", GreenButton, new() { Where = "import" }),
            ["NEM12"] = new("E1", Nem12) { HoursAheadOfUtc = 10 },
            ["NEM12 from a spreadsheet"] = new("E1", series => $"sep=;\n{Nem12(series).Replace(',', ';')}") { HoursAheadOfUtc = 10 },
            ["zip"] = new("kWh", series => TestFiles.Zip(("export/meter.csv", Plain(series))), new()),
            ["gzip"] = new("kWh", series => TestFiles.Gzip(Encoding.UTF8.GetBytes(Plain(series))), new()),
        };

    private static IEnumerable<KeyValuePair<string, Layout>> CodePages() =>
        from page in new[]
        {
            ("cp949", "전력량"),
            ("shift_jis", "電力量"),
            ("gbk", "用电量"),
            ("big5", "用電量"),
            ("cp1251", "Энергия"),
            ("koi8-r", "Энергия"),
            ("cp1250", "Spotřeba"),
            ("utf-16BE", "전력량"),
        }
        let heading = $"{page.Item2} (kWh)"
        select KeyValuePair.Create(
            page.Item1,
            new Layout(heading, series => Encodings.Named(page.Item1)!.GetBytes(series.Table($"time,{heading}", PlainRow)), new())
        );

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private static string PlainRow(Step step) => $"{step.From:s},{step.Kwh}";

    private static string Plain(KnownSeries series) => series.Table("time,kWh", PlainRow);

    private static Layout Stamped(Func<Step, string> stamp) =>
        new("kWh", series => series.Table("time;kWh", step => $"{stamp(step)};{step.CommaKwh}"));

    private static Layout Columns(string headings, Func<Step, string> cells) =>
        new("kWh", series => series.Table($"{headings},kWh", step => $"{cells(step)},{step.Kwh}"));

    private static string DeliveredAndReceived(KnownSeries series)
    {
        static IEnumerable<string> Block(string direction, IEnumerable<string> rows) => rows.Prepend($"Energy {direction} period,kWh");
        return Lines(
            series.Days.SelectMany(day =>
                Block("Delivered", day.Select(PlainRow)).Concat(Block("Received", day.Select(step => $"{step.From:s},9")))
            )
        );
    }

    private static string DatesAbove(KnownSeries series)
    {
        static IEnumerable<string> Block(Step[] day) =>
            day.Select(step => $"{step.From:HH:mm:ss};{step.CommaKwh}").Prepend($"{day[0].From:dd/MM/yyyy};");
        return Lines(series.Days.SelectMany(Block).Prepend("time;kWh"));
    }

    private static string TotalOfEachDay(KnownSeries series)
    {
        static string Total(Step[] day) => $"{day[0].From:yyyy-MM-dd},{day.Sum(step => step.Wh) / 1000.0:0.0000}";
        return Lines(series.Days.SelectMany(day => day.Select(PlainRow).Append(Total(day))).Prepend("time,kWh"));
    }

    private static string SensorsInRows(KnownSeries series)
    {
        string Row(string lead, Func<Step, string> cell) => string.Join(',', series.Steps.Select(cell).Prepend(lead));
        return Lines([
            Row("entity_id,unit", step => $"{step.From:s}.000Z"),
            Row("sensor.export,kWh", _ => "9"),
            Row("sensor.import,kWh", step => step.Kwh),
        ]);
    }

    private static string ReversedDayTable(KnownSeries series) =>
        Lines(
            DayTable(series, "Day", step => $"{step.From:HH:mm}", [""])
                .Split('\n')
                .Select(row => string.Join(',', row.Split(',').Reverse()))
        );

    /// <summary>Only the rows with the first of the labels hold the series.</summary>
    private static string DayTable(KnownSeries series, string lead, Func<Step, string> heading, string[] labels) =>
        Lines([
            $"{lead},{string.Join(',', series.Days.First().Select(heading))},Total",
            .. from day in series.Days
            from label in labels
            select $"{label}{day[0].From:dd/MM/yyyy},{string.Join(',', day.Select(step => label == labels[0] ? step.Kwh : "9"))},99",
        ]);

    private static IEnumerable<string> Totals(IEnumerable<Step> steps, long totalWh) =>
        steps.Select(step => $"{step.Until:s},{totalWh += step.Wh}").Prepend($"{steps.First().From:s},{totalWh}");

    private static IEnumerable<object?[]> SheetOfDay(Step[] day) =>
        day.Select(step => new object?[] { step == day[0] ? step.From : null, step.Until - day[0].From, step.Wh / 1000.0 })
            .Prepend(["Date", "Time", "kWh"]);

    private static string Records(IEnumerable<Step> steps, Func<Step, string> record) => string.Join(",\n", steps.Select(record));

    private static string JsonMeter(KnownSeries series, string type, Func<Step, int> wh) =>
        $$"""{"type":"{{type}}","values":[{{Records(series.Steps, step => JsonValue(step, wh(step)))}}]}""";

    private static string JsonValue(Step step, int wh) => $$"""{"date":"{{step.From:yyyy-MM-dd HH:mm:ss}}","value":{{wh}}}""";

    private static string JsonDay(Step[] day)
    {
        var records = Records(day, step => $$"""{"time":"{{step.From:HH:mm}}","kWh":{{step.Kwh}}}""");
        return $$"""{"date":"{{day[0].From:yyyy-MM-dd}}","readings":[{{records}}]}""";
    }

    private static string JsonSpan(Step step) => $$"""{"end":"{{step.Until:s}}Z","kwh":{{step.Wh / 1000.0}},"start":"{{step.From:s}}Z"}""";

    private static string NestedJson(KnownSeries series) =>
        $$"""{"unit":"Wh","meters":[{{JsonMeter(series, "Production", _ => 3)}},{{JsonMeter(series, "Consumption", step => step.Wh)}}]}""";

    /// <summary>Each date is one cell that reaches down over its day.</summary>
    private static string WebPage(KnownSeries series)
    {
        string Date(Step step) => step.Index % series.PerDay == 0 ? $"<td rowspan=\"{series.PerDay}\">{step.From:yyyy-MM-dd}</td>" : "";
        string Row(Step step) => $"<tr>{Date(step)}<td>{step.EndClock}</td><td><b>{step.Kwh}</b>&nbsp;</td></tr>";
        return $"<html><meta charset=utf-8><table><tr><th>날짜<th>시간<th>사용량<br>(kWh)\n{Lines(series.Steps.Select(Row))}</table>";
    }

    private static string ExcelXml(KnownSeries series)
    {
        static string Row(Step step) =>
            $"<Row><Cell><Data ss:Type=\"DateTime\">{step.From:s}.000</Data></Cell>"
            + $"<Cell ss:Index=\"3\"><Data ss:Type=\"Number\">{step.Wh / 1000.0}</Data></Cell></Row>";
        return "<?xml version=\"1.0\"?><Workbook><Worksheet ss:Name=\"A\"><Table>"
            + "<Row><Cell><Data>time</Data></Cell><Cell/><Cell><Data>kWh</Data></Cell></Row>"
            + $"{Lines(series.Steps.Select(Row))}</Table></Worksheet></Workbook>";
    }

    /// <summary>With import in thousandths of a Wh beside export, and the descriptions last and in the other order.</summary>
    private static string GreenButton(KnownSeries series)
    {
        static string Entry(string links, string content) => $"<entry>{links}<content>{content}</content></entry>\n";
        static string Link(string relation, string target) => $"<link rel='{relation}' href='{target}'/>";
        string Reading(Step step, int value) =>
            $"<e:IntervalReading><e:timePeriod><e:duration>{60 * series.StepMinutes}</e:duration>"
            + $"<e:start>{step.UnixS}</e:start></e:timePeriod><e:value>{value}</e:value></e:IntervalReading>\n";
        string Block(string meter, Step[] day, int factor) =>
            Entry(
                Link("up", $"{meter}/blocks"),
                $"<e:IntervalBlock>{string.Concat(day.Select(step => Reading(step, factor * step.Wh)))}</e:IntervalBlock>"
            );
        static string Meter(string name) =>
            Entry(Link("related", $"{name}/blocks") + Link("related", $"types/{name}"), "<e:MeterReading/>");
        static string Type(string name, int direction, int power) =>
            Entry(
                Link("self", $"types/{name}"),
                $"<e:ReadingType><e:flowDirection>{direction}</e:flowDirection>"
                    + $"<e:powerOfTenMultiplier>{power}</e:powerOfTenMultiplier><e:uom>72</e:uom></e:ReadingType>"
            );
        return "<feed xmlns='http://www.w3.org/2005/Atom' xmlns:e='http://naesb.org/espi'>"
            + string.Concat(series.Days.Select(day => Block("out", day, 7) + Block("in", day, 1000)))
            + $"{Meter("in")}{Meter("out")}{Type("out", 19, 0)}{Type("in", 1, -3)}</feed>";
    }

    private static string Nem12(KnownSeries series)
    {
        string Channel(string suffix, Func<Step, string> value) =>
            Lines([
                $"200,0000000001,E1B1,1,{suffix},N1,01,KWH,{series.StepMinutes},",
                .. series.Days.Select(day => $"300,{day[0].From:yyyyMMdd},{string.Join(',', day.Select(value))},A,,,20300101000000,"),
            ]);
        return Lines(["100,NEM12,203001010000,A,B", Channel("B1", _ => "9"), Channel("E1", step => step.Kwh), "900"]);
    }
}
